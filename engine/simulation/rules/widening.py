"""Each edge opens once the oldest item of one of its classes has waited its opening time.

No edge is open between two events. So an arrival can open only its own edges, and one match closes them all
again. An edge that is ready but not yet open sets a timer. Its items can only be replaced by younger ones, so
a timer is never late, and one that rings early is just set again.
"""

import numpy as np

from engine.jit import Indices, Mutable, Reals, compiled, inlined, keep_loops_plain, pick
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.rule import ALARM, NOW
from engine.simulation.runtime.timed_rule import TimedRule
from engine.text.units import time_text


class Widening(TimedRule, name="widening"):
    """The plan lists the edges by falling weight."""

    listed: Indices  # As the graph's `incident`, with each class's edges best first.
    opens: Reals
    ranks: Indices
    has_timer: Indices
    # The timers, as a binary heap from place 1. Place 0 comes before all, and the unused ones after all.
    timers: Mutable
    timer_times: Reals
    timer_edges: Indices
    rung: Indices  # The edges whose timers have rung now.
    rung_count: Mutable

    def set_up(self, opens: tuple[float, ...]) -> None:
        m = self.graph.m
        self.opens, self.ranks = np.array([*opens, 0]), np.argsort(self.plan.edges or ()).astype(np.int32)
        self.listed = self.graph.incident
        self.has_timer, self.timer_edges, self.rung = np.zeros((3, m + 2), dtype=np.int32)
        self.timer_times = np.append(-np.inf, np.full(2 * m + 3, np.inf))

    @inlined
    def has_items(self, edge: int) -> bool:
        return self.queues.is_ready(edge)

    @inlined
    def waited_since(self, edge: int) -> float:
        return self.oldest_in(edge)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues, now = self.graph, self.queues, self.times[NOW]
        queues.add(arrived, 1)
        chosen, untimed = graph.m, 0
        for place in range(graph.stops[arrived] - 1, graph.starts[arrived] - 1, -1):
            edge = self.listed[place]
            is_ready = self.has_items(edge)
            chosen = pick(
                is_ready & (min(self.waited_since(edge), now) + self.opens[edge] <= now), edge, chosen
            )
            untimed |= is_ready > self.has_timer[edge]
        if untimed & (chosen == graph.m):
            for place in graph.places(arrived):
                self._set_timer(graph.incident[place])
            self.times[ALARM] = self.timer_times[1]
        queues.take(chosen)
        return chosen

    @inlined
    def ring(self) -> int:
        keep_loops_plain()
        now, chosen = self.times[NOW], self.graph.m
        while self.timer_times[1] <= now:
            self.rung[self.rung_count] = self._pop()
            self.rung_count += 1
        for k in range(self.rung_count):
            edge = self.rung[k]
            is_open = self.has_items(edge) and self.waited_since(edge) + self.opens[edge] <= now
            if is_open and (chosen == self.graph.m or self.ranks[edge] < self.ranks[chosen]):
                chosen = edge
        if chosen == self.graph.m:
            for k in range(self.rung_count):
                self._set_timer(self.rung[k])
            self.rung_count, self.times[ALARM] = 0, self.timer_times[1]
        self.queues.take(chosen)
        return chosen

    @compiled
    def _set_timer(self, edge: int) -> None:
        keep_loops_plain()
        if self.has_timer[edge] or not self.has_items(edge):
            return
        time = min(self.waited_since(edge), self.times[NOW]) + self.opens[edge]
        self.timers += 1
        place, self.has_timer[edge] = self.timers, 1
        while self.timer_times[place >> 1] > time:
            self._move_timer(place >> 1, place)
            place >>= 1
        self.timer_times[place], self.timer_edges[place] = time, edge

    @inlined
    def _pop(self) -> int:
        first, last, times = self.timer_edges[1], self.timers, self.timer_times
        time, edge, place = times[last], self.timer_edges[last], 1
        times[last], self.timers, self.has_timer[first] = np.inf, last - 1, 0
        if last > 1:
            while min(times[2 * place], times[2 * place + 1]) < time:
                child = 2 * place + (times[2 * place + 1] < times[2 * place])
                self._move_timer(child, place)
                place = child
            times[place], self.timer_edges[place] = time, edge
        return first

    @inlined
    def _move_timer(self, source: int, target: int) -> None:
        self.timer_times[target], self.timer_edges[target] = (
            self.timer_times[source],
            self.timer_edges[source],
        )

    def explain(self, moment: Moment) -> str:
        if moment.matched is not None:
            among = "the only one ready" if len(moment.ready) == 1 else "the open edge of highest weight"
            return f"{moment.edge(moment.matched)} is {among}, so it matches"
        if not moment.ready:
            return f"no edge of class {self.problem.names[moment.arrived]} is ready, so the item waits"
        edge = min(moment.ready, key=self.opens.__getitem__)
        return f"{moment.edge(edge)} is ready, but opens only after a wait of {self._opening(edge)}"

    def explain_ring(self, edges: list[int]) -> str:
        name = self.problem.edge_name
        return "; ".join(
            f"an item has waited {self._opening(e)}, so edge {name(e)} opens and matches" for e in edges
        )

    def _opening(self, edge: int) -> str:
        return time_text(float(self.opens[edge]), self.problem.time_unit)
