"""The answer: which policy to use, in figures and in a sentence, and how the others compare."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from engine.advice.candidate import Candidate, Limit
from engine.advice.tables import RuleTable, rule_table
from engine.analysis import analyze
from engine.policies import Policy
from engine.policies.policy import parts_of
from engine.problem import Problem
from engine.text.display import Card, Shown, Table
from engine.text.units import reward_text, time_text

if TYPE_CHECKING:
    import pandas as pd

Verdict = Literal["tie", "worse", "in doubt", "over the limit", "unsettled"]

# Of two policies this close, the one listed first is named: the defaults list the simplest first.
_SAME = 1e-4
ON_FRONTIER = 0.01  # The frontier itself is known no better.


class Rank(NamedTuple):
    """Another policy at its best parameter, or at its nearest to the limit, against the recommended one."""

    candidate: Candidate
    verdict: Verdict


@dataclass(frozen=True, repr=False)
class Recommendation(Shown):
    """The policy to use under a limit.

    Attributes:
        best: The policy and its figures. `policy`, `param`, `delay`, `regret`, their intervals `delay_ci` and
            `regret_ci`, and `class_delays` are short for its own. Only `advise` ever leaves it None.
        others: The best of each other policy, best first.
        skipped: Why each policy that was left out was, by name.
        excess: How far the regret of `best` is above `least`, as a share of it; None where not known.
        final: Whether the search is over.
        least: The least regret that the frontier allows within the limit; None where not known. Under a limit
            on regret, this and `excess` are about the delay. It binds only the policies that make at most one
            match at each arrival.
        warning: What `sentence` ends with if some rates are placeholders.
    """

    problem: Problem
    limit: Limit
    best: Candidate | None
    others: tuple[Rank, ...]
    skipped: tuple[tuple[str, str], ...] = ()
    excess: float | None = None
    final: bool = True
    least: float | None = None
    warning: str = ""

    @property
    def _chosen(self) -> Candidate:
        if self.best is None:
            raise AttributeError(self.sentence)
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
        optimum = analyze(self.problem).optimum
        return float(optimum.reward if optimum else 0) - self.regret

    @property
    def nearest(self) -> Candidate | None:
        """Where no policy meets the limit, the settled one that comes closest."""
        if self.best is None and self.others and self.others[0].candidate.trusted:
            return self.others[0].candidate
        return None

    @property
    def sentence(self) -> str:
        """The answer in words."""
        return f"{self._advice()} {self.warning}".rstrip()

    def _advice(self) -> str:
        optimum, limit = (
            analyze(self.problem).optimum,
            f"a {self.limit.measure} of at most {self._measured(self.limit.measure, self.limit.value, 6)}",
        )
        if optimum is None:
            return "The problem is not stabilizable, so no policy is stable and none can be recommended."
        if self.best is None:
            return self._refusal(limit)
        if optimum.flat:
            earnings = f"like any stable policy here it earns {self._earned(self.reward)}"
        elif self.regret_ci[1] == 0:
            earnings = f"it earns the full {self._earned(self.reward)}, with no regret"
        else:
            earnings = (
                f"it earns {self._earned(self.reward)} of a possible {self._earned(float(optimum.reward))}"
            )
            earnings += (
                f" (regret {self._earned(self.regret, 3)})" if self.regret else " (no regret was seen)"
            )
        delay = self._measured("delay", self.delay, 4)
        choice = f"For {limit}, use {_named(self.policy)}: its delay is {delay}, and {earnings}."
        if self.shares_lost:
            choice += f" {self._losses()}"
        return choice if self.least is None else f"{choice} {self._distance(self.least)}"

    def _earned(self, rate: float, digits: int = 5) -> str:
        units = self.problem.reward_unit, self.problem.time_unit
        return reward_text(rate, *units, min(digits, 4)) if any(units) else _amount(rate, digits)

    def _measured(self, measure: str, value: float, digits: int) -> str:
        if measure == "regret" and self.problem.time_unit:
            return self._earned(value, digits)
        return time_text(value, self.problem.time_unit, digits)

    def _distance(self, least: float) -> str:
        goal = "regret" if self.limit.measure == "delay" else "delay"
        floor = self._measured(goal, least, 3) if self.problem.time_unit else _amount(least, 3)
        subject = "Within this limit, no policy that makes at most one match at an arrival has"
        if self.policy.kind.timed:
            return f"{subject} a {goal} below about {floor}; this one may make several at once."
        if self.excess is not None and self.excess < ON_FRONTIER:
            return f"{subject} noticeably less {goal}."
        return f"{subject} a {goal} below about {floor}."

    def _losses(self) -> str:
        most = max(self.shares_lost)
        overall = sum(self._chosen.abandonment) / float(self.problem.total_rate)
        if not most:
            return "No item gives up."
        name = self.problem.names[self.shares_lost.index(most)]
        return f"{min(overall, 1):.1%} of the items give up, and class {name} loses most: {most:.1%}."

    def _refusal(self, limit: str) -> str:
        if not self.final:
            return f"Looking for a policy with {limit}…"
        if nearest := self.nearest:
            figure = self.limit.limited(nearest)
            doubt = f", which may be as high as {figure.high:.4g}" if figure.value <= self.limit.value else ""
            return (
                f"No policy was found with {limit}. The nearest is {_named(nearest.policy)}, "
                f"with a {self.limit.measure} of {figure.value:.4g}{doubt}."
            )
        if self.others:
            return "No run has settled, so none can be recommended. Allow more arrivals."
        return " ".join(["No policy can be recommended.", *(f"{name}: {why}" for name, why in self.skipped)])

    def rule(self) -> RuleTable:
        """The chosen policy as a few steps and a table, with `to_text` and `to_csv`."""
        return rule_table(self.problem, self.policy)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each policy, best first."""
        return self._ranking().frame()

    def _ranking(self) -> Table:
        ranks = [*([(self.best, "recommended")] if self.best else []), *self.others]
        rows = [
            (point.policy.name, point.policy.param, point.delay, point.regret, point.status, verdict)
            for point, verdict in ranks
        ]
        header = ("policy", "param", "delay", "regret", "status", "verdict")
        return Table(header, len(rows), rows.__getitem__)

    def _facts(self) -> dict[str, Any]:
        if self.best is None:
            return {"best": None, "nearest": self.nearest}
        return {name: getattr(self, name) for name in ("policy", "delay", "regret")}

    def _card(self) -> Card:
        facts: dict[str, Any] = {}
        if self.best and self.class_delays:
            facts["delay by class"] = dict(zip(self.problem.names, self.class_delays, strict=True))
        if self.best and self.shares_lost:
            facts["share lost by class"] = dict(zip(self.problem.names, self.shares_lost, strict=True))
        return Card(self.sentence, facts, [self._ranking()])


