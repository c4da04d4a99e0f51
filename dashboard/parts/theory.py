"""The verdict and the optimum. Exact numbers travel as text, and slower fields arrive later."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict


class ExactPoint(TypedDict):
    """Edge rates, listing only the edges in use."""

    edges: Sequence[int]
    values: Sequence[float]
    exact: Sequence[str]


class TheoryStatus(TypedDict):
    busy: bool
    error: str | None


class RepairOffer(TypedDict):
    """All that a repair would change, in words, and the edges that it would add."""

    kind: str
    changes: Sequence[str]
    caution: str | None
    edges: Sequence[Sequence[int]]


class CrpGap(TypedDict):
    value: str
    bottleneck: Sequence[int]
    neighbours: Sequence[int]


class Verdict(TypedDict):
    stabilizable: bool | None
    cause: str | None
    reason: str
    plain: str
    overloaded: Sequence[int]
    partners: Sequence[int]
    certificate: Sequence[str] | None
    type: str
    dimension: int
    repairs: NotRequired[Sequence[RepairOffer]]
    gap: NotRequired[CrpGap]


class OptimumSummary(TypedDict):
    reward: str
    unique: bool
    flat: bool
    bijective: bool
    point: ExactPoint


class RateRange(TypedDict):
    """The rates of one class that keep the problem stabilizable. `high` is None when there is no limit.

    It is `doubtful` if other rates are not stabilizable, but these are not known to be.
    """

    low: float
    high: float | None
    exact: tuple[str, str | None]
    doubtful: NotRequired[bool]


class EdgeLabels(TypedDict):
    caption: str
    texts: Sequence[str]
