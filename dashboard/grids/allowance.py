"""How much work a point of a chosen grid may need. It counts arrivals, so a link gives one picture."""

from dataclasses import dataclass
from math import ceil, log, sqrt

from engine.inputs.limits import MAX_ARRIVALS
from engine.problem import Problem
from engine.scenario import Scenario
from engine.simulation.milestone import Milestone

# Arrivals, over the root of the graph's size, since an arrival takes longer on a larger graph.
_WORK = 2**25
# From one reach to the next: twice the delay takes four times the arrivals to settle.
GROWTH = 4
_MOST_REACH = 12
_USUAL_BUDGET = Scenario().budget


@dataclass(frozen=True)
class Allowance:
    usual: float
    budget: int
    reach: int

    @classmethod
    def of(cls, problem: Problem, budget: int, reach: int) -> "Allowance":
        return cls(_WORK / sqrt(max(problem.n + problem.m, 1)), budget, min(max(reach, 0), _MOST_REACH))

    @property
    def arrivals(self) -> float:
        """The most that a new point may be expected to need. The budget leaves room for a wrong guess."""
        return min(self.usual * self._factor, self.budget / 2)

    @property
    def deadline(self) -> int:
        """The milestone at which a point that has not settled ends its curve."""
        return 2 ** int(min(4 * self.arrivals, self.budget)).bit_length() // 2

    @property
    def extra_doublings(self) -> int:
        return round(log(self._factor, GROWTH))

    def decides(self, milestone: Milestone) -> bool:
        """Whether the run has shown all that a progression needs to know."""
        return milestone.outcome != "unsettled" or milestone.arrivals >= self.deadline

    def further(self) -> "Allowance | None":
        """The next reach, with a budget that holds it."""
        reach = self.extra_doublings + 1
        needed = 2 * GROWTH * self.arrivals
        unit = 10 ** int(log(needed, 10))
        budget = max(self.budget, ceil(needed / unit) * unit)
        return (
            Allowance(self.usual, budget, reach) if reach <= _MOST_REACH and budget <= MAX_ARRIVALS else None
        )

    @property
    def _factor(self) -> float:
        return max(GROWTH**self.reach, self.budget / _USUAL_BUDGET)
