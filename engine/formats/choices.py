"""What the user may decide about a file, and what the reader decided."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from engine.errors import InputError, quoted
from engine.formats.vocabulary import MEASURES
from engine.inputs.checks import check_choice, check_type
from engine.inputs.quantities import currency
from engine.inputs.units import read_time_unit

if TYPE_CHECKING:
    from engine.formats.rows import Row

KINDS = ("edges", "adjacency", "adjacency-list", "incidence", "compatibility")
RATES = "rates"  # Not a graph, but numbers for the classes of one.
# What a column holds. In a matrix, "class" is the column of labels and "entry" one of its own.
ROLES = ("class", "side", "list", "product", "count", "entry", "compatible", *MEASURES, "ignored")
ColumnRoles = Mapping[str | int, str]
_SPEC = re.compile(r"(\w+)\s*(?:(?:per|in)\s|/|\((?:per\s)?)?\s*(.*?)\)?(?:\s*\bfor\s+(.+))?", re.DOTALL)
SHOWN_ROWS = 12
SHOWN_COLUMNS = 30


class Column(NamedTuple):
    """How a column was read. A rate is per its `unit`. `side` is that of the market, if it serves one."""

    heading: str
    role: str
    unit: str = ""
    side: str = ""

    @property
    def meaning(self) -> str:
        """As `columns=` takes it."""
        unit = {"rate": " per {}", "patience": " in {}s"}.get(self.role, " in {}").format(self.unit)
        return self.role + unit * bool(self.unit) + f" for {self.side}" * bool(self.side)


@dataclass(frozen=True)
class Pick:
    """What the user says of one column. None leaves that much to the reader."""

    column: str | int  # Its header, in any table; or its number from 1, on the `sheet` or in the main table.
    role: str | None = None
    unit: str | None = None
    side: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        check_type(self.column, str | int, "A column", "its header or its number")
        if self.role is not None:
            check_choice(self.role, ROLES, "A column's role")
        if self.unit and self.role in ("rate", "patience"):
            object.__setattr__(self, "unit", read_time_unit(self.unit))
        elif self.unit and not (self.role in MEASURES and currency(self.unit)):
            raise InputError(f"A column of role {quoted(self.role)} can't be in {quoted(self.unit)}.")

    def names(self, heading: str, place: int) -> bool:
        if isinstance(self.column, int):
            return self.column == place + 1
        return self.column.casefold().split() == heading.casefold().split()


def picks_of(columns: ColumnRoles | None) -> tuple[Pick, ...]:
    """
    >>> picks_of({"wait": "patience in min for Donor"})
    (Pick(column='wait', role='patience', unit='minute', side='Donor', sheet=None),)
    """
    check_type(columns, Mapping | None, "The columns", 'a dict such as {"calls": "rate per hour"}')
    picks = []
    for column, said in (columns or {}).items():
        check_type(said, str, f"The role of column {quoted(column)}", "text")
        role, unit, side = (
            found.groups() if (found := _SPEC.fullmatch(said.strip()[:300])) else (said, "", "")
        )
        picks.append(Pick(column, role.lower(), unit or None, side or None))
    return tuple(picks)


@dataclass(frozen=True)
class Choices:
    """None or False leaves a decision to the reader."""

    kind: str | None = None
    header: int | None = None  # The header's line in the file, or 0 for no header.
    roles: tuple[str, ...] | None = None  # From the first column on. Any others keep the reader's.
    two_way: bool = False  # Keep only the pairs that are listed both ways.
    sheet: str | None = None  # A workbook's sheet that holds the graph.
    picks: tuple[Pick, ...] = ()  # These come before `roles`, and later ones before earlier ones.

    def __post_init__(self) -> None:
        if self.kind is not None and not (isinstance(self.kind, str) and self.kind == RATES):
            check_choice(self.kind, KINDS, "The kind of table")
        check_type(self.header, int | None, "The header", "a line's number")
        for role in self.roles or ():
            check_choice(role, ROLES, "A column's role")
        check_type(self.two_way, bool, "two_way", "True or False")

    def beside(self, sheet: str | None = None) -> "Choices":
        """Those that hold for a table of rates beside the main one."""
        mine = (p for p in self.picks if isinstance(p.column, str) or (sheet and p.sheet == sheet))
        return Choices(sheet=sheet, picks=tuple(mine))


@dataclass(frozen=True)
class Reading:
    """How a table was read, and what else is on offer."""

    kind: str
    header: int
    columns: tuple[Column, ...]
    rows: "tuple[Row, ...]"  # The table's top left corner, title and header included.
    others: tuple[str, ...]  # The other kinds that fit, best first.
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    doubts: tuple[str, ...] = ()  # The notes on guesses that may well be wrong.
    sides: tuple[str, ...] = ()  # Those that a row of rates may stand for.

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(column.role for column in self.columns)

    @property
    def sure(self) -> bool:
        return not self.doubts


class Unreadable(InputError):
    """A table that can't be read, or not as chosen. Its file's `readings` let the user choose again."""

    def __init__(self, message: str, *readings: Reading) -> None:
        super().__init__(message)
        self.reading, self.readings = readings[0], readings

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), *self.readings)


def how_to_choose(kind: str) -> str:
    """Advice that holds on the page, in a shell and in Python."""
    return f'choose “{kind}” (--as {kind}, or as_="{kind}")'


def how_to_assign(heading: str, place: int, role: str = "ROLE") -> str:
    """Likewise, to follow a sentence about a column."""
    return f'(--column "{heading[:60] or place + 1}={role}", or columns=)'
