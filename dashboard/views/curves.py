"""The delay–regret curves, with each run's place in the polytope."""

import time
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from dashboard.parts import Parts
from dashboard.parts.runs import CurvePoint, Curves, ProvedBounds, Series
from dashboard.policy_words import gist_of, parameter_of, title_of
from dashboard.polytope.geometry import Geometry
from dashboard.results.runs import Curve, Result, has_regret
from dashboard.views.base import Memo, View
from dashboard.views.encoding import MOST_LABELLED_EDGES, measures, rates_of, series_looks
from dashboard.views.fates import can_lose, outcome
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.analysis import analyze, bounds
from engine.problem import Problem
from engine.simulation.simulators import STEADY_FIT

# Seconds. Once the theory is known, the best reward only has to be read from it.
_MOMENT = 0.005


class CurvesView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._best_reward: Task[tuple[bool, float | None]] = self.new_task()
        self._bounds: Task[ProvedBounds] = self.new_task()
        self._regret = True
        self._edition = Memo(edition_of)
        # Most points do not move between two looks.
        self._points: dict[int, Memo[CurvePoint | None]] = {}

    def follow(self) -> None:
        self._best_reward.follow(_best_reward, self.visit.runs.problem)
        if self.visit.geometry.value:
            self._best_reward.wait(time.monotonic() + _MOMENT)
        if self.settings.bounds:
            self._bounds.follow(_bounds, self.problem)
        else:
            self._bounds.clear()

    def parts(self) -> Parts:
        runs, snapshot = self.visit.runs, self.visit.runs.snapshot
        # Until it is known what the vertical axis means, there is nowhere to put a point.
        known = self._best_reward.value is not None
        self._regret, best_reward = self._best_reward.value or (self._regret, None)
        curves: Curves = {
            "subject": str(hash((self.visit.state.document, runs.problem.edges))),
            "edition": self._edition(runs.problem),
            "state": snapshot.state if snapshot else "idle",
            "progress": snapshot.progress if snapshot else 0,
            "arrivals": snapshot.arrivals if snapshot else 0,
            "budget": self.visit.state.scenario.budget,
            "regret": self._regret,
            "best_reward": best_reward,
            "impatient": bool(runs.problem.patience),
            "losses": can_lose(runs.problem),
            "clock": runs.problem.has_clock,
            "series": series(runs.curves, runs.results, self._point if known else lambda index, result: None),
        }
        for curve, entry in zip(runs.curves, curves["series"], strict=True):
            if runs.problem.has_clock and curve.indices and runs.policies[curve.indices[0]].kind.fitted:
                entry["summary"] = f"{STEADY_FIT} {entry['summary']}"
        return {"curves": curves, "bounds": self._bounds.value}

    def _point(self, index: int, result: Result) -> CurvePoint | None:
        memo = self._points.setdefault(index, Memo(_placed_point))
        return memo(self.visit.runs.problem, index, result, self.visit.geometry.value)


def series(
    curves: Sequence[Curve], results: Sequence[Result], point: Callable[[int, Result], CurvePoint | None]
) -> list[Series]:
    entries: list[Series] = []
    for curve, (name, style) in zip(curves, series_looks(curves), strict=True):
        indices = sorted(curve.indices if results else (), key=lambda i: results[i].policy.param or 0)
        points = {i: point(i, results[i]) for i in indices}
        entries.append(
            {
                "name": name,
                "title": title_of(name),
                "style": style,
                "summary": f"{title_of(curve.choice.name)}. " * bool(curve.role)
                + (gist_of(curve.choice.name) or ""),
                "error": curve.error_in(results),
                "awaited": curve.awaits_values
                or any(drawn is None and not results[i].error for i, drawn in points.items()),
                "points": list(filter(None, points.values())),
            }
        )
    return entries


def curve_point(problem: Problem, index: int, result: Result) -> CurvePoint | None:
    values = measures(problem, result)
    if values is None:
        return None
    return {
        **values,
        **outcome(problem, result),
        "index": index,
        "parameter": parameter_of(result.policy, problem.time_unit),
    }


def _placed_point(
    problem: Problem, index: int, result: Result, geometry: Geometry | None
) -> CurvePoint | None:
    values = curve_point(problem, index, result)
    if values is None:
        return None
    rates = rates_of(problem, result)
    # The rates of a run on a problem that can't be balanced lie in no polytope.
    placed = geometry is not None and geometry.best_reward is not None
    return values | {
        "at": geometry.place(rates) if geometry and placed else None,
        "rates": [float(f"{rate:.5g}") for rate in rates] if problem.m <= MOST_LABELLED_EDGES else None,
    }


def edition_of(problem: Problem) -> str:
    """By the numbers' text, since −1 and −2 have the same hash."""
    numbers = problem.rates, problem.rewards, problem.patience, problem.penalties
    return str(hash(repr((*numbers, problem.spreads, problem.profiles, problem.period))))


def _best_reward(problem: Problem) -> Iterator[tuple[bool, float | None]]:
    """Whether policies can differ in reward, and the optimum's."""
    optimum = analyze(problem).optimum
    yield has_regret(problem), None if optimum is None else float(optimum.reward)


def _bounds(problem: Problem) -> Iterator[ProvedBounds]:
    if not problem.patience and analyze(problem).stabilizable:
        proved = bounds(problem)
        pairs = [
            (proved.epsilon_delay(e), proved.epsilon_regret(e))
            for e in np.geomspace(0.499, 1e-3, 40).tolist()
        ]
        epsilon = [(delay, regret) for delay, regret in pairs if delay is not None and regret is not None]
        yield {"longest": proved.longest_delay, "epsilon": epsilon}
