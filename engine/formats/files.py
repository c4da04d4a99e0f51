"""Scenarios on disk, the built-in examples included."""

import warnings
from difflib import get_close_matches
from os import PathLike, fsdecode
from pathlib import Path

from engine.errors import InputError, quoted
from engine.formats.choices import ColumnRoles
from engine.formats.draft import Imported
from engine.formats.reading import read
from engine.inputs.checks import check_path, check_type
from engine.inputs.limits import MAX_BYTES
from engine.inputs.resources import ASSETS
from engine.scenario import Scenario

FileName = str | PathLike[str]


def load(
    source: FileName,
    rates: FileName | None = None,
    *,
    as_: str | None = None,
    two_way: bool = False,
    columns: ColumnRoles | None = None,
) -> Scenario:
    """Open a file or a built-in example.

    Args:
        source: The path of a file in any supported format, or an example's name.
        rates: The path of a table of rates, to put on the graph.
        as_: How to read a table: "edges", "adjacency", "adjacency-list", "incidence" or "compatibility".
            By default its content decides, with a warning if another reading fits about as well.
        two_way: Whether to keep only the pairs that the file lists in both directions.
        columns: Roles and units by header, in either table, such as `{"calls": "rate per hour"}`. A number
            from 1 stands for a column of the first table. A column of numbers with no role gives a warning.

    Returns:
        The `Scenario`.

    >>> load("diamond-injective").problem.m
    5
    """
    imported = read_file(source, rates, as_=as_, two_way=two_way, columns=columns)
    if imported.doubts:
        warnings.warn(" ".join(imported.doubts), stacklevel=2)
    return imported.scenario


def read_file(
    source: FileName,
    rates: FileName | None = None,
    *,
    as_: str | None = None,
    two_way: bool = False,
    columns: ColumnRoles | None = None,
) -> Imported:
    """What `load` opens, with the format's name and the notes on what was merged or assumed."""
    check_type(source, str | bytes | PathLike, "The source", "a file's path or an example's name")
    if rates is not None:
        check_path(rates, "The table of rates")
    examples = {path.stem: path for path in (ASSETS / "examples").glob("*.json")}
    name = fsdecode(source)
    if name in examples and not Path(name).is_file():
        source = examples[name]
    hints = [f" Did you mean {hint}?" for hint in get_close_matches(name[:100], examples, 1)]
    hint = hints[0] if hints else f" Examples: {', '.join(sorted(examples))}."
    data = _contents(source, f"There is no file or example named {quoted(name, 200)}.{hint}")
    table = None if rates is None else _contents(rates, f"There is no file named {quoted(rates, 200)}.")
    return read(data, table, as_=as_, two_way=two_way, columns=columns)


def _contents(path: FileName, if_missing: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise InputError(if_missing) from None
    except OSError as error:
        raise InputError(f"Can't read {quoted(path, 200)}: {error.strerror}.") from None
