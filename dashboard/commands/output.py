"""The commands' files."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine.errors import InputError, quoted
from engine.formats import csv_text
from engine.formats.workbooks.writer import check_fits, workbook_bytes


def check_writable(path: Path, columns: int = 0) -> None:
    """Find a bad path before the work and not after it. Nothing is changed, and no empty file is left."""
    if _is_workbook(path):
        check_fits(0, columns)
    with _writing(path):
        is_new = not path.exists() and not path.is_symlink()
        path.open("ab").close()
        if is_new:
            path.unlink()


def write(path: Path, text: str) -> None:
    with _writing(path):
        path.write_bytes(text.encode())


def write_table(path: Path, title: str, header: Sequence[object], rows: Sequence[Iterable[object]]) -> None:
    """As CSV, or as a workbook with one sheet of that `title` if the path ends in .xlsx."""
    data = workbook_bytes(title, header, rows) if _is_workbook(path) else csv_text(header, rows).encode()
    with _writing(path):
        path.write_bytes(data)


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {quoted(path, 200)}: {error.strerror}.") from None
