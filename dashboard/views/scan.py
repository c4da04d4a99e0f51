"""One rate or reward swept over a range, with the gap, the optimal reward and a policy's delay."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal

from dashboard.measuring import measure
from dashboard.parts import Parts
from dashboard.parts.studies import ScanChart, ScanResults, ScanSample, ScanStudy
from dashboard.sweep_range import Band, Ends, around_band, around_reward
from dashboard.tasks import Task
from dashboard.views.base import View
from dashboard.views.encoding import measures, texts
from dashboard.views.policy_words import run_title
from dashboard.visit import Visit
from engine.analysis import ScanPoint, analyze, scan
from engine.analysis.wording import number
from engine.edge_names import edge_name
from engine.exact import Budget
from engine.numbers import exact
from engine.policies import Policy
from engine.problem import Problem

Kind = Literal["rate", "reward"]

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
        runs, (kind, index) = self.visit.runs, self._subject()
        policy = runs.policies[runs.chosen(self.settings.run)] if runs.policies else None
        seed = self.visit.state.scenario.seed
        self._task.follow(_sweep, self.problem, kind, index, self._typed_range(kind), policy, seed)

    def parts(self) -> Parts:
        if not self._shown:
            return {}
        results = self._task.value
        done = sum(bool(s["status"]) or not s["stabilizable"] for s in results["samples"]) if results else 0
        study: ScanStudy = {
            "kind": "scan",
            "subject": "{}:{}".format(*self._subject()),
            "results": results,
            "progress": min(done, VALUES - 1) / VALUES if self._task.busy else 1,
            "error": self._task.error,
        }
        return {"study": study}

    def _subject(self) -> tuple[Kind, int]:
        name, _, digits = self.settings.scan.partition(":")
        kind: Kind = "reward" if name == "reward" else "rate"
        count = self.problem.m if kind == "reward" else self.problem.n
        return kind, int(digits) if digits.isdecimal() and int(digits) < count else 0

    def _typed_range(self, kind: Kind) -> Ends | None:
        try:
            low, high = map(exact, self.settings.scan_range)
        except ValueError:
            return None
        return (low, high) if low < high and (kind == "reward" or low > 0) else None


def _sweep(
    problem: Problem, kind: Kind, index: int, typed: Ends | None, policy: Policy | None, seed: int
) -> Iterator[ScanResults]:
    """All the theory first, since it is quick, and then the delays one by one."""
    if kind == "rate":
        current, band = problem.rates[index], analyze(problem).rate_range(index)
        low, high = typed or around_band(band, current)
        axis, reading = f"rate of class {problem.names[index]}", _band_reading(band)
    else:
        current, band = problem.rewards[index], None
        low, high = typed or around_reward(problem, index)
        edge = edge_name([problem.names[i] for i in problem.edges[index]])
        axis, reading = f"reward of {edge}", "A reward never changes the verdict."
    points = list(scan(problem, kind, index, [low + (high - low) * k / (VALUES - 1) for k in range(VALUES)]))
    samples = [_sample(point) for point in points]

    def so_far(refusal: str | None = None) -> ScanResults:
        return {
            "range": texts((low, high)),
            "axis": axis,
            "current": float(current),
            "band": band and (float(band[0]), _finite(band[1])),
            "reading": f"{reading} The {kind} is now {number(current)}.",
            "charts": _charts(kind, points, samples, policy, refusal),
            "samples": tuple(samples),
        }

    yield so_far()
    refusal = None
    # Every eighth value first, then those between, so that the curve's shape shows early.
    for k, point in sorted(enumerate(points), key=lambda pair: -math.gcd(pair[0], 8)):
        if policy and point.stabilizable:
            (result,) = deque(
                measure(point.problem, policy, seed, ARRIVALS_PER_VALUE, EXACT_BUDGET), maxlen=1
            )
            values = measures(point.problem, result)
            status = values["status"] if values else "refused"
            delay = values["delay"] if values and status in ("exact", "settled", "unconverged") else None
            samples[k] = samples[k] | {"delay": delay, "status": status}
            yield so_far(refusal := refusal or result.error)


def _sample(point: ScanPoint) -> ScanSample:
    return {
        "value": float(point.value),
        "stabilizable": point.stabilizable,
        "gap": _finite(point.gap),
        "reward": _finite(point.reward),
        "delay": None,
        "status": None,
    }


def _band_reading(band: Band | None) -> str:
    if band is None:
        return "No value of this rate alone makes the problem stabilizable."
    low, high = band
    if high is not None:
        return f"Stabilizable while this rate is between {number(low)} and {number(high)}."
    return (
        f"Stabilizable while this rate is above {number(low)}."
        if low
        else "Stabilizable whatever this rate is."
    )


def _charts(
    kind: Kind,
    points: Sequence[ScanPoint],
    samples: Sequence[ScanSample],
    policy: Policy | None,
    refusal: str | None,
) -> list[ScanChart]:
    reward = delay = gap = None
    stable = [sample for sample in samples if sample["stabilizable"]]
    if not stable:
        reward = "No value here is stabilizable, so there is no best reward."
        delay = "No value here is stabilizable, so queues grow under every policy."
    elif policy is None:
        delay = "Choose a policy to see its delay."
    elif all(sample["status"] and sample["delay"] is None for sample in stable):
        delay = refusal or "Its queues grow at every value here, so it has no long-run delay."
    if kind == "reward":
        gap = "The margin depends on the arrival rates, and not on rewards."
    elif points[0].gap is None:
        gap = "This margin is not defined with hyperedges, or where a class pairs with itself."
    elif all(sample["gap"] is None for sample in samples):
        gap = "The margin is infinite: every class can be discarded."
    return [
        {"measure": "reward", "title": "Best reward", "meaningless": reward},
        {
            "measure": "delay",
            "title": f"Delay: {run_title(policy)}" if policy else "Delay",
            "meaningless": delay,
        },
        {"measure": "gap", "title": "Stability margin (CRP gap)", "meaningless": gap},
    ]


def _finite(value: Fraction | float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
