"""The two sides of a market, one along the rows and one along the columns. A cell is a mark or a reward."""

import re

from engine.errors import quoted
from engine.formats.attributes import word
from engine.formats.cell_marks import is_mark
from engine.formats.cell_numbers import CellNumbers, is_number, whole
from engine.formats.draft import Draft, at, counted, loose
from engine.formats.frame.parts import Frame
from engine.formats.readings import matrix
from engine.formats.readings.common import Fit
from engine.formats.readings.grid import Grid, item_count
from engine.formats.readings.margins import add_classes
from engine.formats.vocabulary import says

NAME = "compatibility table"
MEANING = "rows and columns are different classes, and a cell pairs them"
roles = matrix.roles
_AXES = re.compile(r".?|rows?|col(umn)?s?|origin")


def sides(frame: Frame) -> tuple[str, str] | None:
    """What a corner such as `Donor \\ Patient` calls the two sides. `From \\ To` names none."""
    names = [name.strip() for name in re.split(r"\\+|/|╲", frame.heading(max(frame.index - 1, 0)))]
    if len(names) != 2 or word(names[0]) == word(names[1]):
        return None
    is_axis = (
        says(n, title) or _AXES.fullmatch(word(n)) for n in names for title in ("source", "target", "class")
    )
    return None if any(is_axis) else (names[0], names[1])


def is_declared(frame: Frame) -> bool:
    """A slash is too common in a heading to decide by itself."""
    names = sides(frame)
    return bool(names) and ("/" not in frame.heading(0) or all(says(name, "side") for name in names or ()))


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
    named = sides(frame)
    key = loose if named else str
    shared = {*map(key, columns)} - {""}
    if both := {name for name in rows if key(name) in shared}:
        name = next(name for name in rows if name in both)
        place = rows.index(name)
        if named:
            rows, columns = (
                [label and f"{side} {label}" for label in labels]
                for side, labels in zip(named, (rows, columns), strict=True)
            )
            twin = f"{named[1]} {name}"
        else:
            rows = [f"{label} (row)" if label in both else label for label in rows]
            columns = [f"{label} (column)" if label in both else label for label in columns]
            twin = f"{name} (column)"
        frame.note(
            f"Kept rows and columns apart where they share a label ({counted(len(both), 'label')}): "
            f"{quoted(name)} became {quoted(rows[place])} and {quoted(twin)}."
        )
    add_classes(draft, frame, grid, rows, columns)
    only_marks = all(is_mark(cell) or item_count(cell) == 1 for cell in grid.values)
    number = CellNumbers(frame, grid.values)
    for line, name, row in zip(grid.lines, rows, grid.entries, strict=True):
        with at(f"Line {line}"):
            for j, cell in row.items():
                reward = None if only_marks or is_mark(cell) else number(cell)
                draft.add_edge([name, columns[j]], reward, both_ways=True)
