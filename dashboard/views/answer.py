"""The policy to use under the user's limit: at once from the curves' points, then from a search."""

import time
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from math import inf
from weakref import WeakValueDictionary

from dashboard.parts import Parts
from dashboard.parts.advice import Advice, Ranked
from dashboard.parts.runs import CurvePoint
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result, has_regret
from dashboard.results.tracing import follow_frontier
from dashboard.views.base import Memo, View
from dashboard.views.encoding import ROWS_PER_PAGE, series_looks
from dashboard.views.policy_words import parameter_of, run_title
from dashboard.visit import Visit
from dashboard.work.tasks import Task, wait_unless_cancelled
from engine.advice import Candidate, Recommendation, advise
from engine.advice.candidate import Limit
from engine.advice.reach import passes
from engine.advice.search import ARRIVALS
from engine.decisions import Frontier
from engine.policies import claim
from engine.problem import Problem
from engine.scenario import PolicyChoice
from engine.work.background import run_in_background

# A run with less than this share of the answer's figure may be worth waiting for.
_CLEARLY_LESS = 0.9
_NICENESS = 4  # Ahead of the runs and the frontier, which go on sharpening long after the picture is there.
_SECONDS_FOR_RUNS = 2  # From their start: the longest that a search waits for them.


@dataclass(frozen=True)
class Question:
    problem: Problem
    choices: tuple[PolicyChoice, ...]
    limit_on: str
    limit: float
    seed: int
    arrivals: int

    def answers(
        self, results: tuple[Result, ...], frontier: Frontier | str | None = None
    ) -> Iterator[Recommendation]:
        on_delay = self.limit_on == "delay"
        return advise(
            self.problem,
            max_delay=self.limit if on_delay else None,
            max_regret=None if on_delay else self.limit,
            policies=self.choices,
            seed=self.seed,
            arrivals=self.arrivals,
            known=[(result.policy, known) for result in results if (known := result.settled)],
            frontier=frontier,
            brief=True,
        )


class _Seen:
    """The runs as they last stood, for a search to start from. All who ask one question keep it fresh."""

    results: tuple[Result, ...] = ()
    awaits_runs = True
    runs_began = 0.0


_SEEN: WeakValueDictionary[Hashable, _Seen] = WeakValueDictionary()


def _search(question: Question, budget: int, seen: _Seen) -> Iterator[Recommendation]:
    """It reads no visit, since the visitor who started it may move on while others wait for it."""
    run_in_background(_NICENESS)
    wait_unless_cancelled()
    if not has_regret(question.problem):
        return
    # Points that are about to settle are not worth running a second time.
    while seen.awaits_runs and time.monotonic() < seen.runs_began + _SECONDS_FOR_RUNS:
        wait_unless_cancelled()
    needs_frontier = any(choice.name == "optimal" for choice in question.choices)
    frontier = _frontier_for(question, budget) if needs_frontier else "No policy here needs the frontier."
    yield from question.answers(seen.results, frontier)


def _frontier_for(question: Question, budget: int) -> Frontier | str:
    """The page's own, once it reaches the limit; or why there is none."""
    tracing: Task[Frontier] = Task()
    limit = Limit("delay" if question.limit_on == "delay" else "regret", question.limit)
    try:
        follow_frontier(tracing, question.problem, budget)
        while tracing.busy and not (tracing.value and passes(tracing.value, limit)):
            wait_unless_cancelled()
        return tracing.value or tracing.error or "The frontier is out of reach."
    finally:
        tracing.clear()


