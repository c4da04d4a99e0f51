"""Checks on the arguments of the analysis."""

from collections.abc import Sequence
from fractions import Fraction

from engine.errors import InputError
from engine.inputs.checks import as_tuple
from engine.inputs.numbers import Number, exact
from engine.problem import Vector


def exact_vector(values: Sequence[Number], count: int, what: str) -> Vector:
    """Fractions pass as they are: they may be results, which can be longer than anything typed."""
    values = as_tuple(values, f"The {what}")
    if len(values) != count:
        raise InputError(f"Expected {count} {what}, not {len(values)}.")
    return tuple(
        value if isinstance(value, Fraction) else exact(value, f"Each of the {what}") for value in values
    )
