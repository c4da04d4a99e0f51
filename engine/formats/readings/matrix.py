"""From a table to a `Grid`."""

from collections.abc import Sequence

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.cell_marks import TICKS, is_entry, is_mark, is_nothing, noes_among, spelled
from engine.formats.cell_numbers import is_number, whole
from engine.formats.frame.index import counts_up, distinct, names_classes
from engine.formats.frame.parts import SAMPLE, Frame
from engine.formats.readings import common
from engine.formats.readings.common import MARGINS, columns_of
from engine.formats.readings.grid import Grid, item_count
from engine.formats.rows import Row
from engine.formats.vocabulary import EXACT, means, measure
from engine.inputs.limits import MAX_CLASSES, MAX_EDGE_SIZE, MAX_EDGES
from engine.problem import check_size
from engine.work.cancel import checkpoint


def could_be_matrix(frame: Frame) -> bool:
    """Whether most cells are entries, in a shape that a list of edges does not explain as well."""
    layout = roles(frame)
    columns = columns_of(layout, "entry")
    if not columns or (len(frame.rows) > MAX_CLASSES and frame.usual_width <= 5):
        return False
    for sampled in (columns[:1], columns[:20]):
        cells = [row.cell(j) for row in frame.rows[:20] for j in sampled]
        if 2 * sum(map(is_entry, cells)) < len(cells) + (len(sampled) == 1 and not frame.header):
            return False
    if "class" in layout:
        labelled = frame.header and (frame.width > 2 or not frame.heading(0))
        return bool(labelled or (frame.usual_width > 3 and distinct(frame.column(0))))
    if frame.usual_width > 3:
        return True
    rows = [row.cells for row in frame.rows]
    if len(rows) < 2 or (any(len(cells) != frame.width for cells in rows) and rows[0][0]):
        return False
    if len(rows) > 2 and all(is_nothing(c) or item_count(c) == 1 for cells in rows for c in cells):
        return True
    if len(rows) != frame.width:
        return False
    if all(is_nothing(row.cell(i)) for i, row in enumerate(frame.rows)):
        return True
    pairs = {frozenset(cells[:2]) for cells in rows if len(set(cells[:2])) == 2}
    mirrored = all(a.cell(j) == b.cell(i) for i, a in enumerate(frame.rows) for j, b in enumerate(frame.rows))
    return mirrored and frame.width == 3 and len(pairs) < 3


def roles(frame: Frame) -> list[str]:
    width = len(frame.header.cells) if frame.header else frame.width
    found = ["entry"] * width + ["ignored"] * (frame.width - width)
    if (label := _label_column(frame)) is not None:
        found[: label + 1] = ["ignored"] * label + ["class"]
    starts = {row.cell(label or 0): row for row in frame.rows}
    for j, heading in enumerate(frame.header.cells if frame.header else ()):
        what = found[j] == "entry" and measure(heading)
        if what in MARGINS and not _is_class(frame, heading, frame.sample(j), starts.get(heading), j):
            found[j] = str(what)
    if label is not None and not is_number(frame.rows[0].cell(label) if frame.rows else ""):
        # Remarks may follow the entries.
        for j in reversed(columns_of(found, "entry")[2:]):
            if frame.heading(j) in starts or not _holds_remarks(frame, j):
                break
            found[j] = "ignored"
    if frame.total is not None:
        found[frame.total] = "ignored"
    return frame.with_chosen(found)


def _holds_remarks(frame: Frame, column: int) -> bool:
    cells = [cell for cell in frame.sample(column) if cell]
    is_text = all(len(cell) > 3 and cell[0].isalpha() and not is_entry(cell) for cell in cells)
    return bool(frame.heading(column) and cells) and is_text


def _label_column(frame: Frame) -> int | None:
    if frame.index:
        # Labels may follow an index.
        cells = frame.sample(frame.index)
        return frame.index if not any(map(is_entry, cells)) else frame.index - 1
    starts = frame.sample(0)
    if 2 * sum(is_number(c) or is_nothing(c) or spelled(c) in ("x", "true", *TICKS) for c in starts) <= len(
        starts
    ):
        return 0
    if not frame.header or not distinct(starts):
        return None
    corner = frame.heading(0)
    # Numbers that no other column holds label the rows, if they run in order or stand beside decimals.
    apart = (
        frame.width > 2
        and not is_number(corner)
        and all(cell.isdecimal() and len(cell) < 10 for cell in starts)
    )
    if (
        apart := apart
        and {*starts}.isdisjoint(frame.sample(1))
        and not any(map(measure, frame.header.cells[:SAMPLE]))
    ):
        in_order = (
            frame.width > 3 and len(starts) > 2 and counts_up([str(int(c) - int(starts[0])) for c in starts])
        )
        apart = in_order or any(is_number(cell) and not whole(cell).isdigit() for cell in frame.sample(1))
    lone = means(corner, "class") and not means(frame.heading(1), "class") and frame.width > 3
    named = not corner or names_classes(corner) or "\\" in corner or lone or apart
    return 0 if named or {*map(whole, starts)} <= {*map(whole, frame.header.cells[1:])} else None


