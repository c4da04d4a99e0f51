"""How much of the frontier a search needs, and the weights of `optimal` that it points to."""

from collections.abc import Iterator
from functools import lru_cache

from engine.advice.candidate import Candidate, Limit
from engine.decisions import Frontier, trace
from engine.problem import Problem
from engine.work.budget import Budget, Unsolvable

_BUDGET = Budget(states=200_000, seconds=4)


@lru_cache(maxsize=16)
def frontier_for(problem: Problem, limit: Limit | None, best: Candidate | None) -> Frontier | str:
    """Far enough to hold the best policy under any `limit` and to judge `best`, or why there is none."""
    reach = limit.value if limit and limit.measure == "delay" else best.delay if best else None
    try:
        for known in trace(problem, reach or None, _BUDGET):
            judges = best is None or known.excess(best.delay, best.regret) is not None
            if judges and (limit is None or passes(known, limit)):
                break
    except Unsolvable as refusal:
        return str(refusal)
    return known


def weights_around(frontier: Frontier, limit: Limit) -> Iterator[float]:
    """Those of the corners on each side of the limit, or of the nearest one, in three digits."""
    points = frontier.points if limit.measure == "delay" else frontier.points[::-1]
    within = sum(getattr(point, limit.measure) <= limit.value for point in points)
    return (float(f"{point.weight:.3g}") for point in points[max(within - 1, 0) : within + 1])


def passes(frontier: Frontier, limit: Limit) -> bool:
    """Whether it is known far enough to hold the best policy under this limit."""
    last = frontier.points[-1]
    return last.delay >= limit.value if limit.measure == "delay" else last.regret <= limit.value
