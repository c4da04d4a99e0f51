"""A recommendation's tables, as text."""

from collections.abc import Iterable
from math import isfinite

from engine.advice import Recommendation
from engine.advice.levers import Lever
from engine.advice.wording import earnings
from engine.problem import Problem
from engine.text.units import reward_text, time_text

LEVER_HEADER = ("change", "reward", "95% interval", "items lost", "mean wait")


def goal_rows(answer: Recommendation) -> list[tuple[str, str, str]]:
    """Each goal, the figure of its worst class, and what it costs."""
    problem, rows = answer.problem, []
    for goal, worst, figure, is_met, cost, is_impossible in answer.goals:
        reached = goal.amount(figure.value, problem) if isfinite(figure.high) else "too few seen"
        reached += f" ({problem.names[worst]})" * (len(goal.classes) > 1)
        price = (
            f"costs about {earnings(cost, problem, 2)}" if cost else "costs nothing measurable" * (cost == 0)
        )
        verdict = (
            "impossible"
            if is_impossible
            else ", and ".join(filter(None, ("met", price)))
            if is_met
            else "missed"
        )
        rows.append((goal.words(problem), reached, verdict))
    return rows


def lever_rows(problem: Problem, levers: Iterable[Lever]) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for change, gain, lost, delay, _ in levers:
        if gain is None:
            rows.append((change, "does not settle", "", "", ""))
            continue
        ends = " to ".join(
            _signed(end, reward_text(abs(end), problem.reward_unit, digits=2)) for end in gain[1:]
        )
        reward = _signed(gain.value, earnings(abs(gain.value), problem, 2))
        points = _signed(lost, f"{100 * abs(lost):.1f} points") if abs(lost) >= 5e-4 else ""
        wait = _signed(delay, time_text(abs(delay), problem.time_unit, 2))
        rows.append((change, "within noise" if gain.low <= 0 <= gain.high else reward, ends, points, wait))
    return rows


def _signed(value: float, size: str) -> str:
    return ("−" if value < 0 else "+") + size
