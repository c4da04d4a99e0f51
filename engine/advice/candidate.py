"""One policy's figures, however they were found, and the limit that they are judged by."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from typing import Any, Literal, NamedTuple

from engine.errors import InputError
from engine.exact import Solution
from engine.goals import MEASURES, Goal, read_goals
from engine.inputs.numbers import Number
from engine.inputs.quantities import Units
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Estimate
from engine.simulation.results import ClassEstimate
from engine.text.display import Shown

Measure = Literal["delay", "regret"]

ROUNDING = 1e-6  # An exact delay of 1/4 meets a limit of 0.25, though it is computed in floats.
_UNKNOWN_LOW, _TINY = 0.9, 1e-12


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
        by_class: A `ClassEstimate` for each class, with intervals.
        rates: The matching rate of each edge.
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
    rates: tuple[float, ...] = ()

    @classmethod
    def of(cls, policy: Policy, result: Estimate | Solution, problem: Problem | None = None) -> "Candidate":
        """From a run or an exact answer. The latter has figures `by_class` only if its `problem` is given."""
        delay, regret, lost = result.delay, result.regret or 0.0, result.abandonment
        if isinstance(result, Estimate):
            assert result.regret_ci is not None, "The problem has no optimum."
            waits = tuple(each.wait for each in result.by_class) or None
            figures = delay, result.delay_ci, regret, result.regret_ci, waits, result.arrivals, result.status
            return cls(policy, *figures, False, lost, result.by_class, result.rates)

        def ends(value: float) -> tuple[float, float]:
            return value * (1 - result.error), value * (1 + result.error)

        shares = _shares_lost(problem, result) if problem else ()
        classes = zip(problem.names if problem else (), shares, result.class_delays, strict=False)
        by_class = tuple(ClassEstimate(name, share, ends(share), w, ends(w)) for name, share, w in classes)
        exact = delay, ends(delay), regret, ends(regret), result.class_delays, None, "exact"
        return cls(policy, *exact, True, lost, by_class, result.rates)

    @property
    def exact(self) -> bool:
        return self.status == "exact"

    @property
    def trusted(self) -> bool:
        return self.status in ("exact", "settled")

    def figure(self, measure: Measure) -> Figure:
        return _figure(getattr(self, measure), getattr(self, f"{measure}_ci"))

    def class_figure(self, i: int, measure: str) -> Figure:
        """One of a goal's `MEASURES`. Where it was not measured, it could be anything."""
        value = getattr(self.by_class[i], MEASURES[measure]) if self.by_class else None
        if value is None:
            return Figure(inf, 0, inf)
        return _figure(value, getattr(self.by_class[i], f"{MEASURES[measure]}_ci") or (0, inf))

    def worst_of(self, goal: Goal) -> tuple[int, Figure]:
        """The goal's class that is nearest to its cap, or furthest past it."""
        return max(
            ((i, self.class_figure(i, goal.measure)) for i in goal.classes), key=lambda pair: pair[1].high
        )

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("policy", "delay", "regret", "status")}


def _shares_lost(problem: Problem, solution: Solution) -> list[float]:
    flows = list(solution.abandonment or [0.0] * problem.n)
    for edge, rate in zip(problem.edges, solution.rates, strict=True):
        flows[edge[0]] += rate * (len(edge) == 1)
    return [min(flow / float(rate), 1.0) for flow, rate in zip(flows, problem.rates, strict=True)]


def _figure(value: float, ends: tuple[float, float]) -> Figure:
    """A run with no interval yet can meet no limit, but it is not lengthened if it is far behind."""
    return Figure(value, ends[0] if ends[1] < inf else value * _UNKNOWN_LOW, ends[1])


@dataclass(frozen=True)
class Limit:
    """The `measure` may be at most `value`, and each of the `goals` must hold.

    The other measure is the objective, to be made as low as possible.
    """

    measure: Measure
    value: float
    goals: tuple[Goal, ...] = ()

    @classmethod
    def read(
        cls, problem: Problem, max_delay: Number | None, max_regret: Number | None, goals: Iterable[str] | str
    ) -> "Limit":
        if max_delay is not None and max_regret is not None:
            raise InputError("Give one limit at most: on the delay, or on the regret.")
        measure: Measure = "delay" if max_regret is None else "regret"
        given, kind = (max_delay, "time") if max_regret is None else (max_regret, "reward rate")
        units, what = Units(problem.time_unit, problem.reward_unit), f"The limit on {measure}"
        value = inf if given is None else float(units.read(given, kind, what))  # type: ignore[arg-type]
        if value < 0:
            raise InputError(f"The limit on {measure} must be 0 or more, not {value:g}.")
        return cls(measure, value, read_goals(problem, goals))

    @property
    def cap(self) -> float:
        """What `limited` may be at most."""
        return 1.0 if self.goals else self.value

    def limited(self, candidate: Candidate) -> Figure:
        """The limited measure; or with goals, the largest of all the capped figures, each over its cap."""
        if not self.goals:
            return candidate.figure(self.measure)
        capped = [(candidate.class_figure(i, g.measure), g.cap) for g in self.goals for i in g.classes]
        capped += [(candidate.figure(self.measure), self.value)] * (self.value < inf)
        loads = ([end / (cap or _TINY) for end in figure] for figure, cap in capped)
        return Figure(*map(max, zip(*loads, strict=True)))

    def objective(self, candidate: Candidate) -> Figure:
        return candidate.figure("regret" if self.measure == "delay" else "delay")

    goal = objective  # Its name from before there were `goals`.

    def is_met_by(self, candidate: Candidate) -> bool:
        """Beyond doubt: the whole interval is within the limit."""
        return candidate.trusted and self.limited(candidate).high <= self.cap * (1 + ROUNDING)

    def is_left_behind(self, earlier: Candidate, later: Candidate) -> bool:
        """Whether the wait grew from one to the other, and is now longer than the answer's can be."""
        too_long = later.delay_ci[0] > self.value if self.measure == "delay" else self.is_met_by(later)
        return too_long and later.delay > earlier.delay

    def order(self, candidate: Candidate) -> tuple[int, float, float]:
        """Best first. It goes by the intervals' upper ends, so that a noisy run gains nothing by luck."""
        objective, limited = self.objective(candidate).high, self.limited(candidate).high
        if self.is_met_by(candidate):
            return 0, objective, limited
        return 1 if candidate.trusted else 2, limited, objective

    def ties(self, one: Candidate, other: Candidate) -> bool:
        """Where neither has any regret, or neither any delay, the limited measure tells them apart."""
        figure = self.objective if self.objective(one).high or self.objective(other).high else self.limited
        return figure(one).overlaps(figure(other))
