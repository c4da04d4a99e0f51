"""What a run reports."""

from dataclasses import dataclass, field
from math import inf
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.simulation.statistics.counters import LEVELS
from engine.text.display import Card, Shown, brief

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["settled", "unconverged", "growing", "unstable", "capped"]
PERCENTILES = (50, 90, 99)


@dataclass(frozen=True)
class ClassEstimate:
    """The share of a class's items that gave up or were discarded, and the mean wait of all of them.

    An interval is at 95%. It is None where too few items were seen, or while their queue is growing.
    Only a run with a clock has percentiles of the wait, which are over the items that were matched.
    """

    name: str
    share_lost: float
    share_lost_ci: tuple[float, float] | None
    wait: float
    wait_ci: tuple[float, float] | None
    wait_p50: float | None = None
    wait_p50_ci: tuple[float, float] | None = None
    wait_p90: float | None = None
    wait_p90_ci: tuple[float, float] | None = None
    wait_p99: float | None = None
    wait_p99_ci: tuple[float, float] | None = None


@dataclass(frozen=True, repr=False)
class Estimate(Shown):
    """Means over the whole run, with 95% intervals, which are (0, inf) below 128 arrivals.

    Attributes:
        arrivals: How many items have arrived.
        delay, delay_ci: An item's mean wait, and its interval.
        regret, regret_ci: The reward lost against the optimum; None if the problem is not stabilizable.
        off_target: The count of matches outside the optimal face.
        rates: The matching rate of each edge.
        seconds: The time spent simulating.
        status: "settled", or else "unconverged", "growing", "unstable" or "capped".
        note: The status in words.
        abandonment: The rate at which each class's items give up. It is empty if no class is impatient.
        reward, reward_ci: The reward per unit of time, less penalties; no interval while items pile up.
        proved_stable: Whether theory proves the policy stable, so that "growing" is only the warm-up.
        by_class: A `ClassEstimate` for each class. A sweep leaves it empty until the point's run has ended.
        timed: Whether the run had a clock.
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
    abandonment: tuple[float, ...] = ()
    reward: float = 0.0
    reward_ci: tuple[float, float] | None = None
    proved_stable: bool = False
    by_class: tuple[ClassEstimate, ...] = field(default=(), compare=False)
    timed: bool = False

    @property
    def delay_error(self) -> float:
        """The longer side of the delay's interval, relative to the delay."""
        return relative_error(self.delay, *self.delay_ci)

    @property
    def regret_error(self) -> float:
        """The same for regret; 0 where none has been seen."""
        return relative_error(self.regret, *self.regret_ci) if self.regret and self.regret_ci else 0.0

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("delay", "regret", "arrivals", "status")}

    def _card(self) -> Card:
        facts = {"status": self.status, **({"note": self.note} if self.note else {})}
        for name, value, ends in (
            ("delay", self.delay, self.delay_ci),
            ("regret", self.regret, self.regret_ci),
        ):
            facts[name] = brief(value) + (f" (95%: {brief(ends[0])} to {brief(ends[1])})" if ends else "")
        flows = {"rates": self.rates, **({"abandonment": self.abandonment} if self.abandonment else {})}
        return Card(f"Estimate from {self.arrivals:,} arrivals", {**facts, **flows})


@dataclass(frozen=True, eq=False, repr=False)
class Tails(Shown):
    """`probabilities[i, k]` is P(Q_i ≥ levels[k]). The levels end at the last one that some queue reached."""

    levels: NDArray[np.int64]
    probabilities: NDArray[np.float64]

    @property
    def second_moment(self) -> tuple[float, float]:
        """The least and the most that the mean of `Σ Q_i²` can be. They are equal unless a queue reached 32.

        From there on a queue is only known to lie between two levels. Past the last there is no upper end.
        """
        at_least = self.probabilities.sum(axis=0)
        between = at_least - np.append(at_least[1:], 0)
        longest = np.append(LEVELS[1:] - 1.0, inf)[: len(between)]
        met = between > 0
        return float(between[met] @ self.levels[met] ** 2), float(between[met] @ longest[met] ** 2)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each level, and a column for each class's index."""
        return _by_class(self.probabilities, self.levels, "level")


@dataclass(frozen=True, eq=False, repr=False)
class History(Shown):
    """`queues[i, k]` is class i's queue after `arrivals[k]` arrivals, at up to 256 evenly spaced counts."""

    arrivals: NDArray[np.int64]
    queues: NDArray[np.int64]

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each count of arrivals, and a column for each class's index."""
        return _by_class(self.queues, self.arrivals, "arrivals")


@dataclass(frozen=True, eq=False, repr=False)
class Waits(Shown):
    """Of class i's matched items, `at_once[i]` did not wait, and `counts[i, k]` waited about `edges[k]`."""

    at_once: NDArray[np.int64]
    edges: NDArray[np.float64]
    counts: NDArray[np.int64]


@dataclass(frozen=True, eq=False, repr=False)
class Cycle(Shown):
    """Through the period: from `times[k]` on, class i's mean queue and rate of losses, or NaN."""

    times: NDArray[np.float64]
    queues: NDArray[np.float64]
    losses: NDArray[np.float64]


@dataclass(frozen=True, eq=False, repr=False)
class Details(Shown):
    """A run's queues: each class's mean delay, with intervals in `by_class`, their `tails` and `history`.

    `least_second_moment` is theory's lower bound on `second_moment`, for any stable policy that comes as
    close to the optimum. It is None where it does not hold, and until the run has settled.
    A run with a clock also has its `waits`, and under a profile its `cycle`.
    """

    class_delays: tuple[float, ...]
    tails: Tails
    history: History
    least_second_moment: float | None = None
    by_class: tuple[ClassEstimate, ...] = ()
    waits: Waits | None = None
    cycle: Cycle | None = None

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("class_delays", "tails", "history")}

    @property
    def second_moment(self) -> tuple[float, float]:
        """The mean of `Σ Q_i²` over the run, between two ends, as in `Tails`."""
        return self.tails.second_moment


def _by_class(values: NDArray[Any], index: NDArray[np.int64], name: str) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(values.T, index, copy=True).rename_axis(index=name, columns="class index")


def relative_error(value: float, low: float, high: float) -> float:
    if value == 0:
        return inf if high else 0.0
    return max(high - value, value - low) / value
