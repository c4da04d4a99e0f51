"""The runs behind one visitor's curves: a sweep, and exact answers that take over from its points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from dashboard.editing.settings import Settings
from dashboard.grids.allowance import Allowance
from dashboard.grids.choice import ChosenGrid
from dashboard.grids.chooser import Grids, at
from dashboard.grids.declared import Declared, declare
from dashboard.grids.followed import compared_in, followed_in
from dashboard.policy_words import run_title
from dashboard.results.live_sweep import LiveSweep, nameless
from dashboard.results.solving import ExactAnswers
from engine.analysis import analyze
from engine.exact import Solution
from engine.policies import DEFAULT_CHOICES, Policy
from engine.policies.custom import last_registration
from engine.policies.kinds import PLANNED_RATES
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from engine.simulation import Estimate, Snapshot

TODAY, RECOMMENDED, EARLIER = "Today's rule", "Recommended", "Recommended before"


@dataclass(frozen=True)
class Result:
    policy: Policy
    estimate: Estimate | None = None
    solution: Solution | None = None
    error: str | None = None

    def __post_init__(self) -> None:
        # Where theory has proved stability, longer queues are only the warm-up.
        if self.estimate and self.estimate.status == "growing" and self.estimate.proved_stable:
            object.__setattr__(self, "estimate", replace(self.estimate, status="unconverged"))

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
    """One policy's points, as indices into `Runs.policies`. With `chosen_grid`, the page chose them.

    A curve with a `role` is not the scenario's: it is today's rule, or the recommended one.
    """

    choice: PolicyChoice
    indices: range
    error: str | None = None
    chosen_grid: ChosenGrid | None = None
    role: str = ""

    @property
    def awaits_values(self) -> bool:
        return self.chosen_grid is not None and not self.chosen_grid.final

    def error_in(self, results: Sequence[Result]) -> str | None:
        """Why the curve, or some point of it, is missing."""
        errors = (results[i].error for i in self.indices if results)
        return self.error or next(filter(None, errors), None)


def choices_of(scenario: Scenario) -> tuple[PolicyChoice, ...]:
    return DEFAULT_CHOICES if scenario.policies is None else scenario.policies


def choice_of(policy: Policy) -> PolicyChoice:
    return PolicyChoice(policy.name, None if policy.param is None else (policy.param,), policy.options)


def curve_names(curves: Sequence[Curve]) -> list[str]:
    """Distinct names, by which the settings know the curves."""
    names = [
        c.role or c.choice.name + " for other rates" * bool(c.choice.options.get(PLANNED_RATES.name))
        for c in curves
    ]
    repeats = (names[:k].count(name) for k, name in enumerate(names))
    return [f"{name} ({n + 1})" if n else name for name, n in zip(names, repeats, strict=True)]


def has_regret(problem: Problem) -> bool:
    optimum = analyze(problem).optimum
    return optimum is not None and not optimum.flat


class Runs:
    def __init__(self) -> None:
        self.live = LiveSweep()
        self.curves: tuple[Curve, ...] = ()
        self.shown: tuple[Curve, ...] = ()
        self.policies: tuple[Policy, ...] = ()
        self.snapshot: Snapshot | None = None
        self.results: tuple[Result, ...] = ()
        self.grids = Grids()
        self.roles: Mapping[str, Policy] = {}
        self._expanded: object = None
        self._declared: list[Declared] = []
        self._followed = (0, 0)
        self._solver = ExactAnswers()
        self.problem = Problem()
        # Held, so that other visitors' edits don't push it out of the engine's cache.
        self._analysis = analyze(self.problem)

    @property
    def busy(self) -> bool:
        return self.live.busy or self._solver.busy or self._awaits_more_points(self.live.snapshot())

    def drop_if_stale(self, problem: Problem) -> None:
        """Free the cores at once, so that the new problem's theory comes first."""
        if nameless(problem) != nameless(self.problem):
            self.clear()
            self.problem, self._analysis = problem, analyze(problem)

    def follow(self, scenario: Scenario, settings: Settings, roles: Mapping[str, Policy]) -> None:
        """The policies with `roles` run too. The last of them is followed, unless the user chose another."""
        self.drop_if_stale(scenario.problem)
        self.roles = roles
        self._list_points(scenario, settings)
        policies = self.policies if self.problem.m else ()
        if settings.exact:
            self._solver.follow(self.problem, policies, [curve.indices for curve in self.curves])
        else:
            self._solver.clear()
        # A curve's next point depends on runs alone, so that the solver's speed does not change the picture.
        awaited = (i for curve in self.curves if curve.awaits_values for i in curve.indices)
        solved = self._solver.value.keys() - {
            i for i in awaited if not self.grids.has_judged(self.policies[i])
        }
        first = {*self._followed, *(i for curve in self.shown for i in curve.indices)} if policies else set()
        self.live.follow(self.problem, policies, scenario.seed, scenario.budget, first, solved)

    def collect(self) -> None:
        """Take one consistent look at all the points."""
        self.snapshot = self.live.snapshot()
        if self.snapshot and self._awaits_more_points(self.snapshot):
            self.snapshot = replace(self.snapshot, state="running")
        solutions = self._solver.value
        points = self.snapshot.points if self.snapshot else ()
        self.results = tuple(
            Result(p.policy, p.estimate, solutions.get(i), p.error) for i, p in enumerate(points)
        )

    @property
    def chosen(self) -> int:
        """The index of the point that the user follows."""
        first, illustrative = self._followed
        return illustrative if self.results and not any(result.error for result in self.results) else first

    def curve_of(self, policy: Policy) -> int | None:
        """The first curve whose points differ from this policy by their parameter at most."""
        firsts = (
            (k, self.policies[c.indices[0]]) for k, c in enumerate(self.curves) if c.indices and not c.role
        )
        return next((k for k, p in firsts if (p.name, p.options) == (policy.name, policy.options)), None)

    def role_of(self, index: int) -> str:
        return next(curve.role for curve in self.curves if index in curve.indices)

    def title_of(self, index: int, time_unit: str) -> str:
        return ": ".join(filter(None, (self.role_of(index), run_title(self.policies[index], time_unit))))

    def as_shown(self, choice: PolicyChoice) -> PolicyChoice:
        """With the parameters that the page has chosen for it, if any."""
        for curve in self.curves:
            if curve.chosen_grid and curve.choice == choice:
                return replace(choice, grid=tuple(self.policies[i].param or 0 for i in curve.indices))
        return choice

    def clear(self) -> None:
        self.live.clear()
        self._solver.clear()

    def _list_points(self, scenario: Scenario, settings: Settings) -> None:
        problem, own, roles = self.problem, choices_of(scenario), self.roles
        choices, named = (*own, *map(choice_of, roles.values())), dict(enumerate(roles, len(own)))
        allowance = Allowance.of(problem, scenario.budget, settings.reach)
        self.grids.follow(problem, scenario.seed, allowance, self.live.milestones(problem, scenario.seed))
        declared = self._declare(choices)
        followed = followed_in(settings, declared, max(named, default=None))
        kept = [*followed, *compared_in(settings, declared)]
        policies: list[Policy] = []
        curves = []
        for k, (choice, (grid, progression, error)) in enumerate(zip(choices, declared, strict=True)):
            found = self.grids.choose(grid[0], progression) if progression else None
            if found:
                values = found.values | {policy.param or 0 for curve, policy in kept if curve == k}
                grid = tuple(at(grid[0], value) for value in sorted(values))
            indices = range(len(policies), len(policies) + len(grid))
            curves.append(Curve(choice, indices, error, found, named.get(k, "")))
            policies += grid
        self.curves, self.policies = tuple(curves), tuple(policies)
        pairs = zip(curves, curve_names(curves), strict=True)
        self.shown = tuple(curve for curve, name in pairs if name not in settings.muted)
        places = [policies.index(policy, curves[k].indices.start) for k, policy in followed] or [0]
        self._followed = places[0], places[-1]

    def _awaits_more_points(self, snapshot: Snapshot | None) -> bool:
        """Whether the runs have ended, but a curve whose points the page chooses may yet get another."""
        return bool(
            snapshot and snapshot.state == "done" and any(curve.awaits_values for curve in self.curves)
        )

    def _declare(self, choices: tuple[PolicyChoice, ...]) -> list[Declared]:
        if (asked := (choices, self.problem, last_registration())) != self._expanded:
            self._expanded = asked
            self._declared = [declare(choice, self.problem) for choice in choices]
        return self._declared
