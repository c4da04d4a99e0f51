"""The two sides of a market, one along the rows and one along the columns. A cell is a mark or a reward."""

from engine.errors import quoted
from engine.formats.cell_marks import is_mark
from engine.formats.cell_numbers import CellNumbers, is_number, whole
from engine.formats.draft import Draft, at, counted
from engine.formats.frame.parts import Frame
from engine.formats.readings import matrix
from engine.formats.readings.common import Fit
from engine.formats.readings.grid import Grid, item_count
from engine.formats.readings.margins import add_classes

NAME = "compatibility table"
MEANING = "rows and columns are different classes, and a cell pairs them"
roles = matrix.roles


def fit(frame: Frame, grid: Grid | None) -> Fit:
    if grid is None or "reward" in grid.margin_rows:
        return Fit.NO
    if not grid.row_labels or not grid.column_labels:
        return Fit.POOR
    if grid.same_labels:
        # Blood types head both the donors' rows and the patients' columns.
        return Fit.FAIR if grid.names_columns and grid.has_diagonal and not grid.is_symmetric else Fit.POOR
    if all(map(str.isdigit, grid.row_labels)) and not grid.names_columns:
        return Fit.POOR if grid.is_square or not all(item_count(c) == 1 for c in grid.values) else Fit.FAIR
    # An incidence matrix, which has unrelated labels too, comes first where it fits.
    return Fit.LIKELY if grid.names_columns and not grid.shared else Fit.FAIR


def is_bare(frame: Frame) -> bool:
    """Whether the table is a rectangle of numbers and no more, as a biadjacency matrix is saved."""
    if frame.kind or frame.header or len({len(row.cells) for row in frame.rows}) != 1:
        return False
    return all(is_number(cell) for row in frame.rows[:20] for cell in row.cells[:20])


def makes_odd_graph(frame: Frame, grid: Grid | None, kind: str) -> bool:
    """Whether bare numbers, read as `kind`, are unlike the tables that people write of that kind."""
    if kind == "edges":
        pairs = [tuple(map(whole, row.cells[frame.index : frame.index + 2])) for row in frame.rows]
        return len(set(pairs)) < len(pairs) or any("." in name for pair in pairs for name in pair)
    return grid is not None and not (grid.is_symmetric if kind == "adjacency" else grid.sizes == {2})


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    grid = matrix.checked(grid, frame, "a compatibility table", absent=["reward"])
    rows = grid.row_labels or matrix.numbered(len(grid.entries), "row ")
    columns = grid.column_labels or matrix.numbered(grid.width, "column ")
    if both := set(rows).intersection(columns) - {""}:
        name = next(name for name in rows if name in both)
        frame.note(
            f"Kept rows and columns apart where they share a label ({counted(len(both), 'label')}): "
            f"{quoted(name)} became {quoted(f'{name} (row)')} and {quoted(f'{name} (column)')}."
        )
        rows = [f"{name} (row)" if name in both else name for name in rows]
        columns = [f"{name} (column)" if name in both else name for name in columns]
    add_classes(draft, frame, grid, rows, columns)
    only_marks = all(is_mark(cell) or item_count(cell) == 1 for cell in grid.values)
    number = CellNumbers(frame, grid.values)
    for line, name, row in zip(grid.lines, rows, grid.entries, strict=True):
        with at(f"Line {line}"):
            for j, cell in row.items():
                reward = None if only_marks or is_mark(cell) else number(cell)
                draft.add_edge([name, columns[j]], reward, both_ways=True)
