"""The graph that a rule sees, in flat arrays. It depends on no rate, so a slider drag reuses it."""

from collections import Counter
from functools import lru_cache

import numpy as np

from engine.jit import Counts, Indices, Struct, inlined
from engine.policies.plan import marked_edges
from engine.problem import Edge

Order = tuple[int, ...] | None


class Graph(Struct):
    """Edge `m` has no item, and stands for no match.

    With marks, class i becomes 2i and 2i + 1, and each edge one for each allowed way to mark its items.
    """

    n: int
    m: int
    originals: Indices  # Each edge's number in the problem.
    is_simple: int
    # An edge takes `takes[j]` items of class `members[j]`, for each j of its `items`. Spare ones take none.
    width: int
    members: Indices
    takes: Indices
    most_taken: int
    # Row i lists class i's usable edges in the order that breaks ties; row n + i, those past the threshold.
    starts: Counts
    incident: Indices
    partners: Indices  # The other class of each, on a simple graph.

    def __init__(self, n: int, edges: tuple[Edge, ...], usual: Order, opened: Order, marked: bool) -> None:
        listed = list(marked_edges(edges, set(usual or ())) if marked else enumerate(edges))
        self.n, self.m = 2 * n if marked else n, len(listed)
        self.originals = np.array([*(e for e, _ in listed), len(edges)], dtype=np.int32)
        self.is_simple = all(len(items) == len(set(items)) == 2 for _, items in listed)
        distinct = [Counter(items) for _, items in listed]
        self.width = max([2, *map(len, distinct)])
        members, takes = np.zeros((2, self.m + 1, self.width), dtype=np.int32)
        filled = np.arange(self.width) < np.array([*map(len, distinct), 0])[:, None]
        members[filled] = [i for items in distinct for i in items]
        takes[filled] = [count for items in distinct for count in items.values()]
        self.members, self.takes = np.where(filled, members, members[:, :1]), takes
        self.most_taken = int(takes.max())
        # Which edges may be used below the threshold, and past it.
        self.allowed = np.zeros((2, self.m), dtype=bool)
        rows, incident, partners = [], [], []
        for half, given in enumerate((usual, opened)):
            order = np.arange(self.m) if marked or given is None else np.array(given, dtype=np.intp)
            self.allowed[half, order] = True
            places, columns = np.nonzero(filled[order])
            rows.append(members[order[places], columns] + half * self.n)
            incident.append(order[places])
            partners.append(members[order[places], np.minimum(columns, 1) ^ 1])
        row_of = np.concatenate(rows)
        by_row = np.argsort(row_of, kind="stable")
        self.starts = np.searchsorted(row_of[by_row], np.arange(2 * self.n + 1)).astype(np.int64)
        # One more entry, so that a rule free of branches may read the first even when there is none.
        self.incident = np.append(np.concatenate(incident)[by_row], self.m).astype(np.int32)
        self.partners = np.concatenate(partners)[by_row].astype(np.int32)

    @inlined
    def places(self, row: int) -> range:
        """Where a row lies in `incident` and `partners`."""
        return range(self.starts[row], self.starts[row + 1])

    @inlined
    def items(self, edge: int) -> range:
        """Where an edge lies in `members` and `takes`."""
        return range(edge * self.width, (edge + 1) * self.width)

    @inlined
    def total(self, by_class: Counts, edge: int) -> int:
        """The sum over the edge's items of their class's value."""
        members, takes, j = self.members, self.takes, edge * self.width
        total = by_class[members[j]] * takes[j] + by_class[members[j + 1]] * takes[j + 1]
        for k in range(j + 2, j + self.width):
            total += by_class[members[k]] * takes[k]
        return total


shared_graph = lru_cache(maxsize=32)(Graph)
