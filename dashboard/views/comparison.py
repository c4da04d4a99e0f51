"""The pinned result: its ghost, and what has changed since."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import get_args

from dashboard.parts import Parts
from dashboard.parts.studies import Comparison, Ghost, GhostCurves
from dashboard.policy_words import run_title
from dashboard.polytope.geometry import Viewpoint, find_geometry
from dashboard.results.measuring import measure
from dashboard.results.runs import Result
from dashboard.views.base import Memo, View
from dashboard.views.curves import curve_point, series
from dashboard.views.encoding import ROWS_PER_PAGE, measures
from dashboard.views.fates import can_lose, outcome
from dashboard.views.polytope import polytope_part
from dashboard.visit import Visit
from dashboard.whatif import differences
from dashboard.whatif.differences import Difference, Measure
from dashboard.whatif.pin import Pin
from dashboard.work.tasks import Task
from engine.exact import Budget
from engine.problem import Problem

EXACT_BUDGET = Budget(seconds=1)
# Theory that ends within this many seconds goes out with its edit, so the sentence does not flicker.
_SECONDS_FOR_THEORY = 0.02

Theory = tuple[list[Difference], list[Difference]]


class ComparisonView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._ghost: Task[Ghost] = self.new_task()
        self._theory: Task[Theory] = self.new_task()
        self._pinned_run: Task[Result] = self.new_task()
        self._changes = Memo(lambda pin, now: differences.changes(pin.problem_like(now), now))

    @property
    def _shown(self) -> bool:
        return (self.settings.tab, self.settings.study) == ("whatif", "compare")

    def follow(self) -> None:
        pin = self.visit.pin
        if pin is None:
            self.close()
            return
        self._ghost.follow(_ghost, pin, self.visit.viewpoint())
        if not self._shown:
            self._theory.clear()
            self._pinned_run.clear()
            return
        self._theory.follow(_theory, pin, self.problem)
        self._theory.wait(time.monotonic() + _SECONDS_FOR_THEORY)
        self._complete(pin)

    def parts(self) -> Parts:
        pin = self.visit.pin
        if pin is None:
            return {}
        return {"ghost": self._ghost.value, "comparison": self._comparison(pin)}

    def _complete(self, pin: Pin) -> None:
        """Run the chosen policy on the pinned problem, if the pin came before it or before it settled."""
        runs, scenario = self.visit.runs, self.visit.state.scenario
        if runs.policies and pin.scenario.problem.m:
            then = pin.result_of(runs.policies[runs.chosen], self.problem)
            so_far = then.estimate
            if not then.solution and not (
                so_far and (so_far.status == "settled" or so_far.arrivals >= scenario.budget)
            ):
                exact = EXACT_BUDGET if self.settings.exact else None
                self._pinned_run.follow(
                    measure, pin.scenario.problem, then.policy, pin.scenario.seed, scenario.budget, exact
                )
                return
        self._pinned_run.clear()

    def _comparison(self, pin: Pin) -> Comparison:
        changes = self._changes(pin, self.problem)
        headlines, details = self._theory.value or ([], [])
        policy, runs = self._runs(pin)
        comparable = _same_graph(pin.scenario.problem, self.problem)
        return {
            "sentence": differences.sentence(changes, headlines, policy, runs),
            "note": "" if comparable else "The graphs differ, so their polytopes can't be compared.",
            "changes": _rows(changes),
            "effects": _rows(
                [*runs, *headlines, *details] if self.problem.patience else [*headlines, *runs, *details]
            ),
        }

    def _runs(self, pin: Pin) -> tuple[str, list[Difference]]:
        """The chosen policy, then and now."""
        runs = self.visit.runs
        if not runs.results or not self._shown:
            return "", []
        now = runs.results[runs.chosen]
        then = self._pinned_run.value or pin.result_of(now.policy, self.problem)
        label, both = (
            run_title(now.policy, self.problem.time_unit),
            (measures(pin.scenario.problem, then), measures(runs.problem, now)),
        )
        if now.error:
            return label, [Difference("policy", "", now.error, words="this problem can't be run")]
        found = [differences.measured(self.problem, name, *both) for name in get_args(Measure)]
        before, after = pin.scenario.problem, runs.problem
        if before.patience or after.patience:
            reward = differences.earned(
                self.problem, curve_point(before, 0, then), curve_point(after, 0, now)
            )
            found = [reward, differences.lost(_share_lost(before, then), _share_lost(after, now)), found[0]]
        return label, found


def _share_lost(problem: Problem, result: Result) -> differences.Share:
    if not can_lose(problem):
        return 0.0, "exact"
    values = measures(problem, result)
    return (outcome(problem, result)["lost"], values["status"]) if values else (0.0, "–")


def _same_graph(before: Problem, after: Problem) -> bool:
    return (before.n, before.edges, before.impatient) == (after.n, after.edges, after.impatient)


def _ghost(pin: Pin, viewpoint: Viewpoint) -> Iterator[Ghost]:
    problem = pin.scenario.problem
    curves: GhostCurves = {"series": series(pin.curves, pin.results, partial(curve_point, problem))}
    for geometry in find_geometry(problem, viewpoint):
        yield {"curves": curves, "polytope": polytope_part(geometry)}


def _theory(pin: Pin, after: Problem) -> Iterator[Theory]:
    before = pin.problem_like(after)
    headlines = differences.headlines(before, after)
    yield headlines, list(differences.details(before, after))


def _rows(found: Sequence[Difference]) -> list[list[str]]:
    rows = [difference.row for difference in found[:ROWS_PER_PAGE]]
    return rows + [["…", "", "", f"{len(found) - len(rows):,} more"]] * (len(found) > len(rows))
