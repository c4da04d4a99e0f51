"""What to change in the market, and the report, which includes it."""

from collections.abc import Iterator, Sequence

from dashboard.parts import Parts
from dashboard.report.document import report_html
from dashboard.report.rows import LEVER_HEADER, lever_rows
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task, wait_unless_cancelled
from engine.advice import Recommendation
from engine.advice.levers import Lever, rank_levers
from engine.policies import Policy
from engine.problem import Problem
from engine.scenario import Scenario


class LeversView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._levers: Task[tuple[Lever, ...]] = self.new_task()
        self._report: Task[str] = self.new_task(private=True)

    @property
    def _shown(self) -> bool:
        is_open = (self.settings.tab, self.settings.study) == ("whatif", "levers")
        return is_open and bool(self.visit.runs.policies and self.problem.m)

    def follow(self) -> None:
        visit, runs, proposal = self.visit, self.visit.runs, self.settings.proposal
        if self._shown:
            policy = runs.policies[runs.chosen]
            self._levers.follow(_levers, self.problem, policy, proposal, visit.state.scenario.seed)
        else:
            self._levers.clear()
        if visit.wanted_report and (answer := visit.answer):
            self._report.follow(_report, answer, visit.state.scenario, proposal)
        else:
            self._report.clear()

    def parts(self) -> Parts:
        parts: Parts = {}
        if self._shown:
            rows, busy = lever_rows(self.problem, self._levers.value or ()), self._levers.busy
            parts["levers"] = {
                "header": LEVER_HEADER,
                "rows": rows,
                "busy": busy,
                "error": self._levers.error,
            }
        if name := self.visit.wanted_report:
            parts["report"] = {"name": name, "html": self._report.value, "error": self._report.error}
        return parts


def _edges(proposal: Sequence[str]) -> list[tuple[Sequence[str], str]]:
    return [(proposal[1:], proposal[0])] if proposal else []


def _levers(
    problem: Problem, policy: Policy, proposal: Sequence[str], seed: int
) -> Iterator[tuple[Lever, ...]]:
    wait_unless_cancelled()
    yield from rank_levers(problem, policy, _edges(proposal), seed)


def _report(answer: Recommendation, scenario: Scenario, proposal: Sequence[str]) -> Iterator[str]:
    yield report_html(answer, scenario, answer.levers(_edges(proposal), scenario.seed) if answer.best else ())
