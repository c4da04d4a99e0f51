"""What a run reports."""

from dataclasses import dataclass, field
from math import inf
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Status = Literal["settled", "unconverged", "growing", "unstable", "capped"]


@dataclass(frozen=True)
class Estimate:
    """Means over the whole run, with 95% intervals, which are (0, inf) below 128 arrivals.

    Regret is None if the problem is not stabilizable. `off_target` counts matches outside the optimal face.
    """

    arrivals: int
    delay: float
    delay_ci: tuple[float, float]
    regret: float | None
    regret_ci: tuple[float, float] | None
    off_target: int
    rates: tuple[float, ...]
    seconds: float = field(compare=False)
    status: Status
    note: str

    @property
    def delay_error(self) -> float:
        """The longer side of the delay's interval, relative to the delay."""
        return relative_error(self.delay, *self.delay_ci)

    @property
    def regret_error(self) -> float:
        """The same for regret; 0 where none has been seen."""
        return relative_error(self.regret, *self.regret_ci) if self.regret and self.regret_ci else 0.0


@dataclass(frozen=True, eq=False)
class Tails:
    """`probabilities[i, k]` is P(Q_i ≥ levels[k]). The levels end at the last one that some queue reached."""

    levels: NDArray[np.int64]
    probabilities: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class History:
    """`queues[i, k]` is class i's queue after `arrivals[k]` arrivals, at up to 256 evenly spaced counts."""

    arrivals: NDArray[np.int64]
    queues: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Details:
    class_delays: tuple[float, ...]
    tails: Tails
    history: History


def relative_error(value: float, low: float, high: float) -> float:
    if value == 0:
        return inf if high else 0.0
    return max(high - value, value - low) / value
