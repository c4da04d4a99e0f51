"""Exact answers for the page, one at a time across all visitors."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from heapq import heappop, heappush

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


def solve_curves(
    problem: Problem, policies: tuple[Policy, ...], curves: tuple[range, ...]
) -> Iterator[dict[int, Solution]]:
    """Along each curve from its smallest chain up, until one is out of reach. The quickest goes next."""

    def size(index: int) -> float:
        param = policies[index].param or 0
        return -param if policies[index].name == "epsilon-filter" else param

    run_in_background()
    waiting = [(0.0, sorted(curve, key=size)) for curve in curves if curve and policies]
    solutions: dict[int, Solution] = {}
    while waiting:
        _, (index, *rest) = heappop(waiting)
        started = time.thread_time()
        if solution := solve_in_turn(problem, policies[index]):
            yield (solutions := solutions | {index: solution})
            if rest:
                heappush(waiting, (time.thread_time() - started, rest))
