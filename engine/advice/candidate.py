"""One policy's figures, however they were found, and the limit that they are judged by."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from engine.errors import InputError
from engine.exact import Solution
from engine.inputs.numbers import Number
from engine.inputs.quantities import Units
from engine.policies import Policy
from engine.simulation import Estimate
from engine.simulation.results import ClassEstimate
from engine.text.display import Shown

Measure = Literal["delay", "regret"]

ROUNDING = 1e-6  # An exact delay of 1/4 meets a limit of 0.25, though it is computed in floats.


class Figure(NamedTuple):
    value: float
    low: float
    high: float

    @property
    def margin(self) -> float:
        return max(self.high - self.value, self.value - self.low)

    def overlaps(self, other: "Figure") -> bool:
        return max(self.low, other.low) <= min(self.high, other.high) * (1 + ROUNDING)


@dataclass(frozen=True, repr=False)
class Candidate(Shown):
    """A policy with its parameter set, and how it does.

    Attributes:
        delay_ci, regret_ci: 95% intervals, or an exact answer's remaining error.
        class_delays: Each class's mean wait; None for a run that was handed in without them.
        arrivals: The length of the run; None for an exact answer.
        status: "exact", or the run's status.
        confirmed: Whether the figures are free of the luck of the search: exact, or from fresh arrivals.
        abandonment: The rate at which each class's items give up. It is empty if no class is impatient.
        by_class: A run's `ClassEstimate` for each class, with intervals. It is empty for an exact answer.
    """

    policy: Policy
    delay: float
    delay_ci: tuple[float, float]
    regret: float
    regret_ci: tuple[float, float]
    class_delays: tuple[float, ...] | None
    arrivals: int | None
    status: str
    confirmed: bool = False
    abandonment: tuple[float, ...] = ()
    by_class: tuple[ClassEstimate, ...] = ()

    @classmethod
    def of(cls, policy: Policy, result: Estimate | Solution) -> "Candidate":
        """From a run or an exact answer on a problem that has an optimum."""
        delay, regret, lost = result.delay, result.regret or 0.0, result.abandonment
        if isinstance(result, Solution):
            delay_ci, regret_ci = ((x * (1 - result.error), x * (1 + result.error)) for x in (delay, regret))
            return cls(
                policy, delay, delay_ci, regret, regret_ci, result.class_delays, None, "exact", True, lost
            )
        assert result.regret_ci is not None
        return cls(
            policy,
            delay,
            result.delay_ci,
            regret,
            result.regret_ci,
            tuple(each.wait for each in result.by_class) or None,
            result.arrivals,
            result.status,
            False,
            lost,
            result.by_class,
        )

    @property
    def exact(self) -> bool:
        return self.status == "exact"

    @property
    def trusted(self) -> bool:
        return self.status in ("exact", "settled")

    def figure(self, measure: Measure) -> Figure:
        if measure == "delay":
            return Figure(self.delay, *self.delay_ci)
        return Figure(self.regret, *self.regret_ci)

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("policy", "delay", "regret", "status")}


@dataclass(frozen=True)
class Limit:
    """The `measure` may be at most `value`. The other one is the goal, to be made as low as possible."""

    measure: Measure
    value: float

    @classmethod
    def read(cls, max_delay: Number | None, max_regret: Number | None, units: Units | None = None) -> "Limit":
        if (max_delay is None) == (max_regret is None):
            raise InputError("Give exactly one limit: on the delay, or on the regret.")
        measure: Measure = "regret" if max_delay is None else "delay"
        read = (units or Units()).reader("reward rate" if max_delay is None else "time")
        value = float(read(max_regret if max_delay is None else max_delay, f"The limit on {measure}"))
        if value < 0:
            raise InputError(f"The limit on {measure} must be 0 or more, not {value:g}.")
        return cls(measure, value)

    def limited(self, candidate: Candidate) -> Figure:
        return candidate.figure(self.measure)

    def goal(self, candidate: Candidate) -> Figure:
        return candidate.figure("regret" if self.measure == "delay" else "delay")

    def is_met_by(self, candidate: Candidate) -> bool:
        """Beyond doubt: the whole interval is within the limit."""
        return candidate.trusted and self.limited(candidate).high <= self.value * (1 + ROUNDING)

    def is_left_behind(self, earlier: Candidate, later: Candidate) -> bool:
        """Whether the wait grew from one to the other, and is now longer than the answer's can be."""
        too_long = later.delay_ci[0] > self.value if self.measure == "delay" else self.is_met_by(later)
        return too_long and later.delay > earlier.delay

    def order(self, candidate: Candidate) -> tuple[int, float, float]:
        """Best first. It goes by the intervals' upper ends, so that a noisy run gains nothing by luck."""
        goal, limited = self.goal(candidate).high, self.limited(candidate).high
        if self.is_met_by(candidate):
            return 0, goal, limited
        return 1 if candidate.trusted else 2, limited, goal

    def ties(self, one: Candidate, other: Candidate) -> bool:
        """Where neither has any regret, or neither any delay, the limited measure tells them apart."""
        figure = self.goal if self.goal(one).high or self.goal(other).high else self.limited
        return figure(one).overlaps(figure(other))
