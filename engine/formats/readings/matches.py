"""From records to edges. The columns' roles say what each cell adds to a match."""

from dataclasses import dataclass

from engine.errors import InputError, quoted
from engine.formats.cell_marks import is_mark, is_nothing, noes_among, spelled
from engine.formats.cell_numbers import MISSING, whole
from engine.formats.draft import Draft, at, check_listed, counted
from engine.formats.frame.lists import unpacked
from engine.formats.frame.parts import Frame
from engine.formats.readings.common import class_names, columns_of
from engine.formats.readings.grid import item_count
from engine.formats.readings.margins import add_class, margins_beside
from engine.formats.rows import Row
from engine.inputs.limits import MAX_EDGE_SIZE
from engine.problem import check_size
from engine.work.cancel import checkpoint


@dataclass
class _Match:
    line: int
    items: list[str]
    reward: str | None
    both_ways: bool


class Matches:
    def __init__(self, frame: Frame, roles: list[str], ends: list[int]) -> None:
        self._frame, self._roles = frame, roles
        self._column = {role: j for j, role in enumerate(roles)}  # For the roles that only one column has.
        self._entries = columns_of(roles, "entry")
        self._names = class_names(frame, (row.cell(j) for row in frame.rows for j in ends))
        # A count is that of the nearest class on its left.
        classes = columns_of(roles, "class", "side")
        self._counts = {_owner(j, classes): j for j in columns_of(roles, "count")}
        self._rewards = frame.numbers(self._column["reward"], "reward") if "reward" in roles else None
        self._noes = noes_among(frame.column(self._column["compatible"]) if "compatible" in roles else ())
        self._classes = {self._header(j): frame.header.line if frame.header else 0 for j in self._entries}
        if len(self._classes) < len(self._entries):
            raise InputError("Two columns of entries have the same header. Rename one.")
        self._matches: list[_Match] = []
        self._products: dict[str, _Match] = {}
        self._refused = 0

    def add(self, row: Row, members: list[int], both_ways: bool) -> None:
        """`members` are the columns in which the row names a class."""
        checkpoint()
        listed = self._column.get("list")
        names = {j: self._name(row, j) for j in members if j != listed}
        partners = [] if listed is None else self._partners(row.cell(listed))
        for name in (*names.values(), *partners):
            self._classes.setdefault(name, row.line)
        check_size(len(self._classes), 0)
        if not self._is_compatible(row):
            self._refused += 1
            return
        if "product" in self._column and self._column["product"] not in names:
            raise InputError("The row names no product. Repeat it on each of its rows.")
        product = names.pop(self._column.get("product", -1), None)
        items = [
            name
            for j, name in names.items()
            for _ in range(_count(row.cell(self._counts[j]), blank=1) if j in self._counts else 1)
        ]
        items += [self._header(j) for j in self._entries for _ in range(_count(row.cell(j), blank=0))]
        if not items:
            raise InputError("The row takes no item.")
        reward = self._rewards(row.cell(self._column["reward"])) if self._rewards else None
        if product:
            self._add_parts(product, _Match(row.line, items + partners, reward, True))
        elif listed is None:
            self._matches.append(_Match(row.line, items, reward, both_ways))
        else:
            self._matches += [_Match(row.line, [*items, name], reward, both_ways) for name in partners]
        check_listed(0, len(self._matches))

    def put_in(self, draft: Draft) -> None:
        margins = margins_beside(self._frame, self._roles, self._name)
        for name, line in self._classes.items():
            add_class(draft, name, line, margins)
        for match in self._matches:
            with at(f"Line {match.line}"):
                draft.add_edge(match.items, match.reward, both_ways=match.both_ways)
        if self._refused:
            title = self._frame.title(self._column["compatible"])
            self._frame.note(
                f"Made no edge of {counted(self._refused, 'row')} where the column {title} says no."
            )

    def _add_parts(self, product: str, parts: _Match) -> None:
        if product not in self._products:
            self._products[product] = _Match(parts.line, [product], None, True)
            self._matches.append(self._products[product])
        match = self._products[product]
        if parts.reward and match.reward not in (None, parts.reward):
            raise InputError(f"The product {quoted(product)} has a second, different reward.")
        match.items += parts.items
        match.reward = match.reward or parts.reward

    def _name(self, row: Row, j: int) -> str:
        name = self._names.get(row.cell(j), "")
        return f"{self._header(j)} {name}" if name and self._roles[j] == "side" else name

    def _header(self, j: int) -> str:
        return self._frame.heading(j) or f"column {j + 1}"

    def _partners(self, cell: str) -> list[str]:
        return [] if cell in MISSING else [whole(name) for name in unpacked(cell, self._names)]

    def _is_compatible(self, row: Row) -> bool:
        if "compatible" not in self._column:
            return True
        cell = row.cell(self._column["compatible"])
        if is_nothing(cell) or spelled(cell) in self._noes:
            return False
        if not is_mark(cell) and item_count(cell) != 1:
            raise InputError(f"Whether the match is possible must be yes or no, not {quoted(cell)}.")
        return True


def _owner(column: int, classes: list[int]) -> int:
    return max((j for j in classes if j < column), default=classes[0] if classes else -1)


def _count(cell: str, blank: int) -> int:
    if cell in MISSING:
        return blank
    count = 1 if is_mark(cell) else item_count(cell)
    if not is_nothing(cell) and count not in range(1, MAX_EDGE_SIZE + 1):
        raise InputError(f"A match takes from 0 to {MAX_EDGE_SIZE} items of a class, not {quoted(cell)}.")
    return int(count)
