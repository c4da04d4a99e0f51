"""The policy to use: at once from the curves' points, then from `recommend`."""

import json
from collections.abc import Iterator
from math import inf

from dashboard.editing.question import todays_order
from dashboard.parts import Parts
from dashboard.parts.advice import Advice, Asked, Ranked
from dashboard.parts.runs import CurvePoint
from dashboard.policy_words import parameter_of, run_title
from dashboard.report.rows import goal_rows
from dashboard.results.asking import Question
from dashboard.results.runs import has_regret
from dashboard.views.base import Memo, View
from dashboard.views.encoding import ROWS_PER_PAGE, series_looks, style_of
from dashboard.visit import Visit
from dashboard.work.tasks import Task, wait_unless_cancelled
from dashboard.work.turns import Turns
from engine.advice import Candidate, Recommendation
from engine.advice.bounds import are_impossible
from engine.advice.wording import sentences
from engine.errors import InputError
from engine.goals import read_goal, read_goals
from engine.policies import Policy, claim
from engine.problem import Problem
from engine.work.background import run_in_background

# A run with less than this share of the answer's figure is worth a word.
_CLEARLY_LESS = 0.9
_MOST_ORDERED = 500  # Edges. Nobody drags more into order.
_NICENESS = 4  # Ahead of the runs and the frontier, which go on sharpening long after the picture is there.
_SEARCHES = Turns(at_once=2, long=30)  # Each already uses all the cores.


def _search(question: Question) -> Iterator[Recommendation]:
    """It reads no visit, since the visitor who started it may move on while others wait for it."""
    run_in_background(_NICENESS)
    wait_unless_cancelled()
    if question.goals or has_regret(question.problem):
        answers = question.answers()
        yield (first := next(answers))  # It takes no search, and nor does a refusal.
        if not first.final:
            with _SEARCHES.turn():
                yield from answers


def _ruled_out(problem: Problem, texts: tuple[str, ...]) -> Iterator[str]:
    """Known at once, whereas the search for the nearest policy is long."""
    wait_unless_cancelled()
    if are_impossible(problem, read_goals(problem, texts)):
        which = "this goal" if len(texts) == 1 else "all these goals"
        yield f"No policy can meet {which}: too few partners arrive in time."


