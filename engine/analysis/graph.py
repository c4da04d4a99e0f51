"""What depends on the edges alone, and so survives a change of rates or rewards."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from engine.analysis.lazy import lazy
from engine.analysis.linear.span import Span
from engine.analysis.linear.vectors import Column, Exact, Sparse, divide, integers
from engine.problem import Edge, Problem, Vector
from engine.work.kept import kept


@dataclass(frozen=True)
class Component:
    """A spanning tree's edges, the classes at even and odd depth, and an edge that closes an odd cycle."""

    tree: tuple[int, ...]
    sides: tuple[tuple[int, ...], tuple[int, ...]]
    odd_edge: int | None


class Graph:
    def __init__(self, n: int, edges: tuple[Edge, ...]) -> None:
        self.n, self.m, self.edges = n, len(edges), edges
        self.columns: list[Column] = [dict(Counter(edge)) for edge in edges]
        self.is_pairwise = all(len(edge) <= 2 for edge in edges)
        # The CRP gap is defined for simple graphs, with or without mono-edges.
        self.has_gap = self.is_pairwise and all(len(set(edge)) == len(edge) for edge in edges)

    @lazy
    def span(self) -> Span:
        return Span(self.columns, self.n)

    @lazy
    def rank(self) -> int:
        if self.is_pairwise:
            return self.n - sum(component.odd_edge is None for component in self.components)
        return self.span.rank

    @lazy
    def edges_at(self) -> list[list[int]]:
        incident: list[list[int]] = [[] for _ in range(self.n)]
        for e, column in enumerate(self.columns):
            for i in column:
                incident[i].append(e)
        return incident

    @lazy
    def components(self) -> list[Component]:
        return self.spanning_forest(0)

    def spanning_forest(self, seed: int) -> list[Component]:
        """For edges of one or two items. Seed 0 grows breadth first, for short cycles; others at random."""
        chance = random.Random(seed)
        roots = sorted(range(self.n), key=lambda i: chance.random() if seed else -len(self.edges_at[i]))
        side: dict[int, int] = {}
        components = []
        for root in roots:
            if root in side:
                continue
            side[root] = 0
            members, tree, odd_edge = [root], [], None
            frontier = list(self.edges_at[root])
            for place, _ in enumerate(frontier):
                if seed:
                    other = chance.randrange(place, len(frontier))
                    frontier[place], frontier[other] = frontier[other], frontier[place]
                e = frontier[place]
                i, j = self.edges[e][0], self.edges[e][-1]
                if i not in side or j not in side:
                    old, new = (i, j) if i in side else (j, i)
                    side[new] = 1 - side[old]
                    members.append(new)
                    tree.append(e)
                    frontier += self.edges_at[new]
                elif odd_edge is None and side[i] == side[j]:
                    odd_edge = e
            even, odd = (tuple(sorted(i for i in members if side[i] == parity)) for parity in (0, 1))
            components.append(Component(tuple(tree), (even, odd), odd_edge))
        return components

    def restricted(self, edges: Iterable[int]) -> "Graph":
        """The same classes with only these edges."""
        return Graph(self.n, tuple(self.edges[e] for e in edges))

    def consumed(self, rates: Mapping[int, Exact]) -> Sparse:
        """`Aμ`: how fast matches at these rates use up each class."""
        numerators, scale = integers(rates.values())
        total = [0] * self.n
        for e, numerator in zip(rates, numerators, strict=True):
            for i in self.edges[e] if numerator else ():
                total[i] += numerator
        return {i: divide(amount, scale) for i, amount in enumerate(total) if amount}

    def conserves(self, point: Vector, rates: Vector) -> bool:
        """Whether `Aμ = λ`."""
        return self.consumed(dict(enumerate(point))) == dict(enumerate(rates))


_cached_graph = kept(Graph)


def graph_of(problem: Problem) -> Graph:
    return _cached_graph(problem.n, problem.edges)
