"""The general path for items that give up. The queues decide what comes next, so it takes an event at a time.

The queues are counted as each arrival finds them, since those are the time averages.
"""

from engine.jit import Reals, call, inlined, keep_loops_plain, pick, rarely
from engine.simulation.runtime.paths import Path


class Impatient(Path):
    """Its counters are those of the problem with its exits, so a departure counts as a match on its exit."""

    forced: int  # A class that arrives in place of the one drawn, or -1.
    sums: Reals

    def set_up(self) -> None:
        self.forced = -1
        self.rule.linked()
        self.sums = self.arrivals.departures.tree_for(self.counters.queues[: self.counters.n])

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        rule, counters, departures = self.rule, self.counters, self.arrivals.departures
        start = step = counters.time
        draws, waiting, area = departures.draws, counters.waiting, counters.area
        while step < start + count:
            leaver, drawn = departures.leaver(self.sums, 0, draws), self.sums[1] > 0
            if leaver >= 0:
                rule.lose(leaver, departures.random_bits(draws))
                edge, change = departures.exits[leaver], -1
                self._move(leaver, -1, step)
            else:
                arrived = self.arrivals.at(step, False) if self.forced < 0 else self.forced
                rule.clock = step
                rule.arrived[0] = rule.chance.marked(arrived, step) if counters.has_marks else arrived
                if rarely(call(rule, 1) == 0):
                    break
                edge = pick(rule.matched[0] == self.none, counters.m, rule.matched[0])
                step, area, change = step + 1, area + waiting, 1 - counters.sizes[edge]
                if counters.width == 2 and counters.changes_one_queue(arrived, edge):
                    self._move(arrived ^ counters.flips[edge], change, step)
                else:
                    self._move(arrived, 1, step)
                    for j in range(edge * counters.width, edge * counters.width + counters.sizes[edge]):
                        self._move(counters.members[j], -1, step)
            counters.matches[edge] += 1
            draws, waiting = draws + drawn, waiting + change
        counters.time, counters.waiting, counters.area, departures.draws = step, waiting, area, draws
        return step - start

    @inlined
    def _move(self, i: int, change: int, step: int) -> None:
        self.arrivals.departures.weigh(self.sums, 0, i, self.counters.queues[i] + change)
        self.counters.move(i, change, step)
