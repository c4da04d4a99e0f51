"""What the page asks `recommend`. Visitors who ask the same of the same numbers share one search."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from dashboard.editing.question import is_asked, todays_policy
from dashboard.editing.settings import Settings
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result, choices_of
from engine.advice import Recommendation, advise
from engine.advice.search import ARRIVALS
from engine.errors import InputError
from engine.goals import read_goals
from engine.policies import Policy, expand
from engine.policies.custom import last_registration
from engine.problem import Problem
from engine.scenario import DEFAULT_BUDGET, PolicyChoice, Scenario


@dataclass(frozen=True)
class Question:
    """The curves' `choices` join the usual policies, unless `only_listed`. A `limit` below 0 is none."""

    problem: Problem
    choices: tuple[PolicyChoice, ...]
    goals: tuple[str, ...]
    only_listed: bool
    limit_on: str
    limit: float
    baseline: Policy
    seed: int
    arrivals: int

    @classmethod
    def of(cls, scenario: Scenario, settings: Settings) -> "Question | None":
        problem = scenario.problem
        if not is_asked(problem, settings):
            return None
        # The usual budget asks what `recommend` asks by default, and a larger one asks for more.
        arrivals = min(scenario.budget, max(ARRIVALS, ARRIVALS * scenario.budget // DEFAULT_BUDGET))
        asked = settings.goals, settings.only_listed, settings.limit_on, settings.limit
        return cls(
            problem, choices_of(scenario), *asked, todays_policy(problem, settings), scenario.seed, arrivals
        )

    def answers(self, results: tuple[Result, ...] = ()) -> Iterator[Recommendation]:
        limit, choices = self.limit if self.limit >= 0 else None, tuple(filter(_is_valid, self.choices))
        return advise(
            self.problem,
            max_delay=limit if self.limit_on == "delay" else None,
            max_regret=None if self.limit_on == "delay" else limit,
            policies=choices if self.only_listed else None,
            also=choices,
            seed=self.seed,
            arrivals=self.arrivals,
            known=[(result.policy, known) for result in results if (known := result.settled)],
            goals=self.goals,
            baseline=self.baseline,
        )

    @cached_property
    def key(self) -> object:
        try:
            goals: object = read_goals(self.problem, self.goals)
        except InputError as refusal:
            goals = str(refusal)
        rest = self.only_listed, self.limit_on, self.limit, self.baseline, self.seed, self.arrivals
        return nameless(self.problem), repr(self.choices), goals, last_registration(), *rest

    def in_own_words(self, found: Recommendation) -> Recommendation:
        """A shared answer may have another visitor's names and units."""
        return replace(found, problem=self.problem)


def _is_valid(choice: PolicyChoice) -> bool:
    try:
        return bool(expand(choice))
    except InputError:
        return False
