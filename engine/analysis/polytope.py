"""The vertices and facets of `Π = {μ ≥ 0 : Aμ = λ}`."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from engine.analysis.kernel import KernelVector
from engine.analysis.linear.program import Program
from engine.analysis.linear.rays import extreme_rays
from engine.analysis.linear.vectors import ZERO, Exact, dense, integers
from engine.problem import Problem, Vector
from engine.text.display import Card, Shown, Table
from engine.work.cancel import checkpoint

if TYPE_CHECKING:
    import pandas as pd

MOST_VERTICES = 5_000
# One answer may solve about this many linear programs, divided by the number of edges.
PROGRAM_BUDGET = 8_000


@dataclass(frozen=True, repr=False)
class Vertex(Shown):
    """A corner of the polytope. It is bijective if it uses as many edges as there are classes."""

    rates: Vector
    support: tuple[int, ...]
    bijective: bool

    @classmethod
    def at(cls, rates: Vector, classes: int) -> "Vertex":
        support = tuple(e for e, rate in enumerate(rates) if rate)
        return cls(rates, support, len(support) == classes)


@dataclass(frozen=True, repr=False)
class Vertices(Shown, Sequence[Vertex]):
    """All the vertices in increasing order of their rates or, if not `complete`, a sample of them."""

    items: tuple[Vertex, ...]
    complete: bool
    problem: Problem | None = field(default=None, compare=False)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Vertex]:
        return iter(self.items)

    def __getitem__(self, index: Any) -> Any:
        return self.items[index]

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each vertex: `bijective`, then its rate on each edge as a float."""
        return self._table().frame()

    def _table(self) -> Table:
        problem, items = self.problem, self.items
        m = problem.m if problem else len(items[0].rates) if items else 0
        header = ["bijective", *(f"rate {problem.edge_label(e) if problem else e}" for e in range(m))]
        return Table(header, len(items), lambda k: (items[k].bijective, *items[k].rates))

    def _facts(self) -> dict[str, Any]:
        return {"count": len(self), "complete": self.complete}

    def _card(self) -> Card:
        return Card(
            "Vertices" if self.complete else "A sample of the vertices", self._facts(), [self._table()]
        )


@dataclass(frozen=True, repr=False)
class Inequalities(Shown):
    """What each `μ_e ≥ 0` does for the polytope. Each facet is listed as the edges unused on it."""

    tight: tuple[bool, ...]
    irredundant: tuple[bool, ...]
    facets: tuple[tuple[int, ...], ...]
    essential: bool
    simple: bool


def corners(start: Mapping[int, Exact], vectors: Sequence[KernelVector], m: int) -> list[Vector] | None:
    """The vertices of the non-negative part of `start + span(vectors)`, or None if they are too many.

    `start` must be zero on each vector's own edge.
    """
    entries, scale = integers(start.get(e, 0) for e in range(m))
    generators = [[*entries, 1]]
    for vector in vectors:
        sign = 1 if vector.coefficients[vector.own_edge] > 0 else -1
        generators.append([sign * vector.coefficients.get(e, 0) for e in range(m)] + [0])
    rays = extreme_rays(generators, [m, *(vector.own_edge for vector in vectors)], MOST_VERTICES)
    if rays is None:
        return None
    # Sorting on one denominator is much quicker than comparing fractions.
    factors, _ = integers(Fraction(1, ray[m]) for ray in rays)
    order = sorted(range(len(rays)), key=lambda k: [entry * factors[k] for entry in rays[k]])
    points = []
    for ray in (rays[k] for k in order):
        checkpoint()
        points.append(tuple(Fraction(entry, ray[m] * scale) if entry else ZERO for entry in ray[:m]))
    return points


def sample_corners(program: Program) -> list[Vector]:
    """Some vertices: the best ones for seeded random rewards."""
    chance, m = random.Random(0), program.width
    found = set()
    for _ in range(min(100, PROGRAM_BUDGET // m)):
        best = program.maximize({e: chance.randrange(1000) for e in range(m)})
        found.add(dense(best.point, m))
    return sorted(found)


def inequalities_of(vertices: Sequence[Vertex], dimension: int) -> Inequalities:
    """From all the vertices of a stabilizable problem: the facets are the largest faces `μ_e = 0`."""
    m = len(vertices[0].rates)
    unused_at = [(1 << len(vertices)) - 1] * m
    for k, vertex in enumerate(vertices):
        for e in vertex.support:
            unused_at[e] ^= 1 << k
    faces: dict[int, list[int]] = {}
    for e, face in enumerate(unused_at):
        if face:
            faces.setdefault(face, []).append(e)
    checkpoint()
    facets = {
        face: edges for face, edges in faces.items() if sum(face & other == face for other in faces) == 1
    }
    tight = tuple(face != 0 for face in unused_at)
    irredundant = tuple(len(facets.get(face, ())) == 1 for face in unused_at)
    simple = all(sum(face >> k & 1 for face in facets) == dimension for k in range(len(vertices)))
    return Inequalities(tight, irredundant, tuple(map(tuple, facets.values())), tight == irredundant, simple)
