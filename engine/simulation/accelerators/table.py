"""A memoryless rule's transitions, remembered as they are met: a step is one look-up and one count."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.jit import Counts, Indices, Mutable, Reals, compiled, inlined, keep_loops_plain
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd import simd_path_for
from engine.simulation.rules import RULES
from engine.simulation.runtime.paths import Path
from engine.simulation.runtime.states import States, enlarged
from engine.simulation.statistics.counters import occupancy


class BreakEven(NamedTuple):
    """When a table beats the path that would take over from it."""

    max_cells: int  # A larger one misses the processor's caches.
    steps_per_cell: int  # Fewer do not repay the filling.


AGAINST_GENERAL, AGAINST_SIMD = BreakEven(2**19, 16), BreakEven(2**14, 256)
MAX_QUEUES = 24  # Past this, states hardly ever repeat.
SHARED_CELLS = 2**23  # In the tables of all runs together, at about 25 bytes each.
FIRST_STATES = 256
LAST_GROWTH = 2**23  # States that first come after this many arrivals are too rare to be worth more memory.

_cells: WeakKeyDictionary[Path, int] = WeakKeyDictionary()
_counting = threading.Lock()


class Table(Path):
    """A row is a state's first cell. Its cells are the events: the arrivals, then any departures."""

    states: States
    is_impatient: int
    width: int
    row: Mutable
    successors: Indices  # The next row, or -1 while unknown.
    edges: Indices
    visits: Counts
    sums: Reals  # With impatience, each row's tree of hazards.
    weighed: Mutable  # How many states have theirs.
    # The counters when the table was empty. The area leaves out the first state's, which `visits` counts.
    earlier_matches: Counts
    earlier_area: int
    began: int  # The step at which it was empty.

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        return RULES[plan.rule].memoryless and problem.n * (1 if plan.marking is None else 2) <= MAX_QUEUES

    def set_up(self) -> None:
        self._break_even = (
            AGAINST_SIMD if simd_path_for(self.rule.problem, self.rule.plan) else AGAINST_GENERAL
        )
        self._filled, self.is_impatient, n = 0, bool(self.rule.problem.patience), self.rule.graph.n
        self.width = 2 * max(n, self.arrivals.departures.first_leaf) if self.is_impatient else n
        self._begin(FIRST_STATES)

    def make_room(self) -> bool:
        """A full table grows, or else starts afresh if it has repaid its filling."""
        counters, states, width = self.counters, self.states, self.width
        if counters.time < LAST_GROWTH and self._claim(
            capacity := min(4 * states.capacity, self._break_even.max_cells // width)
        ):
            states.reserve(capacity)
            self._resize(self.successors, self.edges, self.visits, self.sums)
            return True
        counters.crossings[:, : counters.n] += self.uncounted_crossings()
        counters.uncounted_areas[:] = 0
        self.rule.queues.reset(states.lengths[self.row // width].astype(np.int64))
        self._filled += states.capacity * width
        if counters.time < self._break_even.steps_per_cell * self._filled:
            return False
        self._begin(states.capacity)
        return True

    def uncounted_crossings(self) -> Counts:
        counters, count = self.counters, self.states.count
        queues = self.rule.per_class(self.states.lengths[:count].astype(np.int64))
        # Visits count the states that arrivals found. A patient run counts those that they left.
        lag = 1 - self.is_impatient
        first_and_present = np.vstack([queues[0], counters.queues[: counters.n]])
        ends = occupancy(first_and_present, np.array([self.began - lag, lag - counters.time]))
        return occupancy(queues, self.visits[:count, : self.rule.graph.n].sum(axis=1)) + ends

    def _begin(self, capacity: int) -> None:
        counters, self.states, self.row = self.counters, States(self.rule, capacity), 0
        self.earlier_matches, self.weighed = counters.matches.copy(), 0
        self.earlier_area = counters.area - counters.waiting * (1 - self.is_impatient)
        self.began, nothing = counters.time, np.empty((0, self.width), dtype=np.int32)
        self._resize(nothing, nothing, nothing.astype(np.int64), nothing.astype(float))

    def _resize(self, successors: Indices, edges: Indices, visits: Counts, sums: Reals) -> None:
        rows = self.states.capacity
        self.sums = enlarged(sums, rows * self.is_impatient)
        self.successors, self.edges, self.visits = (
            enlarged(successors, rows, -1),
            enlarged(edges, rows),
            enlarged(visits, rows),
        )

    def _claim(self, capacity: int) -> bool:
        """False if the table would not grow, or all of them together would be too large."""
        cells, added = capacity * self.width, (capacity - self.states.capacity) * self.width
        with _counting:
            if fits := added > 0 and sum(_cells.values()) + added <= SHARED_CELLS:
                _cells[self] = cells
        return fits

    def kernel(self, count: int) -> int:
        counters, states, n, start = self.counters, self.states, self.rule.graph.n, self.counters.time
        while True:
            event = self._follow_events(start + count) if self.is_impatient else self._follow(start + count)
            if counters.time == start + count or states.count == states.capacity:
                break
            cell, leaves = self.row + event, event >= n
            following = states.follow(self.row // self.width, n - 1 - event if leaves else event)
            self.successors[cell], edge = following * self.width, self.rule.matched[0]
            if leaves:
                self.edges[cell] = self.arrivals.departures.exits[event - n >> counters.has_marks]
            else:
                self.edges[cell] = counters.m if edge == self.none else edge
        self._update_counters(self.totals_due or counters.time < start + count)
        return counters.time - start

    @inlined
    def _follow(self, stop: int) -> int:
        """Up to step `stop`, or to an event whose outcome is not known yet, which it returns."""
        arrivals, successors, has_marks = self.arrivals, self.successors, self.arrivals.chance.has_marks
        step, row, event = self.counters.time, self.row, 0
        while step < stop:
            event = arrivals.at(step, has_marks)
            following = successors[row + event]
            if following < 0:
                break
            self.visits[row + event] += 1
            row, step = following, step + 1
        self.counters.time, self.row = step, row
        return event

    @compiled
    def _follow_events(self, stop: int) -> int:
        """The same, with departures."""
        keep_loops_plain()
        departures, sums, has_marks = self.arrivals.departures, self.sums, self.counters.has_marks
        for state in range(self.weighed, self.states.count):
            for i in range(self.counters.n):
                departures.weigh(sums, state * self.width, i, self._length(state, i))
        self.weighed = self.states.count
        step, row, draws, event = self.counters.time, self.row, departures.draws, 0
        while step < stop:
            leaver = departures.leaver(sums, row, draws)
            if leaver < 0:
                event = self.arrivals.at(step, has_marks)
            elif has_marks:
                state = row // self.width
                unmarked = self.states.lengths[state * self.rule.graph.n + 2 * leaver]
                event = (
                    self.rule.graph.n
                    + 2 * leaver
                    + (departures.random_bits(draws) % self._length(state, leaver) >= unmarked)
                )
            else:
                event = self.rule.graph.n + leaver
            following = self.successors[row + event]
            if following < 0:
                break
            self.visits[row + event] += 1
            row, step, draws = following, step + (leaver < 0), draws + (sums[row + 1] > 0)
        self.counters.time, self.row, departures.draws = step, row, draws
        return event

    @inlined
    def _length(self, state: int, i: int) -> int:
        """Marked and unmarked items together."""
        cell = state * self.rule.graph.n + (i << self.counters.has_marks)
        return self.states.lengths[cell] + self.counters.has_marks * self.states.lengths[cell + 1]

    @compiled
    def _update_counters(self, with_totals: int) -> None:
        keep_loops_plain()
        counters, states = self.counters, self.states
        area, present = self.earlier_area, self.row // self.width
        for i in range(counters.n):
            counters.queues[i] = self._length(present, i)
        if not with_totals:
            return
        for edge in range(counters.m + 1):
            counters.matches[edge] = self.earlier_matches[edge]
        lag, by_class = (
            1 - self.is_impatient,
            counters.time == counters.next_sample() and counters.ends_batch(),
        )
        for i in range(counters.n * by_class):  # As in `uncounted_crossings`, summed over the levels.
            first = self._length(0, i) * (self.began - lag)
            counters.uncounted_areas[i] = first + counters.queues[i] * (lag - counters.time)
        for state in range(states.count):
            row, time = state * self.width, 0
            for event in range(self.width):
                time += self.visits[row + event] * (event < self.rule.graph.n)
                counters.matches[self.edges[row + event]] += self.visits[row + event]
            area += time * states.totals[state]
            for i in range(counters.n * by_class):
                counters.uncounted_areas[i] += time * self._length(state, i)
        counters.waiting = states.totals[present]
        counters.area = area + counters.waiting * lag
