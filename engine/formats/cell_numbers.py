"""Numbers in the cells of a table, where the other cells show what a comma or a point means."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from engine.errors import InputError, quoted
from engine.formats.rows import Table
from engine.inputs.quantities import Quantity, quantity

_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*+([eE][-+−]?\d+)?(\s*/\s*\d+)?")
_GROUPED = re.compile(r"([-+−]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_EITHER = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_FLOAT = re.compile(r"-?(0|[1-9][0-9]{0,14})([.,]0{1,30}|[.,][0-9]{1,30}[eE]\+?[01]?[0-9])")
NAN = frozenset(("NaN", "nan"))
MISSING = NAN | {"", "NA", "<NA>", "N/A", "n/a", "#N/A", "NULL", "null", "None", "-"}


def is_number(cell: str) -> bool:
    """Sums of money and rates count too. A time does not, since `2d` or `6 months` may be a class."""
    return bool(_NUMERIC.fullmatch(cell) or ((found := measured(cell)) and found.kind in ("reward", "rate")))


def is_quantity(cell: str) -> bool:
    return bool(_NUMERIC.fullmatch(cell) or measured(cell))


def measured(cell: str) -> Quantity | None:
    return _measured(cell) if len(cell) < 80 and not cell[:3].isalpha() else None


@lru_cache(maxsize=1024)
def _measured(cell: str) -> Quantity | None:
    # Accountants put a loss in brackets.
    found = quantity(f"-{cell[1:-1]}" if cell[:1] + cell[-1:] == "()" else cell)
    return found if found and _NUMERIC.fullmatch(found.number) else None


def digits(cell: str) -> str:
    """The cell without its unit."""
    return found.number if (found := measured(cell)) else cell


def with_unit(value: object, role: str, unit: str | None) -> object:
    """A bare number in a column of that `role` and `unit`, as `Units.read` takes it."""
    if not unit or not _NUMERIC.fullmatch(str(value)):
        return value
    return f"{value}/{unit}" if role == "rate" else f"{value} {unit}{'s' * (role == 'patience')}"


def whole(cell: str) -> str:
    """A whole number that is written as a float, in its usual form. Any other cell is left as it is.

    >>> whole("1.200000e+01"), whole("3.0"), whole("3.5"), whole("007")
    ('12', '3', '3.5', '007')
    """
    if not _FLOAT.fullmatch(cell):
        return cell
    value = Decimal(cell.replace(",", "."))
    return str(int(value)) if value == int(value) else cell


class CellNumbers:
    """Rewrites a cell for `Units.read`. Only one like `1,234` or `1.234` depends on the other `cells`."""

    def __init__(self, table: Table, cells: Iterable[str], role: str = "", unit: str = "") -> None:
        marked = {digits(cell) for cell in set(cells) if ("," in cell or "." in cell) and is_quantity(cell)}
        unclear = set(filter(_EITHER.fullmatch, marked))
        self._marks = set(map(_decimal_mark, marked - unclear))
        self._unclear = {cell[-4] for cell in unclear}
        self._table, self._role, self._unit = table, role, unit

    def __call__(self, cell: str) -> str | None:
        if cell in MISSING:
            return None
        if found := measured(cell):
            return self._plain(found.number) + found.suffix
        return str(with_unit(self._plain(cell), self._role, self._unit))

    def _plain(self, cell: str) -> str:
        if _EITHER.fullmatch(cell):
            return self._either(cell)
        if grouped := _GROUPED.fullmatch(cell):
            return grouped[1].replace(grouped[2], "") + (f".{grouped[3]}" if grouped[3] else "")
        return cell

    def _either(self, cell: str) -> str:
        mark = cell[-4]
        decimal, thousands = cell.replace(",", "."), cell.replace(mark, "")
        if self._marks == {mark} or (mark == "." and not self._marks and self._table.separator != ";"):
            return decimal
        if len(self._marks) == 1:
            self._note(f"Read “{mark}” as marking thousands, since other numbers use another decimal mark.")
            return thousands
        if not self._marks and self._table.separator == ";" and self._unclear == {mark}:
            self._note(f"Read “{mark}” as the decimal mark, not as marking thousands.")
            return decimal
        raise InputError(f"The number {quoted(cell)} is ambiguous: write it as {thousands} or {decimal}0.")

    def _note(self, note: str) -> None:
        if note not in self._table.notes:
            self._table.notes.append(note)


def _decimal_mark(cell: str) -> str:
    last = cell[max(cell.rfind(","), cell.rfind("."))]
    return last if cell.count(last) == 1 else ".,".replace(last, "")
