"""Tells a matrix from a list of edges, and finds its numbers and labels."""

import re
from dataclasses import dataclass

from engine.cancel import checkpoint
from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.cell_numbers import MISSING, is_number
from engine.formats.rate_table import CLASS_WORDS
from engine.formats.rows import Row, Table
from engine.limits import MAX_EDGE_SIZE, MAX_EDGES

_ZERO = re.compile(r"[-+]?0*+[.,]?0*+([eE][-+]?\d+)?")
_TRUTH = {"TRUE": "1", "True": "1", "true": "1", "FALSE": "0", "False": "0", "false": "0"}


@dataclass
class Grid:
    """`entries` holds, row by row, the cells that are not zero, by column."""

    lines: list[int]
    entries: list[dict[int, str]]
    width: int
    row_labels: list[str] | None = None
    column_labels: list[str] | None = None

    @property
    def is_square(self) -> bool:
        return len(self.entries) == self.width

    @property
    def is_symmetric(self) -> bool:
        rows = self.entries
        return self.is_square and all(
            rows[j].get(i) == x for i, row in enumerate(rows) for j, x in row.items()
        )

    @property
    def has_diagonal(self) -> bool:
        return any(i in row for i, row in enumerate(self.entries))


def find_grid(table: Table, declared: bool) -> Grid | None:
    """The matrix, or None if the table is rather a list of edges. `declared` means a comment says matrix."""
    top, *rest = rows = table.rows
    width = max(len(row.cells) for row in rows)
    starts = [row.cells[0] for row in rest]
    if declared and not rest:
        return _grid(rows, 0, width)
    if rest and _labels_both(top, rest, starts, declared):
        # R, and any file separated by spaces, has no cell in the corner.
        labels = top.cells if len(top.cells) < width else top.cells[1:]
        return _grid(rest, 1, len(labels), labels)
    if not all(map(_is_entry, {cell for row in rest[:3] for cell in row.cells[1:]})):
        return None
    if len(rest) == len(top.cells) == width and _is_header(top) and all(map(_is_entry, starts)):
        grid = _grid(rest, 0, width, top.cells)
        if declared or width > 3 or not grid.has_diagonal:
            return grid
    if not all(map(_is_entry, top.cells[1:])):
        return None
    if 2 * sum(map(_is_entry, [top.cells[0], *starts])) <= len(rows):
        distinct = len({top.cells[0], *starts}) == len(rows)
        return _grid(rows, 1, width - 1) if distinct and (declared or width > 3) else None
    return _grid(rows, 0, width) if declared or width > 3 or _narrow_matrix(rows, width) else None


def _labels_both(top: Row, rest: list[Row], starts: list[str], declared: bool) -> bool:
    """Whether the first row and the first column are labels."""
    if any(is_number(cell) and not cell.isdigit() for cell in {*top.cells, *starts}):
        return False
    if not top.cells[0]:
        return not all(map(_is_entry, starts)) or len(set(top.cells)) == len(top.cells)
    if not all(_is_entry(cell) for row in rest[:3] for cell in row.cells[1:]):
        return False
    if len(set(starts)) < len(starts):
        return False
    if len(top.cells) == len(rest[0].cells) - 1 and sorted(top.cells) == sorted(starts):
        return not all(map(is_number, starts)) or len(starts) > 2
    if is_number(top.cells[0]):
        return False
    if sorted(top.cells[1:]) == sorted(starts) and len(starts) > 1:
        return True
    if any(map(is_number, top.cells[1:])) and word(top.cells[0]) not in CLASS_WORDS:
        return False
    named = word(top.cells[0]) in CLASS_WORDS or not any(map(is_number, starts))
    return declared or (named and len(rest[0].cells) > 2)


def _is_header(row: Row) -> bool:
    counting = [[str(i + start) for i in range(len(row.cells))] for start in (0, 1)]
    return not any(map(_is_entry, row.cells)) or (len(row.cells) > 2 and row.cells in counting)


def _is_entry(cell: str) -> bool:
    return cell in MISSING or cell in _TRUTH or is_number(cell)


def _narrow_matrix(rows: list[Row], width: int) -> bool:
    """Two or three columns of numbers are a list of edges, unless that reading makes little sense."""
    if len(rows) < 2 or any(len(row.cells) != width for row in rows):
        return False
    if len(rows) > 2 and all(re.fullmatch(r"[01]([.,]0*(e\+00)?)?", c) for row in rows for c in row.cells):
        return True
    if len(rows) != width:
        return False
    grid = _grid(rows, 0, width)
    if not grid.has_diagonal:
        return True
    pairs = [frozenset(row.cells[:2]) for row in rows]
    if grid.is_symmetric and width == 3 and (len(set(pairs)) < 3 or min(map(len, pairs)) == 1):
        raise ambiguous(grid, "an edge list", "an adjacency matrix")
    return False


def ambiguous(grid: Grid, one: str, other: str) -> InputError:
    cures = " or ".join(f"“# {kind.split(' ', 1)[1]}”" for kind in (one, other))
    return InputError(
        f"Line {grid.lines[0]} is ambiguous: it could start {one} or {other}. Add a first line {cures}."
    )


def _grid(rows: list[Row], margin: int, width: int, labels: list[str] | None = None) -> Grid:
    entries = []
    total = 0
    for line, cells in rows:
        checkpoint()
        values = cells[margin:]
        if len(values) > width or (len(values) < width and labels is None and not margin):
            raise InputError(
                f"Line {line} has {len(values):,} numbers where the matrix has {width:,} columns. "
                "A table of edges needs a header such as source, target, weight."
            )
        zeros = {x for x in set(values) if x in MISSING or _ZERO.fullmatch(_TRUTH.get(x, x))}
        entries.append({j: _TRUTH.get(x, x) for j, x in enumerate(values) if x not in zeros})
        total += len(entries[-1])
        if total > MAX_EDGE_SIZE * MAX_EDGES:
            raise InputError(f"Too many edges: the limit is {MAX_EDGES:,}.")
        if wrong := next((x for x in entries[-1].values() if not is_number(x)), None):
            raise InputError(f"Line {line}: the matrix holds {quoted(wrong)}, which is not a number.")
    row_labels = [row.cells[0] for row in rows] if margin else None
    return Grid([row.line for row in rows], entries, width, row_labels, labels)
