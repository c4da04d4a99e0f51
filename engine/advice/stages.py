"""The search's stages. Jobs run side by side but are read in a fixed order, so a seed fixes the answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from engine.advice.bounds import Bound, are_impossible, bounds_on
from engine.advice.candidate import Candidate, Limit
from engine.advice.checklists import Draft, plain_draft
from engine.advice.chords import mixture_curve
from engine.advice.curve import Curve
from engine.advice.findings import GoalReport, Rank, ranked
from engine.advice.near_frontier import aim, frontier_for, least_objective
from engine.advice.recommendation import Recommendation
from engine.advice.trials import Trials
from engine.advice.tuning import Tuner
from engine.decisions import Frontier
from engine.policies import Policy
from engine.policies.planners import optimum_of
from engine.simulation import shared_pool
from engine.work.parallel import in_parallel

_FINALISTS, _LAST_DRAFTS = 3, 2
_TIGHT = 0.003  # The precision for checklists, which are tuned right up to the caps.
_MOST_PRICED_GOALS, _RELAXING_STRIDES = 4, (2, 2)
_BINDING = 0.8  # A goal with less than this share of its cap in use is not asked what it costs.


@dataclass
class Search:
    """If it is `open`, it may go beyond its `curves`: to a checklist, a mixture, or the `baseline` itself."""

    trials: Trials
    limit: Limit
    curves: list[Curve]
    baseline: Policy
    frontier: Frontier | str | None = None
    is_open: bool = False
    mixes: bool = False
    _bests: dict[Curve, Candidate | None] = field(default_factory=dict)
    _skipped: dict[Curve, str] = field(default_factory=dict)
    _least: float | None = None
    _today: Candidate | None = None
    _bound: Bound | None = None
    _plain: Curve | None = None
    _draft: Draft | None = None

    def answers(self) -> Iterator[Recommendation]:
        trials, limit = self.trials, self.limit
        if trials.objection(self.baseline) is None:
            self._today = Curve([self.baseline], False, trials, limit).screen().settle().best
        self._bound = next(bounds_on(trials.problem, limit))
        solved = [curve for curve in self.curves if curve.policy.kind.on_frontier and curve.parameter]
        quick = [curve for curve in self.curves if not curve.policy.kind.fitted]
        fitted = [curve for curve in self.curves if curve not in solved + quick]
        tunes = (
            self.is_open and limit.measure == "delay" and (limit.goals or not optimum_of(trials.problem).flat)
        )
        screening: list[Callable[[], Iterator[Recommendation]]] = [
            partial(self._side_by_side, [curve.screen for curve in quick]),
            *[self._tune] * bool(tunes),
        ]
        for stage in (
            screening[::-1] if limit.goals or trials.problem.patience else screening
        ):  # The likelier first.
            yield from stage()
        leader = self.take_stock().best
        quick.sort(key=lambda curve: limit.order(curve.best) if curve.best else (3, 0, 0))
        jobs: list[Callable[[], Curve | Bound | None]] = [
            partial(curve.screen_if_promising, leader) for curve in fitted
        ]
        jobs += [
            self._tighten_bound,
            partial(self._reach_frontier, solved, leader),
            *(partial(curve.finish, leader) for curve in quick),
        ]
        for result in in_parallel(jobs, shared_pool().threads):
            if isinstance(result, Bound):
                self._bound = result
            elif result is None and not limit.goals:
                self._least = least_objective(self.frontier, limit)
            yield self.take_stock(*([result] if isinstance(result, Curve) else [] if result else solved))
        best, points = self.take_stock().best, [p for curve in self.curves for p in curve.points.values()]
        if self.mixes and best and (chord := mixture_curve(points, best, trials, limit)):
            self.curves.append(chord.screen().finish(None))
            yield self.take_stock(chord)
        self._decide()
        answer = self._unless_today_will_do(self.take_stock())
        yield answer
        yield replace(answer, goals=self._reports(answer), final=True)

    def take_stock(self, *idle: Curve) -> Recommendation:
        """The answer so far, with the latest of these curves, which no thread is working on."""
        for curve in idle:
            self._bests[curve] = curve.best
            if curve.refusals and not curve.points:
                self._skipped[curve] = next(iter(curve.refusals.values()))
        best, others = ranked([point for c in self.curves if (point := self._bests.get(c))], self.limit)
        skipped = tuple((c.policy.name, self._skipped[c]) for c in self.curves if c in self._skipped)
        plain = self._bests.get(self._plain) if self._plain else None
        return Recommendation(
            *(self.trials.problem, self.limit, best, others, skipped, self._excess(best), False, self._least),
            baseline=self._today,
            bound=self._bound,
            plain=plain if plain and self.limit.is_met_by(plain) else None,
        )

    def _excess(self, best: Candidate | None) -> float | None:
        if best is None or self._least is None:
            return None
        value = self.limit.objective(best).value
        return max(value / self._least - 1, 0.0) if self._least else None if value else 0.0

    def _side_by_side(self, jobs: list[Callable[[], Curve]]) -> Iterator[Recommendation]:
        return map(self.take_stock, in_parallel(jobs, shared_pool().threads))

    def _tuner(self, limit: Limit) -> Tuner:
        trials = self.trials
        return Tuner(
            trials.problem,
            limit.goals,
            limit.value,
            trials.seed,
            trials.longest_search,
            shared_pool().threads,
        )

    def _tune(self) -> Iterator[Recommendation]:
        """Nothing proves a checklist stable, so on the paper's problems it only stands beside the answer."""
        trials, problem, tuner = self.trials, self.trials.problem, self._tuner(self.limit)
        curve = self._plain = Curve([plain_draft(problem).policy(problem)], False, trials, self.limit, _TIGHT)
        if problem.patience or problem.has_clock or self.limit.goals:
            self.curves.insert(sum(c.policy.kind.greedy for c in self.curves), curve)
        drafts: list[Draft] = []
        for draft in tuner.drafts():
            drafts.append(draft)
            curve.grid = [draft.policy(problem)]
            curve.screen()
            yield self.take_stock(
                curve if curve.best and self.limit.is_met_by(curve.best) else curve.settle()
            )
        self._draft, last = (
            drafts[-1],
            [draft.policy(problem) for draft in list(dict.fromkeys(drafts))[-_LAST_DRAFTS:]],
        )
        if any(
            self.limit.limited(curve.points[p]).value <= self.limit.cap for p in last if p in curve.points
        ):
            # The tuning has compared the earlier ones with these far more sharply than their own runs do.
            curve.points = {p: point for p, point in curve.points.items() if p in last or point.exact}
        curve.grid = [draft.policy(problem) for draft in tuner.around_the_caps()]
        yield self.take_stock(curve.screen().finish(None))

    def _tighten_bound(self) -> Bound:
        *_, tightest = bounds_on(self.trials.problem, self.limit)
        return tightest

    def _reach_frontier(self, curves: list[Curve], leader: Candidate | None) -> None:
        limit = replace(self.limit, goals=())
        self.frontier = self.frontier or frontier_for(self.trials.problem, limit)
        for curve in curves:
            aim(curve, self.frontier, limit, leader)
            curve.screen().finish(leader)

    def _decide(self) -> None:
        """Close rivals, and today's rule, get long runs on the same fresh arrivals."""
        limit, decided = self.limit, list[Curve]()
        if self._today:
            self._today = self.trials.decisive(self.baseline)
        while best := self.take_stock().best:
            bar = limit.objective(best).high
            rivals = [
                c
                for c in self.curves
                if c.best and limit.is_met_by(c.best) and limit.objective(c.best).low <= bar
            ]
            rivals.sort(key=lambda curve: (curve.best is not best, limit.objective(curve.best or best).value))
            due = [
                c
                for c in dict.fromkeys([*rivals[:_FINALISTS], *filter(None, [self._plain])])
                if c not in decided
            ]
            if not due or (decided and rivals[0] in decided):
                return
            decided += due
            list(self._side_by_side([curve.decide for curve in due]))

    def _unless_today_will_do(self, answer: Recommendation) -> Recommendation:
        today, best = self._today, answer.best
        if not (self.is_open and today and self.limit.is_met_by(today) and self.limit.measure == "delay"):
            return answer
        if best and (answer.gain_is_clear or not (best.regret or today.regret)):
            return answer
        rest = [*([Rank(best, "tie")] if best else []), *answer.others]
        others = tuple(rank for rank in rest if rank.candidate.policy != today.policy)
        return replace(answer, best=today, others=others, excess=self._excess(today))

    def _reports(self, answer: Recommendation) -> tuple[GoalReport, ...]:
        problem, goals, point = self.trials.problem, self.limit.goals, answer.best or answer.nearest
        if point is None:
            return ()
        reports, priced = [], 0
        for goal in goals:
            i, figure = point.worst_of(goal)
            cost, is_met = None, figure.high <= goal.cap * (1 + 1e-6)
            if answer.best and priced < _MOST_PRICED_GOALS and figure.value >= _BINDING * goal.cap:
                cost = self._cost(
                    answer.best, replace(self.limit, goals=tuple(g for g in goals if g != goal))
                )
                priced += 1
            is_impossible = answer.is_impossible and not is_met and are_impossible(problem, (goal,))
            reports.append(GoalReport(goal, i, figure, is_met, cost, is_impossible))
        return tuple(reports)

    def _cost(self, best: Candidate, relaxed: Limit) -> float:
        """How much more the best policy found without one goal earns; 0 if that is within the noise."""
        problem = self.trials.problem
        points = [
            point for curve in self.curves for point in curve.points.values() if relaxed.is_met_by(point)
        ]
        policies = [min(points, key=relaxed.order).policy] if points else []
        if self._draft:
            *_, draft = self._tuner(relaxed).drafts(self._draft, _RELAXING_STRIDES)
            policies.append(draft.policy(problem))
        found = in_parallel(
            [partial(self.trials.decisive, policy) for policy in policies], shared_pool().threads
        )
        better = (p for p in found if relaxed.is_met_by(p) and p.regret_ci[1] < best.regret_ci[0])
        return max((best.regret - point.regret for point in better), default=0.0)
