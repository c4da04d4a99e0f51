"""Cells from a spreadsheet, pasted into the list of rates, rewards or patience."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from io import StringIO
from typing import Any

from dashboard.editing.edits import class_index, edge_index, units_of, with_problem
from dashboard.editing.typed import read_quantity
from engine.errors import InputError, quoted
from engine.formats.decoding import check_length
from engine.formats.draft import at, counted, loose
from engine.formats.impatience import is_for_ever
from engine.formats.vocabulary import heading, measure
from engine.inputs.limits import MAX_EDGES
from engine.inputs.quantities import Kind, Units
from engine.problem import Problem
from engine.scenario import Scenario, confirm_rates

# For each column of the lists: the problem's field, and its kind of quantity.
_COLUMNS: dict[str, tuple[str, Kind]] = {
    "penalty": ("penalties", "reward"),
    "patience": ("patience", "time"),
    "reward": ("rewards", "reward"),
    "rate": ("rates", "rate"),
}
_NUMERIC = re.compile(r"(?:[A-Z]{0,2}[^\w\s])?\W*\d")

_Rows = list[tuple[int, list[str]]]


def paste(scenario: Scenario, text: str, column: str, names: Sequence[str]) -> tuple[Scenario, str]:
    """The filled scenario, and a sentence on what was done. `names` is the class or the edge pasted into.

    Rows fill the list from there down, or from its top with no `names`, unless they name their own places.
    """
    problem, by_edge = scenario.problem, column == "reward"
    noun, size = ("edge", problem.m) if by_edge else ("class", problem.n)
    start = 0 if not names else edge_index(problem, names) if by_edge else class_index(problem, names[0])
    rows, across = _rows(text), ["patience", "penalty"] if column == "patience" else [column]
    places = _Places(problem, by_edge)
    header = rows.pop(0)[1] if _has_header(rows, size - start, places) else []
    keys, columns = _layout(header, rows, across, places, start)
    if not keys and len(rows) > size - start:
        raise InputError(
            f"You pasted {counted(len(rows), 'row')}, but from there down the list has {size - start:,}. "
            "Paste higher up, or copy the names too."
        )
    units, blank = units_of(problem), [None] * size
    values = {what: list(getattr(problem, _COLUMNS[what][0]) or blank) for what in columns}
    filled: dict[str, set[int]] = {what: set() for what in columns}
    for k, (line, cells) in enumerate(rows):
        with at(f"Nothing was pasted. Row {line}"):
            i = places.find(cells[:keys]) if keys and any(cells) else start + k
            for what, j in columns.items():
                if cells[j]:
                    name = problem.edge_name(i) if by_edge else problem.names[i]
                    whose = f"The {what} of {noun} {quoted(name)}"
                    if i in filled[what]:
                        raise InputError(f"{whose} is given twice.")
                    cell = _with_unit(cells[j], what, header[j] if header else "")
                    values[what][i] = _read(cell, what, units, whose, values[what][i])
                    filled[what].add(i)
    fields: dict[str, Any] = {_COLUMNS[what][0]: values[what] for what in columns}
    edited = with_problem(scenario, replace(problem, **fields), units)
    done = " and ".join(f"the {what} of {counted(len(filled[what]), noun)}" for what in columns)
    told = [f"Pasted {done}{', by name' * bool(keys)}."]
    if header:
        told.append(f"Read {quoted(', '.join(filter(None, header)), 100)} as a header.")
    if unused := [name for j, name in enumerate(header) if j >= keys and j not in columns.values()]:
        told.append(f"Left out {counted(len(unused), 'column')}, such as {quoted(unused[0])}.")
    if any(len(each) < len(rows) for each in filled.values()):
        told.append("Empty cells changed nothing.")
    return confirm_rates(edited, (problem.names[i] for i in filled.get("rate", ()))), " ".join(told)


class _Places:
    """Finds a class by its name, and an edge by its name or by a cell for each of its classes."""

    def __init__(self, problem: Problem, by_edge: bool) -> None:
        self.by_edge, self.names = by_edge, problem.names
        self._classes = _spellings({name: i for i, name in enumerate(problem.names)})
        self._edges = {edge: e for e, edge in enumerate(problem.edges)} if by_edge else {}
        labels = (problem.edge_name, problem.edge_label)
        self._labels = _spellings({label(e): e for e in self._edges.values() for label in labels})

    def get(self, cells: Sequence[str]) -> int | None:
        names = [cell for cell in cells if cell]
        members = [self._classes.get(name, self._classes.get(loose(name), -1)) for name in names]
        if not self.by_edge:
            return members[0] if len(members) == 1 and members[0] >= 0 else None
        label = " + ".join(names)
        by_label = self._labels.get(label, self._labels.get(loose(label).replace("-", "–")))
        return self._edges.get(tuple(sorted(members)), by_label)

    def find(self, cells: Sequence[str]) -> int:
        if (place := self.get(cells)) is None:
            noun = "edge" if self.by_edge else "class"
            raise InputError(f"There is no {noun} {quoted(' + '.join(filter(None, cells)))}.")
        return place


def _spellings(places: Mapping[str, int]) -> dict[str, int]:
    """Each name as it is, and loosely spelt unless that could be another's too."""
    found: dict[str, set[int]] = {}
    for name, place in places.items():
        found.setdefault(loose(name), set()).add(place)
    return {name: min(each) for name, each in found.items() if len(each) == 1} | dict(places)


