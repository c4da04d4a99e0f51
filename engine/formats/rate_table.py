"""A table of classes with their arrival rates, and perhaps their patience and penalties."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from engine.errors import InputError, quoted
from engine.formats.attributes import RATE_WORDS, word
from engine.formats.cell_numbers import MISSING, CellNumbers, is_number, whole
from engine.formats.draft import Imported, at, counted, loose
from engine.formats.impatience import PATIENCE_WORDS, PENALTY_WORDS, mean_patience, near_misses, penalty
from engine.formats.positions import complete
from engine.formats.rows import TITLE_ROWS, Row, Table, is_total
from engine.inputs.numbers import exact
from engine.problem import Problem, check_size
from engine.scenario import Scenario, confirm_rates

CLASS_WORDS = ("class", "classes", "node", "nodes", "id", "name", "label", "vertex", "type")
_WORDS = {"rate": RATE_WORDS, "patience": PATIENCE_WORDS, "penalty": PENALTY_WORDS}
MEANINGS = {name: what for what, words in _WORDS.items() for name in words}


class _Entry(NamedTuple):
    line: int
    name: str
    what: str
    value: Fraction | None


class RatesOnly(InputError):
    """The file is a table of rates with no edges: `apply_rates` can put it on an existing graph."""


def rate_header(table: Table) -> int | None:
    """The place of the row that names a column of rates, patience or penalties."""
    places = range(min(TITLE_ROWS, len(table.rows)))
    return next((i for i in reversed(places) if _heads_rates(table.rows[i], table.rows[i + 1 : i + 2])), None)


def looks_like_rates(table: Table) -> bool:
    """Whether rows with no header are each a different name and a number that is no name."""
    rows = table.rows
    if any(len(row.cells) != 2 or not is_number(row.cells[1]) for row in rows):
        return False
    if all(whole(cell) != cell for row in rows for cell in row.cells):
        return False  # NumPy writes even the names of an edge list as floats.
    names = {row.cells[0] for row in rows}
    if len(names) < len(rows) or any(not row.cells[1].isdigit() for row in rows if row.cells[1] in names):
        return False
    return not any(map(is_number, names)) or not all(row.cells[1].isdigit() for row in rows)


def apply_rate_table(scenario: Scenario, table: Table) -> Imported:
    """The `scenario` with the rates, patience and penalties of the `table`, which is used up."""
    old = scenario.problem
    if len(rows := table.rows) > 2 and rows[-1].cells[0] not in old.names and is_total(rows[-1], rows[:-1]):
        table.notes.append(f"Skipped line {rows.pop().line} as a total.")
    given = _match(_entries(table, old), old)
    rates = dict(zip(old.names, old.rates, strict=True)) | given["rate"]
    patience = dict(zip(old.names, old.patience, strict=False)) | given["patience"]
    penalties = dict(zip(old.names, old.penalties, strict=False)) | given["penalty"]
    by_class: dict[str, Any] = {"patience": patience, "penalties": penalties}
    for field in ("spreads", "profiles"):
        by_class[field] = dict(zip(old.names, getattr(old, field), strict=False))
    problem = replace(old, names=tuple(rates), rates=tuple(rates.values()), **by_class)
    notes = (*table.notes, *_notes(old, given))
    positions = complete(problem, dict(enumerate(scenario.positions))) if scenario.positions else None
    scenario = confirm_rates(scenario, given["rate"])
    return Imported(replace(scenario, problem=problem, positions=positions), "table of rates", notes)


def _notes(old: Problem, given: dict[str, dict[str, Any]]) -> Iterator[str]:
    if kept := [name for name in old.names if name not in given["rate"]]:
        yield f"The table has no rate for {counted(len(kept), 'class')}, such as {quoted(kept[0])}."
    if added := [name for name in given["rate"] if name not in old.names]:
        yield f"Added {counted(len(added), 'class')} with no edge, such as {quoted(added[0])}."
    if impatient := sum(map(bool, given["patience"].values())):
        yield f"Read a mean patience for {counted(impatient, 'class')}, whose items give up."
    unmentioned = [old.names[i] for i in old.impatient if old.names[i] not in given["patience"]]
    if given["patience"] and unmentioned:
        some = f"{counted(len(unmentioned), 'class')}, such as {quoted(unmentioned[0])}"
        yield f"Kept the patience of {some}. Write “never” in a cell to remove one."


def _heads_rates(row: Row, below: list[Row]) -> bool:
    if len(row.cells) < 2 or any(map(is_number, row.cells)):
        return False
    words = [word(cell) for cell in row.cells[:200]]
    columns = [i for i, name in enumerate(words) if name in MEANINGS]
    if any(words[i] not in RATE_WORDS for i in columns) and not set(words).isdisjoint(CLASS_WORDS):
        return True  # The first class may well have no patience.
    return any(is_number(other.cell(i)) or len(other.cells) <= i for i in columns for other in below)


def _entries(table: Table, problem: Problem) -> list[_Entry]:
    names, columns, width = _columns(table, problem)
    check_size(len(table.rows), 0)
    numbers = {what: CellNumbers(table, (row.cell(i) for row in table.rows)) for what, i in columns.items()}
    entries = []
    for row in table.rows:
        with at(f"Line {row.line}"):
            if len(row.cells) > width:
                raise InputError(f"There are {len(row.cells):,} values, not {width}. Is a quote missing?")
            if width == 2 and len(row.cells) == 1 and loose(row.cells[0]) not in map(loose, problem.names):
                raise InputError(f"{quoted(row.cells[0])} is not a class and its {next(iter(columns))}.")
            name = row.cell(names)
            for what, i in columns.items():
                if (cell := numbers[what](row.cell(i))) is not None:
                    entries.append(_Entry(row.line, name, what, _READERS[what](name, cell)))
    if not entries:
        raise InputError("The table holds no rate. Each row takes a class and its rate.")
    return entries


def _rate(name: str, cell: str) -> Fraction:
    return Problem.build({name: exact(cell, "The rate")}, ()).rates[0]


_READERS = {"rate": _rate, "patience": mean_patience, "penalty": penalty}


def _columns(table: Table, problem: Problem) -> tuple[int, dict[str, int], int]:
    """The column of names, those of numbers, and the table's width. Title and header leave the table."""
    known = set(map(loose, problem.names))
    place = rate_header(table)
    if place is None:
        table.rows = [Row(line, [cell for cell in cells if cell != "="]) for line, cells in table.rows]
        starts = (i for i, row in enumerate(table.rows[:TITLE_ROWS]) if _is_entry(row, known))
        table.skip(next(starts, 0))
        return 0, {"rate": 1}, 2
    table.skip(place)
    header = table.rows.pop(0)
    words = [word(cell) for cell in header.cells[:200]]
    columns: dict[str, int] = {}
    for i, name in enumerate(words):
        if (what := MEANINGS.get(name)) and columns.setdefault(what, i) != i:
            raise InputError(f"Line {header.line} has two columns of {'rates' if what == 'rate' else what}.")

    def fit(column: int) -> tuple[int, bool]:
        found = known.intersection(loose(row.cell(column)) for row in table.rows[:200])
        return len(found), words[column] in CLASS_WORDS

    others = [i for i in range(len(words)) if i not in columns.values()]
    if not others:
        raise InputError(f"Line {header.line} has no column of classes.")
    table.notes += near_misses(words, "column")
    # A column with no heading is a spreadsheet's row numbers, which may look like class names.
    return max([i for i in others if words[i]] or others, key=fit), columns, len(header.cells)