def ranked(candidates: list[Candidate], limit: Limit) -> tuple[Candidate | None, tuple[Rank, ...]]:
    """The one to recommend, if any meets the limit, and the rest in order."""
    order = sorted(candidates, key=limit.order)
    best = None
    if order and limit.is_met_by(order[0]):
        figure = limit.goal if limit.goal(order[0]).high else limit.limited
        best = next(
            point
            for point in candidates
            if limit.is_met_by(point)
            and all(f(point).high <= f(order[0]).high * (1 + _SAME) for f in (limit.goal, figure))
        )
    return best, tuple(Rank(point, _verdict(point, best, limit)) for point in order if point is not best)


def _verdict(point: Candidate, best: Candidate | None, limit: Limit) -> Verdict:
    if best and limit.is_met_by(point):
        return "tie" if limit.ties(point, best) else "worse"
    if not point.trusted:
        return "unsettled"
    return "in doubt" if limit.limited(point).low <= limit.value else "over the limit"


def _amount(value: float, digits: int = 5) -> str:
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e15 else f"{value:.{digits}g}"


def _named(policy: Policy) -> str:
    if parts := parts_of(policy):
        first, second = map(_named, parts)
        return f"a mixture of {first}, {100 * (policy.param or 0):.4g}% of the time, and {second}"
    name, bracket, settings = policy.label.partition(" (")
    return f"{name} with {settings.removesuffix(')')}" if bracket else name
