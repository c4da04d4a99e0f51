"""The path for items that give up: before each arrival, those whose patience has run out leave, one by one.

With G the total rate of giving up, the next event is a departure with probability G/(Λ + G). The queues are
counted as each arrival finds them, since those are the time averages.
"""

import numpy as np

from engine.giving_up import hazards_of
from engine.jit import Indices, Mutable, Reals, call, inlined, keep_loops_plain
from engine.simulation.runtime.arrivals import Chance
from engine.simulation.runtime.paths import Path


class Impatient(Path):
    """Its counters are those of the problem with its exits, so a departure counts as a match on its exit."""

    departures: Chance
    draws: Mutable
    cleared: Mutable  # How many steps have had their departures. A rule may stop between those and its turn.
    forced: int  # A class that arrives in place of the one drawn, or -1.
    none: int  # What the rule gives for no match.
    exits: Indices
    hazards: Reals  # For one item of each class, in departures for each arrival.
    # G/Λ as a binary tree of sums, whose leaves are the classes. Each is added up anew, so no error lasts.
    sums: Reals
    first_leaf: int

    def set_up(self) -> None:
        # The true problem, which a rule that was planned for other rates does not know.
        problem, seed = self.arrivals.problem, self.rule.linked().seed
        self.departures, self.forced, self.none = Chance(seed, "departures", None), -1, problem.m
        self.hazards = hazards_of(problem)
        self.exits = (problem.m - 1 + np.cumsum(self.hazards > 0)).astype(np.int32)
        self.first_leaf = 2 ** (problem.n - 1).bit_length()
        self.sums = np.zeros(2 * self.first_leaf)

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        rule, counters, start = self.rule, self.counters, self.counters.time
        for step in range(start, start + count):
            if self.cleared <= step:
                self._let_leave(step)
                self.cleared = step + 1
            arrived = self.arrivals.at(step, False) if self.forced < 0 else self.forced
            rule.clock = step
            rule.arrived[0] = rule.chance.marked(arrived, step) if counters.has_marks else arrived
            if call(rule, 1) == 0:
                break
            counters.area += counters.waiting
            counters.time, edge = step + 1, rule.matched[0]
            counters.move(arrived, 1, step + 1)
            if edge != self.none:
                counters.matches[edge] += 1
                for j in range(edge * counters.width, edge * counters.width + counters.sizes[edge]):
                    counters.move(counters.members[j], -1, step + 1)
                    self._update_sums(counters.members[j])
            self._update_sums(arrived)
        return counters.time - start

    @inlined
    def _let_leave(self, step: int) -> None:
        keep_loops_plain()
        sums = self.sums
        while sums[1] > 0:
            spot = self.departures.uniform(self.draws) * (1 + sums[1])
            self.draws += 2
            if spot >= sums[1]:
                return
            node = 1
            while node < self.first_leaf:
                left = sums[2 * node]
                goes_right = (spot >= left) & (sums[2 * node + 1] > 0)
                node, spot = 2 * node + goes_right, spot - left * goes_right
            i = node - self.first_leaf
            self.rule.lose(i, self.departures.luck(self.draws - 1))
            self.counters.matches[self.exits[i]] += 1
            self.counters.move(i, -1, step)
            self._update_sums(i)

    @inlined
    def _update_sums(self, i: int) -> None:
        keep_loops_plain()
        node, total = self.first_leaf + i, self.counters.queues[i] * self.hazards[i]
        self.sums[node] = total
        while node > 1:
            total += self.sums[node ^ 1]
            node >>= 1
            self.sums[node] = total
