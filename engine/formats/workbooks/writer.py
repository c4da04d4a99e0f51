"""A table as an Excel workbook."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from io import BytesIO
from math import isfinite
from numbers import Real

from engine.errors import InputError

MAX_COLUMNS = 16_384
_MAX_ROWS = 1_048_576
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_fits(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows > _MAX_ROWS:
        raise InputError(f"A sheet holds {_MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns at most. Write CSV.")


def workbook_bytes(title: str, header: Sequence[object], rows: Sequence[Iterable[object]]) -> bytes:
    """One sheet, in which numbers are numbers and text is never a formula. None is an empty cell."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    check_fits(len(rows) + 1, len(header))
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if value is None or (isinstance(value, Real) and isfinite(value)):
            return float(value) if isinstance(value, Fraction) else value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", str(value)))
        # openpyxl takes "=1+1" for a formula and "#N/A" for an error.
        text.data_type = "s"
        text.quotePrefix = str(value).startswith(("=", "+", "-", "@"))
        return text

    for row in (header, *rows):
        sheet.append([cell(value) for value in row])
    book.save(data := BytesIO())
    return data.getvalue()
