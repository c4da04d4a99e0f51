"""The frontier for the page: one tracing for all who look at the same problem."""

from collections.abc import Iterator
from dataclasses import replace

from dashboard.results.live_sweep import NamelessProblem, nameless
from dashboard.results.runs import has_regret
from dashboard.results.solving import in_turns
from dashboard.work.tasks import Task, wait_unless_cancelled
from engine.decisions import Frontier, trace
from engine.decisions.tracing import BUDGET
from engine.problem import Problem
from engine.work.background import run_in_background

# The frontier's time follows the runs' budget, so that one control asks for more of both.
ARRIVALS_A_SECOND = 10**7
LEAST_SECONDS, MOST_SECONDS = 2, 60


def follow_frontier(task: Task[Frontier], problem: Problem, budget: int) -> None:
    task.follow(_trace, nameless(problem), min(max(budget / ARRIVALS_A_SECOND, LEAST_SECONDS), MOST_SECONDS))


def _trace(subject: NamelessProblem, seconds: float) -> Iterator[Frontier]:
    run_in_background()
    wait_unless_cancelled()
    if has_regret(subject.problem):
        yield from in_turns(trace(subject.problem, budget=replace(BUDGET, seconds=seconds)))
