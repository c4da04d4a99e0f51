"""A memoryless rule's transitions, remembered as they are met: a step is one look-up and one count."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.jit import Counts, Indices, Mutable, compiled, keep_loops_plain
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.accelerators.simd import simd_path_for
from engine.simulation.rules import RULES
from engine.simulation.runtime.paths import Path
from engine.simulation.runtime.states import States, enlarged
from engine.simulation.statistics.counters import occupancy


class Worth(NamedTuple):
    """When a table beats the path that would take over from it."""

    max_cells: int  # A larger one misses the processor's caches.
    steps_per_cell: int  # Fewer do not repay the filling.


AGAINST_GENERAL, AGAINST_SIMD = Worth(2**19, 16), Worth(2**14, 256)
MAX_QUEUES = 24  # Past this, states hardly ever repeat.
SHARED_CELLS = 2**23  # In the tables of all runs together, at about 25 bytes each.
FIRST_STATES = 256
LAST_GROWTH = 2**23  # States that first come after this many arrivals are too rare to be worth more memory.

_cells: WeakKeyDictionary[Path, int] = WeakKeyDictionary()
_counting = threading.Lock()


class Table(Path):
    """A cell is `state * n + arriving class`, and a row is a state's first cell."""

    states: States
    row: Mutable
    successors: Indices  # The next row, or -1 while unknown.
    edges: Indices
    visits: Counts
    # The totals when the table was empty, the area less that of the first state.
    earlier_matches: Counts
    earlier_area: int

    @classmethod
    def suits(cls, problem: Problem, plan: Plan) -> bool:
        return RULES[plan.rule].memoryless and problem.n * (1 if plan.marking is None else 2) <= MAX_QUEUES

    def set_up(self) -> None:
        self._worth = AGAINST_SIMD if simd_path_for(self.rule.problem, self.rule.plan) else AGAINST_GENERAL
        self._filled = 0
        self._begin(FIRST_STATES)

    def make_room(self) -> bool:
        """A full table grows, or else starts afresh if it has repaid its filling."""
        counters, states, n = self.counters, self.states, self.rule.graph.n
        if counters.time < LAST_GROWTH and self._claim(
            capacity := min(4 * states.capacity, self._worth.max_cells // n)
        ):
            states.reserve(capacity)
            self._resize(self.successors, self.edges, self.visits)
            return True
        counters.crossings[:, : counters.n] += self.uncounted_crossings()
        self.rule.queues.reset(states.lengths[self.row // n].astype(np.int64))
        self._filled += states.capacity * n
        if counters.time < self._worth.steps_per_cell * self._filled:
            return False
        self._begin(states.capacity)
        return True

    def uncounted_crossings(self) -> Counts:
        counters, count = self.counters, self.states.count
        queues = self.rule.per_class(self.states.lengths[:count].astype(np.int64))
        # Visits count the states that steps left: that is the first one too, and not the present one.
        first_and_present = np.vstack([queues[0], counters.queues[: counters.n]])
        ends = occupancy(first_and_present, np.array([self._began - 1, 1 - counters.time]))
        return occupancy(queues, self.visits[:count].sum(axis=1)) + ends

    def _begin(self, capacity: int) -> None:
        counters, self.states, self.row = self.counters, States(self.rule, capacity), 0
        self.earlier_matches, self.earlier_area = counters.matches.copy(), counters.area - counters.waiting
        self._began, nothing = counters.time, np.empty((0, self.rule.graph.n), dtype=np.int32)
        self._resize(nothing, nothing, nothing.astype(np.int64))

    def _resize(self, successors: Indices, edges: Indices, visits: Counts) -> None:
        rows = self.states.capacity
        self.successors, self.edges, self.visits = (
            enlarged(successors, rows, -1),
            enlarged(edges, rows),
            enlarged(visits, rows),
        )

    def _claim(self, capacity: int) -> bool:
        """False if the table would not grow, or all of them together would be too large."""
        cells, added = capacity * self.rule.graph.n, (capacity - self.states.capacity) * self.rule.graph.n
        with _counting:
            if fits := added > 0 and sum(_cells.values()) + added <= SHARED_CELLS:
                _cells[self] = cells
        return fits

    def kernel(self, count: int) -> int:
        arrivals, counters, states, n = self.arrivals, self.counters, self.states, self.rule.graph.n
        successors, visits, has_marks = self.successors, self.visits, arrivals.chance.has_marks
        start = step = counters.time
        stop, row, arrived = start + count, self.row, 0
        while True:
            while step < stop:
                arrived = arrivals.at(step, has_marks)
                following = successors[row + arrived]
                if following < 0:
                    break
                visits[row + arrived] += 1
                row = following
                step += 1
            if step == stop or states.count == states.capacity:
                break
            successors[row + arrived] = states.follow(row // n, arrived) * n
            self.edges[row + arrived] = self.rule.matched[0]
        counters.time, self.row = step, row
        self._update_counters(self.totals_due or step < stop)
        return step - start

    @compiled
    def _update_counters(self, with_totals: int) -> None:
        keep_loops_plain()
        counters, states, n, area = self.counters, self.states, self.rule.graph.n, self.earlier_area
        for i in range(counters.n):
            cell = self.row + (i << counters.has_marks)
            counters.queues[i] = states.lengths[cell] + counters.has_marks * states.lengths[cell + 1]
        if not with_totals:
            return
        for edge in range(counters.m + 1):
            counters.matches[edge] = self.earlier_matches[edge]
        for state in range(states.count):
            time = 0
            for cell in range(state * n, (state + 1) * n):
                time += self.visits[cell]
                counters.matches[self.edges[cell]] += self.visits[cell]
            area += time * states.totals[state]
        # Visits count the state that a step leaves, and the area counts the one that it reaches.
        counters.waiting = states.totals[self.row // n]
        counters.area = area + counters.waiting
