"""Exact answers for the page, one at a time across all visitors."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from heapq import heappop, heappush

from dashboard.live_sweep import essence
from dashboard.tasks import Task
from engine.background import run_in_background
from engine.cancel import checkpoint
from engine.errors import InputError
from engine.exact import Budget, Solution, solvable, solve
from engine.policies import Policy
from engine.problem import Problem

# Solving is mostly Python, so visitors take turns rather than starve the page of the GIL.
_SOLVER_TURN = threading.Lock()


@contextmanager
def solver_turn() -> Iterator[None]:
    while not _SOLVER_TURN.acquire(timeout=0.02):
        checkpoint()
    try:
        yield
    finally:
        _SOLVER_TURN.release()
        # Or this thread would take the lock again before a waiting one has woken.
        time.sleep(0.001)


def solve_in_turn(problem: Problem, policy: Policy, budget: Budget | None = None) -> Solution | None:
    """The exact answer, or None where there is none to be had quickly."""
    if not solvable(problem, policy):
        return None
    try:
        with solver_turn():
            return solve(problem, policy, budget)
    except InputError:
        return None


class ExactAnswers:
    """One visitor's exact points. An answer is kept, whatever list it was asked for in."""

    def __init__(self) -> None:
        self._task: Task[None] = Task()
        self._policies: Sequence[Policy] = ()
        self._essence: object = None
        self._known: dict[Policy, Solution | None] = {}

    def follow(self, problem: Problem, policies: Sequence[Policy], curves: Sequence[Sequence[int]]) -> None:
        """Solve the `policies` whose indices are in `curves`."""
        if essence(problem) != self._essence:
            self._essence, self._known = essence(problem), {}
        self._policies = policies
        lists = tuple(tuple(policies[i] for i in curve) for curve in curves if curve and policies)
        self._task.follow(_solve_curves, problem, lists, self._known)

    @property
    def value(self) -> dict[int, Solution]:
        """The answers so far, by index."""
        return {i: known for i, policy in enumerate(self._policies) if (known := self._known.get(policy))}

    @property
    def busy(self) -> bool:
        return self._task.busy

    def clear(self) -> None:
        self._task.clear()
        self._policies = ()


def _solve_curves(
    problem: Problem, curves: tuple[tuple[Policy, ...], ...], known: dict[Policy, Solution | None]
) -> Iterator[None]:
    """Along each curve from its smallest chain up, until one is out of reach. The quickest goes next."""
    run_in_background()
    waiting = [(0.0, k, sorted(curve, key=_chain_size)) for k, curve in enumerate(curves)]
    while waiting:
        _, k, (policy, *rest) = heappop(waiting)
        started = time.thread_time()
        if policy not in known:
            known[policy] = solve_in_turn(problem, policy)
        if known[policy] and rest:
            heappush(waiting, (time.thread_time() - started, k, rest))
        yield None


def _chain_size(policy: Policy) -> float:
    return (policy.param or 0) * (-1 if policy.name == "epsilon-filter" else 1)
