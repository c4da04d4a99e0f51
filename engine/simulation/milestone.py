"""How soon a run settles, told at set counts of arrivals, so that the machine's speed plays no part."""

from typing import Literal, NamedTuple

from engine.simulation.results import Estimate
from engine.simulation.statistics.estimate import SETTLED_ERROR, SETTLED_REGRET_ERROR

FIRST_MILESTONE = 2**18


class Milestone(NamedTuple):
    """A run at the first power of two that found it settled, or else at the last one that it passed.

    `need` is about how many arrivals it takes to settle.
    """

    outcome: Literal["settled", "unsettled", "unstable", "failed"]
    arrivals: int = 0
    need: float = 0
    delay: float = 0
    regret: float | None = None


def next_milestone(arrivals: int) -> int:
    return max(FIRST_MILESTONE, 2 ** arrivals.bit_length())


def milestone_at(estimate: Estimate) -> Milestone | None:
    arrivals = estimate.arrivals
    if estimate.status in ("unstable", "capped"):
        return Milestone("unstable", arrivals)
    if arrivals != next_milestone(arrivals - 1):
        return None
    if estimate.status != "settled":
        return Milestone("unsettled", arrivals)
    error = max(estimate.delay_error / SETTLED_ERROR, estimate.regret_error / SETTLED_REGRET_ERROR)
    # Errors fall like 1 / √arrivals. But unless this milestone is the first, half as many were too few.
    need = arrivals * max(error**2, (arrivals > FIRST_MILESTONE) / 2)
    return Milestone("settled", arrivals, need, estimate.delay, estimate.regret)
