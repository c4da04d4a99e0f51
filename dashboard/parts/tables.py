"""One page of the open tab's table."""

from collections.abc import Mapping, Sequence
from typing import Literal, NotRequired, TypedDict

from dashboard.parts.theory import ExactPoint


class VertexRow(TypedDict):
    name: str
    point: ExactPoint
    alpha: Sequence[str]
    bijective: bool
    reward: str
    optimal: bool


class VerticesTable(TypedDict):
    tab: Literal["vertices"]
    rows: Sequence[VertexRow]
    total: int
    complete: bool
    essential: NotRequired[bool]
    simple: NotRequired[bool]


class EdgeRow(TypedDict):
    formula: str | None
    fixed: bool
    range: NotRequired[Sequence[str]]
    tight: NotRequired[bool]
    irredundant: NotRequired[bool]


class EdgesTable(TypedDict):
    tab: Literal["edges"]
    rows: Mapping[int, EdgeRow]


class KernelRow(TypedDict):
    name: str
    shape: str
    edges: Sequence[int]
    signs: Sequence[int]


class KernelTable(TypedDict):
    tab: Literal["kernel"]
    vectors: Sequence[KernelRow]
    fixed: Sequence[int]
    edge: int | None
    influence: Sequence[str] | None


class OptimumRow(TypedDict):
    edge: int
    reward: str
    rate: str
    reduced: str


class OptimumTable(TypedDict):
    tab: Literal["optimum"]
    edges: Sequence[OptimumRow]
    prices: Sequence[tuple[int, str]]
    face: Sequence[int]
    position_gap: str | None
    filter_stable: bool


class ProblemText(TypedDict):
    tab: Literal["text"]
    text: str


Table = VerticesTable | EdgesTable | KernelTable | OptimumTable | ProblemText