def _is_class(frame: Frame, label: str, cells: list[str], twin: Row | None, column: int) -> bool:
    """Whether a row or a column with a margin's name is a class, as “lambda” is among Greek letters."""
    if twin and twin.cell(column) and frame.header and frame.column(0)[0] in frame.header.cells:
        return is_nothing(twin.cell(column))
    if word(label) in EXACT[measure(label) or "rate"] and word(label) not in ("lambda", "λ"):
        return False
    cells = [cell for cell in cells if cell not in (label, "")]
    return "0" in cells or all(
        cell == "1" or is_mark(cell) or spelled(cell) in ("no", "false") for cell in cells
    )


def find_grid(frame: Frame) -> Grid:
    layout = roles(frame)
    common.check_roles(layout, "a matrix", absent=common.OF_RECORDS, single=["class", *MARGINS])
    columns = columns_of(layout, "entry")
    if not columns:
        raise InputError("A matrix needs columns of entries, and this table has none.")
    label = layout.index("class") if "class" in layout else None
    rows, margin_rows = _part_rows(frame, layout, label)
    if not rows:
        raise InputError("A matrix needs rows of entries, and this table has only margins.")
    check_size(len(rows), 0)
    row_labels = None if label is None else [row.cell(label) for row in rows]
    column_labels = [frame.heading(j) for j in columns] if frame.header else None
    names = common.class_names(frame, [*(row_labels or ()), *(column_labels or ())])
    grid = Grid(
        [row.line for row in rows],
        [],
        columns,
        row_labels and [names[cell] for cell in row_labels],
        column_labels and [names[cell] for cell in column_labels],
        margin_rows,
        {layout[j]: (j, [row.cell(j) for row in rows]) for j in columns_of(layout, *MARGINS)},
    )
    _fill(grid, frame, rows, label is not None)
    return grid


def _part_rows(frame: Frame, layout: Sequence[str], label: int | None) -> tuple[list[Row], dict[str, Row]]:
    """The rows of entries, and those of a margin."""
    if label is None or len(frame.rows) < 2:
        return frame.rows, {}
    classes = {frame.heading(j) for j in columns_of(layout, "entry")}
    rows, margins = list[Row](), dict[str, Row]()
    for row in frame.rows:
        name = row.cell(label)
        what = measure(name)
        if what == "reward" and word(name) not in EXACT[what] and (margins or row is not frame.rows[-1]):
            what = None  # "Quality" may be a team.
        if (
            what
            and name not in classes
            and what not in margins
            and not _is_class(frame, name, row.cells, None, 0)
        ):
            margins[what] = row
        else:
            rows.append(row)
    return rows, margins


def _fill(grid: Grid, frame: Frame, rows: list[Row], labelled: bool) -> None:
    places = {column: j for j, column in enumerate(grid.columns)}
    width = len(frame.header.cells) if frame.header else frame.usual_width
    seen = {spelled(cell) for row in rows[:SAMPLE] for cell in set(row.cells[labelled:SAMPLE])}
    noes = noes_among(seen)
    may_end_early = labelled or frame.header or "" in seen
    total = 0
    for line, cells in rows:
        checkpoint()
        if (len(cells) > width and (frame.header or not may_end_early)) or (
            len(cells) < width and not may_end_early
        ):
            found, expected = len(cells) - labelled, width - labelled
            grid.fault = (
                grid.fault or f"Line {line} has {found:,} numbers where the matrix has {expected:,} columns."
            )
        kept = {cell for cell in set(cells) if not is_nothing(cell) and spelled(cell) not in noes}
        entries = {places[j]: cell for j, cell in enumerate(cells) if cell in kept and j in places}
        if (total := total + len(entries)) > MAX_EDGE_SIZE * MAX_EDGES:
            raise InputError(f"Too many edges: the limit is {MAX_EDGES:,}.")
        if wrong := {cell for cell in set(entries.values()) if not is_entry(cell)}:
            j = min(j for j, cell in entries.items() if cell in wrong)
            grid.fault = grid.fault or (
                f"Line {line}: the matrix holds {quoted(entries[j])} in column {grid.columns[j] + 1}, "
                "which is not a number. Correct it, or write 0 for no edge."
            )
            entries = {j: "1" if cell in wrong else cell for j, cell in entries.items()}
        grid.entries.append(entries)
    if noes:
        frame.note("Read ticks as edges, and crosses as none.")


def checked(grid: Grid | None, frame: Frame, what: str, absent: Sequence[str]) -> Grid:
    """The grid, unless it has a bad cell, or a row that is `absent` from a matrix of this kind."""
    grid = grid or find_grid(frame)
    if grid.fault:
        raise InputError(grid.fault)
    frame.note_ignored(roles(frame))
    for name in absent:
        if row := grid.margin_rows.get(name):
            raise InputError(f"Line {row.line}: {what} has no row labelled “{name}”.")
    return grid


def numbered(count: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{i + 1}" for i in range(count)]
