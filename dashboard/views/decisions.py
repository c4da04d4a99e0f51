"""What the followed policy does with an arrival, over the lengths of two queues."""

from collections.abc import Iterator

from dashboard.parts import Parts
from dashboard.parts.advice import Decisions
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.advice import decision_grid
from engine.analysis import analyze
from engine.errors import InputError
from engine.policies import Policy
from engine.problem import Problem
from engine.work.background import run_in_background


class DecisionsView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._grid: Task[Decisions] = self.new_task()

    def follow(self) -> None:
        runs = self.visit.runs
        if self.settings.tab == "decisions" and runs.policies and self.problem.m:
            policy = runs.policies[runs.chosen]
            self._grid.follow(_decisions, self.problem, policy, self.settings.queues)
        else:
            self._grid.clear()

    def parts(self) -> Parts:
        return {"decisions": self._grid.value or self._grid.error}


def _decisions(problem: Problem, policy: Policy, queues: tuple[int, ...]) -> Iterator[Decisions]:
    run_in_background()
    if problem.n < 2:
        raise InputError("This picture needs two classes.")
    fits = len(queues) == 3 and queues[0] != queues[1] and all(0 <= i < problem.n for i in queues)
    across, up, arriving = queues if fits else _telling_queues(problem)
    grid = decision_grid(problem, policy, arriving, across, up)
    yield {"across": across, "up": up, "arriving": arriving, "edges": grid.edges, "fallback": grid.fallback}


def _telling_queues(problem: Problem) -> tuple[int, int, int]:
    """Policies differ on an edge that loses a little. One end arrives, and both have a queue."""
    optimum = analyze(problem).optimum
    losses = [-reward for reward in optimum.reduced_rewards] if optimum else [0] * problem.m
    ends = [tuple(dict.fromkeys(edge)) for edge in problem.edges]
    tempting = min(range(problem.m), key=lambda e: (losses[e] <= 0, len(ends[e]) > 2, losses[e]))
    arriving, *others = ends[tempting]
    if others:
        return others[0], others[1] if len(others) > 1 else arriving, arriving
    partners = [i for edge in ends if arriving in edge for i in edge if i != arriving]
    return arriving, partners[0] if partners else (arriving + 1) % problem.n, arriving
