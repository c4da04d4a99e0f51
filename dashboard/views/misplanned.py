"""What it costs to run the chosen policy, on the present rates, as it was planned for the pinned ones."""

from collections.abc import Iterator
from typing import get_args

from dashboard.parts import Parts
from dashboard.results.measuring import measure
from dashboard.results.runs import Result
from dashboard.views.base import View
from dashboard.views.comparison import EXACT_BUDGET
from dashboard.views.encoding import measures
from dashboard.visit import Visit
from dashboard.whatif import differences
from dashboard.whatif.differences import Measure
from dashboard.work.tasks import Task
from engine.exact import Budget
from engine.policies import Policy, claim
from engine.policies.kinds import PLANNED_RATES
from engine.policies.policy import planned_for
from engine.problem import Problem

_OPENING = "If it stays planned for the pinned rates instead of these,"


class MisplannedView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._outcome: Task[Result | str] = self.new_task()
        self._asked = False

    def follow(self) -> None:
        policy, scenario = self._policy(), self.visit.state.scenario
        self._asked = policy is not None
        if policy is None:
            self._outcome.clear()
        else:
            exact = EXACT_BUDGET if self.settings.exact else None
            self._outcome.follow(_outcome, self.problem, policy, scenario.seed, scenario.budget, exact)

    def parts(self) -> Parts:
        runs, outcome = self.visit.runs, self._outcome.value
        if not self._asked or not runs.results:
            return {}
        informed = runs.results[runs.chosen]
        if isinstance(outcome, str):
            return {"misplanned": outcome}
        if outcome and outcome.error:
            return {"misplanned": f"{_OPENING} it fails. {outcome.error}"}
        both = measures(runs.problem, informed), measures(runs.problem, outcome) if outcome else None
        effects = differences.clauses(
            [differences.measured(self.problem, name, *both) for name in get_args(Measure)]
        )
        return {"misplanned": f"{_OPENING} {effects}."}

    def _policy(self) -> Policy | None:
        pin, runs = self.visit.pin, self.visit.runs
        shown = (self.settings.tab, self.settings.study) == ("whatif", "compare")
        if not (pin and shown and runs.policies and self.problem.m):
            return None
        chosen, rates = runs.policies[runs.chosen], pin.rates_for(self.problem)
        if rates == self.problem.rates or chosen.value(PLANNED_RATES.name):
            return None
        return planned_for(chosen, rates)


def _outcome(
    problem: Problem, policy: Policy, seed: int, arrivals: int, exact: Budget | None
) -> Iterator[Result | str]:
    """Its results, or a sentence where no run is needed."""
    theory = claim(problem, policy)
    if theory.stable is False:
        yield f"{_OPENING} the queues grow without end. {theory.reason}"
    else:
        yield from measure(problem, policy, seed, arrivals, exact)
