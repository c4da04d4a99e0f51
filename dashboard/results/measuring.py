"""One policy's result on a problem other than the one on the page."""

import time
from collections.abc import Iterator

from dashboard.results.runs import Result
from dashboard.results.solving import solve_in_turn
from engine.exact import Budget
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Sweep
from engine.work.cancel import checkpoint

SECONDS_BETWEEN_ESTIMATES = 0.3


def measure(
    problem: Problem, policy: Policy, seed: int, arrivals: int, exact: Budget | None
) -> Iterator[Result]:
    """The exact answer if there is one within that budget, and otherwise ever better estimates."""
    if exact and (solution := solve_in_turn(problem, policy, exact)):
        yield Result(policy, solution=solution)
        return
    sweep = Sweep(problem, [policy], seed=seed, budget=arrivals)

    def so_far() -> Result:
        point = sweep.snapshot().points[0]
        return Result(policy, point.estimate, error=point.error)

    sweep.start()
    try:
        told = time.monotonic()
        while not sweep.wait(0.02):
            checkpoint()
            if time.monotonic() - told > SECONDS_BETWEEN_ESTIMATES:
                yield so_far()
                told = time.monotonic()
    finally:
        sweep.cancel()
    yield so_far()
