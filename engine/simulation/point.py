"""One point of a sweep: its run, its latest result, and its claim on the next turn."""

import logging
import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from engine.display import Shown
from engine.errors import InputError
from engine.jit import Kernel
from engine.policies import Policy
from engine.simulation.results import Details, Estimate
from engine.simulation.run import Run
from engine.simulation.statistics.estimate import SETTLED_ERROR

if TYPE_CHECKING:
    from engine.simulation.sweep import Sweep

# A point's share of the time. More arrivals do little for one that is unstable or still growing.
_SHARES = {"unconverged": 1.0, "growing": 0.3, "unstable": 0.1, "capped": 0.1}
_LEAST_SHARE, _MOST_SETTLED_SHARE = 0.03, 0.5


@dataclass(frozen=True, repr=False)
class SweepPoint(Shown):
    """`estimate` is None until the first chunk. `error` says why a run could not start or go on."""

    policy: Policy
    estimate: Estimate | None = None
    error: str | None = None

    @property
    def status(self) -> str:
        """The estimate's status, or "error", or "waiting" until there is an estimate."""
        return "error" if self.error else self.estimate.status if self.estimate else "waiting"

    def _facts(self) -> dict[str, Any]:
        measures = {"delay": self.estimate.delay, "regret": self.estimate.regret} if self.estimate else {}
        outcome = {"error": self.error} if self.error else {"status": self.status}
        return {"policy": self.policy, **measures, **outcome}


class Point:
    def __init__(self, policy: Policy) -> None:
        self.result = SweepPoint(policy)
        self.kernels: list[type[Kernel]] | None = None  # Those it still waits for; None until it is planned.
        self.run: Run | None = None
        self.busy = False
        self.ended = False
        self.arrivals = 0
        self.turn = 0.0  # The point with the lowest goes next.
        self.sweeps: WeakSet[Sweep] = WeakSet()  # Those that show it, and have not been cancelled.
        self.reading = threading.Lock()  # Held while the run's memory changes.
        self._copied_details: Details | None = None

    def details(self) -> Details | None:
        with self.reading:
            return self.run.details() if self.run and self.result.estimate else self._copied_details

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy keeps the results. The run's memory stays behind, and the seed can make it again."""
        ended, result = self.ended, self.result
        arrivals = result.estimate.arrivals if result.estimate else 0
        kept = {"result": result, "arrivals": arrivals, "ended": ended, "_copied_details": self.details()}
        return Point, (result.policy,), kept

    def publish(self, estimate: Estimate) -> None:
        self.result = SweepPoint(self.result.policy, estimate)
        self.arrivals = estimate.arrivals
        self.ended |= estimate.status == "capped"
        # The first estimates come before any second one; after that, time goes by need.
        self.turn = (estimate.seconds + 0.001) / _share(estimate)

    def fail(self, error: Exception) -> None:
        message = str(error)
        if not isinstance(error, InputError):
            logging.getLogger(__name__).error(
                "The run of %s failed", self.result.policy.label, exc_info=error
            )
            message = f"The run failed: {type(error).__name__}: {error}".splitlines()[0]
        self.result = SweepPoint(self.result.policy, self.result.estimate, message)
        self.ended = True


def _share(estimate: Estimate) -> float:
    if estimate.status != "settled":
        return _SHARES[estimate.status]
    error = max(estimate.delay_error, estimate.regret_error / 2)
    return max(_MOST_SETTLED_SHARE * min(error / SETTLED_ERROR, 1), _LEAST_SHARE)
