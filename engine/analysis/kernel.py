"""A sparse, readable basis of the kernel of the incidence matrix."""

import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.analysis.graph import Graph, graph_of
from engine.analysis.linear.elimination import Elimination
from engine.analysis.linear.vectors import Exact, Sparse, integers
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import whole
from engine.text.display import Shown
from engine.work.kept import kept

_TREE_TRIES = 64
_MOST_GRAPH_ENTRIES = 2_000_000
_MOST_HYPERGRAPH_ENTRIES = 100_000


@dataclass(frozen=True, repr=False)
class KernelVector(Shown):
    """Changes of rate, by edge, that cancel at every class. No other vector of the basis moves `own_edge`."""

    coefficients: dict[int, int]
    shape: Literal["even cycle", "kayak paddle", "integer"]
    own_edge: int


@dataclass(frozen=True, repr=False)
class KernelBasis(Shown):
    """`tree_edges` are a spanning forest with one odd cycle a component, or any basis of a hypergraph."""

    vectors: tuple[KernelVector, ...]
    fixed_edges: tuple[int, ...]
    tree_edges: tuple[int, ...]
    factors: Elimination = field(repr=False, compare=False)

    def on_tree(self, rates: Mapping[int, Exact]) -> Sparse | None:
        """The solution of `Aμ = rates` that uses `tree_edges` alone, or None if there is no solution."""
        solution = self.factors.solve(rates)
        return None if solution is None else {self.tree_edges[k]: rate for k, rate in solution.items()}

    def matrix(self, m: int) -> NDArray[np.float64]:
        """`B` in floats, with a row for each of the `m` edges."""
        matrix = np.zeros((m, len(self.vectors)))
        for axis, vector in enumerate(self.vectors):
            matrix[list(vector.coefficients), axis] = list(vector.coefficients.values())
        return matrix

    def _facts(self) -> dict[str, Any]:
        return {
            "dimension": len(self.vectors),
            "fixed_edges": self.fixed_edges,
            "tree_edges": self.tree_edges,
        }


def kernel_basis(problem: ProblemLike, tree: int = 0) -> KernelBasis:
    """A vector for each edge off a spanning tree of the `problem`. Each `tree` number picks another tree.

    >>> [(vector.shape, vector.coefficients) for vector in kernel_basis("diamond-injective").vectors]
    [('even cycle', {0: 1, 1: -1, 3: -1, 4: 1})]
    """
    basis = basis_of(
        graph_of(as_problem(problem).with_exits), whole(tree, "The number of the spanning tree", 0, 10**9)
    )
    if basis is None:
        raise InputError("The kernel of this problem is too large to write out a basis.")
    return basis


@kept
def basis_of(graph: Graph, tree: int) -> KernelBasis | None:
    if not graph.is_pairwise and graph.span.independent() is None:
        return None
    tree_edges = _nth_tree(graph, tree)
    factors = Elimination([graph.columns[e] for e in tree_edges], graph.n)
    vectors = []
    room = _MOST_GRAPH_ENTRIES if graph.is_pairwise else _MOST_HYPERGRAPH_ENTRIES
    for e in sorted(set(range(graph.m)).difference(tree_edges)):
        circuit = {tree_edges[k]: x for k, x in (factors.solve(graph.columns[e]) or {}).items()} | {e: -1}
        if (room := room - len(circuit)) < 0:
            return None
        edges = sorted(circuit)
        entries = integers(circuit[f] for f in edges)[0]
        sign = 1 if entries[0] > 0 else -1
        coefficients = {f: sign * entry for f, entry in zip(edges, entries, strict=True)}
        vectors.append(KernelVector(coefficients, _shape(graph, edges), e))
    fixed = set(range(graph.m)).difference(*(vector.coefficients for vector in vectors))
    return KernelBasis(tuple(vectors), tuple(sorted(fixed)), tree_edges, factors)


def _nth_tree(graph: Graph, number: int) -> tuple[int, ...]:
    if number == 0 or graph.m > _TREE_TRIES:
        return _tree(graph, number)
    # A small graph has few trees, so seeds alone would often repeat one.
    trees = list(dict.fromkeys(_tree(graph, seed) for seed in range(_TREE_TRIES)))
    return trees[number % len(trees)]


def _tree(graph: Graph, seed: int) -> tuple[int, ...]:
    if graph.is_pairwise:
        forest = graph.spanning_forest(seed)
        return tuple(sorted(e for part in forest for e in (*part.tree, part.odd_edge) if e is not None))
    if seed == 0:
        return tuple(graph.span.independent() or ())
    # Swapping a few edges at random reaches any basis, which the pivot rule alone would not.
    chance, edges = random.Random(seed), list(_tree(graph, 0))
    for e in chance.sample(range(graph.m), min(graph.m, 6)):
        circuit = Elimination([graph.columns[f] for f in edges], graph.n).solve(graph.columns[e])
        edges[chance.choice(sorted(circuit or ()))] = e
    return tuple(sorted(edges))


def _shape(graph: Graph, edges: list[int]) -> Literal["even cycle", "kayak paddle", "integer"]:
    if any(len(graph.edges[e]) != 2 or len(graph.columns[e]) != 2 for e in edges):
        return "integer"
    visits = Counter(i for e in edges for i in graph.edges[e])
    return "even cycle" if max(visits.values()) == 2 else "kayak paddle"
