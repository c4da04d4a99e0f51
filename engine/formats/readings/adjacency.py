"""A square with the same classes along both sides, whose entries are rewards."""

from engine.errors import InputError, quoted
from engine.formats.cell_marks import is_mark, spelled
from engine.formats.cell_numbers import CellNumbers
from engine.formats.draft import Draft, at
from engine.formats.frame.parts import Frame
from engine.formats.readings import matrix
from engine.formats.readings.common import Fit
from engine.formats.readings.grid import Grid, label_key
from engine.formats.readings.margins import add_classes

NAME = "adjacency matrix"
MEANING = "a row for each class, and each entry a reward"
roles = matrix.roles


def fit(frame: Frame, grid: Grid | None) -> Fit:
    if grid is None or "reward" in grid.margin_rows:
        return Fit.NO
    if grid.alike_labels and grid.names_columns:
        # With a label or two amiss, the refusal should say which.
        return Fit.SURE if grid.same_labels and not grid.has_diagonal else Fit.GOOD
    if not grid.is_square:
        return Fit.NO
    if grid.row_labels and grid.names_columns:
        return Fit.POOR if not grid.is_simple else Fit.GOOD if _abbreviates(grid) else Fit.FAIR
    if grid.is_simple:
        return Fit.SURE if grid.same_labels or not grid.row_labels else Fit.GOOD
    if grid.may_be_indexed_edges and grid.has_diagonal and not (grid.same_labels and grid.is_symmetric):
        return Fit.FAIR
    lopsided = grid.has_diagonal and not grid.is_symmetric
    if grid.row_labels and grid.column_labels and not grid.same_labels:
        return Fit.FAIR if grid.sizes == {2} or (grid.sizes and lopsided) else Fit.GOOD
    if lopsided and grid.sizes == {2}:
        return Fit.FAIR if grid.same_labels else Fit.POOR
    return Fit.GOOD


def _abbreviates(grid: Grid) -> bool:
    """Whether one side's labels only shorten or number those of the other."""
    pairs = zip(map(label_key, grid.row_labels or ()), map(label_key, grid.column_labels or ()), strict=True)
    return all(a.startswith(b) or b.startswith(a) or a.isdigit() or b.isdigit() for a, b in pairs)


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    grid = matrix.checked(grid, frame, "an adjacency matrix", absent=["reward"])
    if not grid.is_square:
        shape = f"{len(grid.entries):,} rows and {grid.width:,} columns"
        raise InputError(f"Line {grid.lines[0]}: an adjacency matrix is square, but this has {shape}.")
    names = grid.row_labels or grid.column_labels or matrix.numbered(grid.width)
    partners = _partners(frame, grid, names)
    add_classes(draft, frame, grid, names, partners)
    place = {name: i for i, name in enumerate(names)}
    arcs = {(i, place[partners[j]]): cell for i, row in enumerate(grid.entries) for j, cell in row.items()}
    symmetric = all(arcs.get((j, i)) == cell for (i, j), cell in arcs.items())
    # Half a matrix stands for the whole, unless the user says that directions matter.
    half = all(i <= j for i, j in arcs) or all(i >= j for i, j in arcs)
    draft.directed = not symmetric and (not half or frame.choices.two_way)
    if half and not symmetric and not draft.directed:
        frame.note("Only one half of the matrix is filled, so each entry was read as going both ways.")
    number = CellNumbers(frame, grid.values)
    for (i, j), cell in arcs.items():
        if i <= j or not symmetric:
            with at(f"Line {grid.lines[i]}"):
                reward = "1" if spelled(cell) == "true" else None if is_mark(cell) else number(cell)
                draft.add_edge([names[i], names[j]], reward, both_ways=not draft.directed)


def _partners(frame: Frame, grid: Grid, names: list[str]) -> list[str]:
    """The class of each column, which may come in another order than the rows."""
    spellings = {label_key(name): name for name in names} | {name: name for name in names}
    labels = grid.column_labels or names
    found = [spellings.get(label, spellings.get(label_key(label))) for label in labels]
    if not any(found) or (all(label.isdigit() for label in labels) and None in found):
        if grid.names_columns:
            frame.note("The columns' labels were ignored: each column is the class of the row in its place.")
        return names
    present = set(found)
    for line, name in zip(grid.lines, names, strict=True):
        if name not in present:
            raise InputError(f"Line {line}: the row {quoted(name)} has no column of its name.")
    return [name for name in found if name]
