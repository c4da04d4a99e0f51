"""What the user may decide about a file, and what the reader decided."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.errors import InputError
from engine.inputs.checks import check_choice, check_type

if TYPE_CHECKING:
    from engine.formats.rows import Row

KINDS = ("edges", "adjacency", "adjacency-list", "incidence", "compatibility")
# What a column holds. In a matrix, "class" is the column of labels and "entry" one of its own.
ROLES = ("class", "reward", "rate", "patience", "penalty", "entry", "ignored")
SHOWN_ROWS = 12
SHOWN_COLUMNS = 30


@dataclass(frozen=True)
class Choices:
    """None or False leaves a decision to the reader."""

    kind: str | None = None
    header: int | None = None  # The header's line in the file, or 0 for no header.
    roles: tuple[str, ...] | None = None  # From the first column on. Any others keep the reader's.
    two_way: bool = False  # Keep only the pairs that are listed both ways.
    sheet: str | None = None  # A workbook's sheet that holds the graph.

    def __post_init__(self) -> None:
        if self.kind is not None:
            check_choice(self.kind, KINDS, "The kind of table")
        check_type(self.header, int | None, "The header", "a line's number")
        for role in self.roles or ():
            check_choice(role, ROLES, "A column's role")
        check_type(self.two_way, bool, "two_way", "True or False")


@dataclass(frozen=True)
class Reading:
    """How a table was read, and what else is on offer."""

    kind: str
    header: int
    roles: tuple[str, ...]  # One for each column of `rows`.
    rows: "tuple[Row, ...]"  # The table's top left corner, title and header included.
    others: tuple[str, ...]  # The other kinds that fit, best first.
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    sure: bool = True  # False if another reading fits about as well.
    doubts: tuple[str, ...] = ()  # The notes that say so.


class Unreadable(InputError):
    """A table that can't be read, or not as chosen. Its `reading` lets the user choose again."""

    def __init__(self, message: str, reading: Reading) -> None:
        super().__init__(message)
        self.reading = reading

    def __reduce__(self) -> tuple[type, tuple[str, Reading]]:
        return type(self), (str(self), self.reading)


def how_to_choose(kind: str) -> str:
    """Advice that holds on the page, in a shell and in Python."""
    return f'choose “{kind}” (--as {kind}, or as_="{kind}")'
