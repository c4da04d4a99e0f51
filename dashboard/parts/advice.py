"""The frontier, the policy to use, and how a policy decides."""

from collections.abc import Mapping, Sequence
from typing import TypedDict

from dashboard.parts.runs import CurvePoint

# A class, its figure, and its interval; None where too few of its items were seen.
ClassFigure = tuple[int, float, tuple[float, float] | None]


class FrontierPoint(TypedDict):
    weight: float
    delay: float
    regret: float
    error: float


class KnownFrontier(TypedDict):
    """`note` says why it stops. `excess` has how far above it each settled run is, by the run's index.

    If it `levels_off`, no longer delay has less regret than its last point.
    """

    points: Sequence[FrontierPoint]
    note: str | None
    busy: bool
    levels_off: bool
    excess: Mapping[int, float]


class Ceiling(TypedDict):
    """No stable policy is under the line through the `corners`, of delay and regret, which then stays level.

    Where items give up, none earns more than `most`. If a solve `failed`, this is what was proved without it.
    """

    corners: Sequence[tuple[float, float]]
    most: float | None
    failed: bool
    busy: bool


class Ranked(TypedDict):
    """One policy's best run within the limit. It may lie between the grid's values, so its index is −1.

    `name` is its curve's, if it has one. `policy` is what actions know it by.
    """

    name: str | None
    style: int
    policy: str
    param: float | None
    point: CurvePoint
    tied: bool


class Advice(TypedDict):
    """`reward` and `classes`, slowest first, are about the first of `ranking`. `note` says what is amiss.

    `said` has the answer's sentences by topic, and `goals` each one's words, figure and cost.
    """

    limit: float
    limit_on: str
    ranking: Sequence[Ranked]
    provisional: bool
    searching: bool
    note: str | None
    reward: float | None
    least: float | None  # What the frontier allows within the limit, of the measure that is not limited.
    classes: Sequence[ClassFigure]
    said: Mapping[str, str]
    goals: Sequence[tuple[str, str, str]]
    plain: str | None  # A checklist to offer beside it, as `Ranked.policy`.


class Asked(TypedDict):
    """The goals in words, and each class's edges in today's order, unless they are too many."""

    goals: Sequence[str]
    order: Sequence[Sequence[int]] | None


class ShownRule(TypedDict):
    """If it `is_cut`, its table is only for a file."""

    name: str
    steps: Sequence[str]
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    is_cut: bool


class Report(TypedDict):
    """`html` is None while it is being made."""

    name: str
    html: str | None
    error: str | None


class Levers(TypedDict):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    busy: bool
    error: str | None


class Decisions(TypedDict):
    """`edges[j][i]` is the edge matched, or None, with i items in the queue `across` and j in `up`."""

    across: int
    up: int
    arriving: int
    edges: Sequence[Sequence[int | None]]
    fallback: Sequence[Sequence[bool]]  # Where `optimal` is outside its table.
