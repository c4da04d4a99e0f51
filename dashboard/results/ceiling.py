"""The bound under the curves: at each delay, a regret that no stable policy gets below."""

import threading
from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from dashboard.parts.advice import Ceiling
from dashboard.results.live_sweep import NamelessProblem
from dashboard.results.runs import has_regret
from dashboard.results.solving import in_turns
from dashboard.work.tasks import wait_unless_cancelled
from engine.advice.bounds import bounds_on, rounded_up
from engine.advice.candidate import Limit
from engine.analysis import analyze
from engine.bounding.relaxation import Relaxation
from engine.problem import Problem
from engine.work.background import run_in_background

# Not the exact solver's turn, since a large program would hold up everyone's exact points.
_TURN = threading.Lock()
_FIRST_POINTS = 0.5  # Seconds left to the runs.
# A program is tightest near its own limit on delay. These are in items waiting for each class.
_LIMITS = (1, 3, 9)
_EFFORT, _MOST_TANGENTS, _CLOSE = 0.3, 8, 0.02


class Line(NamedTuple):
    """Up to a delay of `limit`, no regret is under `start − slope × delay`."""

    start: float
    slope: float = 0
    limit: float = inf

    def at(self, delay: float) -> float:
        return self.start - self.slope * delay

    def meets(self, flatter: "Line") -> float:
        return (self.start - flatter.start) / (self.slope - flatter.slope)


def trace_ceiling(subject: NamelessProblem) -> Iterator[Ceiling]:
    run_in_background()
    wait_unless_cancelled(_FIRST_POINTS)
    if has_regret(subject.problem):
        yield from in_turns(_stages(subject.problem), _TURN)


def _stages(problem: Problem) -> Iterator[Ceiling]:
    """First what holds at any delay, and then what a limit on it adds."""
    optimum = analyze(problem).optimum
    assert optimum
    best, most, lines, failed = float(optimum.reward), None, [Line(0)], False

    def known() -> Ceiling:
        return {"corners": list(corners(lines)), "most": most, "failed": failed, "busy": True}

    for bound in bounds_on(problem, Limit("delay", inf)) if problem.patience else ():
        if bound.reward is None:
            return
        most, failed = rounded_up(bound.reward), bound.has_failed
        lines.append(Line(best - bound.reward))
        yield known()
    for items in _LIMITS:
        limit = items * problem.n / float(problem.total_rate)
        relaxation = Relaxation(problem, limit)
        for _ in relaxation.rounds(_EFFORT):
            yield known()
        failed |= relaxation.has_failed
        found = []
        for line in _tangents(relaxation, best, limit):
            if line:
                found.append(line)
                lines.append(line)
            failed |= line is None
            yield known()
        # Once the limit costs nothing, a longer one has nothing to add.
        is_free = found and found[0].slope * limit <= _CLOSE * max(found[0].at(limit), 1e-9 * abs(best))
        if is_free and relaxation.reward > -inf:
            return


def _tangents(relaxation: Relaxation, best: float, limit: float) -> Iterator[Line | None]:
    """At both ends, and then where two neighbours cross, if the curve is well above. None for a failure."""

    def tangent(delay: float) -> Line | None:
        reward, slope = relaxation.tangent(delay)
        return Line(best - reward + slope * delay, slope, limit) if reward < inf else None

    yield (flat := tangent(limit))
    if not flat or relaxation.reward == -inf:
        return
    yield (steep := tangent(limit / 16))
    gaps = [(steep, flat)] if steep else []
    for _ in range(_MOST_TANGENTS):
        if not (gaps := [(a, b) for a, b in gaps if a.slope > b.slope and 0 < a.meets(b) < limit]):
            return
        # The longest delays first: the shortest are those that no policy has.
        steep, flat = gaps.pop()
        yield (line := tangent(delay := steep.meets(flat)))
        if line and line.at(delay) - flat.at(delay) > _CLOSE * abs(line.at(delay)):
            gaps += [(steep, line), (line, flat)]


def corners(lines: list[Line]) -> Iterator[tuple[float, float]]:
    """The highest of the lines, from a delay of 0. One must be level and have no limit: the last corner's."""
    delay, line = 0.0, max(lines)
    yield delay, line.start
    while line.limit < inf:
        flatter = [(line.meets(other), other) for other in lines if other.slope < line.slope]
        meeting = min(
            ((at, other) for at, other in flatter if at < min(line.limit, other.limit)), default=None
        )
        if meeting:
            delay, line = max(delay, meeting[0]), meeting[1]
        else:
            yield line.limit, line.at(line.limit)
            delay = line.limit * (1 + 1e-9)
            lines = [other for other in lines if other.limit > delay]
            line = max(lines, key=lambda other: other.at(delay))
        yield delay, line.at(delay)
