"""A policy's stationary behaviour."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from engine.jit import Reals
from engine.problem import Vector
from engine.simulation import Tails
from engine.simulation.statistics.counters import LEVELS
from engine.text.display import Card, Shown


@dataclass(frozen=True, repr=False)
class Fractions(Shown):
    """The same answers with no rounding."""

    delay: Fraction
    regret: Fraction
    rates: Vector
    class_delays: Vector


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Shown):
    """A policy's stationary behaviour.

    Attributes:
        delay, regret: An item's mean wait, and the reward lost against the optimum.
        rates: The matching rate of each edge.
        class_delays, tails: Each class's mean wait, and the law of its queue.
        error: An estimate of the relative error left in the delay, each class's delay, and the regret.
        states: The count of the chain's states, or of the product form's independent sets.
        method: How it was found.
        lost: The share of arrivals that the truncated chain turns away, or moves when it restarts.
        fractions: The answers with no rounding, where the method gives them.
        abandonment: The rate at which each class's items give up. It is empty if no class has a patience.
        empty: The share of arrivals that find no item waiting.
    """

    delay: float
    regret: float
    rates: tuple[float, ...]
    class_delays: tuple[float, ...]
    tails: Tails
    error: float
    states: int
    method: str
    lost: float = 0.0
    fractions: Fractions | None = None
    abandonment: tuple[float, ...] = ()
    empty: float = 0.0

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("delay", "regret", "error", "method")}

    def _card(self) -> Card:
        more = {name: getattr(self, name) for name in ("states", "rates", "class_delays")}
        if self.abandonment:
            more["abandonment"] = self.abandonment
        return Card("Stationary solution", self._facts() | more)


def tails_from(at_least: Reals) -> Tails:
    """`at_least[i, k]` is P(Q_i ≥ k + 1). The simulator's levels are kept, so the two can be compared."""
    levels = LEVELS[: np.searchsorted(LEVELS, at_least.shape[1], side="right")].copy()
    return Tails(levels, at_least[:, levels - 1])
