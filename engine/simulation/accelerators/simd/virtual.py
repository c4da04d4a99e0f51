"""Virtual queues, with a lane for each class and edge. The events are the edges, none, then the classes.

A score is kept in 32nds, rounded up, less one; then five bits that fall with its edge's number. So it is
positive just when the true score is, and the highest is that of the first edge among the best.
"""

from math import ceil

import numpy as np

from engine.jit import Counts, Indices, compiled, inlined, keep_branch, keep_loops_plain, rarely
from engine.jit.lanes import Lanes, Rows, above, aligned, highest, lowest_unsigned
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd import path as at
from engine.simulation.accelerators.simd.log import LANE_BITS, LANE_MASK, Log, lane_of, log_effects
from engine.simulation.accelerators.simd.path import EVENT, LONG, RISES, ROUND, SimdPath, close_round
from engine.simulation.rules.virtual import VirtualQueues
from engine.simulation.runtime.fifos import NEVER
from engine.simulation.runtime.graph import Graph

GAINS = at.OWN_ROWS  # What the event adds to each edge's score.
FIRST, SECOND, THIRD = _MEMBERS = range(GAINS + 1, GAINS + 4)  # The queue of that member of each edge.
SCORE_UNIT = 32 << LANE_BITS
MAX_SCORE = 2**20  # A lane has room for twice this. No round makes up for a score this far below 0.
_TOO_HIGH = -1


class Virtual8(SimdPath):
    WIDTH = 8

    scorer: VirtualQueues  # The same object as `rule`, typed so that compiled code can read its fields.
    log: Log
    totals: Counts  # The virtual queues of each edge's items.
    trail: Rows  # For each step, the cells between the arrival and the match.
    trail_cells: Indices

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        fits = max(problem.n, problem.m) <= cls.WIDTH and plan.marking is None and plan.trigger == "longest"
        return (
            fits
            and plan.rule == "virtual"
            and all(len(set(e)) == len(e) <= len(_MEMBERS) for e in problem.edges)
        )

    @classmethod
    def effects(cls, graph: Graph, rule: str) -> dict[int, Counts]:
        m, width = graph.m, cls.WIDTH
        items = np.zeros((m + 1 + graph.n, width), dtype=np.int64)
        np.add.at(items, (np.arange(m + 1)[:, None], graph.members), graph.takes)
        items[m + 1 :] = np.eye(graph.n, width)
        own = np.eye(len(items), width, dtype=bool) & (np.arange(width) < m)
        members = {row: items[:, graph.members[:m, j % graph.width]] for j, row in enumerate(_MEMBERS)}
        return (
            log_effects(own, own)
            | members
            | {at.QUEUES: items * width, GAINS: items @ items[:m].T * SCORE_UNIT}
        )

    def set_up(self) -> None:
        super().set_up()
        assert isinstance(self.rule, VirtualQueues)
        self.scorer, self.log, self.totals = self.rule, Log(self.WIDTH), np.zeros(self.WIDTH, dtype=np.int64)
        self.trail = self.trail_cells = aligned(np.empty((ROUND, self.WIDTH), dtype=np.int32))

    def make_room(self) -> bool:
        return self.log.grow_or_hand_over(self.rule, self.counters.time)

    def kernel(self, count: int) -> int:
        rule, rows, log, arrivals = self.rule, self.rows, self.log, self.arrivals
        none, start, count = rule.graph.m, self.counters.time, min(count, ROUND)
        falling = _load_scores(self.scorer, self.totals, self.numbers, self.WIDTH, start)
        if falling == _TOO_HIGH or not log.fits_round(start):
            return 0
        keys, origin = log.load_keys(self, start)
        queues = initial = self.load_queues(rule.queues.lengths, LONG)
        origins, limits, gains, matches = self.origins_of(queues), self._load_limits(), queues & 0, 0
        first, second, third = (
            self._load_members(FIRST),
            self._load_members(SECOND),
            self._load_members(THIRD),
        )
        coming = arrivals.at(start, False)
        for s in range(count):
            rule.arrived[s], event = coming, EVENT * (none + 1 + coming)
            coming = arrivals.at(start + s + 1, False)
            gains += rows[GAINS + event]
            queues += rows[at.QUEUES + event]
            first += rows[FIRST + event]
            second += rows[SECOND + event]
            third += rows[THIRD + event]
            self.trail[s] = queues + origins

            scores = rows[at.SCORES]
            if rarely(above(queues, limits)):
                keep_branch()
                scores = rows[at.OPEN_SCORES]
            booked = ~max(highest(scores + gains), LANE_MASK - none) & LANE_MASK
            # A weight that falls with time is overestimated here, which matters only if its edge wins.
            if rarely((falling >> booked) & 1):
                rows[at.SCRATCH] = gains
                booked = _exact_winner(self.scorer, self.totals, self.numbers, start + s)
            gains -= rows[GAINS + EVENT * booked]
            log.append(booked, start + s)
            keys = min(keys, rows[at.JOINING + EVENT * booked] | (start + s - origin) << LANE_BITS)

            oldest_ready = lowest_unsigned(keys | (min(min(first, second), third) == 0))
            made = lane_of(oldest_ready, none)
            event = EVENT * made
            keys += rows[at.LEAVING + event] & log.first_entry(oldest_ready)
            queues -= rows[at.QUEUES + event]
            first -= rows[FIRST + event]
            second -= rows[SECOND + event]
            third -= rows[THIRD + event]
            self.moves[matches] = s << LANE_BITS | made
            matches += made < none
        log.save_keys(self, keys, origin)
        self.add_lanes(rule.queues.lengths, rule.graph.n, queues - initial, self.WIDTH)
        self.add_lanes(self.totals, none, gains, SCORE_UNIT)
        return self._count_round(count, matches)

    @inlined
    def _load_limits(self) -> Lanes:
        """The most that each lane of the queues can hold below the threshold."""
        queues = self.rule.queues
        for i in range(self.WIDTH):
            length = queues.lengths[i] if i < self.rule.graph.n else 0
            room = min(max((queues.threshold or NEVER) - 1 - length, -LONG), LONG)
            self.numbers[at.SCRATCH * self.WIDTH + i] = (min(length, LONG) + room) * self.WIDTH
        return self.rows[at.SCRATCH]

    @inlined
    def _load_members(self, member: int) -> Lanes:
        graph, queues = self.rule.graph, self.rows[member] & 0
        for i in range(graph.n):
            queues += self.rows[member + EVENT * (graph.m + 1 + i)] * min(self.rule.queues.lengths[i], LONG)
        return queues

    @inlined
    def _count_round(self, count: int, matches: int) -> int:
        """A move is a step and its edge."""
        graph, trail, moves, crossings = self.rule.graph, self.trail_cells, self.moves, self.crossings
        for s in range(count):
            crossings[RISES * self.WIDTH + trail[s * self.WIDTH + self.rule.arrived[s]]] += s + 1
        for k in range(matches):
            self.counters.matches[moves[k] & LANE_MASK] += 1
        for member in range(graph.width):
            for k in range(matches):
                s, j = moves[k] >> LANE_BITS, (moves[k] & LANE_MASK) * graph.width + member
                crossings[trail[s * self.WIDTH + graph.members[j]]] += graph.takes[j] * (s + 1)
        return close_round(self.rule, self.counters, crossings, self.WIDTH, count)


