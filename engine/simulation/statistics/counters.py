"""A run's measurements, kept at a cost that does not depend on the number of classes.

The time that a queue has spent at a level or above is the sum of the steps at which it fell from that level,
less the sum of those at which it rose to it. The cells of `crossings` are found in one pass and written in
another: a store to an address that is known late holds up the loads behind it, which triples the time.
"""

import numpy as np
from numpy import uint64

from engine.jit import (
    Counts,
    Indices,
    Kernel,
    Mutable,
    Reals,
    as_one,
    compiled,
    inlined,
    keep_loops_plain,
    rarely,
)
from engine.policies.planners import float_reduced_rewards
from engine.problem import Edge, Problem
from engine.work.kept import kept

SAMPLES = 256  # A full history; it then drops every other entry.
SAMPLES_PER_BATCH = 4
# The columns of `batches`. From the last come each class's area, then its items lost, then its items arrived.
AREA, COST, CLASS_SUMS = range(3)
MAX_AREA = 2**60  # So that 64-bit counters never wrap.
# The levels of the tails: every one up to 32, then eight for each doubling.
LEVELS = np.array([*range(1, 33), *(step << shift for shift in range(2, 13) for step in range(9, 17))])
_LEVEL_COUNT, _PAST_LEVELS = len(LEVELS), int(LEVELS[-1]) + 1
# Row 0 takes the crossings of all other levels, so a column still sums to the class's area.
_LEVEL_ROWS = np.zeros(_PAST_LEVELS + 1, dtype=np.int32)
_LEVEL_ROWS[LEVELS] = np.arange(1, len(LEVELS) + 1)


