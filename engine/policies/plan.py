"""A policy resolved on a problem: which rule runs, on which edges, with which numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, eq=False)
class Plan:
    """The `rule` of that name gets the `settings` as the arguments of its `set_up`.

    It chooses among `edges` (None for all), which come in the order that breaks ties. While the `trigger`
    is at `threshold` or above, `open_edges` take their place. With a `marking` probability, each arrival
    may be marked, and a marked item may use any edge.
    """

    rule: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    edges: tuple[int, ...] | None = None
    open_edges: tuple[int, ...] | None = None
    threshold: int | None = None
    trigger: str = "longest"
    marking: float | None = None
