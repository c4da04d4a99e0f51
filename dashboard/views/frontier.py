"""The frontier under the curves, how far above it each run is, and the bound that goes on from it."""

from dashboard.parts import Parts
from dashboard.parts.advice import Ceiling, KnownFrontier
from dashboard.results.ceiling import trace_ceiling
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result
from dashboard.results.tracing import follow_frontier
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.decisions import Frontier


class FrontierView(View):
    @property
    def busy(self) -> bool:
        return self.visit.frontier.busy

    def follow(self) -> None:
        if self.visit.runs.live.paused:
            self.visit.frontier.pause()
        else:
            follow_frontier(self.visit.frontier, self.visit.runs.problem, self.visit.state.scenario.budget)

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


class CeilingView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[Ceiling] = self.new_task()

    def follow(self) -> None:
        if self.visit.runs.live.paused:
            self._task.pause()
        else:
            self._task.follow(trace_ceiling, nameless(self.visit.runs.problem))

    def parts(self) -> Parts:
        task = self._task
        busy, known = task.busy, task.value
        if known is None:
            if busy:
                return {}
            # Or the page would go on showing the bound from before the edit.
            known = {"corners": [(0, 0)], "most": None, "failed": False, "busy": False}
        return {"ceiling": known | {"busy": busy, "failed": known["failed"] or bool(task.error)}}


def _excess(known: Frontier | None, result: Result) -> float | None:
    answer = result.settled
    # A policy with a clock may match several times at once, so the frontier is no yardstick for it.
    if known is None or answer is None or answer.regret is None or result.policy.is_timed:
        return None
    return known.excess(float(answer.delay), float(answer.regret))
