"""A row for each class and a column for each edge, whose entries count items."""

from engine.errors import InputError, quoted
from engine.formats.cell_marks import is_mark
from engine.formats.draft import Draft, at
from engine.formats.frame.parts import Frame
from engine.formats.readings import matrix
from engine.formats.readings.common import MARGINS, Fit
from engine.formats.readings.grid import Grid, item_count
from engine.formats.readings.margins import add_classes, row_numbers
from engine.inputs.limits import MAX_EDGE_SIZE

NAME = "incidence matrix"
MEANING = "a row for each class, and a column for each edge"
roles = matrix.roles


def fit(frame: Frame, grid: Grid | None) -> Fit:
    if grid is None or not grid.margin_rows.keys().isdisjoint(MARGINS):
        return Fit.NO
    if grid.names_edges and (grid.row_labels or grid.sizes):
        return Fit.SURE
    if not all(map(_is_count, grid.values)) or len(grid.sums) < grid.width:
        return Fit.NO
    if grid.names_columns and all(map(is_mark, grid.values)):
        return Fit.FAIR if grid.sizes == {2} else Fit.POOR  # TRUE is a mark before it is a count.
    if max(grid.sums.values()) > MAX_EDGE_SIZE:
        return Fit.NO if frame.header or not grid.sizes else Fit.FAIR
    if grid.is_simple or (grid.alike_labels and grid.names_columns):
        return Fit.POOR
    if grid.may_be_indexed_edges and grid.sizes != {2}:
        return Fit.FAIR if grid.sizes else Fit.POOR
    if grid.row_labels and grid.column_labels and not grid.same_labels:
        # Under default headings, a symmetric or zero-diagonal square is more likely an adjacency matrix.
        hollow = grid.is_square and not grid.has_diagonal
        plain = (
            grid.names_columns or not grid.is_square or (grid.sizes and not grid.is_symmetric and not hollow)
        )
        return Fit.GOOD if plain or grid.sizes == {2} else Fit.POOR
    if not grid.sizes:
        return Fit.POOR
    if not grid.is_square or (grid.sizes == {2} and grid.has_diagonal and not grid.is_symmetric):
        return Fit.GOOD
    if (grid.sizes == {2}) != (grid.is_symmetric or not grid.has_diagonal):
        return Fit.POOR
    # Here the numbers alone can't tell it from an adjacency matrix.
    return Fit.FAIR if grid.column_labels else Fit.GOOD


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    grid = matrix.checked(grid, frame, "an incidence matrix", absent=MARGINS)
    names = grid.row_labels or matrix.numbered(len(grid.entries))
    add_classes(draft, frame, grid, names, [])
    edges: list[list[str]] = [[] for _ in range(grid.width)]
    signed = set()
    for line, name, row in zip(grid.lines, names, grid.entries, strict=True):
        for j, cell in row.items():
            if not is_mark(cell) and not _is_count(cell):
                raise InputError(
                    f"Line {line}: an incidence matrix counts items, from 0 to {MAX_EDGE_SIZE}, "
                    f"so it can't hold {quoted(cell)}."
                )
            count = 1 if is_mark(cell) else int(item_count(cell))
            if count < 0:
                signed.add(j)
            # An arc leaves the class whose count is negative.
            place = 0 if count < 0 else len(edges[j])
            edges[j][place:place] = [name] * abs(count)
    draft.directed = bool(signed)
    rewards = grid.margin_rows.get("reward")
    number = row_numbers(frame, grid, "reward") if rewards else None
    for j, (column, edge) in enumerate(zip(grid.columns, edges, strict=True)):
        with at(f"Column {j + 1} of the matrix"):
            reward = (number(rewards.cell(column)) or "0") if rewards and number else None
            draft.add_edge(edge, reward, both_ways=j not in signed)


def _is_count(cell: str) -> bool:
    count = item_count(cell)
    return count.denominator == 1 and 1 <= abs(count) <= MAX_EDGE_SIZE
