"""Checks on the arguments of the analysis."""

from collections.abc import Sequence
from fractions import Fraction

from engine.errors import InputError
from engine.numbers import Number, exact
from engine.problem import Vector


def check_index(index: int, count: int, what: str) -> None:
    if not 0 <= index < count:
        raise InputError(f"There is no {what} with index {index}: the problem has {count}.")


def exact_vector(values: Sequence[Number], count: int, what: str) -> Vector:
    """Fractions pass as they are: they may be results, which can be longer than anything typed."""
    if len(values) != count:
        raise InputError(f"Expected {count} {what}, not {len(values)}.")
    return tuple(
        value if isinstance(value, Fraction) else exact(value, f"Each of the {what}") for value in values
    )
