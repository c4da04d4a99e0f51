"""The runs behind one visitor's curves: a sweep, and exact answers that take over from its points."""

from collections.abc import Sequence
from dataclasses import dataclass

from dashboard.live_sweep import LiveSweep, essence
from dashboard.solving import ExactAnswers
from engine.analysis import analyze
from engine.errors import InputError
from engine.exact import Solution
from engine.policies import DEFAULT_CHOICES, Policy, expand
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from engine.simulation import Estimate, Snapshot


@dataclass(frozen=True)
class Result:
    policy: Policy
    estimate: Estimate | None = None
    solution: Solution | None = None
    error: str | None = None

    @property
    def settled(self) -> Solution | Estimate | None:
        """Its numbers, if they can be relied on."""
        estimate = self.estimate
        return self.solution or (estimate if estimate and estimate.status == "settled" else None)

    @property
    def converging(self) -> Estimate | None:
        return self.estimate if self.estimate and self.estimate.status == "unconverged" else None


@dataclass(frozen=True)
class Curve:
    """One policy's points, as indices into `Runs.policies`."""

    choice: PolicyChoice
    indices: range
    error: str | None = None

    def error_in(self, results: Sequence[Result]) -> str | None:
        """Why the curve, or some point of it, is missing."""
        errors = (results[i].error for i in self.indices if results)
        return self.error or next(filter(None, errors), None)


def choices_of(scenario: Scenario) -> tuple[PolicyChoice, ...]:
    return DEFAULT_CHOICES if scenario.policies is None else scenario.policies


def has_regret(problem: Problem) -> bool:
    optimum = analyze(problem).optimum
    return optimum is not None and not optimum.flat


class Runs:
    def __init__(self) -> None:
        self.live = LiveSweep()
        self.curves: tuple[Curve, ...] = ()
        self.policies: tuple[Policy, ...] = ()
        self.snapshot: Snapshot | None = None
        self.results: tuple[Result, ...] = ()
        self._expanded: object = None
        self._solver = ExactAnswers()
        self.problem = Problem()
        # Held, so that other visitors' edits don't push it out of the engine's cache.
        self._analysis = analyze(self.problem)

    @property
    def busy(self) -> bool:
        return self.live.busy or self._solver.busy

    def drop_if_stale(self, problem: Problem) -> None:
        """Free the cores at once, so that the new problem's theory comes first."""
        if essence(problem) != essence(self.problem):
            self.clear()
            self.problem, self._analysis = problem, analyze(problem)

    def follow(self, scenario: Scenario, exact: bool) -> None:
        self.drop_if_stale(scenario.problem)
        self.list_points(choices_of(scenario))
        policies = self.policies if self.problem.m else ()
        if exact:
            self._solver.follow(self.problem, policies, [curve.indices for curve in self.curves])
        else:
            self._solver.clear()
        self.live.follow(self.problem, policies, scenario.seed, scenario.budget, solved=self._solver.value)

    def collect(self) -> None:
        """Take one consistent look at all the points."""
        self.snapshot = self.live.snapshot()
        solutions = self._solver.value
        points = self.snapshot.points if self.snapshot else ()
        self.results = tuple(
            Result(p.policy, p.estimate, solutions.get(i), p.error) for i, p in enumerate(points)
        )

    def chosen(self, wanted: int) -> int:
        """The point that the user follows. At first, a threshold low enough to see at work."""
        if 0 <= wanted < len(self.policies):
            return wanted
        telling = (
            i for i, policy in enumerate(self.policies) if (policy.name, policy.param) == ("k-filter", 4)
        )
        applies = self.results and not any(result.error for result in self.results)
        return next(telling, 0) if applies else 0

    def clear(self) -> None:
        self.live.clear()
        self._solver.clear()

    def list_points(self, choices: tuple[PolicyChoice, ...]) -> None:
        if (choices, self.problem) == self._expanded:
            return
        policies: list[Policy] = []
        curves = []
        for choice in choices:
            start, error = len(policies), None
            try:
                policies += expand(choice, self.problem)
            except InputError as refusal:
                error = str(refusal)
            curves.append(Curve(choice, range(start, len(policies)), error))
        self._expanded = choices, self.problem
        self.curves, self.policies = tuple(curves), tuple(policies)
