"""What a sweep says about its subject, and which charts it has."""

from collections.abc import Sequence

from dashboard.parts.studies import ScanChart, ScanSample
from dashboard.policy_words import run_title
from dashboard.whatif.sweep_range import Band
from dashboard.whatif.sweep_subject import Subject
from engine.analysis import ScanPoint
from engine.analysis.wording import number
from engine.policies import Policy
from engine.problem import Problem


def reading(problem: Problem, subject: Subject, band: Band | None, points: Sequence[ScanPoint]) -> str:
    kind, current = subject.kind, subject.value(problem)
    if kind == "rate":
        verdict = _band_reading(band, any(point.stabilizable is None for point in points))
    elif kind == "patience":
        verdict = "The verdict here goes by who gives up, and not by how soon."
    elif kind == "penalty" and subject.index not in problem.impatient:
        verdict = "This class waits for ever, so its penalty changes nothing."
    else:
        verdict = f"A {kind} never changes the verdict."
    if current is not None:
        return f"{verdict} The {kind} is now {number(current)}."
    if subject.index is None and problem.patience:
        return f"{verdict} The classes now differ, and this gives them all the same patience."
    return f"{verdict} The patience is now for ever."


def _band_reading(band: Band | None, doubtful: bool) -> str:
    if band is None:
        return "No value of this rate alone makes the problem stabilizable."
    low, high = band
    if high is not None:
        when = f"while this rate is between {number(low)} and {number(high)}"
    else:
        when = f"while this rate is above {number(low)}" if low else "whatever this rate is"
    return f"{'Stability is not known' if doubtful else 'Stabilizable'} {when}."


def charts(
    kind: str,
    points: Sequence[ScanPoint],
    samples: Sequence[ScanSample],
    policy: Policy | None,
    refusal: str | None,
) -> list[ScanChart]:
    reward = run = None
    hopeful = [sample for sample in samples if sample["stabilizable"] is not False]
    if not hopeful:
        reward = "No value here is stabilizable, so there is no best reward."
        run = "No value here is stabilizable, so queues grow under every policy."
    elif policy is None:
        run = "Choose a policy to see its delay."
    elif all(sample["status"] and sample["delay"] is None for sample in hopeful):
        run = refusal or "Its queues grow at every value here, so it has no long-run delay."
    under = f": {run_title(policy, points[0].problem.time_unit)}" if policy else ""
    delay: ScanChart = {"measure": "delay", "title": f"Delay{under}", "meaningless": run}
    if not points[0].problem.patience:
        gap = _no_gap(kind, points, samples)
        return [
            {"measure": "reward", "title": "Best reward", "meaningless": reward},
            delay,
            {"measure": "gap", "title": "Stability margin (CRP gap)", "meaningless": gap},
        ]
    measured: list[ScanChart] = [
        {"measure": "earned", "title": f"Reward{under}", "meaningless": run},
        delay,
        {"measure": "lost", "title": "Share lost, in %", "meaningless": run},
    ]
    bound: ScanChart = {"measure": "reward", "title": "Bound on reward", "meaningless": reward}
    return measured if kind in ("patience", "spread", "strength") else [bound, *measured]


def _no_gap(kind: str, points: Sequence[ScanPoint], samples: Sequence[ScanSample]) -> str | None:
    if kind != "rate":
        return "The margin depends on the arrival rates, and not on rewards."
    if points[0].gap is None:
        return "This margin is not defined with hyperedges, or where a class pairs with itself."
    if all(sample["gap"] is None for sample in samples):
        return "The margin is infinite: every class can be discarded."
    return None
