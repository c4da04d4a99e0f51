"""Which weights to solve, and which of their points are the frontier's corners.

A point is also a line that the frontier never goes under, so between two points it lies in the triangle of
their chord and their lines. The gap is that triangle's height, as a share of the cost.
"""

from itertools import pairwise
from math import exp, log, sqrt

from engine.decisions.results import FrontierPoint
from engine.decisions.solver import AIM

WIDEST_GAP = 0.02
_SHORTEST_STEP, _LONGEST_STEP = 1.1, 4  # The ratio of two neighbouring weights.


def next_weight(last: FrontierPoint, reach: float) -> float:
    """Where regret falls as a power of delay, this leaves half the widest gap."""
    share = last.regret / last.cost
    step = min(sqrt(2 * WIDEST_GAP / max(share * (1 - share), 1e-9)), log(_LONGEST_STEP))
    if last.delay:
        # Delay grows about as the root of 1/weight, and the last point is by far the dearest.
        step = min(step, 2 * log(reach / last.delay) + log(_SHORTEST_STEP))
    return last.weight / exp(step)


def weight_between(points: list[FrontierPoint]) -> float | None:
    """A weight that would narrow a gap that is too wide, if there is one."""
    for left, right in pairwise(_by_falling_weight(points)):
        if left.weight > _SHORTEST_STEP * right.weight and gap(left, right) > WIDEST_GAP:
            # At the chord's own slope, either a new corner shows or the chord is the frontier.
            margin = sqrt(_SHORTEST_STEP)
            return min(max(chord_slope(left, right), right.weight * margin), left.weight / margin)
    return None


def gap(left: FrontierPoint, right: FrontierPoint) -> float:
    if right.delay <= left.delay or right.regret >= left.regret:
        return 0.0
    slope = chord_slope(left, right)
    crossing = (left.cost - right.cost) / (left.weight - right.weight)
    return 1 - (right.cost + (slope - right.weight) * crossing) / (left.regret + slope * left.delay)


def corners(points: list[FrontierPoint]) -> tuple[FrontierPoint, ...]:
    """The lower convex hull, with one point for the weights that share a policy."""
    hull: list[FrontierPoint] = []
    for point in _by_falling_weight(points):
        if hull and point.regret >= hull[-1].regret * (1 - AIM):
            continue
        while hull and (
            point.delay <= hull[-1].delay
            or (len(hull) > 1 and chord_slope(*hull[-2:]) < chord_slope(hull[-1], point))
        ):
            hull.pop()
        hull.append(point)
    return tuple(hull)


def _by_falling_weight(points: list[FrontierPoint]) -> list[FrontierPoint]:
    return sorted(points, key=lambda point: -point.weight)


def chord_slope(left: FrontierPoint, right: FrontierPoint) -> float:
    return (left.regret - right.regret) / (right.delay - left.delay)
