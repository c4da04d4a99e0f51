"""Numbers in the cells of a table, where the other cells show what a comma or a point means."""

import re
from collections.abc import Iterable

from engine.errors import InputError, quoted
from engine.formats.rows import Table

_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*+([eE][-+−]?\d+)?(\s*/\s*\d+)?")
_GROUPED = re.compile(r"([-+−]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
MISSING = frozenset(("", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "None", "-"))


def is_number(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


class CellNumbers:
    """Rewrites a cell for `exact`. Only one like `1,234` or `1.234` depends on the rest of the table."""

    def __init__(self, table: Table, cells: Iterable[str]) -> None:
        clear = [cell for cell in set(cells) if ("," in cell or "." in cell) and not _EITHER.fullmatch(cell)]
        self._marks = {_decimal_mark(cell) for cell in clear if is_number(cell)}
        self._table = table

    def __call__(self, cell: str) -> str | None:
        if cell in MISSING:
            return None
        if _EITHER.fullmatch(cell):
            return self._either(cell)
        if grouped := _GROUPED.fullmatch(cell):
            return grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
        return cell

    def _either(self, cell: str) -> str:
        mark = cell[-4]
        if self._marks == {mark} or (mark == "." and not self._marks and self._table.separator != ";"):
            return cell.replace(",", ".")
        if not self._marks and self._table.separator == ";":
            # From here on, the other mark is refused.
            self._marks = {mark}
            self._table.notes.append(f"Read {quoted(cell)} as a decimal, not as thousands.")
            return cell.replace(",", ".")
        readings = f"{cell.replace(mark, '')} or {cell.replace(',', '.')}0"
        raise InputError(f"The number {quoted(cell)} is ambiguous: write it as {readings}.")


def _decimal_mark(cell: str) -> str:
    last = cell[max(cell.rfind(","), cell.rfind("."))]
    return last if cell.count(last) == 1 else ".,".replace(last, "")
