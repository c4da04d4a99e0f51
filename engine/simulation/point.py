"""One point of a sweep: its run, its latest result, and its priority for a thread."""

import logging
import threading
from dataclasses import dataclass
from typing import Any

from engine.errors import InputError
from engine.jit import Kernel
from engine.policies import Policy
from engine.simulation.milestone import Milestone, milestone_at, next_milestone
from engine.simulation.results import Details, Estimate
from engine.simulation.run import Run
from engine.simulation.statistics.estimate import SETTLED_ERROR
from engine.text.display import Shown

# A point's weight when the threads' time is shared out. More arrivals do little for queues that grow.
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
        self.predecessor: Point | None = None  # The same run under another budget, to go on from.
        self.sweeps: list[Any] = []  # Those that are at work on it.
        self.busy = False
        self.ended = False
        self.arrivals = 0
        self.milestone = Milestone("unsettled")
        self.turn = 0.0  # The point with the lowest goes next.
        self.reading = threading.RLock()  # Held while the run's memory changes.
        self._copied_details: Details | None = None

    @property
    def has_details(self) -> bool:
        return bool(self._copied_details or (self.run and self.result.estimate))

    @property
    def is_needed(self) -> bool:
        return any(sweep._needs(self) for sweep in tuple(self.sweeps))

    def details(self) -> Details | None:
        with self.reading:
            if self._copied_details or not (self.run and self.result.estimate):
                return self._copied_details
            return self.run.details()

    def give_up_run(self, keep_details: bool = True) -> Run | None:
        """The result stays. If more is asked of the point, the seed makes its run again."""
        with self.reading:
            if keep_details:
                self._copied_details = self.details()
            run, self.run, self.predecessor = self.run, None, None
            return run

    def go_on_from(self, other: "Point", budget: int) -> None:
        """Start from the same run under another budget, unless that has used up this one."""
        result = other.result
        if result.estimate and not result.error and result.estimate.arrivals < budget:
            self.predecessor = other if other.run else other.predecessor
            self.result, self.arrivals, self.milestone = result, result.estimate.arrivals, other.milestone

    def inherit_run(self, budget: int) -> Run | None:
        """The predecessor's run, unless it has gone too far or somebody is still at work on it."""
        other, self.predecessor = self.predecessor, None
        if other is None:
            return None
        with other.reading:
            free = other.run and other.run.arrivals <= budget and not other.is_needed
            if not free:
                return None
            self.milestone = other.milestone
            return other.give_up_run()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy keeps the results. The run's memory stays behind, and the seed can make it again."""
        ended, result = self.ended, self.result
        arrivals = result.estimate.arrivals if result.estimate else 0
        kept = {"result": result, "arrivals": arrivals, "ended": ended, "_copied_details": self.details()}
        return Point, (result.policy,), kept

    def next_stop(self, budget: int) -> int:
        if self.run and self.milestone.outcome == "unsettled":
            return min(budget, next_milestone(self.run.arrivals))
        return budget

    def publish(self, estimate: Estimate) -> None:
        # A run that was made again is not shown until it has caught up.
        if estimate.arrivals >= self.arrivals:
            self.result, self._copied_details = SweepPoint(self.result.policy, estimate), None
            self.arrivals = estimate.arrivals
            self.ended |= estimate.status == "capped"
            if self.milestone.outcome == "unsettled":
                self.milestone = milestone_at(estimate) or self.milestone
        # The first estimates come before any second one; after that, time goes by need.
        self.turn = (estimate.seconds + 0.001) / _share(self.result.estimate or estimate)

    def fail(self, error: Exception) -> None:
        message = str(error)
        if not isinstance(error, InputError):
            logging.getLogger(__name__).error(
                "The run of %s failed", self.result.policy.label, exc_info=error
            )
            message = f"The run failed: {type(error).__name__}: {error}".splitlines()[0]
        self.result = SweepPoint(self.result.policy, self.result.estimate, message)
        self.milestone = Milestone("failed", self.arrivals)
        self.ended = True


def _share(estimate: Estimate) -> float:
    if estimate.status != "settled":
        return _SHARES[estimate.status]
    error = max(estimate.delay_error, estimate.regret_error / 2)
    return max(_MOST_SETTLED_SHARE * min(error / SETTLED_ERROR, 1), _LEAST_SHARE)
