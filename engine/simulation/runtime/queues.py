"""How many items of each class wait, and whether a plan's threshold is reached."""

import numpy as np

from engine.jit import Counts, Indices, Mutable, Struct, inlined, keep_loops_plain
from engine.policies.plan import Plan
from engine.problem import Edge, Problem
from engine.simulation.runtime.graph import Graph, Order
from engine.work.kept import kept


class Queues(Struct):
    """A threshold watches signed sums of queues: class i counts `signs[i]` times in `sums[groups[i]]`."""

    graph: Graph
    lengths: Counts  # Just past its end is a 1, for the partner of a discard.
    have_jumped: Mutable  # Set by whoever sets the lengths, for a rule that keeps sums of them.
    threshold: int  # 0 without one.
    groups: Indices
    signs: Indices
    sums: Counts
    sums_at_threshold: Mutable
    candidates: Indices

    def __init__(self, graph: Graph, problem: Problem, plan: Plan) -> None:
        self.graph, self.threshold = graph, plan.threshold or 0
        self.sums, self.have_jumped = np.zeros(graph.n, dtype=np.int64), 1
        self.lengths = np.append(self.sums, 1)[:-1]
        self.candidates = np.zeros(graph.m + 1, dtype=np.int32)
        self.groups, self.signs = _watched(graph.n, problem.edges, plan.edges, plan.trigger)

    def sums_of(self, lengths: Counts) -> Counts:
        return np.bincount(self.groups, self.signs * lengths, self.graph.n).astype(np.int64)

    def reset(self, lengths: Counts) -> None:
        self.lengths[:], self.sums[:], self.have_jumped = lengths, self.sums_of(lengths), 1
        self.sums_at_threshold = int(np.count_nonzero(abs(self.sums) >= (self.threshold or np.inf)))

    @inlined
    def add(self, i: int, items: int) -> None:
        self.lengths[i] += items
        if self.threshold:
            before = self.sums[self.groups[i]]
            after = self.sums[self.groups[i]] = before + items * self.signs[i]
            self.sums_at_threshold += (abs(after) >= self.threshold) - (abs(before) >= self.threshold)

    @inlined
    def at_threshold(self) -> bool:
        return self.sums_at_threshold > 0

    @inlined
    def at_threshold_with(self, i: int) -> bool:
        """Whether it would be, with one more item of class i."""
        if not self.threshold:
            return False
        level, limit = self.sums[self.groups[i]], self.threshold
        return self.sums_at_threshold + (abs(level + self.signs[i]) >= limit) > (abs(level) >= limit)

    @inlined
    def is_ready(self, edge: int) -> bool:
        keep_loops_plain()
        lengths, members, takes = self.lengths, self.graph.members, self.graph.takes
        j = edge * self.graph.width
        ready = (lengths[members[j]] >= takes[j]) & (lengths[members[j + 1]] >= takes[j + 1])
        for k in range(j + 2, j + self.graph.width):
            ready &= lengths[members[k]] >= takes[k]
        return ready

    @inlined
    def list_candidates(self, i: int) -> int:
        """Puts class i's ready edges in `candidates`, and returns how many they are."""
        keep_loops_plain()
        count = 0
        for place in self.graph.places(i):
            self.candidates[count] = self.graph.incident[place]
            count += self.is_ready(self.graph.incident[place])
        return count

    @inlined
    def of_others(self, edge: int, i: int) -> int:
        """The total queue of the edge's classes but i, which is one of them."""
        keep_loops_plain()
        graph, total = self.graph, -self.lengths[i]
        for j in graph.items(edge):
            total += self.lengths[graph.members[j]] * (graph.takes[j] > 0)
        return total

    @inlined
    def take(self, edge: int) -> None:
        keep_loops_plain()
        for j in self.graph.items(edge):
            self.add(self.graph.members[j], -self.graph.takes[j])

    @inlined
    def add_and_take(self, i: int, edge: int) -> None:
        """In a paired graph, an item of class i arrives, and the edge is one of its own or none."""
        self.add(i ^ self.graph.flips[edge], self.graph.changes[edge])


@kept
def _watched(n: int, edges: tuple[Edge, ...], support: Order, trigger: str) -> tuple[Indices, Indices]:
    groups, signs = np.arange(n, dtype=np.int32), np.ones(n, dtype=np.int32)
    if trigger == "total":
        groups[:] = 0
    elif trigger == "imbalance":
        import networkx as nx

        # Each component's two sides. One with an odd cycle or a discard has none.
        graph = nx.empty_graph(n)
        graph.add_edges_from((edges[e][0], edges[e][-1]) for e in support or ())
        for component in nx.connected_components(graph):
            tree, members = graph.subgraph(component), list(component)
            sides = nx.bipartite.color(tree) if nx.is_bipartite(tree) else None
            groups[members], signs[members] = (
                min(members),
                [2 * sides[i] - 1 for i in members] if sides else 0,
            )
    return groups, signs
