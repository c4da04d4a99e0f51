"""The graph that a rule sees, in flat arrays. It depends on no rate, so a slider drag reuses it."""

from collections import Counter

import numpy as np

from engine.jit import Counts, Indices, Struct, inlined, keep_loops_plain
from engine.policies.plan import marked_edges
from engine.problem import Edge
from engine.work.kept import kept

Order = tuple[int, ...] | None

# A key ends with a place or an edge, so that one `max` or `min` finds both the best and whose it is.
TAG_BITS = 22
TAG = 2**TAG_BITS - 1
_MISPREDICTION = 8  # A mispredicted end of a row's loop takes about as long as scanning this many edges.


class Graph(Struct):
    """Edge `m` has no item, and stands for no match.

    With marks, class i becomes 2i and 2i + 1, and each edge one for each allowed way to mark its items.
    """

    n: int
    m: int
    originals: Indices  # Each edge's number in the problem.
    is_paired: int  # Whether no edge has more than two items, so that an arrival has at most one partner.
    # An edge takes `takes[j]` items of class `members[j]`, for each j of its `items`. Spare ones take none.
    width: int
    members: Indices
    takes: Indices
    most_taken: int
    # If it is paired, an arrival i and its match change one queue: that of `i ^ flips[edge]`.
    flips: Indices
    changes: Indices
    # Row i lists class i's usable edges in the order that breaks ties; row n + i, those past the threshold.
    # Place 0 is in no row, and has edge m.
    starts: Counts
    stops: Counts
    incident: Indices
    partners: Indices  # The class of the other item, or n for a discard.

    def __init__(self, n: int, edges: tuple[Edge, ...], usual: Order, opened: Order, marked: bool) -> None:
        listed = list(marked_edges(edges, set(usual or ())) if marked else enumerate(edges))
        self.n, self.m = 2 * n if marked else n, len(listed)
        self.originals = np.array([*(e for e, _ in listed), len(edges)], dtype=np.int32)
        self.is_paired = all(len(items) <= 2 for _, items in listed)
        distinct = [Counter(items) for _, items in listed]
        self.width = max([2, *map(len, distinct)])
        members, takes = np.zeros((2, self.m + 1, self.width), dtype=np.int32)
        filled = np.arange(self.width) < np.array([*map(len, distinct), 0])[:, None]
        members[filled] = [i for items in distinct for i in items]
        takes[filled] = [count for items in distinct for count in items.values()]
        self.members, self.takes = np.where(filled, members, members[:, :1]), takes
        self.most_taken = int(takes.max())
        self.flips, self.changes = self.members[:, 0] ^ self.members[:, 1], 1 - takes.sum(1, dtype=np.int32)
        # Which edges may be used below the threshold, and past it.
        self.allowed = np.zeros((2, self.m), dtype=bool)
        rows, incident = [], []
        for half, given in enumerate((usual, opened)):
            order = np.arange(self.m) if marked or given is None else np.array(given, dtype=np.intp)
            self.allowed[half, order] = True
            places, columns = np.nonzero(filled[order])
            rows.append(members[order[places], columns] + half * self.n)
            incident.append(order[places])
        self._lay_out(np.concatenate(rows), np.concatenate(incident))

    def _lay_out(self, rows: np.ndarray, edges: np.ndarray) -> None:
        degrees = np.bincount(rows, minlength=2 * self.n)
        lengths = np.concatenate([*map(_padded, np.split(degrees, 2))]) if self.is_paired else degrees
        self.starts = np.cumsum(np.append(1, lengths), dtype=np.int64)
        self.stops = self.starts[:-1] + degrees
        row_of = np.repeat(np.arange(2 * self.n), lengths)
        ranks = np.minimum(np.arange(1, len(row_of) + 1) - self.starts[row_of], degrees[row_of] - 1)
        chosen = np.argsort(rows, kind="stable")[(np.cumsum(degrees) - degrees)[row_of] + ranks]
        self.incident = np.append(self.m, edges[chosen]).astype(np.int32)
        self.class_at = np.append(0, row_of % max(self.n, 1))
        is_pair = self.changes[self.incident] < 0
        self.partners = np.where(is_pair, self.class_at ^ self.flips[self.incident], self.n).astype(np.int32)

    @inlined
    def places(self, row: int) -> range:
        """Where a row lies in `incident` and `partners`."""
        return range(self.starts[row], self.stops[row])

    @inlined
    def padded(self, row: int) -> tuple[int, int]:
        """Its start and end, with the last place repeated up to a usual length: that saves a misprediction.

        These are for a `while`, which takes three instructions fewer at each turn than numba's `range`.
        """
        return self.starts[row], self.starts[row + 1]

    @inlined
    def items(self, edge: int) -> range:
        """Where an edge lies in `members` and `takes`."""
        return range(edge * self.width, (edge + 1) * self.width)

    @inlined
    def total(self, by_class: Counts, edge: int) -> int:
        """The sum over the edge's items of their class's value."""
        keep_loops_plain()
        members, takes, j = self.members, self.takes, edge * self.width
        total = by_class[members[j]] * takes[j] + by_class[members[j + 1]] * takes[j + 1]
        for k in range(j + 2, j + self.width):
            total += by_class[members[k]] * takes[k]
        return total


def _padded(degrees: Counts) -> Counts:
    """Pad short rows to the common length that minimizes the time of padding plus mispredicted loops."""
    lengths = np.arange(2 * _MISPREDICTION)[:, None]
    costs = np.maximum(degrees, lengths) + _MISPREDICTION * (degrees > lengths)
    return np.maximum(degrees, costs.sum(axis=1).argmin()) * (degrees > 0)


shared_graph = kept(Graph)
