"""At times T, 2T and so on, make the set of matches of greatest total weight among the waiting items.

A batch leaves nothing that is worth matching, so the next has work only if an item arrives, and only on the
edges of the classes that arrived. However small T is, a run then costs no more than its arrivals do.
"""

from collections import Counter
from fractions import Fraction

import numpy as np

from engine.jit import Indices, Mutable, compiled, inlined, keep_loops_plain
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.packing import Packing
from engine.simulation.runtime.rule import ALARM, NOW, STOP
from engine.simulation.runtime.timed_rule import TimedRule
from engine.text.units import time_text

_GATHERING = -1


class Batch(TimedRule, name="batch"):
    """Items that are left over then take any edge of weight 0, as they would under `priority`."""

    interval: float
    packing: Packing
    newcomers: Indices  # The classes that have arrived since the last batch.
    newcomer_count: Mutable
    is_new: Indices
    is_listed: Indices  # By edge, while the ready ones are listed.
    turn: Mutable  # How far the batch's matches have been made, in two passes over its edges.

    def set_up(self, interval: float, weights: tuple[Fraction, ...]) -> None:
        self.interval, self.packing, self.turn = interval, Packing(self.graph, weights), _GATHERING
        self.newcomers, self.is_new = np.zeros((2, self.graph.n + 1), np.int32)
        self.is_listed = np.zeros(self.graph.m, np.int32)

    def make_room(self) -> str | None:
        self.packing.solve_with_highs(self.queues.lengths)
        return None

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        self.queues.add(arrived, 1)
        self.newcomers[self.newcomer_count] = arrived
        self.newcomer_count += 1 - self.is_new[arrived]
        self.is_new[arrived] = 1
        if self.times[ALARM] == np.inf:
            now = self.times[NOW]
            self.times[ALARM] = max((np.floor(now / self.interval) + 1) * self.interval, now)
        return self.graph.m

    @inlined
    def ring(self) -> int:
        packing = self.packing
        if self.turn == _GATHERING:
            self.turn = 0
            self._list_ready_edges()
            if not packing.solve(self.queues.lengths):
                return STOP
        while self.turn < 2 * packing.size:
            is_planned = self.turn < packing.size
            place = self.turn if is_planned else self.turn - packing.size
            if packing.best[place] > 0 if is_planned else self.queues.is_ready(packing.edges[place]):
                packing.best[place] -= 1
                self.queues.take(packing.edges[place])
                return packing.edges[place]
            self.turn += 1
        self.turn, self.times[ALARM] = _GATHERING, np.inf
        return self.graph.m

    @compiled
    def _list_ready_edges(self) -> None:
        keep_loops_plain()
        packing, size = self.packing, 0
        for k in range(self.newcomer_count):
            self.is_new[self.newcomers[k]] = 0
            for place in self.graph.places(self.newcomers[k]):
                edge = self.graph.incident[place]
                is_wanted = self.queues.is_ready(edge) & (packing.weights[edge] >= 0)
                packing.edges[size] = edge
                size += is_wanted > self.is_listed[edge]
                self.is_listed[edge] = is_wanted
        for place in range(size):
            self.is_listed[packing.edges[place]] = 0
        packing.size, self.newcomer_count = size, 0

    def explain(self, moment: Moment) -> str:
        left = time_text(float(self.times[ALARM] - self.times[NOW]), self.problem.time_unit)
        return f"it waits for the next batch, in {left}"

    def explain_ring(self, edges: list[int]) -> str:
        made = (f"{count} × {self.problem.edge_name(e)}" for e, count in Counter(edges).items())
        return f"a batch runs, and the matches of greatest total weight are {', '.join(made)}"
