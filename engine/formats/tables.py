"""Decides what a table holds: edges, rates or a matrix."""

import re
from dataclasses import replace

from engine.errors import InputError
from engine.formats.cell_numbers import is_number
from engine.formats.choices import SHOWN_COLUMNS, SHOWN_ROWS, Choices, Reading, Unreadable
from engine.formats.draft import Imported
from engine.formats.edge_table import TITLE_ROWS, find_edge_header, read_edges
from engine.formats.grid import find_grid
from engine.formats.matrices import ADJACENCY, INCIDENCE, read_matrix
from engine.formats.rate_table import RatesOnly, looks_like_rates, rate_header
from engine.formats.rows import Row, Table

_EDGE_LIST = "edge list"
_DASHED = re.compile(r"([^-–]+)[-–]+>?([^-–]+)")


def read_table(table: Table, choices: Choices) -> Imported:
    rows = tuple(Row(line, cells[:SHOWN_COLUMNS]) for line, cells in table.rows[:SHOWN_ROWS])
    width = max((len(row.cells) for row in rows), default=0)
    reading = Reading(choices.kind or "edges", 0, ("class",) * width, rows, ())
    try:
        imported = _read(table)
    except RatesOnly:
        raise
    except InputError as error:
        raise Unreadable(str(error), reading) from None
    kind = imported.format.split()[0].replace("edge", "edges")
    return replace(imported, reading=replace(reading, kind=kind))


def _read(table: Table) -> Imported:
    if not table.rows:
        raise InputError("The file is empty.")
    if columns := find_edge_header(table):
        return read_edges(table, columns)
    if rate_header(table) is not None:
        raise RatesOnly("This is a table of rates, with no edges. Open a graph first, then add its rates.")
    _split_dashes(table)
    table.skip(_title_rows(table.rows))
    kind = _declared_kind(table)
    if kind is None and looks_like_rates(table):
        raise RatesOnly(
            f"Line {table.rows[0].line} looks like a class and its rate, and there are no edges. "
            "If these are edges, add the header source, target."
        )
    if kind != _EDGE_LIST and (grid := find_grid(table, declared=kind is not None)):
        return read_matrix(table, grid, kind)
    return read_edges(table, None)


def _split_dashes(table: Table) -> None:
    """People also type one edge to a line as `a-b`."""
    pairs = [len(cells) == 1 and _DASHED.fullmatch(cells[0]) for _, cells in table.rows]
    if all(pairs):
        rows = zip(table.rows, pairs, strict=True)
        table.rows = [Row(row.line, [name.strip() for name in pair.groups()]) for row, pair in rows if pair]


def _title_rows(rows: list[Row]) -> int:
    """How many rows at the top are text that fits neither the table below nor its header."""
    widths = sorted(len(row.cells) for row in rows[-5:])
    width = widths[len(widths) // 2]
    for count, row in enumerate(rows[:TITLE_ROWS]):
        filled = [cell for cell in row.cells if cell]
        lone = len(filled) == 1 and len(row.cells) != 2 and width > 1
        is_edge = len(filled) == 2 or (len(filled) == 3 and is_number(filled[2]))
        misfit = len(row.cells) > width or len(row.cells) < width - 1
        prose = sum(map(is_number, filled[:100])) < len(filled[:100]) / 2
        below = rows[count + 1 : count + 2]
        if not below or not (lone or (misfit and prose and row.cells[0] and not (is_edge and width <= 3))):
            return count
        if not lone and any(other.cells[0] in row.cells for other in rows[count + 1 : count + TITLE_ROWS]):
            return count  # It shares a name with the rows below, so it is data or a header.
    return 0


def _declared_kind(table: Table) -> str | None:
    top = table.rows[0].line
    said = " ".join(" ".join(row.cells[:50]) for row in table.comments[:100] if row.line < top).lower()
    kinds = [kind for kind in (ADJACENCY, INCIDENCE, _EDGE_LIST) if kind in said]
    return kinds[0] if len(kinds) == 1 else None
