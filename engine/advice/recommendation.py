"""The answer: which policy to use, in words, as a rule and as a table."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from engine.advice import wording
from engine.advice.findings import Findings
from engine.advice.levers import Lever, Proposals, rank_levers
from engine.advice.tables import RuleTable, rule_table
from engine.text.display import Card, Table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Recommendation(Findings):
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
        baseline: Today's policy, or None if it is proved unstable. `gain` and `changes` are against it.
        plain: The best `checklist` found within the limit and the goals, which staff can follow by hand.
        bound: What no policy can earn more than, on the same terms.
        goals: How each goal fares under `best`, or else under the `nearest`.
    """

    @property
    def sentences(self) -> dict[str, str]:
        """The answer in words, by topic: gain, classes, choice, goals, plain, bound and frontier."""
        return wording.sentences(self)

    @property
    def sentence(self) -> str:
        """The whole answer in words."""
        return " ".join([*self.sentences.values(), self.warning]).rstrip()

    def rule(self) -> RuleTable:
        """The chosen policy as a few steps and a table, with `to_text` and `to_csv`."""
        return rule_table(self.problem, self.policy)

    def levers(self, edges: Proposals = (), seed: int = 0) -> tuple[Lever, ...]:
        """What the policy would earn from more arrivals or patience of each class, best first.

        Each of the `edges` is tried too: a list of class names, and its reward.
        """
        *_, found = rank_levers(self.problem, self.policy, edges, seed)
        return found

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
