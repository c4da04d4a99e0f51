"""Classes with the rates, patience and penalties that stand beside them in a table."""

from collections.abc import Callable, Sequence

from engine.errors import InputError, quoted
from engine.formats.cell_numbers import CellNumbers
from engine.formats.draft import Draft, at
from engine.formats.frame.parts import Frame
from engine.formats.readings.common import MARGINS, columns_of
from engine.formats.readings.grid import Grid
from engine.formats.rows import Row
from engine.formats.vocabulary import unit_in

# For each class, the line and the text of its rate, patience and penalty.
Margins = dict[str, dict[str, tuple[int, str | None]]]


def _add_margin(margins: Margins, name: str, what: str, line: int, value: str | None) -> None:
    if value is not None and margins.setdefault(name, {}).setdefault(what, (line, value))[1] != value:
        raise InputError(f"Line {line} gives the class {quoted(name)} a second, different {what}.")


def margins_beside(frame: Frame, roles: Sequence[str], name_in: Callable[[Row, int], str]) -> Margins:
    """A column of rates, patience or penalties belongs to the nearest column of classes on its left."""
    margins: Margins = {}
    classes = columns_of(roles, "class", "side", "product")
    for j in columns_of(roles, *MARGINS):
        if not classes:
            raise InputError(f"The column {frame.title(j)} needs a column of classes, to say whose it is.")
        owner = max((k for k in classes if k < j), default=classes[0])
        number = frame.numbers(j, roles[j])
        for row in frame.rows:
            with at(f"Line {row.line}"):
                value = number(row.cell(j))
            if name := name_in(row, owner):
                _add_margin(margins, name, roles[j], row.line, value)
    return margins


def add_class(draft: Draft, name: str, line: int, margins: Margins) -> None:
    given = margins.get(name, {})
    rate_line, rate = given.get("rate", (line, None))
    with at(f"Line {rate_line}"):
        draft.add_class(name, rate)
    for what, argument in (("patience", "patience"), ("penalty", "cost")):
        if what in given:
            with at(f"Line {given[what][0]}"):
                draft.add_impatience(name, **{argument: given[what][1]})


def row_numbers(frame: Frame, grid: Grid, what: str) -> CellNumbers:
    """The reader of a margin's row, whose label may name its unit."""
    row = grid.margin_rows[what]
    label = next(filter(None, reversed(row.cells[: grid.columns[0]])), "")
    if (unit := unit_in(label, what)) is None:
        frame.note(f"The unit of the row {quoted(label)} is not known, so nothing was converted.", True)
    return CellNumbers(frame, [row.cell(j) for j in grid.columns], what, unit or "")


def add_classes(draft: Draft, frame: Frame, grid: Grid, rows: list[str], columns: list[str]) -> None:
    """The classes of the `rows`, then any others of the `columns`, with the values in their margins."""
    margins: Margins = {}
    header = frame.header.line if frame.header else grid.lines[0]
    given = [
        (what, rows, grid.lines, cells, frame.numbers(j, what, cells))
        for what, (j, cells) in grid.margin_columns.items()
    ]
    for what, row in grid.margin_rows.items():
        if what != "reward":
            cells = [row.cell(j) for j in grid.columns]
            given.append((what, columns, [row.line] * grid.width, cells, row_numbers(frame, grid, what)))
    for what, names, lines, cells, number in given:
        for name, line, cell in zip(names, lines, cells, strict=True):
            with at(f"Line {line}"):
                value = number(cell)
            _add_margin(margins, name, what, line, value)
    known = set(rows)
    others = [(name, header) for name in columns if name not in known]
    for name, line in [*zip(rows, grid.lines, strict=True), *others]:
        if not name:
            raise InputError(f"Line {line}: a class has no label.")
        add_class(draft, name, line, margins)
