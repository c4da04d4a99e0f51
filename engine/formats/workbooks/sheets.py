"""From a workbook's sheets to tables, whose lines are the sheets' rows."""

import re
import warnings
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any

from engine.errors import InputError, quoted
from engine.formats.cell_marks import is_entry
from engine.formats.cell_numbers import MISSING
from engine.formats.decoding import check_length
from engine.formats.draft import counted
from engine.formats.rows import MAX_LINES, Row, Table, split, tidy
from engine.formats.workbooks.archive import DAMAGED, Layout, unpack
from engine.inputs.limits import MAX_BYTES
from engine.work.cancel import Cancelled, checkpoint

# As many as a CSV file can hold. Empty cells count, up to the last row and column that hold anything.
_MAX_CELLS = MAX_BYTES // 2
_UNCOMPUTED = "=…"
_COMMENT = re.compile(r"#[\s#]")


@dataclass
class Sheet:
    name: str
    hidden: bool
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # By their text, the cells that hold no name and no number, each with a sentence that says so.
    faults: dict[str, str] = field(default_factory=dict)
    dates: dict[str, str] = field(default_factory=dict)
    refusal: str = ""

    def table(self) -> Table:
        """A new one each time, since readers use theirs up."""
        if self.refusal:
            raise InputError(self.refusal)
        rows = tidy([Row(line, list(cells)) for line, cells in self.rows])
        if all(len(row.cells) == 1 for row in rows):
            # Text that was pasted into one column still has its separators.
            lines = {line: cells[0].replace("\n", " ") for line, cells in rows}
            table = split("\n".join(lines.get(n + 1, "") for n in range(max(lines, default=0))))
        else:
            table = Table(tidy([row for row in rows if not _COMMENT.match(row.cells[0])]))
            said = (row for row in rows if _COMMENT.match(row.cells[0]))
            table.comments = [Row(line, " ".join(cells)[1:1000].split()) for line, cells in said]
        table.notes += self.notes
        return table


def read_sheets(data: bytes) -> list[Sheet]:
    """The sheets that hold anything, with the values that their formulas had when last saved."""
    from openpyxl import load_workbook

    check_length(len(data))
    archive, layouts = unpack(bytes(data))
    reader = _Reader()
    try:
        # openpyxl warns of each feature that it would lose on saving.
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(archive, read_only=True, data_only=True, keep_links=False)
            sheets = [reader.sheet(source, layouts[source._worksheet_path]) for source in book.worksheets]
    except (InputError, Cancelled):
        raise
    except Exception:  # openpyxl has no error of its own for a malformed part.
        raise InputError(DAMAGED) from None
    if not (sheets := [sheet for sheet in sheets if sheet.rows or sheet.refusal]):
        raise InputError("The workbook is empty.")
    return sheets


class _Reader:
    """Counts cells and characters over all the sheets: a few bytes can stand for a great many of either."""

    def __init__(self) -> None:
        self._cells = self._characters = 0

    def sheet(self, source: Any, layout: Layout) -> Sheet:
        from openpyxl.utils import coordinate_to_tuple, get_column_letter

        sheet = Sheet(source.title, source.sheet_state != "visible")
        if not (references := layout.filled + layout.uncomputed):
            return sheet
        # A sheet's declared size is often wrong, and includes cells that only have a style.
        source.reset_dimensions()
        height = width = None
        if all(references):
            height, width = map(max, zip(*map(coordinate_to_tuple, references), strict=True))
            if height > MAX_LINES or self._cells + height * width > _MAX_CELLS:
                corner = f"{get_column_letter(width)}{height}"
                sheet.refusal = f"Too many cells: they reach to {corner}. Clear those outside the table."
                return sheet
        grid = {}
        for line, row in enumerate(source.iter_rows(max_row=height, max_col=width), 1):
            self._spend(len(row) or _MAX_CELLS // MAX_LINES, 0)
            grid[line] = ["" if cell.value is None else _text(cell, sheet) for cell in row]
            self._spend(0, sum(map(len, grid[line])))
        for reference in layout.uncomputed:
            line, column = coordinate_to_tuple(reference)
            grid[line][column - 1] = _UNCOMPUTED
            cure = "Open the workbook in a spreadsheet program and save it"
            sheet.faults.setdefault(
                _UNCOMPUTED, f"Cell {reference} has a formula with no saved value. {cure}."
            )
        self._unmerge(grid, layout.merged, sheet)
        sheet.rows = [Row(line, cells) for line, cells in grid.items() if any(cells)]
        _note_hidden(sheet, layout)
        return sheet

    def _unmerge(self, grid: dict[int, list[str]], merged: list[str], sheet: Sheet) -> None:
        """A merged cell's value stands in each cell that it covers, unless it is a heading over columns."""
        from openpyxl.utils import range_boundaries

        spread = []
        for reference in merged:
            left, top, right, bottom = range_boundaries(reference)
            value = "".join(grid.get(top, [])[left - 1 : left])
            if not value or (right > left and len(value) > 1 and not is_entry(value)):
                continue
            spread.append(reference)
            for line in range(top, min(bottom, len(grid)) + 1):
                count = len(grid[line][left - 1 : right])
                self._spend(count + 1, count * len(value))
                grid[line][left - 1 : right] = [value] * count
        if spread:
            sheet.notes.append(
                f"Repeated the value of a merged cell in each cell that it covers, as in {spread[0]}."
            )

    def _spend(self, cells: int, characters: int) -> None:
        checkpoint()
        self._cells += cells
        self._characters += characters
        check_length(self._characters)
        if self._cells > _MAX_CELLS:
            raise InputError(f"Too many cells in the workbook: the limit is {_MAX_CELLS:,}.")


def _text(cell: Any, sheet: Sheet) -> str:
    value = cell.value
    if isinstance(value, float):
        # A spreadsheet's own precision: 0.1 + 0.2 is 0.3.
        return f"{value:.15g}"
    text = str(value).strip()
    if isinstance(value, date | time | timedelta):
        text = text.removesuffix(" 00:00:00")
        cure = "If you typed something like 1/3 or 1-2, format the cell as text and type it again"
        sheet.dates.setdefault(text, f"Cell {cell.coordinate} holds a date or a time. {cure}.")
    elif cell.data_type == "e" and text not in MISSING:
        sheet.faults.setdefault(
            text, f"Cell {cell.coordinate} holds the error {quoted(text)}. Mend its formula."
        )
    return text


def _note_hidden(sheet: Sheet, layout: Layout) -> None:
    used = (
        {i for _, cells in sheet.rows for i, cell in enumerate(cells, 1) if cell}
        if layout.hidden_columns
        else ()
    )
    spans = [range(int(first), int(last) + 1) for first, last in layout.hidden_columns[:1000]]
    counts = {
        "hidden row": sum(str(row.line) in layout.hidden_rows for row in sheet.rows),
        "hidden column": sum(any(column in span for span in spans) for column in used),
    }
    if hidden := " and ".join(counted(count, what) for what, count in counts.items() if count):
        sheet.notes.append(f"Read {hidden} too. Delete what should not count.")
