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

    sentence: str
    note: str
    changes: Sequence[Sequence[str]]
    effects: Sequence[Sequence[str]]


class ScanSample(TypedDict):
    """`status` is that of the policy's run, once there is one. Queues that grow have no delay.

    Where items give up, `reward` is only a bound: the policy's own is `earned`, and `lost` is in percent.
    """

    value: float
    stabilizable: bool | None
    gap: float | None
    reward: float | None
    delay: float | None
    earned: float | None
    lost: float | None
    status: str | None


class ScanChart(TypedDict):
    """`meaningless` says why there is nothing to draw."""

    measure: Literal["reward", "delay", "gap", "earned", "lost"]
    title: str
    meaningless: str | None


class ScanResults(TypedDict):
    range: Sequence[str]
    axis: str
    logarithmic: bool
    current: float | None
    band: tuple[float, float | None] | None
    reading: str
    charts: Sequence[ScanChart]
    samples: Sequence[ScanSample]


class ScanStudy(TypedDict):
    kind: Literal["scan"]
    subject: str
    results: ScanResults | None
    progress: float
    error: str | None


class MapRegion(TypedDict):
    support: Sequence[int]


class RateMapStudy(TypedDict):
    """`cells` has the rows so far, from the bottom: an index into `regions`, or −1 if not stabilizable.

    It is `doubtful` if stability is not known in those regions.
    """

    kind: Literal["map"]
    tops: tuple[float, float]
    cells: Sequence[Sequence[int]]
    meaningless: str | None
    doubtful: bool
    pair: tuple[int, int]
    regions: Sequence[MapRegion]
    progress: float
    error: str | None
