"""What a search found: the best policy, how the others compare, and the gain over today's."""

from dataclasses import dataclass
from math import hypot, inf
from typing import Literal, NamedTuple

from engine.advice.bounds import Bound
from engine.advice.candidate import Candidate, Figure, Limit
from engine.analysis import analyze
from engine.goals import Goal
from engine.policies import Policy
from engine.problem import Problem
from engine.text.display import Shown

Verdict = Literal["tie", "worse", "in doubt", "over the limit", "unsettled"]

# Of two policies this close, the one listed first is named: the defaults list the simplest first.
_SAME = 1e-4


class Rank(NamedTuple):
    """Another policy at its best parameter, or at its nearest to the limit, against the recommended one."""

    candidate: Candidate
    verdict: Verdict


class GoalReport(NamedTuple):
    """`figure` is that of the goal's `worst` class.

    `cost` is the reward that dropping the goal was found to add: 0 if none, and None if it was not asked.
    """

    goal: Goal
    worst: int
    figure: Figure
    is_met: bool
    cost: float | None
    is_impossible: bool


class ClassChange(NamedTuple):
    place: int
    measure: str  # "lost" or "wait".
    before: float
    after: float


@dataclass(frozen=True, repr=False)
class Findings(Shown):
    """The figures of a `Recommendation`, which documents them."""

    problem: Problem
    limit: Limit
    best: Candidate | None
    others: tuple[Rank, ...]
    skipped: tuple[tuple[str, str], ...] = ()
    excess: float | None = None
    final: bool = True
    least: float | None = None
    warning: str = ""
    baseline: Candidate | None = None
    plain: Candidate | None = None
    goals: tuple[GoalReport, ...] = ()
    bound: Bound | None = None

    @property
    def _chosen(self) -> Candidate:
        if self.best is None:
            raise AttributeError("No policy was found.")
        return self.best

    @property
    def policy(self) -> Policy:
        return self._chosen.policy

    @property
    def param(self) -> float | None:
        return self.policy.param

    @property
    def delay(self) -> float:
        return self._chosen.delay

    @property
    def delay_ci(self) -> tuple[float, float]:
        return self._chosen.delay_ci

    @property
    def regret(self) -> float:
        return self._chosen.regret

    @property
    def regret_ci(self) -> tuple[float, float]:
        return self._chosen.regret_ci

    @property
    def class_delays(self) -> tuple[float, ...] | None:
        return self._chosen.class_delays

    @property
    def shares_lost(self) -> tuple[float, ...]:
        """The share of each class's items that give up. It is empty if no class is impatient."""
        flows = zip(self._chosen.abandonment, self.problem.rates, strict=False)
        return tuple(min(lost / float(rate), 1.0) for lost, rate in flows)

    @property
    def reward(self) -> float:
        """What the policy earns per unit of time: the optimum, less its regret."""
        return self.reward_of(self._chosen)

    def reward_of(self, point: Candidate) -> float:
        optimum = analyze(self.problem).optimum
        return float(optimum.reward if optimum else 0) - point.regret

    @property
    def nearest(self) -> Candidate | None:
        """Where no policy meets the limit, the settled one that comes closest."""
        if self.best is None and self.others and self.others[0].candidate.trusted:
            return self.others[0].candidate
        return None

    @property
    def gain(self) -> Figure | None:
        """How much more than the `baseline` it earns, with a 95% interval; None unless that has settled."""
        return None if self.best is None else self.gain_of(self.best)

    def gain_of(self, point: Candidate) -> Figure | None:
        """The two runs count as independent. Where they share their arrivals, the interval is too wide."""
        today = self.baseline
        if today is None or not today.trusted:
            return None
        if point.policy == today.policy:
            return Figure(0.0, 0.0, 0.0)
        gain, margin = (
            today.regret - point.regret,
            hypot(today.figure("regret").margin, point.figure("regret").margin),
        )
        return Figure(gain, gain - margin, gain + margin)

    @property
    def gain_is_clear(self) -> bool:
        return bool(self.gain and self.gain.low > 0)

    @property
    def is_impossible(self) -> bool:
        """Whether it is proved that no policy meets the limit and the goals."""
        return bool(self.bound and self.bound.reward is None)

    @property
    def keeps_baseline(self) -> bool:
        return bool(self.best and self.baseline and self.best.policy == self.baseline.policy)

    @property
    def changes(self) -> tuple[ClassChange, ...]:
        """The classes that fare clearly better or worse than under the `baseline`, from winners to losers.

        A class is judged by its share lost if it loses any, and the order weighs that by its penalty.
        """
        if not (self.best and self.baseline and self.baseline.trusted and self.best.by_class):
            return ()
        found, penalties = [], [abs(float(each)) for each in self.problem.penalties or [0] * self.problem.n]
        top = max(penalties) or 1
        for i, pair in enumerate(zip(self.baseline.by_class, self.best.by_class, strict=True)):
            measure = "lost" if any(each.share_lost for each in pair) else "wait"
            before, after = (point.class_figure(i, measure) for point in (self.baseline, self.best))
            if not before.overlaps(after) and max(before.high, after.high) < inf:
                weight = (
                    penalties[i] / top + 0.01 if measure == "lost" else 0.001 / (before.value + after.value)
                )
                found.append(
                    (
                        (after.value - before.value) * weight,
                        ClassChange(i, measure, before.value, after.value),
                    )
                )
        return tuple(change for _, change in sorted(found))


def ranked(candidates: list[Candidate], limit: Limit) -> tuple[Candidate | None, tuple[Rank, ...]]:
    """The one to recommend, if any meets the limit, and the rest in order."""
    order = sorted(candidates, key=limit.order)
    best = None
    if order and limit.is_met_by(order[0]):
        figure = limit.objective if limit.objective(order[0]).high else limit.limited
        best = next(
            point
            for point in candidates
            if limit.is_met_by(point)
            and all(f(point).high <= f(order[0]).high * (1 + _SAME) for f in (limit.objective, figure))
        )
    return best, tuple(Rank(point, _verdict(point, best, limit)) for point in order if point is not best)


def _verdict(point: Candidate, best: Candidate | None, limit: Limit) -> Verdict:
    if best and limit.is_met_by(point):
        return "tie" if limit.ties(point, best) else "worse"
    if not point.trusted:
        return "unsettled"
    return "in doubt" if limit.limited(point).low <= limit.cap else "over the limit"
