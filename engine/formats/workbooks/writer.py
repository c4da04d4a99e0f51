"""Tables as an Excel workbook."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from io import BytesIO
from itertools import zip_longest
from math import isfinite
from numbers import Real
from typing import Any

from engine.errors import InputError

MAX_COLUMNS = 16_384
_MAX_ROWS = 1_048_576
_TEXT = "@"  # In any other format, a spreadsheet makes a date of a typed 1/3, and 7 of 007.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def check_fits(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows > _MAX_ROWS:
        raise InputError(f"A sheet holds {_MAX_ROWS:,} rows and {MAX_COLUMNS:,} columns at most. Write CSV.")


def workbook_bytes(title: str, header: Sequence[object], rows: Sequence[Iterable[object]]) -> bytes:
    """One sheet, in which numbers are numbers and text is never a formula. None is an empty cell."""
    check_fits(len(rows) + 1, len(header))
    return sheets_bytes({title: [header, *rows]})


def sheets_bytes(
    sheets: Mapping[str, Sequence[Iterable[object]]], text_columns: Collection[str] = ()
) -> bytes:
    """Each sheet's rows, header first. `text_columns` are the headings of text that users will type."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        if to_edit := bool(text_columns):
            _fit_columns(sheet, rows, text_columns)
        for row in rows:
            sheet.append([_cell(sheet, value, to_edit) for value in row])
    book.save(data := BytesIO())
    return data.getvalue()


def _fit_columns(sheet: Any, rows: Sequence[Iterable[object]], text_columns: Collection[str]) -> None:
    from openpyxl.utils import get_column_letter

    for j, values in enumerate(zip_longest(*rows), 1):
        column = sheet.column_dimensions[get_column_letter(j)]
        column.width = min(max(12, *(len(str(value)) + 3 for value in values)), 45)
        if values[0] in text_columns:
            column.number_format = _TEXT


def _cell(sheet: Any, value: object, to_edit: bool) -> object:
    from openpyxl.cell import WriteOnlyCell

    if value is None or (isinstance(value, Real) and isfinite(value)):
        return float(value) if isinstance(value, Fraction) else value
    text = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", str(value)))
    # openpyxl takes "=1+1" for a formula and "#N/A" for an error.
    text.data_type = "s"
    text.quotePrefix = str(value).startswith(("=", "+", "-", "@"))
    if to_edit:
        text.number_format = _TEXT
    return text