class AnswerView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._search: Task[Recommendation] = self.new_task()
        self._first = Memo(lambda question, results: next(question.answers(results)))
        self._question: Question | None = None
        self._seen = _Seen()
        self._runs_going = False
        self._runs_began = Memo(lambda problem, seed: time.monotonic())
        self._key: object = None
        self._own = object()

    @property
    def busy(self) -> bool:
        return super().busy or (self._question is not None and self._runs_going)

    def follow(self) -> None:
        runs, scenario, settings = self.visit.runs, self.visit.state.scenario, self.settings
        choices = tuple(curve.choice for curve in runs.curves if curve.indices)
        began = self._runs_began(runs.problem, scenario.seed)
        if settings.limit < 0 or not choices or not self.problem.m:
            self._question = self._key = None
            self._search.clear()
            return
        arrivals = min(scenario.budget, ARRIVALS)
        question = Question(runs.problem, choices, settings.limit_on, settings.limit, scenario.seed, arrivals)
        # Visitors share a search only if all that it starts from is the same.
        asked = (nameless(runs.problem), repr(choices), settings.limit_on, settings.limit, scenario.seed)
        key = (*asked, scenario.budget, settings.exact)
        if key != self._key:
            self._key, self._question = key, question
            self._start(question, key)
            runs.collect()
        snapshot = runs.snapshot
        self._runs_going = snapshot is None or snapshot.state in ("compiling", "running")
        self._seen.runs_began = began
        # The curves' runs end later and are longer, so the search may have to start again from them.
        if not self._runs_going and self._may_be_beaten():
            self._start(question, (key, runs.policies))

    def _start(self, question: Question, key: Hashable) -> None:
        # What is found from paused runs is this visitor's alone.
        key = key, self._own if self.visit.runs.live.paused else None
        self._seen = _SEEN.setdefault(key, _Seen())
        self._search.follow(_search, question, self.visit.state.scenario.budget, self._seen, key=key)

    def close(self) -> None:
        super().close()
        self._key = None

    def _may_be_beaten(self) -> bool:
        """Whether the search is over, and a run of the curves, settled or not, looks clearly better."""
        found = self._search.value
        if not (found and found.final):
            return False
        limit = found.limit
        bar = _CLEARLY_LESS * limit.goal(found.best).value if found.best else inf
        rivals = (
            Candidate.of(result.policy, run)
            for result in self.visit.runs.results
            if (run := result.settled or result.converging) and run.regret is not None
        )
        return any(limit.limited(run).value <= limit.value and limit.goal(run).value < bar for run in rivals)

    def parts(self) -> Parts:
        question, results = self._question, self.visit.runs.results
        if question is None:
            return {}
        if not (self.visit.runs.live.paused and self._seen.results):
            self._seen.results = results
        self._seen.awaits_runs = self._runs_going and not (results and all(r.settled for r in results))
        found = self._search.value
        if found is None and self._search.busy and any(result.settled for result in results):
            found = self._first(question, results)
        beatable = self._may_be_beaten()
        part: Advice = {
            "limit": question.limit,
            "limit_on": question.limit_on,
            "ranking": [],
            "provisional": not (found and found.final) or (beatable and self._runs_going),
            "note": self._search.error,
            "reward": None,
            "classes": [],
        }
        if found and found.best:
            others = [
                (point, verdict == "tie") for point, verdict in found.others if verdict in ("tie", "worse")
            ]
            part["ranking"] = [self._ranked(*rank) for rank in ((found.best, False), *others)]
            part["reward"] = found.reward
            if beatable and not self._runs_going:
                part["note"] = (
                    "A run that looks better could not be confirmed. A larger budget may settle it."
                )
            slowest = sorted(enumerate(map(float, found.class_delays or ())), key=lambda pair: -pair[1])
            part["classes"] = slowest[:ROWS_PER_PAGE]
            if shares := found.shares_lost:
                lost = ((i, shares[i]) for i in found.problem.impatient)
                part["lost"] = sorted(lost, key=lambda pair: -pair[1])[:ROWS_PER_PAGE]
        elif found and not part["provisional"]:
            part["note"] = _why_none(found)
        return {"answer": part}

    def _ranked(self, candidate: Candidate, tied: bool) -> Ranked:
        runs, policy, frontier = self.visit.runs, candidate.policy, self.visit.frontier.value
        kinds = (
            {(runs.policies[i].name, repr(runs.policies[i].options)) for i in c.indices} for c in runs.curves
        )
        choice = next(k for k, kind in enumerate(kinds) if (policy.name, repr(policy.options)) in kind)
        return {
            "name": series_looks(runs.curves)[choice][0],
            "choice": choice,
            "param": policy.param,
            "point": _point(runs.problem, candidate),
            "excess": frontier.excess(candidate.delay, candidate.regret) if frontier else None,
            "tied": tied,
        }


def _point(problem: Problem, candidate: Candidate) -> CurvePoint:
    point: CurvePoint = {
        "index": -1,
        "label": run_title(candidate.policy),
        "parameter": parameter_of(candidate.policy),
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
    return f"None of these policies is within your limit. The nearest is {nearest}, which {does} {amount}."
