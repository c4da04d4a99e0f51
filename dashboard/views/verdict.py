"""The verdict, the optimum, and each slider's stabilizable range, quickest first."""

from collections.abc import Iterator
from fractions import Fraction

from dashboard.editing.notices import changes
from dashboard.parts import Parts
from dashboard.parts.theory import CrpGap, OptimumSummary, RateRange, RepairOffer, Verdict
from dashboard.views.base import View
from dashboard.views.encoding import RATES_PER_PAGE, exact_text, page_of, point, texts
from dashboard.views.reasons import plain_reason
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.advice.bounds import verdict_on
from engine.analysis import Analysis, Optimum, Repair, analyze, repairs
from engine.problem import Problem

# A new edge comes last: it claims a match that the user never said was possible.
_MILDEST_FIRST = ("patience", "rates", "discard", "edge")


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
    verdict = _verdict(problem, analysis)
    parts: Parts = {"verdict": verdict}
    yield parts
    if analysis.optimum:
        yield (parts := parts | {"optimum": _optimum(analysis.optimum)})
    if analysis.stabilizable is None and (proved := verdict_on(problem)).stabilizable is False:
        verdict = verdict | {"stabilizable": False, "cause": proved.cause, "overloaded": proved.overloaded}
        verdict = verdict | {"reason": proved.reason, "plain": proved.reason}
        yield (parts := parts | {"verdict": verdict})
    if problem.n and not analysis.stabilizable:
        # A class with no edge is more likely unfinished than impatient.
        last = "patience" if analysis.stability.cause == "isolated" else None
        options = sorted(
            repairs(problem, giving_up=True), key=lambda r: (r.kind == last, _MILDEST_FIRST.index(r.kind))
        )
        verdict = verdict | {"repairs": [_offer(problem, option) for option in options]}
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
        ranges = ranges | {i: _rate_range(problem, i)}
        yield parts | {"ranges": ranges}


def _verdict(problem: Problem, analysis: Analysis) -> Verdict:
    stability = analysis.stability
    return {
        "stabilizable": stability.stabilizable,
        "cause": stability.cause,
        "reason": stability.reason,
        "plain": plain_reason(problem, stability),
        "overloaded": stability.overloaded,
        "partners": stability.partners,
        "certificate": None if stability.certificate is None else texts(stability.certificate),
        "type": analysis.graph_type,
        "dimension": analysis.dimension,
    }


def _offer(problem: Problem, repair: Repair) -> RepairOffer:
    verdict = analyze(problem).stability
    edges = repair.problem.edges[problem.m :]
    caution = None
    if repair.kind == "edge":
        within = verdict.cause == "bipartite" and any({*edge} <= {*verdict.overloaded} for edge in edges)
        claim = "This joins two classes of the same side." if within else "This changes who can match whom."
        caution = f"{claim} Add it only if they really can be matched with each other."
    return {
        "kind": repair.kind,
        "changes": changes(problem, repair.problem),
        "caution": caution,
        "edges": edges,
    }


def _optimum(optimum: Optimum) -> OptimumSummary:
    return {
        "reward": exact_text(optimum.reward),
        "unique": optimum.unique,
        "flat": optimum.flat,
        "bijective": optimum.bijective,
        "point": point(optimum.rates),
    }


def _rate_range(problem: Problem, i: int) -> RateRange | None:
    analysis = analyze(problem)
    ends, verdict = analysis.rate_range(i), analysis.stabilizable
    if ends and verdict is False and problem.patience:
        low, high = ends
        inner = low + 1 if high is None else (low + high) / 2
        rates = (*problem.rates[:i], inner, *problem.rates[i + 1 :])
        verdict = Analysis(problem.with_rates(rates)).stabilizable
    found = _range(ends)
    return found | {"doubtful": True} if found and verdict is None else found


def _range(ends: tuple[Fraction, Fraction | None] | None) -> RateRange | None:
    if ends is None:
        return None
    low, high = ends
    if high is None:
        return {"low": float(low), "high": None, "exact": (exact_text(low), None)}
    return {"low": float(low), "high": float(high), "exact": (exact_text(low), exact_text(high))}
