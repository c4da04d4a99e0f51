"""A log's cells, from a file, its bytes or a data frame. Each column keeps a repeated text only once."""

import csv
import io
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike, fsdecode
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.errors import InputError, quoted, wrong
from engine.formats.cell_numbers import MISSING, is_number
from engine.formats.decoding import characters
from engine.formats.workbooks.archive import is_workbook
from engine.formats.workbooks.sheets import read_sheets
from engine.inputs.limits import MAX_LOG_BYTES, MAX_LOG_COLUMNS, MAX_LOG_ROWS
from engine.inputs.resources import ASSETS
from engine.work.background import give_way
from engine.work.cancel import checkpoint

Progress = Callable[[float], None]
SYNTHETIC = ASSETS / "logs" / "synthetic.csv"

_ROWS_AT_ONCE = 50_000
_HEAD_LINES, _HEAD_BYTES = 40, 2**16
_SEPARATORS = ",;\t|"
_BLANKS = MISSING | {"NaT", "none", "--"}
_TOO_LARGE = (
    f"The log is too large: the limit is {MAX_LOG_BYTES // 2**20} MB and {MAX_LOG_ROWS:,} rows. "
    "Keep a shorter stretch of time, or fewer columns."
)


@dataclass(frozen=True, eq=False)
class Column:
    """Row k holds `texts[codes[k]]`, which is empty for a missing value."""

    header: str
    codes: NDArray[np.int32]
    texts: pd.Series

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.codes, minlength=len(self.texts))

    def sample(self, size: int = 200) -> "Column":
        """Rows from all through the log, without the blank ones."""
        filled = self.codes[(self.texts != "").to_numpy()[self.codes]]
        kept, codes = np.unique(filled[:: max(len(filled) // size, 1)], return_inverse=True)
        return Column(self.header, codes.astype(np.int32), self.texts.iloc[kept].reset_index(drop=True))


@dataclass(frozen=True, eq=False)
class Cells:
    """`lines` has each row's line in the file. `overlong` marks the rows with more cells than the header."""

    columns: tuple[Column, ...]
    lines: NDArray[np.int64]
    overlong: NDArray[np.bool_]
    name: str = ""
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    # What has been read from the columns, so that a new choice of roles reads nothing twice.
    parsed: dict[object, object] = field(default_factory=dict, repr=False)

    def column(self, name: str) -> Column:
        for same in (str, lambda text: text.strip().casefold()):
            if found := [column for column in self.columns if same(column.header) == same(name)]:
                return found[0]
        headers = ", ".join(quoted(column.header) for column in self.columns[:30])
        raise InputError(f"The log has no column {quoted(name)}. It has {headers}.")


def check_size(size: int) -> None:
    if size > MAX_LOG_BYTES:
        raise InputError(_TOO_LARGE)


def read_cells(
    source: object, sheet: str | None = None, progress: Progress | None = None, name: str = ""
) -> Cells:
    """`source` is a path, a file's bytes or a data frame. `progress` is told the share that is done."""
    if isinstance(source, Cells):
        return source
    if isinstance(source, pd.DataFrame):
        return _from_frame(source)
    if isinstance(source, str | PathLike):
        path = SYNTHETIC if source == SYNTHETIC.stem and not Path(source).is_file() else fsdecode(source)
        name, source = Path(path).name, _contents(str(path))
    if not isinstance(source, bytes):
        raise wrong("The log", "a file's path or a data frame", source)
    check_size(len(source))
    return _from_workbook(source, name, sheet) if is_workbook(source) else _from_text(source, name, progress)


def _contents(path: str) -> bytes:
    try:
        check_size(Path(path).stat().st_size)
        with open(path, "rb") as file:
            return file.read(MAX_LOG_BYTES + 1)
    except InputError:
        raise
    except (FileNotFoundError, ValueError):
        raise InputError(f"There is no file named {quoted(path, 200)}.") from None
    except OSError as error:
        raise InputError(f"Can't read {quoted(path, 200)}: {error.strerror}.") from None


def _from_frame(frame: pd.DataFrame) -> Cells:
    if isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.reset_index(allow_duplicates=True)
    if len(frame) > MAX_LOG_ROWS:
        raise InputError(_TOO_LARGE)
    headers = _headers(map(str, frame.columns))
    columns = (_joined(header, [_factorized(frame.iloc[:, k])]) for k, header in enumerate(headers))
    return _without_blank_rows(list(columns), np.arange(1, len(frame) + 1), np.zeros(len(frame), bool))


def _from_workbook(data: bytes, name: str, chosen: str | None) -> Cells:
    sheets = read_sheets(data)
    longest = max(sheets, key=lambda sheet: (not sheet.hidden, bool(sheet.refusal), len(sheet.rows)))
    sheet = longest if chosen is None else next((sheet for sheet in sheets if sheet.name == chosen), None)
    if sheet is None:
        raise InputError(f"The workbook has no sheet {quoted(chosen)}.")
    if sheet.refusal:
        raise InputError(f"{sheet.refusal} A long log opens as CSV.")
    top = _header_row([row.cells for row in sheet.rows[:_HEAD_LINES]])
    frame = pd.DataFrame([row.cells for row in sheet.rows[top + 1 :]], dtype=object)
    headers = _headers(sheet.rows[top].cells)[: frame.shape[1]]
    columns = [_joined(header, [_factorized(frame[k])]) for k, header in enumerate(headers)]
    lines = np.array([row.line for row in sheet.rows[top + 1 :]], np.int64)
    names = tuple(each.name for each in sheets)
    notes = (*sheet.notes, *[f"Read the sheet {quoted(sheet.name)}."] * (len(sheets) > 1))
    return _without_blank_rows(columns, lines, np.zeros(len(lines), bool), name, notes, names, sheet.name)


def _from_text(data: bytes, name: str, progress: Progress | None) -> Cells:
    notes: list[str] = []
    data = characters(data, notes).lstrip("\ufeff").rstrip("\x1a\x00").encode()
    if b"\n" not in data[:_HEAD_BYTES]:
        data = data.replace(b"\r", b"\n")
    if data.count(b"\n") > MAX_LOG_ROWS + _HEAD_LINES:
        raise InputError(_TOO_LARGE)
    if b"\x00" in data:
        raise InputError("The log holds binary data, not text.")
    head = data[:_HEAD_BYTES].decode(errors="ignore").replace("\r", "").split("\n")[:_HEAD_LINES]
    separator, rows = max(
        ((each, _split(head, each)) for each in _SEPARATORS), key=lambda pair: _width(pair[1])
    )
    top = _header_row(rows)
    is_headless = any(_looks_like_data(cell) for cell in rows[top])
    headers = _headers([""] * len(rows[top]) if is_headless else rows[top])
    first = top + (not is_headless)
    stream = io.BytesIO(data)
    for _ in range(first):
        stream.readline()
    parts: list[list[tuple[NDArray[np.intp], pd.Series]]] = [[] for _ in range(len(headers) + 1)]
    for chunk in _chunks(stream, separator, len(parts)):
        give_way()
        checkpoint()
        for k, part in enumerate(parts):
            part.append(_factorized(chunk[k]))
        if progress:
            progress(stream.tell() / len(data))
    if not parts[0]:
        raise InputError("The log has no rows.")
    *columns, extra = (_joined(header, part) for header, part in zip([*headers, ""], parts, strict=True))
    overlong = (extra.texts != "").to_numpy()[extra.codes]
    notes += ["The log has no header, so its columns are numbered."] * is_headless
    return _without_blank_rows(columns, np.arange(len(overlong)) + first + 1, overlong, name, tuple(notes))


def _chunks(stream: io.BytesIO, separator: str, width: int) -> Iterator[pd.DataFrame]:
    """The first `width` cells of every line, however many it has."""
    # pandas counts the columns on its first line, so it is given a whole one.
    whole = io.BufferedReader(_Prefixed((separator * (width - 1) + "\n").encode(), stream))
    try:
        with warnings.catch_warnings(action="ignore"):
            chunks = pd.read_csv(
                whole,
                sep=separator,
                header=0,
                names=range(width),
                usecols=range(width),
                index_col=False,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                chunksize=_ROWS_AT_ONCE,
            )
        yield from chunks
    except (pd.errors.ParserError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        cause = "a quote is never closed" if "EOF" in str(error) else quoted(error, 100)
        raise InputError(f"The log can't be split into cells: {cause}.") from None


class _Prefixed(io.RawIOBase):
    def __init__(self, start: bytes, rest: io.BytesIO) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "memoryview") -> int:  # type: ignore[override]
        return self._start.readinto(buffer) or self._rest.readinto(buffer)


def _split(lines: list[str], separator: str) -> list[list[str]]:
    return [
        next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True), []) for line in lines
    ]


def _width(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows have the commonest number of cells, if that is above 1; and that number."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _header_row(rows: list[list[str]]) -> int:
    """The first that is about as full as the rows usually are: a title above it has fewer cells."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows]
    if not any(filled):
        raise InputError("The log is empty.")
    usual = int(np.median([count for count in filled if count]))
    return next(
        k
        for k, count in enumerate(filled)
        if (
            count >= max(min(usual, 2), usual * 2 / 3)
            and not (rows[k][0].startswith("# ") and k + 1 < len(rows))
        )
        or k + 1 == len(rows)
    )


def _looks_like_data(cell: str) -> bool:
    return is_number(cell.strip()) or sum(map(str.isdigit, cell)) >= 6


def _headers(cells: Iterable[str]) -> list[str]:
    headers: list[str] = []
    for k, cell in enumerate(cells, 1):
        if k > MAX_LOG_COLUMNS:
            raise InputError(f"The log has too many columns: the limit is {MAX_LOG_COLUMNS}.")
        header = " ".join(cell.split()) or f"column {k}"
        headers.append(f"{header} ({k})" if header in headers else header)
    return headers


def _factorized(values: pd.Series) -> tuple[NDArray[np.intp], pd.Series]:
    codes, found = pd.factorize(values, use_na_sentinel=False)
    if values.dtype.kind == "f":  # With a missing value among them, whole numbers have become floats.
        found = pd.Index([f"{value:.15g}" if value == value else "" for value in found])
    texts = pd.Series(found.astype(str) if found.dtype.kind == "M" else [*map(str, found)], dtype=object)
    return codes.astype(np.int32), texts.fillna("")


def _joined(header: str, parts: list[tuple[NDArray[np.intp], pd.Series]]) -> Column:
    checkpoint()
    texts = pd.Series([text.strip() for _, part in parts for text in part.tolist()], dtype=object)
    merged, unique = pd.factorize(texts.mask(texts.isin(_BLANKS), ""))
    offsets = np.cumsum([0, *(len(part) for _, part in parts)])
    codes = np.concatenate(
        [merged[codes + offset] for (codes, _), offset in zip(parts, offsets, strict=False)]
    )
    parts.clear()
    return Column(header, codes.astype(np.int32), pd.Series(unique, dtype=object))


def _without_blank_rows(
    columns: list[Column], lines: NDArray[np.int64], overlong: NDArray[np.bool_], *rest: Any
) -> Cells:
    columns = [column for column in columns if (column.texts != "").any()]
    filled = np.zeros(len(lines), bool)
    for column in columns:
        filled |= (column.texts != "").to_numpy()[column.codes]
    if not filled.any():
        raise InputError("The log has no rows.")
    kept = (Column(column.header, column.codes[filled], column.texts) for column in columns)
    return Cells(tuple(kept), lines[filled], overlong[filled], *rest)
