"""One point of a sweep: its run, its latest result, and its claim on the next turn."""

import logging
import threading
from dataclasses import dataclass

from engine.errors import InputError
from engine.policies import Policy
from engine.simulation.compiler import Name
from engine.simulation.estimate import SETTLED_ERROR
from engine.simulation.results import Estimate
from engine.simulation.run import Run

# A point's share of the time. More arrivals do little for one that is unstable or still growing.
_SHARES = {"unconverged": 1.0, "growing": 0.3, "unstable": 0.1, "capped": 0.1}
_LEAST_SHARE, _MOST_SETTLED_SHARE = 0.03, 0.5


@dataclass(frozen=True)
class SweepPoint:
    """`estimate` is None until the first chunk. `error` says why a run could not start or go on."""

    policy: Policy
    estimate: Estimate | None = None
    error: str | None = None


class Point:
    def __init__(self, policy: Policy) -> None:
        self.result = SweepPoint(policy)
        self.kernels: list[Name] | None = None  # Those it still waits for; None until it is planned.
        self.run: Run | None = None
        self.busy = False
        self.ended = False
        self.arrivals = 0
        self.turn = 0.0  # The point with the lowest goes next.
        self.reading = threading.Lock()  # Held while the run's memory changes.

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
