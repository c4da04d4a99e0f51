"""Virtual queues whose weights are the reduced rewards at the rates observed so far."""

import numpy as np

from engine.analysis import Analysis
from engine.jit import Counts, Mutable, Reals, inlined
from engine.problem import Problem
from engine.simulation.rules.virtual import VirtualQueues
from engine.simulation.runtime.rule import STOP
from engine.work.kept import kept

FIRST_PRICING = 16  # In arrivals. The next ones come each time that their count doubles.


class Learning(VirtualQueues, name="learning"):
    """The weights start at 0, and stay as they are if the observed rates are not stabilizable."""

    counts: Counts  # Each class's arrivals, from 1 so that every rate is positive.
    seen: Mutable
    next_pricing: Mutable

    def set_up(self, exponent: float) -> None:  # type: ignore[override]
        super().set_up(exponent=exponent)
        self.counts, self.next_pricing = np.ones(self.graph.n, np.int64), FIRST_PRICING

    def make_room(self) -> str | None:
        if self.seen < self.next_pricing:
            return super().make_room()
        weights = _reduced_rewards(self.problem.with_rates(self.counts.tolist()))
        if weights is not None:
            self.weigh(weights)
        self.next_pricing *= 2
        return None

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        if self.seen == self.next_pricing or self.pending.is_full():
            return STOP
        self.seen += 1
        self.counts[arrived] += 1
        return self.book_and_match(arrived, step)

    def explain_weight(self, edge: int) -> str:
        weight = super().explain_weight(edge)
        return weight and f"{weight} at the observed rates"


@kept
def _reduced_rewards(observed: Problem) -> Reals | None:
    """The points of a curve see the same arrivals, so they share each solution."""
    optimum = Analysis(observed).optimum
    return np.array(optimum.reduced_rewards[: observed.m], dtype=float) if optimum else None