class Counters(Kernel):
    """Its kernel counts `arrived` and `matched`. Edge m is no match, and classes past n pad the edges."""

    n: int
    m: int
    width: int
    members: Indices
    sizes: Indices
    flips: Indices  # As in a paired `Graph`.
    costs: Reals
    arrived: Indices
    matched: Indices
    has_marks: int
    time: Mutable
    queues: Counts
    waiting: Mutable
    area: Mutable  # The total queue, summed over the steps.
    are_full: Mutable
    matches: Counts
    level_rows: Indices
    crossings: Counts
    cells: Indices
    spacing: Mutable  # Steps between two samples of the history.
    samples: Mutable
    history: Indices
    can_lose: int  # Whether some edge is a discard or an exit. If not, `batches` has no columns of items.
    columns: int
    batches: Reals  # The totals at the end of each batch.
    uncounted_areas: Counts  # What a path has yet to add to each class's `crossings`, at the end of a batch.

    def __init__(self, problem: Problem, arrived: Indices, matched: Indices, has_marks: int) -> None:
        self.n, self.m, self.costs = problem.n, problem.m, -float_reduced_rewards(problem)
        self.arrived, self.matched, self.has_marks = arrived, matched, has_marks
        self.members, self.sizes = _padded(problem.n, problem.edges)
        self.width = self.members.shape[1]
        self.flips = (self.members[:, 0] ^ self.members[:, 1]) * (self.sizes == 2)
        self.queues, self.matches = np.zeros(self.n + self.width, np.int64), np.zeros(self.m + 1, np.int64)
        self.level_rows, self.crossings = _LEVEL_ROWS, np.zeros((len(LEVELS) + 1, len(self.queues)), np.int64)
        self.cells = np.empty(len(arrived) * (self.width + 1), dtype=np.int32)
        self.spacing, self.history = 1, np.zeros((SAMPLES + 1, self.n), dtype=np.int32)
        self.can_lose, self.uncounted_areas = bool((self.sizes == 1).any()), np.zeros(self.n, np.int64)
        self.columns = CLASS_SUMS + self.n * (3 if self.can_lose else 1)
        self.batches = np.zeros((SAMPLES // SAMPLES_PER_BATCH + 1, self.columns))

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        if self.width == 2:
            self._count_pairs(count)
        elif self.width == 3:
            self._count_edges(count, 3)  # A constant width lets the compiler drop the inner loops.
        else:
            self._count_edges(count, self.width)
        return count

    @inlined
    def cell_of(self, i: int, level: int) -> int:
        # Unsigned, because the classes that pad an edge only ever go down.
        return self.level_rows[min(uint64(level), uint64(_PAST_LEVELS))] * (self.n + self.width) + i

    @inlined
    def move(self, i: int, change: int, step: int) -> None:
        """One item more, none or one less in a queue, counted from that step on."""
        self.crossings[self.cell_of(i, self.queues[i] + (change > 0))] -= change * step
        self.queues[i] += change

    @inlined
    def changes_one_queue(self, arrived: int, edge: int) -> int:
        """With no edge of over two items: whether the arrival waits or is in the match, as is usual."""
        first = self.members[2 * edge]
        return as_one((first == arrived) | (first == arrived ^ self.flips[edge]) | (edge == self.m))

    @inlined
    def _count_pairs(self, count: int) -> None:
        keep_loops_plain()
        start, waiting, area = self.time, self.waiting, self.area
        for s in range(count):
            arrived, edge = self.arrived[s] >> self.has_marks, self.matched[s]
            changed, change = arrived ^ self.flips[edge], 1 - self.sizes[edge]
            if rarely(not self.changes_one_queue(arrived, edge)):
                self.move(arrived, 1, start + s)
                for j in range(2 * edge, 2 * edge + 2):
                    self.move(self.members[j], -1, start + s)
                changed = self.n
            level = self.queues[changed]
            self.queues[changed] = level + change
            self.cells[s] = self.cell_of(changed, level + (change > 0))
        for s in range(count):
            change = 1 - self.sizes[self.matched[s]]
            self.crossings[self.cells[s]] -= change * (start + s)
            self.matches[self.matched[s]] += 1
            waiting += change
            area += waiting
        self.time, self.waiting, self.area = start + count, waiting, area

    @inlined
    def _count_edges(self, count: int, width: int) -> None:
        keep_loops_plain()
        start, waiting, area, cells, queues = self.time, self.waiting, self.area, self.cells, self.queues
        for s in range(count):
            arrived, edge, place = self.arrived[s] >> self.has_marks, self.matched[s], s * (width + 1)
            queues[arrived] += 1
            cells[place] = self.cell_of(arrived, queues[arrived])
            for j in range(width):
                leaving = self.members[edge * width + j]
                level = queues[leaving]
                queues[leaving] = level - 1
                cells[place + 1 + j] = self.cell_of(leaving, level)
        for s in range(count):
            edge, place = self.matched[s], s * (width + 1)
            self.crossings[cells[place]] -= start + s
            for j in range(width):
                self.crossings[cells[place + 1 + j]] += start + s
            self.matches[edge] += 1
            waiting += 1 - self.sizes[edge]
            area += waiting
        self.time, self.waiting, self.area = start + count, waiting, area

    @inlined
    def next_sample(self) -> int:
        return (self.samples + 1) * self.spacing

    @inlined
    def ends_batch(self) -> bool:
        return (self.samples + 1) % SAMPLES_PER_BATCH == 0

    @compiled
    def take_sample(self) -> None:
        """Note the queues, and at the end of a batch the totals. A full record keeps every other entry."""
        keep_loops_plain()
        n, samples = self.n, self.samples + 1
        for i in range(n):
            self.history[samples * n + i] = self.queues[i]
        if self.ends_batch():
            self._end_batch(samples // SAMPLES_PER_BATCH * self.columns)
            self.are_full = self.area > MAX_AREA
        if samples == SAMPLES:
            samples //= 2
            self.spacing *= 2
            for entry in range(samples + 1):
                for i in range(n):
                    self.history[entry * n + i] = self.history[2 * entry * n + i]
            for batch in range(samples // SAMPLES_PER_BATCH + 1):
                for column in range(self.columns):
                    self.batches[batch * self.columns + column] = self.batches[
                        2 * batch * self.columns + column
                    ]
        self.samples = samples

    @inlined
    def _end_batch(self, row: int) -> None:
        keep_loops_plain()
        n, cost, areas = self.n, 0.0, row + CLASS_SUMS
        for edge in range(self.m):
            cost += self.costs[edge] * self.matches[edge]
        self.batches[row + AREA], self.batches[row + COST] = self.area, cost
        for i in range(n):
            area = self.queues[i] * self.time + self.uncounted_areas[i]
            for level in range(_LEVEL_COUNT + 1):
                steps = self.crossings[level * (n + self.width) + i]
                if steps == 0 and level > 1:  # The queue has never been this long.
                    break
                area += steps
            self.batches[areas + i] = area
        if self.can_lose:
            lost, arrived = areas + n, areas + 2 * n
            for i in range(n):
                self.batches[lost + i], self.batches[arrived + i] = 0, self.queues[i]
            for edge in range(self.m):
                for j in range(edge * self.width, edge * self.width + self.sizes[edge]):
                    self.batches[arrived + self.members[j]] += self.matches[edge]
                if self.sizes[edge] == 1:
                    self.batches[lost + self.members[edge * self.width]] += self.matches[edge]


def occupancy(queues: Counts, times: Counts) -> Counts:
    """Time at each level or above, laid out as `crossings`, for `times[k]` steps at `queues[k]`."""
    n = queues.shape[1]
    time_in = np.zeros((len(LEVELS) + 1, n), dtype=np.int64)
    np.add.at(time_in, (np.searchsorted(LEVELS, queues, side="right"), np.arange(n)), times[:, None])
    above = np.cumsum(time_in[::-1], axis=0)[::-1]
    above[0] = times @ queues - above[1:].sum(axis=0)
    return above


@kept
def _padded(n: int, edges: tuple[Edge, ...]) -> tuple[Indices, Indices]:
    width = max([2, *map(len, edges)])
    members = [(*edge, *range(n + len(edge), n + width)) for edge in (*edges, ())]
    return np.array(members, dtype=np.int32), np.array([*map(len, edges), 0], dtype=np.int32)
