"""Reads each class's patience, and the penalty for an item that gives up."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Number as Numeric
from typing import Any

from engine.errors import InputError, quoted
from engine.inputs.checks import as_tuple
from engine.inputs.numbers import exact, to_text
from engine.inputs.quantities import Reader


def read_patience(names: Sequence[str], given: Any, read: Reader = exact) -> tuple[Fraction | None, ...]:
    """A mean or None for each class, or nothing at all if every class waits for ever."""
    means: list[Fraction | None] = []
    for name, value in by_class(names, given, "patience"):
        what = f"The patience of class {quoted(name)}"
        mean = None if value is None else read(value, what)
        if mean is not None and mean <= 0:
            raise InputError(f"{what} must be above 0, not {to_text(mean)}. Leave it out to wait for ever.")
        means.append(mean)
    return tuple(means) if any(means) else ()


def read_penalties(names: Sequence[str], given: Any, read: Reader = exact) -> tuple[Fraction, ...]:
    """One for each class, or nothing at all if they are all 0."""
    penalties = tuple(
        Fraction(0) if value is None else read(value, f"The penalty of class {quoted(name)}")
        for name, value in by_class(names, given, "penalties")
    )
    return penalties if any(penalties) else ()


def by_class(names: Sequence[str], given: Any, what: str) -> list[tuple[str, Any]]:
    """`given` is one value for all, a dict by name, or a list in order."""
    if given is None:
        return []
    if isinstance(given, str | Numeric):
        return [(name, given) for name in names]
    if isinstance(given, Mapping):
        named = {str(name): value for name, value in given.items()}
        if unknown := named.keys() - set(names):
            raise InputError(f"There is no class {quoted(min(unknown))} to set the {what} of.")
        return [(name, named.get(name)) for name in names]
    values = as_tuple(given, f"The {what}", "a number, a list, or a dict by class name")
    if values and len(values) != len(names):
        raise InputError(f"There are {len(values)} values of {what} for {len(names)} classes.")
    return list(zip(names, values, strict=False))
