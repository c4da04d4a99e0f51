"""A policy resolved on a problem: which rule runs, on which edges, with which numbers."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from engine.problem import Edge, Vector


@dataclass(frozen=True, eq=False)
class Plan:
    """The `rule` of that name gets the `settings` as the arguments of its `set_up`.

    It chooses among `edges` (None for all), which come in the order that breaks ties. While the `trigger`
    is at `threshold` or above, `open_edges` take their place. With a `marking` probability, each arrival
    may be marked, and a marked item may use any edge. With `rates`, the rule takes those for the problem's.
    """

    rule: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    edges: tuple[int, ...] | None = None
    open_edges: tuple[int, ...] | None = None
    threshold: int | None = None
    trigger: str = "longest"
    marking: float | None = None
    rates: Vector | None = None


def marked_edges(edges: tuple[Edge, ...], free: set[int]) -> Iterator[tuple[int, Edge]]:
    """Each allowed way to mark an edge's items, where class i is 2i unmarked and 2i + 1 marked."""
    for e, edge in enumerate(edges):
        # Unmarked before marked; equal items differ only in how many of them are marked.
        ways = [
            [(2 * i,) * (count - marks) + (2 * i + 1,) * marks for marks in range(count + 1)]
            for i, count in Counter(edge).items()
        ]
        for number, parts in enumerate(product(*ways)):
            if number or e in free:
                yield e, sum(parts, ())