def _is_entry(row: Row, known: set[str]) -> bool:
    return loose(row.cell(0)) in known or (row.cell(1) not in MISSING and is_number(row.cell(1)))


def _match(entries: list[_Entry], problem: Problem) -> dict[str, dict[str, Any]]:
    """Each column's values, by the name that the class has in the problem."""
    spellings = Counter(map(loose, problem.names))
    by_spelling = {loose(name): name for name in problem.names if spellings[loose(name)] == 1}
    known = set(problem.names)
    given: dict[str, dict[str, Any]] = {what: {} for what in _READERS}
    unknown: dict[str, str] = {}
    for line, written, what, value in entries:
        name = (
            written
            if written in known
            else by_spelling.get(loose(written), by_spelling.get(whole(written), written))
        )
        if given[what].setdefault(name, value) != value:
            raise InputError(f"Line {line} gives the class {quoted(name)} a second, different {what}.")
        if name not in known:
            unknown.setdefault(name, f"Line {line} names {quoted(name)}, which is not in the graph")
    missing = [name for name in problem.names if name not in given["rate"]]
    for name, slip in unknown.items():
        if name not in given["rate"]:
            raise InputError(f"{slip}, and gives it no rate.")
        # With one name over and another missing, a slip is likelier than a class with no edge.
        if missing:
            raise InputError(f"{slip}, while {quoted(missing[0])} has no rate.")
    return given
