"""One number swept over a range, with the theory and a policy's results at each value."""

import math
from collections import deque
from collections.abc import Iterator
from fractions import Fraction

from dashboard.parts import Parts
from dashboard.parts.studies import ScanResults, ScanSample, ScanStudy
from dashboard.results.measuring import measure
from dashboard.results.runs import Result
from dashboard.views.base import View
from dashboard.views.encoding import measures, texts
from dashboard.views.fates import outcome
from dashboard.views.scan_words import charts, reading
from dashboard.visit import Visit
from dashboard.whatif.sweep_range import Ends, around_band, around_patience, around_reward, spread
from dashboard.whatif.sweep_subject import Subject
from dashboard.work.tasks import Task
from engine.analysis import ScanPoint, analyze
from engine.exact import Budget
from engine.inputs.numbers import exact
from engine.policies import Policy
from engine.problem import Problem

VALUES = 41
ARRIVALS_PER_VALUE = 2_000_000
# About what simulating a value costs.
EXACT_BUDGET = Budget(seconds=0.05)


class ScanView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[ScanResults] = self.new_task()

    @property
    def _shown(self) -> bool:
        return (self.settings.tab, self.settings.study) == ("whatif", "scan") and self.problem.m > 0

    def follow(self) -> None:
        if not self._shown:
            self.close()
            return
        runs, subject = self.visit.runs, self._subject()
        policy = runs.policies[runs.chosen] if runs.policies else None
        seed = self.visit.state.scenario.seed
        self._task.follow(_sweep, self.problem, subject, self._typed_range(subject), policy, seed)

    def parts(self) -> Parts:
        if not self._shown:
            return {}
        results = self._task.value
        samples = results["samples"] if results else ()
        done = sum(bool(sample["status"]) or sample["stabilizable"] is False for sample in samples)
        study: ScanStudy = {
            "kind": "scan",
            "subject": self._subject().key,
            "results": results,
            "progress": min(done, VALUES - 1) / VALUES if self._task.busy else 1,
            "error": self._task.error,
        }
        return {"study": study}

    def _subject(self) -> Subject:
        return Subject.read(self.settings.scan, self.problem)

    def _typed_range(self, subject: Subject) -> Ends | None:
        try:
            low, high = map(exact, self.settings.scan_range)
        except ValueError:
            return None
        return (low, high) if low < high and (low > 0 or not subject.is_positive) else None


def _sweep(
    problem: Problem, subject: Subject, typed: Ends | None, policy: Policy | None, seed: int
) -> Iterator[ScanResults]:
    """All the theory first, since it is quick, and then the runs one by one."""
    kind, current = subject.kind, subject.value(problem)
    band = analyze(problem).rate_range(subject.index or 0) if kind == "rate" else None
    if kind == "patience":
        ends = typed or around_patience(problem, current)
    elif kind in ("spread", "strength"):
        ends = typed or (
            Fraction(0),
            max(Fraction(2), current or Fraction(0)) if kind == "spread" else Fraction(1),
        )
    elif kind == "rate":
        ends = typed or around_band(band, current or Fraction(0))
    else:
        ends = typed or around_reward(problem, current or Fraction(0))
    points = list(subject.points(problem, spread(ends, VALUES, logarithmic=kind == "patience")))
    samples = [_sample(point) for point in points]

    def so_far(refusal: str | None = None) -> ScanResults:
        return {
            "range": texts(ends),
            "axis": subject.name(problem),
            "logarithmic": kind == "patience",
            "current": _finite(current),
            "band": band and (float(band[0]), _finite(band[1])),
            "reading": reading(problem, subject, band, points),
            "charts": charts(kind, points, samples, policy, refusal),
            "samples": tuple(samples),
        }

    yield so_far()
    refusal = None
    # Every eighth value first, then those between, so that the curve's shape shows early.
    for k, point in sorted(enumerate(points), key=lambda pair: -math.gcd(pair[0], 8)):
        if policy and point.stabilizable is not False:
            (result,) = deque(
                measure(point.problem, policy, seed, ARRIVALS_PER_VALUE, EXACT_BUDGET), maxlen=1
            )
            samples[k] = _with_run(samples[k], point.problem, result)
            yield so_far(refusal := refusal or result.error)


def _with_run(sample: ScanSample, problem: Problem, result: Result) -> ScanSample:
    values = measures(problem, result)
    sample = sample | {"status": values["status"] if values else "refused"}
    if values is None or values["status"] not in ("exact", "settled", "unconverged"):
        return sample
    sample = sample | {"delay": values["delay"]}
    if problem.patience:
        found = outcome(problem, result)
        return sample | {"earned": found["reward"], "lost": 100 * found["lost"]}
    return sample


def _sample(point: ScanPoint) -> ScanSample:
    return {
        "value": float(point.value),
        "stabilizable": point.stabilizable,
        "gap": None if point.problem.patience else _finite(point.gap),
        "reward": _finite(point.reward),
        "delay": None,
        "earned": None,
        "lost": None,
        "status": None,
    }


def _finite(value: Fraction | float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
