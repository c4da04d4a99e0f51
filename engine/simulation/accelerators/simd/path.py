"""What the SIMD paths share: a table of what each event does to the lanes, and the statistics of a round.

A queue's lane counts in units of the row's width, which leaves the low bits for a rank or a class. Adding
`origins` to it gives a cell of the path's own `crossings`, where levels count from the round's start and
steps from 1. The few levels that were crossed are carried to the run's counters at the end.
"""

from typing import ClassVar

import numpy as np

from engine.jit import Counts, Indices, compiled, inlined, keep_loops_plain
from engine.jit.lanes import Lanes, Numbers, Rows, aligned
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.runtime.graph import Graph
from engine.simulation.runtime.paths import Path
from engine.simulation.runtime.rule import Rule
from engine.simulation.statistics.counters import Counters
from engine.work.kept import kept

ROUND = 500  # The most steps in one call. Any more, and a cell would outgrow 16 bits.
LONG = ROUND + 1  # No round empties a queue this long.
RISES = 2 * LONG  # The row of `crossings` where the falls end and the rises begin.

# The first rows are written by the kernels. Then comes each lane's class, then the table.
SCRATCH, SCORES, OPEN_SCORES, CLASSES, TABLE = range(5)
EVENT = 8  # The table has this many rows for each event. Rows are named as the first event's.
QUEUES, JOINING, LEAVING, OWN_ROWS = range(TABLE, TABLE + 4)  # The second and third are the log's.


class SimdPath(Path):
    WIDTH: ClassVar[int]
    BITS: ClassVar[int] = 32

    rows: Rows
    numbers: Numbers  # The same memory, lane after lane.
    moves: Indices  # What the round's steps did.
    crossings: Indices

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        raise NotImplementedError

    @classmethod
    def effects(cls, graph: Graph, rule: str) -> dict[int, Counts]:
        """For each named row of the table, an array with a row for each event."""
        raise NotImplementedError

    @classmethod
    @kept
    def _table(cls, graph: Graph, rule: str, has_marks: int) -> np.ndarray:
        effects = cls.effects(graph, rule)
        rows = np.zeros((TABLE + len(effects[QUEUES]) * EVENT, cls.WIDTH), dtype=np.int64)
        for first, effect in effects.items():
            rows[first::EVENT, : effect.shape[1]] = effect
        rows[CLASSES] = np.arange(cls.WIDTH) >> has_marks
        return rows.astype(f"int{cls.BITS}")

    def set_up(self) -> None:
        table = self._table(self.rule.graph, self.rule.plan.rule, self.counters.has_marks)
        self.rows = self.numbers = aligned(table)
        self.moves, self.crossings = np.empty(ROUND, np.int32), np.zeros((2 * RISES, self.WIDTH), np.int32)

    @inlined
    def load_queues(self, lengths: Counts, most: int) -> Lanes:
        for i in range(self.WIDTH):
            length = min(lengths[i], most) if i < self.rule.graph.n else 0
            self.numbers[SCRATCH * self.WIDTH + i] = length * self.WIDTH
        return self.rows[SCRATCH]

    @inlined
    def add_lanes(self, totals: Counts, size: int, changes: Lanes, unit: int) -> None:
        self.rows[SCRATCH] = changes
        for lane in range(size):
            totals[lane] += self.numbers[SCRATCH * self.WIDTH + lane] // unit

    @inlined
    def origins_of(self, queues: Lanes) -> Lanes:
        return self.rows[CLASSES] + ROUND * self.WIDTH - queues


@compiled
def close_round(rule: Rule, counters: Counters, crossings: Indices, width: int, count: int) -> int:
    """Bring the counters up to the rule's queues, `count` steps on, and leave `crossings` all zero."""
    keep_loops_plain()
    lengths, marked, rises, area, waiting = rule.queues.lengths, counters.has_marks, RISES * width, 0, 0
    for i in range(counters.n):
        before = counters.queues[i]
        after = counters.queues[i] = lengths[i << marked] + marked * lengths[(i << marked) + marked]
        waiting += after
        for way in range(-1, 2, 2):
            # A level that was crossed has a sum other than 0, and so have all those nearer the start.
            level = before + (way > 0)
            while True:
                cell = (ROUND + level - before) * width + i
                steps = crossings[cell] - crossings[rises + cell]
                crossings[cell] = crossings[rises + cell] = 0
                if steps == 0:
                    break
                area += steps
                falls = (before >= level) - (after >= level)
                counters.crossings[counters.cell_of(i, level)] += steps + falls * (counters.time - 1)
                level += way
    counters.area += area + waiting * (count + 1) - counters.waiting
    counters.time, counters.waiting = counters.time + count, waiting
    return count
