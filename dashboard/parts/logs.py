"""The dialog that shows a log: its columns, the fit, and the replay."""

from collections.abc import Sequence
from typing import Literal, TypedDict

LogPage = Literal["", "columns", "fit", "replay"]
Ends = tuple[float, float]


class LogTable(TypedDict):
    """`roles` has one for each header. `outcomes` are each value, and whether it means giving up."""

    headers: Sequence[str]
    roles: Sequence[str]
    rows: Sequence[Sequence[str]]
    count: int
    outcomes: Sequence[tuple[str, bool]]
    sheets: Sequence[str]
    sheet: str | None


class FittedClass(TypedDict):
    """`seen` is its rate in each hour, and `steps` the fitted one through the same time.

    `survival` has times, the share that would wait longer, and the fitted share, which may be empty.
    """

    name: str
    count: int
    rate: float
    rate_ci: Ends
    seen: Sequence[float | None]
    steps: Sequence[float]
    patience: float | None
    patience_ci: Ends | None
    spread: float | None
    survival: Sequence[Sequence[float]]
    doubts: Sequence[str]


class LogFit(TypedDict):
    """`in_graph` is whether the current graph has any of its classes."""

    origin: str
    unit: str
    classes: Sequence[FittedClass]
    more: int
    in_graph: bool


class ReplayedClass(TypedDict):
    """Each list is the log's, the replay's and the model's."""

    name: str
    lost: Sequence[float | None]
    wait: Sequence[float | None]
    margins: Sequence[float]


class LogReplay(TypedDict):
    classes: Sequence[ReplayedClass]
    unit: str
    notes: Sequence[str]


class OpenLog(TypedDict):
    """`progress` is None once nothing is being worked out. If it `asks_order`, the error is that question."""

    id: int
    name: str
    page: LogPage
    progress: float | None
    error: str | None
    asks_order: bool
    day_first: bool | None
    unit: str
    wait_unit: str
    zone: str
    where: str
    table: LogTable | None
    notes: Sequence[str]
    warnings: Sequence[str]
    fit: LogFit | None
    replay: LogReplay | str | None  # Or why there is none.
