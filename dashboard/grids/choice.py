"""Which values of a progression to run, from what the runs so far have shown."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import exp, hypot, log
from typing import NamedTuple

from dashboard.grids.allowance import GROWTH, Allowance
from engine.policies.progressions import Progression
from engine.simulation.milestone import FIRST_MILESTONE, Milestone

_OPENING = 5  # The values that start before anything is known.
_MOST_AHEAD = 4
_ENOUGH_POINTS = 8
_CAUTION = 1.25
# Distances are in the logarithms of delay and regret. These are shares of the whole curve's length.
_NARROW, _WORTH_FILLING, _WIDE = 1 / 24, 1 / 10, 1 / 4
_SAME = 0.015
_MOVED = 0.1


class ChosenGrid(NamedTuple):
    """Unless `final`, it waits for some of its `values`. With `further`, more work would extend it."""

    values: frozenset[float]
    final: bool
    further: bool


class _Step(NamedTuple):
    place: int
    run: Milestone


def choose_grid(
    progression: Progression, milestone: Callable[[float], Milestone | None], allowance: Allowance
) -> ChosenGrid:
    """Go on while the next coarse value should settle within the allowance, and moves the point.

    The final values depend on the milestones alone, and not on the order in which they came.
    """

    def judged(place: int) -> Milestone | None:
        run = milestone(progression.values[place])
        if run is None or not allowance.decides(run):
            return None
        return (
            Milestone("unsettled") if run.outcome == "settled" and run.arrivals > allowance.deadline else run
        )

    def result(places: Sequence[int], final: bool, further: bool = False) -> ChosenGrid:
        return ChosenGrid(frozenset(progression.values[place] for place in places), final, further)

    doublings = range(0, len(progression.values), 2)[: progression.doublings + allowance.extra_doublings]
    if allowance.deadline < FIRST_MILESTONE:
        return result(doublings[:_OPENING], True, True)
    steps: list[_Step] = []
    unsettled: list[int] = []
    further = len(progression.values) > 2 * len(doublings)
    for place in doublings:
        run = judged(place)
        if run is None:
            return result(doublings[: max(_OPENING, len(steps) + _affordable(steps, allowance))], False)
        if run.outcome == "failed" and steps:
            further = False
            break
        if run.outcome != "settled":
            # Where even the shortest wait can't settle, or theory forbids it, a few points show as much.
            opening = doublings[len(steps) : _OPENING] if run.outcome == "unstable" or not steps else ()
            unsettled, further = [place, *opening], run.outcome == "unsettled"
            break
        if _is_past_the_end(steps, run):
            further = False
            break
        steps.append(_Step(place, run))
        if not _affordable(steps, allowance):
            further = place + 2 < len(progression.values)
            break
    length = _length(steps)
    if not unsettled and (not steps[-1].run.regret or (len(steps) == len(doublings) and length <= _SAME)):
        further = False  # There is nothing left to gain, or the parameter does nothing here.
    between = _gaps_to_fill(steps, length, allowance)
    fillers = [_Step(place, run) for place in between if (run := judged(place))]
    if len(fillers) < len(between):
        return result([*(step.place for step in _spaced(steps, length)), *between, *unsettled], False)
    unsettled += [step.place for step in fillers if step.run.outcome == "unsettled"]
    spaced = _spaced(sorted(steps + [step for step in fillers if step.run.outcome == "settled"]), length)
    return result([*(step.place for step in spaced), *unsettled], True, further)


def _affordable(steps: Sequence[_Step], allowance: Allowance) -> int:
    """How many more doublings should settle. The arrivals needed grow like the square of the last move."""
    if len(steps) < 2:
        return 1
    before, last = steps[-2].run, steps[-1].run
    growth = _CAUTION * exp(2 * max(_moves(before, last)))
    # Near instability every point is slow to settle, and a curve is still worth having.
    room = max(allowance.arrivals, 2 * steps[0].run.need) / max(last.need, 1)
    return min(max(int(log(room) / log(growth)), 0), _MOST_AHEAD)


def _is_past_the_end(steps: Sequence[_Step], run: Milestone) -> bool:
    """Whether the curve has stopped moving, or its regret has become too rare to measure."""
    if not steps:
        return False
    if steps[-1].run.regret and not run.regret:
        return True
    # Queues are whole numbers, so a curve may rest for one doubling and move on.
    length = _length(steps)
    return length > _MOVED and _distance(steps[-2].run, run) < _SAME * length


def _gaps_to_fill(steps: Sequence[_Step], length: float, allowance: Allowance) -> list[int]:
    spaced = _spaced(steps, length)
    places: list[int] = []
    for gap, upper in sorted(((_distance(a.run, b.run), b) for a, b in pairwise(spaced)), reverse=True):
        # Only a wide gap is worth a point that takes nearly as long as the last one.
        wanted = len(spaced) + len(places) < _ENOUGH_POINTS and upper.run.need < allowance.arrivals / GROWTH
        if gap > max(2 * _SAME, length * (_WORTH_FILLING if wanted else _WIDE)):
            places.append(upper.place - 1)
    return places


def _spaced(steps: Sequence[_Step], length: float) -> list[_Step]:
    """Without those that coincide with the one before."""
    kept: list[_Step] = []
    for step in steps:
        if not kept or _distance(kept[-1].run, step.run) > max(_SAME, _NARROW * length):
            kept.append(step)
    return kept


def _length(steps: Sequence[_Step]) -> float:
    return sum(_distance(a.run, b.run) for a, b in pairwise(steps))


def _distance(first: Milestone, second: Milestone) -> float:
    return hypot(*_moves(first, second))


def _moves(first: Milestone, second: Milestone) -> list[float]:
    """The logarithms of the ratios of their delays and regrets. From zero to anything else counts as 2."""
    pairs = (first.delay, second.delay), (first.regret, second.regret)
    return [abs(log(a / b)) if a and b else log(2) * bool(a or b) for a, b in pairs]
