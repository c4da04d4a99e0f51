"""How files name and spell a class's patience and penalty."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from fractions import Fraction

from engine.errors import quoted
from engine.inputs.patience import read_patience, read_penalties
from engine.problem import Problem

_FOR_EVER = frozenset(("never", "forever", "for ever", "∞", "inf", "+inf", "infinity", "infinite"))


def is_for_ever(value: object) -> bool:
    return str(value).strip().casefold() in _FOR_EVER


def mean_patience(name: str, value: object) -> Fraction | None:
    """None for a class that waits for ever, whether its value says so or is left out."""
    return None if value is None or is_for_ever(value) else read_patience([name], [value])[0]


def penalty(name: str, value: object) -> Fraction:
    return Fraction(0) if value is None else (*read_penalties([name], [value]), Fraction(0))[0]


def impatience(problem: Problem, i: int) -> dict[str, Fraction]:
    """The patience, penalty and spread of class `i`, where it has them, by their names in files."""
    columns = {"patience": problem.patience, "penalty": problem.penalties}
    found = {name: value for name, values in columns.items() if values and (value := values[i])}
    if problem.spreads and problem.spreads[i] != 1:
        found["patience_spread"] = problem.spreads[i]
    return found


def near_misses(words: Iterable[str]) -> Iterator[str]:
    """Notes on unread attributes that seem to be about giving up."""
    for name in words:
        if any(stem in name for stem in ("patience", "penalt", "abandon")) or get_close_matches(
            name, ("patience", "penalty"), 1, 0.85
        ):
            cure = "Name a mean wait “patience”, and a cost “penalty”"
            yield f"The attribute {quoted(name)} was ignored. {cure}."
