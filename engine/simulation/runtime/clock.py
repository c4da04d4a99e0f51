"""The path of a run with a clock: individual items in continuous time, their deadlines, and a rule's alarms.

At one instant an alarm comes first, then an arrival, and a deadline last: an item may be held to the end.
"""

import numpy as np

from engine.jit import Indices, Kernel, Mutable, Reals, call, compiled, inlined, keep_loops_plain, rarely
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance
from engine.simulation.runtime.items import Items
from engine.simulation.runtime.rule import ALARM, NOW, Rule
from engine.simulation.runtime.sources import Source
from engine.simulation.runtime.timed_rule import RINGS
from engine.simulation.statistics.counters import SAMPLES
from engine.simulation.statistics.records import Records

_SAMPLE, _LOOK, _DUE = range(2, 5)  # In `times`, after the rule's two. The last is the earlier of the others.
_ARRIVALS_A_LOOK = 4  # For each class, so that looking at all the queues costs little for each arrival.


class Clock(Kernel):
    rule: Rule
    source: Source
    records: Records
    items: Items
    chance: Chance
    none: int  # The rule's edge for no match.
    exits: Indices  # Each class's edge in the problem with its exits, or else the records' edge for none.
    times: Reals
    block: int
    place: Mutable  # In the source's arrays, which hold `filled` items.
    filled: Mutable
    draws: Mutable
    pauses: int  # Whether to stop after each match that an alarm makes.
    is_paused: Mutable
    rule_has_stopped: Mutable

    def __init__(self, problem: Problem, rule: Rule, source: Source) -> None:
        self.rule, self.source, self.block = rule.linked(), source.linked(), len(source.times)
        self.records = Records(problem, rule.arrived, rule.matched)
        self.items, self.chance = Items(problem.n, self.records.rate), Chance(rule.seed, "clock", None)
        self.none, self.exits = problem.m, np.full(problem.n, self.records.m, dtype=np.int32)
        self.exits[list(problem.impatient)] = np.arange(problem.m, self.records.m)
        self.times = np.array([0, np.inf, self.records.tick, 0, 0])
        rule.watch(self.items, self.times)

    def make_room(self) -> str | None:
        """Called when the kernel stops short. Returns why the run can't go on, or None if it now can."""
        if self.place == self.filled:
            return "No more items arrive."
        return self.rule.make_room() if self.rule_has_stopped else self.items.grow()

    def measure_ages(self) -> None:
        """Bring the records' `ages` up to date."""
        self.run(-1)

    def kernel(self, stop: int) -> int:
        """Advance to `stop` arrivals in all, and return their count. With −1, only measure the ages."""
        keep_loops_plain()
        rule, source, records, times = self.rule, self.source, self.records, self.times
        self.is_paused = self.rule_has_stopped = 0
        if stop < 0:
            self._measure_ages(times[NOW])
        while records.time < stop:
            if rarely(self.place == self.filled):
                self.place, self.filled = 0, call(source, self.block)
                if not self.filled:
                    break
            now, i = source.times[self.place], source.classes[self.place]
            if min(times[ALARM], times[_DUE]) <= now and not self._catch_up(now):
                break
            self._expire(now)
            if rarely(self.items.spare < 0):
                break
            times[NOW], rule.clock = now, records.time
            rule.arrived[0] = rule.chance.marked(i, records.time) if rule.chance.has_marks else i
            if rarely(call(rule, 1) == 0):
                self.rule_has_stopped = 1
                break
            self.items.add(i, now, now + source.patiences[self.place])
            records.arrive(i)
            self.place += 1
            if rule.matched[0] != self.none:
                self._match(rule.matched[0], now)
        return records.time

    @inlined
    def _match(self, edge: int, now: float) -> None:
        keep_loops_plain()
        records, items = self.records, self.items
        records.matches[edge] += 1
        for j in range(edge * records.width, edge * records.width + records.sizes[edge]):
            i = records.members[j]
            if rarely(records.sizes[edge] == 1):
                records.lose(i, now - items.oldest(i), now)
            else:
                records.match(i, now - items.oldest(i))
            items.remove(items.younger[i])

    @inlined
    def _expire(self, now: float) -> None:
        if now > self.items.next_look[0]:
            self._give_up(now)

    @compiled
    def _give_up(self, now: float) -> None:
        """No decision comes between these departures, so their order does not matter."""
        keep_loops_plain()
        items, node = self.items, self.items.overdue(now)
        while node >= 0:
            i, deadline = items.classes[node], items.deadlines[node]
            items.remove(node)
            self.rule.lose(i, self.chance.random_bits(2 * self.draws + 1))
            self.draws += 1
            self.records.lose(i, deadline - items.arrivals[node], deadline)
            self.records.matches[self.exits[i]] += 1
            node = items.overdue(now)

    @compiled
    def _catch_up(self, until: float) -> bool:
        """The alarms and measurements up to this time. False if the kernel must stop."""
        keep_loops_plain()
        rule, times = self.rule, self.times
        while min(times[ALARM], times[_DUE]) <= until:
            now = times[NOW] = min(times[ALARM], times[_DUE])
            self._expire(now)
            if times[ALARM] > now:
                self._measure(now)
                continue
            rule.arrived[0] = RINGS
            if rarely(call(rule, 1) == 0):
                self.rule_has_stopped = 1
                return False
            if rule.matched[0] != self.none:
                self._match(rule.matched[0], now)
                if rarely(self.pauses):
                    self.is_paused = 1
                    return False
        return True

    @compiled
    def _measure(self, now: float) -> None:
        """Samples are evenly spaced. Looks are at random, so that they favour no hour."""
        records, times = self.records, self.times
        if times[_LOOK] <= now:
            records.look(now)
            gap = 2 * _ARRIVALS_A_LOOK * records.n * self.chance.uniform(2 * records.looks)
            times[_LOOK] = now + gap / records.rate
        else:
            if records.ends_batch():
                self._measure_ages(now)
            records.counts_at_samples[records.samples + 1] = records.time
            for entry in range(SAMPLES // 2 + 1 if records.samples + 1 == SAMPLES else 0):
                records.counts_at_samples[entry] = records.counts_at_samples[2 * entry]
            records.take_sample()
            times[_SAMPLE] = records.next_sample() * records.tick
        times[_DUE] = min(times[_SAMPLE], times[_LOOK])

    @compiled
    def _measure_ages(self, now: float) -> None:
        keep_loops_plain()
        items = self.items
        for i in range(items.n):
            node, total = items.younger[i], 0.0
            while node != i:
                node, total = items.younger[node], total + (now - items.arrivals[node])
            self.records.ages[i] = total * self.records.rate
