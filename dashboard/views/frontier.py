"""The frontier under the curves, and how far above it each run is."""

from dashboard.parts import Parts
from dashboard.parts.advice import KnownFrontier
from dashboard.results.runs import Result
from dashboard.results.tracing import follow_frontier
from dashboard.views.base import View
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


def _excess(known: Frontier | None, result: Result) -> float | None:
    answer = result.settled
    # A policy with a clock may match several times at once, so the frontier is no yardstick for it.
    if known is None or answer is None or answer.regret is None or result.policy.is_timed:
        return None
    return known.excess(float(answer.delay), float(answer.regret))
