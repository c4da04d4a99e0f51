"""The commands' files and JSON."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from engine.errors import InputError, quoted
from engine.formats import csv_text
from engine.formats.workbooks.writer import check_fits, workbook_bytes
from engine.scenario import Scenario, placeholder_warning


def warn_of_placeholders(scenario: Scenario) -> None:
    if scenario.placeholders:
        print(f"warning: {placeholder_warning(scenario)}", file=sys.stderr)


def json_text(document: Mapping[str, object], scenario: Scenario) -> str:
    """An answer about the `scenario`, with the classes whose rates are made up, if any are."""
    made_up = {"placeholders": list(scenario.placeholders)} if scenario.placeholders else {}
    return json.dumps({**document, **made_up}, allow_nan=False)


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
