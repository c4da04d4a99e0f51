"""The runs behind one visitor's curves: a sweep, and exact answers that take over from its points."""

import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush

from dashboard.tasks import Task
from engine.analysis import analyze
from engine.cancel import checkpoint
from engine.errors import InputError
from engine.exact import Budget, Solution, solvable, solve
from engine.policies import DEFAULT_CHOICES, Policy, expand
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from engine.simulation import Estimate, Snapshot, Sweep

# Solving is mostly Python, so visitors take turns rather than starve the page of the GIL.
_SOLVER_TURN = threading.Lock()


@dataclass(frozen=True)
class Result:
    policy: Policy
    estimate: Estimate | None = None
    solution: Solution | None = None
    error: str | None = None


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


def essence(problem: Problem) -> tuple[object, ...]:
    """All that a run depends on. Renaming a class must not throw its progress away."""
    return problem.rates, problem.edges, problem.rewards


class LiveSweep:
    """At most one sweep, replaced whenever what it simulates changes."""

    def __init__(self) -> None:
        self.sweep: Sweep | None = None
        self.started = 0.0
        self._key: object = None
        self._budget = 0

    def follow(self, problem: Problem, policies: Sequence[Policy], seed: int, budget: int) -> None:
        key = (essence(problem), policies, seed)
        if key != self._key:
            self.clear()
            self._key, self._budget, self.started = key, budget, time.monotonic()
            if policies:
                self.sweep = Sweep(problem, policies, seed=seed, budget=budget)
                self.sweep.start()
        elif self.sweep and budget != self._budget:
            self._budget = budget
            self.sweep.set_budget(budget)

    def snapshot(self) -> Snapshot | None:
        return self.sweep.snapshot() if self.sweep else None

    @property
    def busy(self) -> bool:
        snapshot = self.snapshot()
        return snapshot is not None and snapshot.state in ("compiling", "running")

    def clear(self) -> None:
        if self.sweep:
            self.sweep.cancel()
        self.sweep = self._key = None


class Runs:
    def __init__(self) -> None:
        self.live = LiveSweep()
        self.curves: tuple[Curve, ...] = ()
        self.policies: tuple[Policy, ...] = ()
        self.snapshot: Snapshot | None = None
        self.results: tuple[Result, ...] = ()
        self._choices: tuple[PolicyChoice, ...] = ()
        self._solver: Task[dict[int, Solution]] = Task()
        self.problem = Problem()
        # Held, so that other visitors' edits don't push it out of the engine's cache.
        self._analysis = analyze(self.problem)
        self._retired: set[int] = set()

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
        if choices_of(scenario) != self._choices:
            self._expand(choices_of(scenario))
        if self._retired and not exact:
            self.clear()
        policies = self.policies if self.problem.m else ()
        before = self.live.sweep
        self.live.follow(self.problem, policies, scenario.seed, scenario.budget)
        if self.live.sweep is not before:
            self._retired.clear()
        if exact:
            self._solver.follow(_solve_all, self.problem, policies, self.curves)
        else:
            self._solver.clear()

    def collect(self) -> None:
        """Take one consistent look at all the points."""
        self.snapshot = self.live.snapshot()
        solutions = self._solver.value or {}
        points = self.snapshot.points if self.snapshot else ()
        self.results = tuple(
            Result(p.policy, p.estimate, solutions.get(i), p.error) for i, p in enumerate(points)
        )
        for index, result in enumerate(self.results):
            # Not before its first arrivals, which give the plot of queues against time.
            if result.solution and result.estimate and self.live.sweep and index not in self._retired:
                self._retired.add(index)
                self.live.sweep.retire(index)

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
        self._retired.clear()

    def _expand(self, choices: tuple[PolicyChoice, ...]) -> None:
        policies: list[Policy] = []
        curves = []
        for choice in choices:
            start, error = len(policies), None
            try:
                policies += expand(choice)
            except InputError as refusal:
                error = str(refusal)
            curves.append(Curve(choice, range(start, len(policies)), error))
        self._choices, self.curves, self.policies = choices, tuple(curves), tuple(policies)


def solve_in_turn(problem: Problem, policy: Policy, budget: Budget | None = None) -> Solution | None:
    """The exact answer, or None where there is none to be had quickly."""
    if not solvable(problem, policy):
        return None
    while not _SOLVER_TURN.acquire(timeout=0.02):
        checkpoint()
    try:
        return solve(problem, policy, budget)
    except InputError:
        return None
    finally:
        _SOLVER_TURN.release()


def _solve_all(
    problem: Problem, policies: tuple[Policy, ...], curves: tuple[Curve, ...]
) -> Iterator[dict[int, Solution]]:
    """Along each curve from its smallest chain up, until one is out of reach. The quickest goes next."""

    def size(index: int) -> float:
        param = policies[index].param or 0
        return -param if policies[index].name == "epsilon-filter" else param

    waiting = [(0.0, sorted(curve.indices, key=size)) for curve in curves if curve.indices and policies]
    solutions: dict[int, Solution] = {}
    while waiting:
        _, (index, *rest) = heappop(waiting)
        started = time.thread_time()
        if solution := solve_in_turn(problem, policies[index]):
            yield (solutions := solutions | {index: solution})
            if rest:
                heappush(waiting, (time.thread_time() - started, rest))
