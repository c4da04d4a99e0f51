"""The verdict, the optimum, and each slider's stabilizable range, quickest first."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from dashboard.views.base import Parts, View
from dashboard.views.encoding import RATES_PER_PAGE, exact_text, page_of, point, texts
from dashboard.visit import Visit
from engine.analysis import Analysis, Optimum, analyze, repairs
from engine.problem import Problem


class VerdictView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task = self.new_task(theory=True)

    def follow(self) -> None:
        self._task.follow(_judge, self.problem, self.settings.page)

    def parts(self) -> Parts:
        tasks = self.visit.theory
        error = next((task.error for task in tasks if task.error), None)
        return {
            "theory": {"busy": any(task.busy for task in tasks), "error": error},
            **(self._task.value or {}),
        }


def _judge(problem: Problem, page: int) -> Iterator[Parts]:
    analysis = analyze(problem)
    parts: Parts = {"verdict": _verdict(analysis)}
    yield parts
    if analysis.optimum:
        yield (parts := parts | {"optimum": _optimum(analysis.optimum)})
    elif problem.n:
        options = {option.kind: option.label for option in reversed(repairs(problem))}
        offered = [{"kind": kind, "label": label} for kind, label in reversed(options.items())]
        yield (parts := parts | {"verdict": parts["verdict"] | {"repairs": offered}})
    if gap := analysis.gap:
        found = {"value": exact_text(gap.value), "bottleneck": gap.bottleneck, "neighbours": gap.neighbours}
        yield (parts := parts | {"verdict": parts["verdict"] | {"gap": found}})
    ranges: dict[int, Any] = {}
    for i in page_of(problem.n, page, RATES_PER_PAGE):
        ranges = ranges | {i: _range(analysis.rate_range(i))}
        yield parts | {"ranges": ranges}


def _verdict(analysis: Analysis) -> dict[str, Any]:
    stability = analysis.stability
    return {
        "stabilizable": stability.stabilizable,
        "cause": stability.cause,
        "reason": stability.reason,
        "overloaded": stability.overloaded,
        "partners": stability.partners,
        "certificate": stability.certificate and texts(stability.certificate),
        "type": analysis.graph_type,
        "dimension": analysis.dimension,
    }


def _optimum(optimum: Optimum) -> dict[str, Any]:
    return {
        "reward": exact_text(optimum.reward),
        "unique": optimum.unique,
        "flat": optimum.flat,
        "bijective": optimum.bijective,
        "point": point(optimum.rates),
    }


def _range(ends: tuple[Fraction, Fraction | None] | None) -> dict[str, Any] | None:
    if ends is None:
        return None
    low, high = ends
    if high is None:
        return {"low": float(low), "high": None, "exact": [exact_text(low), None]}
    return {"low": float(low), "high": float(high), "exact": texts((low, high))}
