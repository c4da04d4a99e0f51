"""What if: the pinned result, a sweep of one value, and the map of two rates."""

from collections.abc import Sequence
from typing import Literal, TypedDict

from dashboard.parts.polytope import Polytope
from dashboard.parts.runs import Series


class GhostCurves(TypedDict):
    series: Sequence[Series]


class Ghost(TypedDict):
    curves: GhostCurves
    polytope: Polytope


class Comparison(TypedDict):
    """A row holds a name, the pinned value, the current one, and the change."""

    note: str
    rows: Sequence[Sequence[str]]


class ScanStudy(TypedDict):
    kind: Literal["scan"]
    subject: str
    range: Sequence[str]
    progress: float
    error: str | None


class Region(TypedDict):
    support: Sequence[int]
    style: int
    number: int


class RateMapStudy(TypedDict):
    kind: Literal["map"]
    pair: tuple[int, int]
    regions: Sequence[Region]
    progress: float
    error: str | None
