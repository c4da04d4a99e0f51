"""The verdict, the optimum, and each slider's stabilizable range, quickest first."""

from collections.abc import Iterator
from fractions import Fraction

from dashboard.parts import Parts
from dashboard.parts.theory import CrpGap, OptimumSummary, RateRange, Verdict
from dashboard.tasks import Task
from dashboard.views.base import View
from dashboard.views.encoding import RATES_PER_PAGE, exact_text, page_of, point, texts
from dashboard.visit import Visit
from engine.analysis import Analysis, Optimum, analyze, repairs
from engine.problem import Problem


class VerdictView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[Parts] = self.new_task(theory=True)

    def follow(self) -> None:
        self._task.follow(_judge, self.problem, self.settings.page)

    def parts(self) -> Parts:
        tasks = self.visit.theory
        error = next((task.error for task in tasks if task.error), None)
        found: Parts = self._task.value or {}
        return found | {"theory": {"busy": any(task.busy for task in tasks), "error": error}}


def _judge(problem: Problem, page: int) -> Iterator[Parts]:
    analysis = analyze(problem)
    verdict = _verdict(analysis)
    parts: Parts = {"verdict": verdict}
    yield parts
    if analysis.optimum:
        yield (parts := parts | {"optimum": _optimum(analysis.optimum)})
    elif problem.n:
        options = {option.kind: option.label for option in reversed(repairs(problem))}
        verdict = verdict | {
            "repairs": [{"kind": kind, "label": label} for kind, label in reversed(options.items())]
        }
        yield (parts := parts | {"verdict": verdict})
    if gap := analysis.gap:
        found: CrpGap = {
            "value": exact_text(gap.value),
            "bottleneck": gap.bottleneck,
            "neighbours": gap.neighbours,
        }
        yield (parts := parts | {"verdict": verdict | {"gap": found}})
    ranges: dict[int, RateRange | None] = {}
    for i in page_of(problem.n, page, RATES_PER_PAGE):
        ranges = ranges | {i: _range(analysis.rate_range(i))}
        yield parts | {"ranges": ranges}


def _verdict(analysis: Analysis) -> Verdict:
    stability = analysis.stability
    return {
        "stabilizable": stability.stabilizable,
        "cause": stability.cause,
        "reason": stability.reason,
        "overloaded": stability.overloaded,
        "partners": stability.partners,
        "certificate": None if stability.certificate is None else texts(stability.certificate),
        "type": analysis.graph_type,
        "dimension": analysis.dimension,
    }


def _optimum(optimum: Optimum) -> OptimumSummary:
    return {
        "reward": exact_text(optimum.reward),
        "unique": optimum.unique,
        "flat": optimum.flat,
        "bijective": optimum.bijective,
        "point": point(optimum.rates),
    }


def _range(ends: tuple[Fraction, Fraction | None] | None) -> RateRange | None:
    if ends is None:
        return None
    low, high = ends
    if high is None:
        return {"low": float(low), "high": None, "exact": (exact_text(low), None)}
    return {"low": float(low), "high": float(high), "exact": (exact_text(low), exact_text(high))}
