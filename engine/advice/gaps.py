"""Where along a curve to look next. It assumes no order: a curve may turn back, or move in steps."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import log

from engine.advice.candidate import Candidate, Limit
from engine.policies import Parameter

WORTHWHILE = 0.01  # A smaller relative gain is not looked for.
_NARROWEST = 0.01  # Nor is anything between two values this close.
_STRIDE = 4  # Past an end of the grid.


def next_values(points: Sequence[Candidate], parameter: Parameter, limit: Limit) -> Iterator[float]:
    """Values of the parameter that may do better than the `points`, which come by rising parameter."""
    best = min(points, key=limit.order)
    is_met = limit.is_met_by(best)
    crossings = [
        (inside, outside)
        for pair in pairwise(points)
        for inside, outside in (pair, pair[::-1])
        if limit.is_met_by(inside)
        and not limit.is_met_by(outside)
        and limit.objective(outside).value < limit.objective(best).value * (1 - WORTHWHILE)
    ]
    for inside, outside in sorted(crossings, key=lambda pair: limit.objective(pair[1]).value):
        share = _share_to_limit(inside, outside, limit)
        if share is not None:
            yield from _between(_param(inside), _param(outside), share, parameter)
    if any(inside is best for inside, _ in crossings):
        return
    # The limit does not hold the best point back, so a lower one can only be in a dip beside it.
    figure = limit.objective if is_met and limit.objective(best).value else limit.limited
    place = points.index(best)
    neighbours = [points[k] for k in (place - 1, place + 1) if 0 <= k < len(points)]
    if not best.trusted:
        return
    if len(neighbours) == 2:
        for neighbour in sorted(neighbours, key=lambda point: -abs(_param(point) - _param(best))):
            if not figure(neighbour).overlaps(figure(best)):
                yield from _between(_param(best), _param(neighbour), 0.5, parameter)
    elif all(figure(point).value > figure(best).value * (1 + WORTHWHILE) for point in neighbours):
        if place == 0:
            yield from _allowed(_param(best) / _STRIDE, parameter)
        if place == len(points) - 1:
            yield from _allowed(_param(best) * _STRIDE, parameter)


def _share_to_limit(inside: Candidate, outside: Candidate, limit: Limit) -> float | None:
    """How far from one to the other the limit should lie; None if no room is left under it."""
    near, far = limit.limited(inside).high, limit.limited(outside).high
    aim = limit.cap * (1 - WORTHWHILE / 4)
    if near >= limit.cap * (1 - WORTHWHILE / 2):
        return None
    if not near > 0 or not outside.trusted:
        return 0.5
    # Kept off the ends, so that the gap shrinks even where the curve is a step.
    return min(max(log(aim / near) / log(far / near), 0.2), 0.8)


def _between(start: float, end: float, share: float, parameter: Parameter) -> Iterator[float]:
    if abs(end - start) <= _NARROWEST * max(abs(start), abs(end)):
        return
    value = start * (end / start) ** share if start * end > 0 else start + (end - start) * share
    if parameter.integer:
        value = min(max(value, min(start, end) + 1), max(start, end) - 1)
    yield from _allowed(value, parameter)


def _allowed(value: float, parameter: Parameter) -> Iterator[float]:
    """In three digits, so that the value in the answer's sentence is the very one that was measured."""
    value = round(value) if parameter.integer else float(f"{value:.3g}")
    yield min(max(value, parameter.least), parameter.most)


def _param(candidate: Candidate) -> float:
    assert candidate.policy.param is not None
    return candidate.policy.param
