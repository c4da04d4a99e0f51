"""Matching on arrival on a simple graph. An event is a row of the graph, and one queue's lane is chosen."""

from typing import ClassVar

import numpy as np

from engine.jit import Counts, compiled, inlined, keep_branch, keep_loops_plain, rarely
from engine.jit.lanes import Lanes, above, lowest_unsigned, twins
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd import path as at
from engine.simulation.accelerators.simd.log import LANE_BITS, LAST_KEY, Log, log_effects
from engine.simulation.accelerators.simd.path import EVENT, LONG, RISES, ROUND, SimdPath, close_round
from engine.simulation.runtime.fifos import NEVER
from engine.simulation.runtime.graph import Graph
from engine.simulation.runtime.queues import Queues

CELL_SHIFTS = at.OWN_ROWS  # Takes the arrival's own lane to the cell of its rise.
CHOSEN = at.OWN_ROWS + 1  # How often each lane was chosen in this round.
ARRIVAL = at.OWN_ROWS + 2  # The arriving item alone.
CAPS = at.OWN_ROWS + 3  # The most that a queue counts for: 0 unless it is a partner.
RANKS = at.OWN_ROWS + 4  # High bits that invert a queue, then its place for ties.
_LAG = 32  # More steps than a processor has in flight.


class OnArrival(SimdPath):
    RULES: ClassVar[tuple[str, ...]]

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        fits = problem.n * (1 if plan.marking is None else 2) <= cls.WIDTH
        return fits and plan.rule in cls.RULES and problem.is_simple and plan.trigger == "longest"

    @classmethod
    def effects(cls, graph: Graph, rule: str) -> dict[int, Counts]:
        width = cls.WIDTH
        own = np.tile(np.eye(graph.n, width, dtype=bool), (2, 1))
        # The arrival's own lane has rank 0, so that it is chosen unless a partner is waiting.
        ranks, is_partner = np.where(own, 0, width - 1), np.zeros_like(own)
        for row in range(2 * graph.n):
            partners = graph.partners[graph.starts[row] : graph.stops[row]]
            ranks[row, partners], is_partner[row, partners] = range(1, len(partners) + 1), True
        return log_effects(own, is_partner) | {
            at.QUEUES: np.where(own, width, -width),
            CELL_SHIFTS: own * (RISES + 1) * width,
            ARRIVAL: own * width,
            CAPS: is_partner * (2**15 - 1 if rule == "longest" else width),
            RANKS: ranks - width,
        }

    @inlined
    def note_choice(self, event: int, cells: Lanes, chosen: Lanes, s: int) -> None:
        """The cell is written `_LAG` steps later: waiting for its address would hold up the steps behind."""
        self.rows[CHOSEN + event] -= chosen
        self.moves[s] = lowest_unsigned((cells + self.rows[CELL_SHIFTS + event]) | (chosen == 0))
        if s >= _LAG:
            self.crossings[self.moves[s - _LAG]] += s - _LAG + 1

    @inlined
    def count_round(self, changes: Lanes, count: int) -> int:
        graph, queues = self.rule.graph, self.rule.queues
        self.add_lanes(queues.lengths, graph.n, changes, self.WIDTH)
        for s in range(max(count - _LAG, 0), count):
            self.crossings[self.moves[s]] += s + 1
        for row in range(graph.n * (2 if queues.threshold else 1)):
            for place in graph.places(row):
                lane = (CHOSEN + EVENT * row) * self.WIDTH + graph.partners[place]
                self.counters.matches[graph.originals[graph.incident[place]]] += self.numbers[lane]
                self.numbers[lane] = 0
        return close_round(self.rule, self.counters, self.crossings, self.WIDTH, count)


