"""The user's drawing, and what surrounds it: menus, settings and notices."""

from collections.abc import Sequence
from typing import Annotated, Any, TypedDict

from dashboard.editing.settings import Settings
from engine.catalogue import FamilyParameter
from engine.policies import Option

# What `asdict` makes of a dataclass.
SettingsFields = Annotated[dict[str, Any], Settings]


class Drawing(TypedDict):
    """`exits` lists the impatient classes. In a vector with an entry per edge, theirs follow the edges'."""

    id: int
    graph: str
    title: str
    notes: str
    names: Sequence[str]
    positions: Sequence[tuple[float, float]] | None
    rates: Sequence[str]
    values: Sequence[float]
    placeholders: Sequence[str]  # The classes whose rates are made up.
    warning: str  # The sentence that says so.
    edges: Sequence[Sequence[int]]
    rewards: Sequence[str]
    patience: Sequence[str | None]
    penalties: Sequence[str]
    spreads: Sequence[str]
    profiles: Sequence[Sequence[float]]
    period: str | None
    time_unit: str
    reward_unit: str
    exits: Sequence[int]


class Origins(TypedDict):
    own_rewards: Sequence[str]  # Empty unless the page's rewards stand in for the user's.
    note_predates_edits: bool


class UndoHistory(TypedDict):
    undo: bool
    redo: bool


class ExampleEntry(TypedDict):
    name: str
    title: str


class ExampleGroup(TypedDict):
    heading: str
    entries: Sequence[ExampleEntry]


class FamilyEntry(TypedDict):
    name: str
    title: str
    parameters: Sequence[Annotated[dict[str, Any], FamilyParameter]]


class LessonEntry(TypedDict):
    key: str
    title: str


class PolicyEntry(TypedDict):
    name: str
    title: str
    summary: str
    symbol: str | None
    meaning: str | None
    options: Sequence[Annotated[dict[str, Any], Option]]


class Menu(TypedDict):
    examples: Sequence[ExampleGroup]
    families: Sequence[FamilyEntry]
    lessons: Sequence[LessonEntry]
    policies: Sequence[PolicyEntry]
    max_bytes: int
    rates_per_page: int
    rows_per_page: int


class Notice(TypedDict):
    lines: Sequence[str]
    error: bool


class PlotStatus(TypedDict):
    error: str | None
    drawn: bool
    behind: bool
