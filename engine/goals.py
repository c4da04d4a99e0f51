"""A cap on one class's share lost, mean wait, or a percentile of its wait."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from itertools import takewhile
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.inputs.checks import as_tuple, check_type
from engine.inputs.limits import MAX_GOALS
from engine.inputs.quantities import Units
from engine.problem import Problem
from engine.text.units import time_text

# Each measure's field of a `ClassEstimate`.
MEASURES = {"lost": "share_lost", "wait": "wait", "p50": "wait_p50", "p90": "wait_p90", "p99": "wait_p99"}
MEASURE_WORDS = {
    "wait": "mean wait",
    "p50": "median wait",
    "p90": "90th-percentile wait",
    "p99": "99th-percentile wait",
}
_FORM = re.compile(r"(?P<classes>.+):\s*(?P<measure>\w+)\s*(?:<=?|≤)\s*(?P<cap>.+)", re.DOTALL)


class Goal(NamedTuple):
    """It holds for each of its `classes`. They are indices, so that a renamed problem shares its search."""

    classes: tuple[int, ...]
    measure: str
    cap: float

    @property
    def needs_clock(self) -> bool:
        return self.measure not in ("lost", "wait")

    def words(self, problem: Problem) -> str:
        """Such as "Patient O- and 7 more: at most 5% lost"."""
        texts = goal_texts(problem, self)
        who = texts[0].rpartition(":")[0].replace("*", "…") + f" and {len(texts) - 1} more" * bool(texts[1:])
        cap = self.amount(self.cap, problem, 6)
        what = (
            f"at most {cap} lost"
            if self.measure == "lost"
            else f"a {MEASURE_WORDS[self.measure]} of at most {cap}"
        )
        return f"{'Every class' if who == '…' else 'Each ' * ('…' in who) + who}: {what}"

    def amount(self, value: float, problem: Problem, digits: int = 3) -> str:
        return (
            f"{100 * value:.{digits - (value < 0.1)}g}%"
            if self.measure == "lost"
            else time_text(value, problem.time_unit, digits)
        )


def goal_texts(problem: Problem, goal: Goal) -> list[str]:
    """What reads back as the `goal`: one text, if a pattern names just its classes."""
    names = [problem.names[i] for i in goal.classes]
    start, end = _shared_start(names), _shared_start([name[::-1] for name in names])[::-1]
    cap = f"{100 * goal.cap:.10g}%" if goal.measure == "lost" else f"{goal.cap:.10g}"
    patterns = [each for each in (f"{start}*", f"*{end}") if _classes_named(problem, each) == goal.classes]
    return [f"{each}: {goal.measure} <= {cap}" for each in (patterns[:1] if names[1:] else ()) or names]


def read_goals(problem: Problem, texts: Iterable[str] | str) -> tuple[Goal, ...]:
    listed = (texts,) if isinstance(texts, str) else as_tuple(texts, "The goals", "a list of texts")
    check_count(len(listed))
    return tuple(read_goal(problem, text) for text in listed)


def check_count(goals: int) -> None:
    if goals > MAX_GOALS:
        raise InputError(f"Too many goals: the limit is {MAX_GOALS}. A * in a class's name covers many.")


def read_goal(problem: Problem, text: str) -> Goal:
    """
    >>> read_goal(Problem.build({"a1": 1, "a2": 1, "b": 1}, []), "a*: lost <= 5%")
    Goal(classes=(0, 1), measure='lost', cap=0.05)
    """
    check_type(text, str, "A goal", "text, such as “Patient*: lost <= 5%”")
    parts, what = _FORM.fullmatch(text.strip()[:500]), f"The goal {quoted(text, 80)}"
    measure = parts["measure"].lower().replace("median", "p50") if parts else ""
    if not parts or measure not in MEASURES:
        raise InputError(
            f"{what} should read CLASS: lost <= 5%, CLASS: wait <= 2, or the same with p50, p90 or p99."
        )
    if measure == "lost":
        cap = Units().read(parts["cap"], "share", what)
        if cap > 1:
            raise InputError(f"{what} needs a share of at most 1, or a percentage such as 5%.")
    else:
        cap = Units(problem.time_unit).read(parts["cap"], "time", what)
    if cap < 0:
        raise InputError(f"{what} needs a cap of 0 or more.")
    return Goal(_classes_named(problem, parts["classes"].strip()), measure, float(cap))


def _shared_start(texts: list[str]) -> str:
    columns = takewhile(lambda letters: len(set(letters)) == 1, zip(*texts, strict=False))
    return "".join(letters[0] for letters in columns)


def _classes_named(problem: Problem, pattern: str) -> tuple[int, ...]:
    if pattern in problem.names:
        return (problem.names.index(pattern),)
    wanted = re.sub(r"([?[])", r"[\1]", pattern.casefold())
    if found := tuple(i for i, name in enumerate(problem.names) if fnmatchcase(name.casefold(), wanted)):
        return found
    raise InputError(f"No class is named {quoted(pattern)}. A * stands for any text.")