def _rows(text: str) -> _Rows:
    """Numbered, and all of one width. Empty rows count, except at the end, so the rest keep their places."""
    check_length(len(text))
    try:
        rows = [
            [cell.strip() for cell in row] for row in csv.reader(StringIO(text.rstrip(), ""), "excel-tab")
        ]
    except csv.Error:
        raise InputError("That is not a block of cells from a spreadsheet.") from None
    width = max(map(len, rows), default=0)
    if len(rows) > MAX_EDGES + 1 or width > 50:
        raise InputError(f"That is more than any list holds: {len(rows):,} by {width:,} cells.")
    if not any(map(any, rows)):
        raise InputError("The pasted cells are empty.")
    return [(line, row + [""] * (width - len(row))) for line, row in enumerate(rows, 1)]


def _is_value(cell: str) -> bool:
    return bool(_NUMERIC.match(cell)) or is_for_ever(cell)


def _has_header(rows: _Rows, room: int, places: _Places) -> bool:
    """A bad first cell must not pass for a header, or every other would land a row too high."""
    first = rows[0][1]
    if len(rows) < 2 or not any(first) or any(map(_is_value, first)):
        return False
    if any(map(measure, first)):
        return True
    is_named = len(first) > 1 and not _is_value(rows[1][1][0])
    return places.get(first[:-1]) is None if is_named else len(rows) == room + 1


def _layout(
    header: list[str], rows: _Rows, across: list[str], places: _Places, start: int
) -> tuple[int, dict[str, int]]:
    """How many columns hold names, and which holds each kind of number."""
    width, firsts = len(rows[0][1]), [cells[0] for _, cells in rows if any(cells)]
    headed: dict[str, int] = {}
    for j, title in enumerate(header):
        if (what := measure(title)) and headed.setdefault(what, j) != j:
            raise InputError(f"Two columns are headed as the {what}. Copy only one.")
    if misplaced := [what for what in headed if (what == "reward") != places.by_edge]:
        raise InputError(f"The column {quoted(header[headed[misplaced[0]]])} belongs in another list.")
    if headed:
        later = (cells[j] for _, cells in rows for j in range(1, width) if not _is_value(cells[j]))
        if 0 in headed.values() and any(places.get([cell]) is not None for cell in later):
            raise InputError("Put the names in the first column, before their numbers.")
        return min(*headed.values(), width if places.by_edge else 1), headed
    if places.by_edge:
        return width - 1, {"reward": width - 1}
    # Classes are often named 1, 2, 3. Those are names if they are the list's own, or if no column is left.
    is_named = any(cell and not _is_value(cell) for cell in firsts) or (
        all(places.get([cell]) is not None for cell in firsts)
        and (
            width > len(across) or (len(firsts) > 1 and tuple(firsts) == places.names[start:][: len(firsts)])
        )
    )
    keys = int(width > 1 and is_named)
    if width - keys > len(across):
        raise InputError(
            f"You pasted {width - keys} columns of numbers, but there is room for {len(across)}. "
            "Copy fewer, or with a header such as class, rate, patience, penalty."
        )
    return keys, dict(zip(across, range(keys, width), strict=False))


def _with_unit(cell: str, what: str, title: str) -> str:
    """A bare number is in its header's unit."""
    unit = heading(title).unit
    if not unit or what not in ("rate", "patience") or not cell[-1].isdigit():
        return cell
    if re.search(r"(per|/|\()\s*\d+\s*[^\W\d]", title):
        raise InputError(f"The unit in {quoted(title)} is not a plain one, such as “per hour” or “min”.")
    return f"{cell}/{unit}" if what == "rate" else f"{cell} {unit}"


def _read(cell: str, what: str, units: Units, whose: str, current: Fraction | None) -> Fraction | None:
    if what == "patience" and is_for_ever(cell):
        return None
    value = read_quantity(cell, _COLUMNS[what][1], units, whose, current)
    if value <= 0 and what in ("rate", "patience"):
        raise InputError(f"{whose} must be above 0, not {quoted(cell)}.")
    return value
