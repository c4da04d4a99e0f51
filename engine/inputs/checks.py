"""Checks on the kind of a public function's argument. A wrong one raises `InputError`."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from os import PathLike
from typing import Any

from engine.errors import InputError, wrong
from engine.inputs.limits import MAX_EDGES


def check_type(value: object, kind: Any, what: str, expected: str) -> None:
    if not isinstance(value, kind):
        raise wrong(what, expected, value)


def check_path(value: object, what: str = "The path") -> None:
    # `open` would take a number for a file descriptor, and close it.
    check_type(value, str | bytes | PathLike, what, "a file's path")


def check_choice(value: object, choices: Sequence[str], what: str) -> None:
    if not isinstance(value, str) or value not in choices:
        raise wrong(what, " or ".join(choices), value)


def check_index(index: Any, count: int, what: str, *, from_end: bool = False) -> None:
    try:
        place = operator.index(index)
    except TypeError:
        raise wrong(f"The index of the {what}", "an int, counted from 0", index) from None
    if not -count * from_end <= place < count:
        raise InputError(f"There is no {what} with index {index}: there are {count}.")


def each(values: Any, what: str, expected: str = "a list") -> Iterator[Any]:
    """The items of any collection, in whatever order it has."""
    try:
        return iter(values)
    except TypeError:
        raise wrong(what, expected, values) from None


def in_order(values: Any, what: str, expected: str = "a list") -> Iterator[Any]:
    """The items of a list, an array or the like. Text and a dict would pass off their letters and keys."""
    if isinstance(values, str | bytes | Mapping | set | frozenset):
        raise wrong(what, expected, values)
    return each(values, what, expected)


def as_tuple(values: Any, what: str, expected: str = "a list") -> tuple[Any, ...]:
    """`in_order`, for at most a value an edge. An endless iterator is cut just past that limit."""
    if isinstance(values, tuple | list):
        return tuple(values)
    return tuple(islice(in_order(values, what, expected), MAX_EDGES + 1))
