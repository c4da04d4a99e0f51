"""The polytope, and the maps over it. `at` is a place on its chosen axes."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

from dashboard.parts.theory import ExactPoint


class Corner(TypedDict):
    at: Sequence[float]
    point: ExactPoint
    vertex: bool
    bijective: bool
    name: str | None
    reward: str
    optimal: bool
    inner: NotRequired[bool]


class Facet(TypedDict):
    points: Sequence[int]
    edges: Sequence[int]


class Polytope(TypedDict):
    """An empty one has a `message` in place of the fields after it."""

    graph: str
    frame: str
    axes: Sequence[str]  # As in the setting `plane`.
    mode: str
    points: Sequence[Corner]
    faces: Sequence[Facet]
    message: NotRequired[str]
    dimension: NotRequired[int]
    complete: NotRequired[bool]
    inner: NotRequired[Sequence[Corner]]
    direction: NotRequired[Sequence[float]]
    metric: NotRequired[Sequence[Sequence[float]]]
    inverse_metric: NotRequired[Sequence[Sequence[float]]]


class GoalLine(TypedDict):
    axis: int
    at: float
    goal: int  # Its place in the setting `goals`.


class Region(TypedDict):
    """No stable policy leaves the polygon with these `corners`, which are None until proved."""

    corners: Sequence[Sequence[float]] | None
    goals: Sequence[GoalLine]
    error: str | None


class DelayCell(TypedDict):
    at: Sequence[float]
    delay: float
    status: str
    note: str


class GreedyPoint(TypedDict):
    at: Sequence[float]
    label: str


class PolytopeMap(TypedDict):
    """The map of delays has cells and their `step`. That of greedy policies has points and their `hull`."""

    kind: str
    points: Sequence[DelayCell | GreedyPoint]
    progress: float
    tried: int
    message: str | None
    step: NotRequired[Sequence[float]]
    hull: NotRequired[Sequence[Sequence[float]]]
