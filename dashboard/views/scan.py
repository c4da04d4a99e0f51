"""One rate or reward swept over a range, with the gap, the optimal reward and a policy's delay."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dashboard.parts import Parts
from dashboard.parts.studies import ScanStudy
from dashboard.plots.renderer import Plot
from dashboard.plots.scan import Sample, Scan, draw_scan
from dashboard.solving import solve_in_turn
from dashboard.tasks import Task
from dashboard.views.base import Memo, View
from dashboard.views.encoding import texts
from dashboard.visit import Visit
from engine.analysis import scan
from engine.cancel import checkpoint
from engine.errors import InputError
from engine.exact import Budget
from engine.numbers import exact
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Sweep

VALUES = 41
ARRIVALS_PER_VALUE = 2_000_000
# About what simulating a value costs.
EXACT_BUDGET = Budget(seconds=0.05)


class ScanView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[tuple[Sample, ...]] = self.new_task()
        self._plot = Memo(_plot)
        self._request: tuple[Any, ...] | None = None

    def follow(self) -> None:
        runs, problem = self.visit.runs, self.problem
        if (self.settings.tab, self.settings.study) != ("whatif", "scan") or not problem.m:
            self._request = None
            self.close()
            return
        kind, index, value = self._subject()
        policy = runs.policies[runs.chosen(self.settings.run)] if runs.policies else None
        self._request = (
            problem,
            kind,
            index,
            self._range(kind, value),
            policy,
            self.visit.state.scenario.seed,
        )
        self._task.follow(_sample, *self._request)

    def parts(self) -> Parts:
        if self._request is None:
            return {}
        _, kind, index, ends, *_ = self._request
        done = sum(sample.measured for sample in self._task.value or ())
        study: ScanStudy = {
            "kind": "scan",
            "subject": f"{kind}:{index}",
            "range": texts(ends),
            "progress": done / VALUES if self._task.busy else 1,
            "error": self._task.error,
        }
        return {"study": study}

    def plot(self) -> Plot | None:
        if self._request is None:
            return None
        kind, _, value = self._subject()
        return self._plot(self._request, self._task.value, kind, value)

    def _subject(self) -> tuple[str, int, Fraction]:
        kind, _, number = self.settings.scan.partition(":")
        kind, values = ("reward", self.problem.rewards) if kind == "reward" else ("rate", self.problem.rates)
        index = int(number) if number.isdecimal() and int(number) < len(values) else 0
        return kind, index, values[index]

    def _range(self, kind: str, value: Fraction) -> tuple[Fraction, Fraction]:
        try:
            low, high = map(exact, self.settings.scan_range)
            if low < high:
                return low, high
        except ValueError:
            pass  # No range has been typed.
        if kind == "rate":
            top = Fraction(f"{float(2 * max(self.problem.rates)):.2g}")
            return top / 50, top
        reach = max(abs(reward) for reward in self.problem.rewards) or Fraction(1)
        return value - reach, value + reach


def _plot(request: tuple[Any, ...], samples: tuple[Sample, ...] | None, kind: str, value: Fraction) -> Plot:
    return Plot(request, draw_scan, Scan(samples, kind, float(value))) if samples else Plot(request)


def _sample(
    problem: Problem, kind: Any, index: int, ends: tuple[Fraction, Fraction], policy: Policy | None, seed: int
) -> Iterator[tuple[Sample, ...]]:
    """All the theory first, since it is quick, and then the delays one by one."""
    values = [ends[0] + (ends[1] - ends[0]) * Fraction(k, VALUES - 1) for k in range(VALUES)]
    points = list(scan(problem, kind, index, values))
    samples = [Sample(float(p.value), p.stabilizable, _finite(p.gap), _finite(p.reward)) for p in points]
    yield tuple(samples)
    for k, point in enumerate(points):
        delay, settled = (
            _delay(point.problem, policy, seed) if policy and point.stabilizable else (math.nan, False)
        )
        samples[k] = replace(samples[k], delay=delay, settled=settled, measured=True)
        yield tuple(samples)


def _delay(problem: Problem, policy: Policy, seed: int) -> tuple[float, bool]:
    if solution := solve_in_turn(problem, policy, EXACT_BUDGET):
        return float(solution.delay), True
    sweep = Sweep(problem, [policy], seed=seed, budget=ARRIVALS_PER_VALUE)
    sweep.start()
    try:
        while not sweep.wait(0.02):
            checkpoint()
    finally:
        sweep.cancel()
    run = sweep.snapshot().points[0]
    if run.estimate is None:
        raise InputError(run.error)
    return run.estimate.delay, run.estimate.status == "settled"


def _finite(value: Fraction | float | None) -> float:
    return float(value) if value is not None and math.isfinite(value) else math.nan
