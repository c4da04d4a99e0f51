"""The frontier under the curves, and how far above it each run is."""

from collections.abc import Iterator
from dataclasses import replace

from dashboard.parts import Parts
from dashboard.parts.advice import KnownFrontier
from dashboard.runs import Result, has_regret
from dashboard.solving import solver_turn
from dashboard.tasks import linger
from dashboard.views.base import View
from engine.background import run_in_background
from engine.decisions import Frontier, trace
from engine.decisions.tracing import BUDGET
from engine.problem import Problem

# The frontier's time follows the runs' budget, so that one control asks for more of both.
ARRIVALS_A_SECOND = 10**7
LEAST_SECONDS, MOST_SECONDS = 2, 60


class FrontierView(View):
    @property
    def busy(self) -> bool:
        return self.visit.frontier.busy

    def follow(self) -> None:
        seconds = min(max(self.visit.state.scenario.budget / ARRIVALS_A_SECOND, LEAST_SECONDS), MOST_SECONDS)
        self.visit.frontier.follow(_trace, self.visit.runs.problem, seconds)

    def parts(self) -> Parts:
        task = self.visit.frontier
        known = task.value
        if known is None and task.error is None:
            return {}
        excesses = ((i, _excess(known, result)) for i, result in enumerate(self.visit.runs.results))
        part: KnownFrontier = {
            "points": [
                {"weight": p.weight, "delay": p.delay, "regret": p.regret, "error": p.error}
                for p in (known.points if known else ())
            ],
            "note": task.error or (known.note if known else None) or None,
            "busy": task.busy,
            "levels_off": bool(known and known.levels_off),
            "excess": {i: excess for i, excess in excesses if excess is not None},
        }
        return {"frontier": part}


def _excess(known: Frontier | None, result: Result) -> float | None:
    answer = result.settled
    if known is None or answer is None or answer.regret is None:
        return None
    return known.excess(float(answer.delay), float(answer.regret))


def _trace(problem: Problem, seconds: float) -> Iterator[Frontier]:
    run_in_background()
    linger()
    if not has_regret(problem):
        return
    stages = trace(problem, budget=replace(BUDGET, seconds=seconds))
    while True:
        with solver_turn():
            known = next(stages, None)
        if known is None:
            return
        yield known
