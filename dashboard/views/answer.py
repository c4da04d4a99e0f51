"""The policy to use under the user's limit: at once from the curves' points, then from `recommend`."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from dashboard.parts import Parts
from dashboard.parts.advice import Advice, ClassFigure, Ranked
from dashboard.parts.runs import CurvePoint
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result, has_regret
from dashboard.views.base import Memo, View
from dashboard.views.encoding import ROWS_PER_PAGE, series_looks, style_of
from dashboard.views.policy_words import parameter_of, run_title
from dashboard.visit import Visit
from dashboard.work.tasks import Task, wait_unless_cancelled
from engine.advice import Candidate, Recommendation, advise
from engine.advice.search import ARRIVALS
from engine.policies import claim
from engine.policies.custom import last_registration
from engine.problem import Problem
from engine.scenario import DEFAULT_BUDGET, PolicyChoice
from engine.work.background import run_in_background

# A run with less than this share of the answer's figure is worth a word.
_CLEARLY_LESS = 0.9
_NICENESS = 4  # Ahead of the runs and the frontier, which go on sharpening long after the picture is there.


@dataclass(frozen=True)
class Question:
    """What `recommend` is asked. The curves' `choices` join its usual policies, unless `only_listed`."""

    problem: Problem
    choices: tuple[PolicyChoice, ...]
    only_listed: bool
    limit_on: str
    limit: float
    seed: int
    arrivals: int

    def answers(self, results: tuple[Result, ...] = ()) -> Iterator[Recommendation]:
        on_delay = self.limit_on == "delay"
        return advise(
            self.problem,
            max_delay=self.limit if on_delay else None,
            max_regret=None if on_delay else self.limit,
            policies=self.choices if self.only_listed else None,
            also=self.choices,
            seed=self.seed,
            arrivals=self.arrivals,
            known=[(result.policy, known) for result in results if (known := result.settled)],
        )

    @property
    def key(self) -> object:
        rest = self.only_listed, self.limit_on, self.limit, self.seed, self.arrivals
        return nameless(self.problem), repr(self.choices), last_registration(), *rest


def _search(question: Question) -> Iterator[Recommendation]:
    """It reads no visit, since the visitor who started it may move on while others wait for it."""
    run_in_background(_NICENESS)
    wait_unless_cancelled()
    if has_regret(question.problem):
        yield from question.answers()


class AnswerView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._search: Task[Recommendation] = self.new_task()
        self._from_curves = Memo(lambda question, results: next(question.answers(results)))
        self._question: Question | None = None

    def follow(self) -> None:
        runs, scenario, settings = self.visit.runs, self.visit.state.scenario, self.settings
        choices = tuple(curve.choice for curve in runs.curves if curve.indices)
        if settings.limit < 0 or not choices or not self.problem.m:
            self._question = None
            self._search.clear()
            return
        # The usual budget asks what `recommend` asks by default, and a larger one asks for more.
        arrivals = min(scenario.budget, max(ARRIVALS, ARRIVALS * scenario.budget // DEFAULT_BUDGET))
        asked = settings.only_listed, settings.limit_on, settings.limit, scenario.seed, arrivals
        self._question = Question(runs.problem, choices, *asked)
        self._search.follow(_search, self._question, key=self._question.key)

    def _may_be_beaten(self, found: Recommendation) -> bool:
        """Whether a run of the curves, settled or not, looks clearly better."""
        limit = found.limit
        bar = _CLEARLY_LESS * limit.goal(found.best).value if found.best else inf
        rivals = (
            Candidate.of(result.policy, run)
            for result in self.visit.runs.results
            if (run := result.settled or result.converging) and run.regret is not None
        )
        return any(limit.limited(run).high <= limit.value and limit.goal(run).high < bar for run in rivals)

    def _best_so_far(self, question: Question) -> Recommendation | None:
        found, results = self._search.value, self.visit.runs.results
        if (found and found.final) or not self._search.busy or not any(r.settled for r in results):
            return found
        at_once = self._from_curves(question, results)
        if found and found.best and at_once.best:
            return found if found.limit.order(found.best) <= found.limit.order(at_once.best) else at_once
        return found if found and found.best else at_once

    def parts(self) -> Parts:
        question = self._question
        if question is None:
            return {}
        found = self._best_so_far(question)
        part: Advice = {
            "limit": question.limit,
            "limit_on": question.limit_on,
            "ranking": [],
            "provisional": not (found and found.final),
            "note": self._search.error,
            "reward": None,
            "least": None,
            "classes": [],
        }
        if found and found.best:
            others = [
                (point, verdict == "tie") for point, verdict in found.others if verdict in ("tie", "worse")
            ]
            part["ranking"] = [self._ranked(*rank) for rank in ((found.best, False), *others)]
            part["reward"], part["least"] = found.reward, found.least
            if found.final and self._may_be_beaten(found):
                part["note"] = (
                    "A run that looks better could not be confirmed. A larger budget may settle it."
                )
            runs = found.best.by_class
            waits = (
                (i, w, runs[i].wait_ci if runs else (w, w)) for i, w in enumerate(found.class_delays or ())
            )
            part["classes"] = _largest_first(waits)
            if found.shares_lost:
                lost = (
                    (i, runs[i].share_lost, runs[i].share_lost_ci) if runs else (i, share, (share, share))
                    for i, share in enumerate(found.shares_lost)
                    if found.problem.patience[i]
                )
                part["lost"] = _largest_first(lost)
        elif found and found.final:
            part["note"] = _why_none(found)
        return {"answer": part}

    def _ranked(self, candidate: Candidate, tied: bool) -> Ranked:
        runs, policy = self.visit.runs, candidate.policy
        place = runs.curve_of(policy)
        name, style = (None, style_of(policy.name)) if place is None else series_looks(runs.curves)[place]
        return {
            "name": name,
            "style": style,
            "policy": json.dumps([policy.name, policy.param, policy.options]),
            "param": policy.param,
            "point": _point(runs.problem, candidate),
            "tied": tied,
        }


def _largest_first(figures: Iterable[ClassFigure]) -> list[ClassFigure]:
    return sorted(figures, key=lambda figure: -figure[1])[:ROWS_PER_PAGE]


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


def _why_none(found: Recommendation) -> str:
    if found.nearest is None:
        return "No run has settled, so none can be recommended. Raise the budget, or add a policy."
    does = "waits" if found.limit.measure == "delay" else "loses"
    figure = found.limit.limited(found.nearest)
    amount = f"{figure.value:.3g}" if figure.value > found.limit.value else f"up to {figure.high:.4g}"
    nearest = run_title(found.nearest.policy)
    return f"No policy was found within your limit. The nearest is {nearest}, which {does} {amount}."