class AnswerView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._search: Task[Recommendation] = self.new_task()
        self._ruled_out: Task[str] = self.new_task()
        self._from_curves = Memo(lambda question, results: next(question.answers(results)))
        self._words = Memo(_in_words)
        self._question: Question | None = None

    @property
    def busy(self) -> bool:
        """Until a final answer's policy has joined the runs, which takes two more turns."""
        return self._search.busy or bool(self._unpublished()) or self.visit.roles() != self.visit.runs.roles

    def follow(self) -> None:
        self._question = Question.of(self.visit.state.scenario, self.settings)
        if self._question:
            self._search.follow(_search, self._question, key=self._question.key)
        else:
            self._search.clear()
        if self._question and self._question.goals:
            self._ruled_out.follow(_ruled_out, self.problem, self._question.goals)
        else:
            self._ruled_out.clear()
        if self._question and (found := self._unpublished()):
            self.visit.advised = self.visit.state.document, self._question, found

    def _unpublished(self) -> Recommendation | None:
        found, known = self._search.value, self.visit.advised
        is_known = known and known[0] == self.visit.state.document and known[2] is found
        return found if found and found.final and not is_known else None

    def _may_be_beaten(self, found: Recommendation) -> bool:
        """Whether a run of the curves, settled or not, looks clearly better."""
        limit = found.limit
        bar = _CLEARLY_LESS * limit.objective(found.best).value if found.best else inf
        rivals = (
            Candidate.of(result.policy, run, found.problem)
            for result in self.visit.runs.results
            if (run := result.settled or result.converging) and run.regret is not None
        )
        return not limit.goals and any(
            limit.limited(run).high <= limit.cap and limit.objective(run).high < bar for run in rivals
        )

    def _best_so_far(self, question: Question) -> Recommendation | None:
        found, results = self._search.value, self.visit.runs.results
        if (found and found.final) or not self._search.busy or not any(r.settled for r in results):
            return found
        if question.goals:  # A sweep's points have no figures by class.
            return found
        at_once = self._from_curves(question, results)
        if found and found.best and at_once.best:
            return found if found.limit.order(found.best) <= found.limit.order(at_once.best) else at_once
        return found if found and found.best else at_once

    def parts(self) -> Parts:
        question, settings = self._question, self.settings
        order = todays_order(self.problem, settings) if self.problem.m <= _MOST_ORDERED else None
        asked: Asked = {"goals": [_goal_words(self.problem, text) for text in settings.goals], "order": order}
        if question is None:
            return {"asked": asked}
        found = self._best_so_far(question)
        part: Advice = {
            "limit": question.limit,
            "limit_on": question.limit_on,
            "ranking": [],
            "provisional": not (found and found.final),
            "searching": self._search.busy and not (found and found.final),
            "note": self._search.error or self._ruled_out.value,
            "reward": None,
            "least": None,
            "classes": [],
            "said": {},
            "goals": [],
            "plain": None,
        }
        if found:
            part["said"], part["goals"] = self._words(question.in_own_words(found))
        if found and found.best:
            others = [
                (point, verdict == "tie") for point, verdict in found.others if verdict in ("tie", "worse")
            ]
            part["ranking"] = [self._ranked(*rank) for rank in ((found.best, False), *others)]
            part["reward"], part["least"] = found.reward, found.least
            if found.plain and "plain" in part["said"]:
                part["plain"] = _as_text(found.plain.policy)
            if found.final and self._may_be_beaten(found):
                part["note"] = (
                    "A run that looks better could not be confirmed. A larger budget may settle it."
                )
            waits = [(i, each.wait, each.wait_ci) for i, each in enumerate(found.best.by_class)]
            part["classes"] = sorted(waits, key=lambda figure: -figure[1])[:ROWS_PER_PAGE]
        elif found and found.final:
            part["note"] = part["said"]["choice"].replace("Allow more arrivals", "Raise the budget")
        elif not found and not self._search.busy:
            part["note"] = (
                part["note"] or "No policy earns more than another here, so there is none to choose."
            )
        return {"answer": part, "asked": asked}

    def _ranked(self, candidate: Candidate, tied: bool) -> Ranked:
        runs, policy = self.visit.runs, candidate.policy
        place = runs.curve_of(policy)
        name, style = (None, style_of(policy.name)) if place is None else series_looks(runs.curves)[place]
        return {
            "name": name,
            "style": style,
            "policy": _as_text(policy),
            "param": policy.param,
            "point": _point(runs.problem, candidate),
            "tied": tied,
        }


def _in_words(found: Recommendation) -> tuple[dict[str, str], list[tuple[str, str, str]]]:
    return sentences(found, run_title), goal_rows(found)


def _goal_words(problem: Problem, text: str) -> str:
    try:
        return read_goal(problem, text).words(problem)
    except InputError:
        return text


def _as_text(policy: Policy) -> str:
    return json.dumps([policy.name, policy.param, policy.options])


def _point(problem: Problem, candidate: Candidate) -> CurvePoint:
    point: CurvePoint = {
        "index": -1,
        "label": run_title(candidate.policy, problem.time_unit),
        "parameter": parameter_of(candidate.policy, problem.time_unit),
        "delay": float(candidate.delay),
        "regret": float(candidate.regret),
        "status": "exact" if candidate.exact else "settled",
        "note": "Exact." if candidate.exact else "Settled.",
    }
    if not candidate.regret:
        point["zero"] = (
            "proved" if candidate.exact or claim(problem, candidate.policy).zero_regret else "unseen"
        )
    if candidate.arrivals is not None:
        point["arrivals"] = candidate.arrivals
        point["delay_ci"], point["regret_ci"] = candidate.delay_ci, candidate.regret_ci
    return point
