"""A table whose `rows` are its data alone."""

from dataclasses import dataclass, field
from functools import cached_property

from engine.formats.choices import Choices
from engine.formats.rows import Row, Table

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

    def take_header(self, header: Row) -> None:
        self.header = header
        self.rows = [row for row in self.rows if row is not header]

    def note(self, note: str, doubtful: bool = False) -> None:
        self.notes.append(note)
        if doubtful:
            self.doubts.append(note)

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
