"""A table whose `rows` are its data alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.errors import quoted
from engine.formats.cell_marks import is_entry, is_nothing
from engine.formats.cell_numbers import CellNumbers, is_quantity, measured
from engine.formats.choices import SHOWN_COLUMNS, SHOWN_ROWS, Choices, Column, Pick, Reading, how_to_assign
from engine.formats.rows import TITLE_ROWS, Row, Table
from engine.formats.vocabulary import MEASURES, means, says, unit_in

SAMPLE = 200  # The rows, or the cells of a row, that a guess looks at.
NAME_THE_COLUMNS = "add a first line that names the columns source and target"


@dataclass
class Frame(Table):
    choices: Choices = field(default_factory=Choices)
    kind: str | None = None  # As the user chose, or as the file itself says.
    header: Row | None = None
    ends: tuple[int, ...] = ()  # The columns that the header names as the ends of an edge.
    index: int = 0  # How many columns on the left only number or label the rows.
    total: int | None = None  # The column of totals.
    doubts: list[str] = field(default_factory=list)  # The notes on guesses that may well be wrong.

    @classmethod
    def of(cls, table: Table, choices: Choices) -> "Frame":
        """The `table` is left as it is, so that it can be framed again with other choices."""
        copies = list(table.rows), table.separator, list(table.comments), list(table.notes)
        return cls(*copies, choices, printed=table.printed, ruled=table.ruled)

    def take_header(self, header: Row) -> None:
        self.header = header
        self.rows = [row for row in self.rows if row is not header]

    def note(self, note: str, doubtful: bool = False) -> None:
        self.notes += [note] * (note not in self.notes)
        self.doubts += [note] * (doubtful and note not in self.doubts)

    def heading(self, column: int) -> str:
        return self.header.cell(column) if self.header else ""

    def column(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def sample(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows[:SAMPLE]]

    @cached_property
    def width(self) -> int:
        """Cached, so read it only once titles, counts and totals have been removed."""
        return max((len(row.cells) for row in (self.header, *self.rows) if row), default=0)

    @property
    def usual_width(self) -> int:
        widths = sorted(len(row.cells) for row in self.rows[:SAMPLE]) or [0]
        return max(widths[(len(widths) - 1) // 2], len(self.header.cells) if self.header else 0)

    @cached_property
    def picks(self) -> dict[int, Pick]:
        """By column. Cached, like `width`."""
        mine = (pick for pick in self.choices.picks if pick.sheet in (None, self.choices.sheet))
        return {j: pick for pick in mine for j in range(self.width) if pick.names(self.heading(j), j)}

    @cached_property
    def chosen(self) -> dict[int, str]:
        """The roles that the user gave."""
        picked = {j: pick.role for j, pick in self.picks.items() if pick.role}
        return dict(enumerate(self.choices.roles or ())) | picked

    def with_chosen(self, roles: Sequence[str]) -> list[str]:
        return [self.chosen.get(j, role) for j, role in enumerate(roles)]

    def title(self, column: int) -> str:
        return quoted(self.heading(column)) if self.heading(column) else str(column + 1)

    def unit(self, column: int, role: str) -> str | None:
        """The unit of the column's bare numbers, as `unit_in` gives it."""
        if (pick := self.picks.get(column)) and pick.unit is not None:
            return pick.unit
        return unit_in(self.heading(column), role)

    def numbers(self, column: int, role: str, cells: Iterable[str] | None = None) -> CellNumbers:
        if (unit := self.unit(column, role)) is None:
            advice = how_to_assign(self.heading(column), column, f"{role} UNIT")
            said = f"The unit of the column {self.title(column)} is not known, so nothing was converted."
            self.note(f"{said} Give it one {advice}.", doubtful=True)
        return CellNumbers(self, self.column(column) if cells is None else cells, role, unit or "")

    def note_ignored(self, roles: Sequence[str], known: Iterable[int | None] = ()) -> None:
        """Name the ignored columns that are not `known` to be accounted for. Numbers or marks are a doubt."""
        ignored = {j for j, role in enumerate(roles) if role == "ignored"} - {self.total, *known}
        if ignored & set(range(self.index)):
            self.note(f"Skipped the first {'column' if self.index == 1 else 'columns'} as an index.")
        unused = [j for j in sorted(ignored)[:SAMPLE] if j >= self.index]
        unused = [j for j in unused if self.heading(j) or any(self.sample(j))]
        doubtful = [j for j in unused if j not in self.picks and self._holds_data(j)]
        if doubtful:
            advice = how_to_assign(self.heading(doubtful[0]), doubtful[0])
            said = (
                "columns {} were ignored, though they hold"
                if doubtful[1:]
                else ("column {} was ignored, though it holds")
            )
            said = said.format(self._titles(doubtful))
            self.note(f"The {said} numbers or marks. To use one, give it a role {advice}.", doubtful=True)
        if others := [j for j in unused if j not in doubtful]:
            self.note(f"Ignored columns: {self._titles(others)}.")

    def _titles(self, columns: Sequence[int]) -> str:
        return ", ".join(map(self.title, columns[:8])) + "…" * (len(columns) > 8)

    def _holds_data(self, column: int) -> bool:
        heading, cells = self.heading(column), [cell for cell in self.sample(column) if cell]
        is_id = heading and (says(heading, "index") or means(heading, "id")) and len(set(cells)) == len(cells)
        if (is_id and all(map(str.isdigit, cells))) or all(is_nothing(c) and not c.isalpha() for c in cells):
            return False
        return 2 * sum(is_entry(cell) or is_quantity(cell) for cell in cells) >= len(cells)

    def reading(self, table: Table, kind: str, roles: Sequence[str]) -> Reading:
        """`table` is the one that was framed."""
        first = self.header or next(iter(self.rows), table.rows[0])
        above = sum(row.line < first.line for row in table.rows[:TITLE_ROWS])
        rows = table.rows[: max(SHOWN_ROWS, above + 4)]
        if len({row.line for row in rows}) == len(rows):  # A print may have several rows on a line.
            # The frame's own rows show the cells as they were finally split.
            split = {row.line: row for row in (*rows, self.header, *self.rows[:SHOWN_ROWS]) if row}
            rows = sorted(split.values())[: len(rows) + (self.header in self.comments)]
        shown = tuple(Row(line, cells[:SHOWN_COLUMNS]) for line, cells in rows)
        width = max(self.width, *(len(row.cells) for row in shown))
        padded = (*roles, *["ignored"] * width)[:width]
        columns = tuple(Column(self.heading(j), r, self._unit_read(j, r)) for j, r in enumerate(padded))
        return Reading(
            kind, self.header.line if self.header else 0, columns, shown, (), doubts=(*self.doubts,)
        )

    def _unit_read(self, column: int, role: str) -> str:
        """A cell's own unit comes before its column's."""
        if role not in MEASURES:
            return ""
        cells = [measured(cell) for cell in self.sample(column) if is_quantity(cell)]
        return cells[0].unit if cells and cells[0] and all(cells) else self.unit(column, role) or ""
