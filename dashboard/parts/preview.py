"""The dialog that shows a file as it was read."""

from collections.abc import Sequence
from typing import Literal, TypedDict


class Sketch(TypedDict):
    """The graph, or its start if it is large. `marked` are the classes whose numbers would change."""

    names: Sequence[str]
    edges: Sequence[Sequence[int]]
    points: Sequence[Sequence[float]]
    two_sided: bool
    marked: Sequence[int]


class GraphAsRead(TypedDict):
    """`samples` are a few edges or changes, each as a subject and what is said of it."""

    format: str
    classes: int
    edges: int
    shape: str
    sketch: Sketch
    heading: str
    samples: Sequence[tuple[str, str]]
    more: str


class ShownRow(TypedDict):
    line: int
    cells: Sequence[str]
    use: Literal["header", "skipped", "data"]


class ColumnAsRead(TypedDict):
    role: str
    unit: str
    side: str


class CellsAsRead(TypedDict):
    """One table's top left corner. `sides` are those that a column of a table of rates may serve."""

    kind: str
    sheet: str | None
    columns: Sequence[ColumnAsRead]
    rows: Sequence[ShownRow]
    sides: Sequence[str]


class TableAsRead(TypedDict):
    """A `kind` that was guessed and then refused is not `settled`: the user may still choose it."""

    kind: str
    settled: bool
    kinds: Sequence[str]
    fitting: Sequence[str]
    header: int
    cells: Sequence[CellsAsRead]  # The main table, then any sheets of rates.
    sheets: Sequence[str]
    sheet: str | None


class FilePreview(TypedDict):
    """There is either a `graph` or a `refusal`. `two_way` is None where no arc is one-way."""

    id: int
    name: str
    applies: bool
    graph: GraphAsRead | None
    refusal: str | None
    doubts: Sequence[str]
    notes: Sequence[str]
    table: TableAsRead | None
    two_way: bool | None