class Virtual16(Virtual8):
    WIDTH = 16


@compiled
def _load_scores(rule: VirtualQueues, totals: Counts, numbers: Indices, width: int, step: int) -> int:
    """Fill both rows of scores. Returns a bit for each edge whose weight falls with time, or _TOO_HIGH."""
    keep_loops_plain()
    scale, falling = rule.scores.scale(step), 0
    for lane in range(2 * width):
        numbers[at.SCORES * width + lane] = -MAX_SCORE * SCORE_UNIT
    for row in range(2):
        for edge in range(rule.graph.m):
            weight = rule.scores.weights[row * rule.graph.m + edge] * scale
            falling |= (rule.scores.exponent > 0 and weight < 0) << edge
            if weight + totals[edge] > MAX_SCORE:
                return _TOO_HIGH
            if weight + totals[edge] > -MAX_SCORE:
                score = (ceil(weight * (SCORE_UNIT >> LANE_BITS)) << LANE_BITS) + totals[edge] * SCORE_UNIT
                numbers[(at.SCORES + row) * width + edge] = score - 1 - edge
    return falling


@compiled
def _exact_winner(rule: VirtualQueues, totals: Counts, gains: Indices, step: int) -> int:
    """`gains` is the scratch row, which comes first: what the scores have gained in this round."""
    keep_loops_plain()
    chosen, best, scale = rule.graph.m, 0.0, rule.scores.scale(step)
    for edge in range(rule.graph.m):
        score = rule.scores.weights[edge] * scale + (totals[edge] + gains[edge] // SCORE_UNIT)
        if score > best:
            chosen, best = edge, score
    return chosen