class Greedy8(OnArrival):
    WIDTH, BITS, RULES = 8, 16, ("longest", "priority")

    compressed: Counts  # For each queue, then for the threshold.

    def set_up(self) -> None:
        super().set_up()
        self.compressed = np.zeros(self.WIDTH + 1, dtype=np.int64)

    def kernel(self, count: int) -> int:
        count = _close_gaps(self.rule.queues, self.compressed, self.WIDTH, min(count, ROUND))
        # A constant lets the compiler drop the branches that depend on it.
        if self.counters.has_marks:
            changes = self._run_round(count, True, False)
        elif self.rule.queues.threshold:
            changes = self._run_round(count, False, True)
        else:
            changes = self._run_round(count, False, False)
        return self.count_round(changes, count)

    @inlined
    def _run_round(self, count: int, marked: bool, watched: bool) -> Lanes:
        """The lowest key is chosen: the queue, cut to its cap and inverted, then the rank."""
        rows, n, start = self.rows, self.rule.graph.n, self.counters.time
        queues = initial = self.load_queues(self.compressed, NEVER)
        origins = self.origins_of(queues + twins(queues) if marked else queues)
        limit = (self.compressed[n] - 1) * self.WIDTH
        # Drawing a step ahead shortens the wait after a mispredicted threshold.
        coming = self.arrivals.at(start, marked)
        for s in range(count):
            event, coming = EVENT * coming, self.arrivals.at(start + s + 1, marked)
            if watched and rarely(above(queues + rows[ARRIVAL + event], limit)):
                keep_branch()
                event += EVENT * n
            keys = min(queues, rows[CAPS + event]) ^ rows[RANKS + event]
            chosen = keys == lowest_unsigned(keys)
            cells = (queues + twins(queues) if marked else queues) + origins
            queues += chosen & rows[at.QUEUES + event]
            self.note_choice(event, cells, chosen, s)
        return queues - initial


@compiled
def _close_gaps(queues: Queues, compressed: Counts, width: int, count: int) -> int:
    """Small lengths that decide as the queues and the threshold do. Returns for how many steps they will.

    One queue changes by one at each step, so in `count` steps every wider gap acts like one of `count` + 1.
    """
    keep_loops_plain()
    n = queues.graph.n
    for i in range(n):
        compressed[i] = queues.lengths[i]
    compressed[n], placed = queues.threshold, 0
    while True:
        nearest = NEVER
        for j in range(n + 1):
            nearest = min(nearest, compressed[j] if compressed[j] > placed else NEVER)
        if nearest < NEVER:
            excess = max(nearest - placed - (count + 1), 0)
            for j in range(n + 1):
                compressed[j] -= excess * (compressed[j] > placed)
            placed = nearest - excess
        elif (placed + count) * width < 2**15:
            return count
        else:
            count, placed = count // 2, 0


class Fcfm8(OnArrival):
    """Every arrival is logged. One that is matched at once found its own list empty, and leaves it so."""

    WIDTH, RULES = 8, ("fcfm",)

    log: Log

    def set_up(self) -> None:
        super().set_up()
        self.log = Log(self.WIDTH)

    def make_room(self) -> bool:
        return self.log.grow_or_hand_over(self.rule, self.counters.time)

    def kernel(self, count: int) -> int:
        rows, log, start, count = self.rows, self.log, self.counters.time, min(count, ROUND)
        if not log.fits_round(start):
            return 0
        keys, origin = log.load_keys(self, start)
        queues = initial = self.load_queues(self.rule.queues.lengths, LONG)
        origins = self.origins_of(queues)
        for s in range(count):
            arrived = self.arrivals.at(start + s, False)
            event = EVENT * arrived
            # The arrival is the youngest on offer, so it is chosen, and waits, only if no partner does.
            own = rows[at.JOINING + event] | (start + s - origin) << LANE_BITS
            offers = min(keys | (rows[CAPS + event] == 0) & LAST_KEY, own)
            oldest = lowest_unsigned(offers)
            chosen = offers == oldest
            keys = min(keys, own | (chosen == 0) & LAST_KEY)
            keys += chosen & rows[at.LEAVING + event] & log.first_entry(oldest)
            log.append(arrived, start + s)
            self.note_choice(event, queues + origins, chosen, s)
            queues += chosen & rows[at.QUEUES + event]
        log.save_keys(self, keys, origin)
        return self.count_round(queues - initial, count)


class Greedy16(Greedy8):
    WIDTH = 16


class Greedy32(Greedy8):
    WIDTH = 32


class Fcfm16(Fcfm8):
    WIDTH = 16
