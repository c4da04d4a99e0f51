"""A policy's stationary behaviour."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from engine.problem import Vector
from engine.simulation import Tails
from engine.simulation.blocks import Reals
from engine.simulation.ledger import LEVELS


@dataclass(frozen=True)
class Fractions:
    """The same answers with no rounding."""

    delay: Fraction
    regret: Fraction
    rates: Vector
    class_delays: Vector


@dataclass(frozen=True, eq=False)
class Solution:
    """`error` estimates the relative error left in the delay, each class's delay, and the regret.

    `states` counts the chain's states, or the product form's independent sets. `lost` is the share of
    arrivals that the truncated chain turns away.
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


def tails_from(at_least: Reals) -> Tails:
    """`at_least[i, k]` is P(Q_i ≥ k + 1). The simulator's levels are kept, so the two can be compared."""
    levels = LEVELS[: np.searchsorted(LEVELS, at_least.shape[1], side="right")].copy()
    return Tails(levels, at_least[:, levels - 1])
