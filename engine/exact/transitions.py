"""Asks the simulator's own compiled rule what each arrival does in chosen states."""

import numpy as np

from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.blocks import Counts, Indices, Reals, Table
from engine.simulation.compiler import kernel
from engine.simulation.decider import Decider
from engine.simulation.tables import resize

# The kernel fills consecutive rows of its table, so the states in question are copied to the first ones.
BATCH = 1024
EMPTY = BATCH
_NO_CAP = 2**31 - 1


class Transitions:
    """Numbers the states as they are met, from `EMPTY` on.

    A slot is a class, or for ε-filter the marked or the unmarked items of one. Each has a queue, and
    `shares` is the chance that an arrival is of each.
    """

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._decider = Decider(problem, plan, seed=0)
        self._explore = kernel("explore").call
        self._machine, self._table = self._decider.machine, Table()
        marks = [1.0] if plan.marking is None else [1 - plan.marking, plan.marking]
        shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        self.shares: Reals = np.outer(shares, marks).ravel()
        self.slots = len(self.shares)
        self._machine.shares = self.shares
        self._reserve(EMPTY + 1)
        self._table.states[: EMPTY + 1] = self._table.totals[EMPTY] = 0
        self._table.count = EMPTY + 1

    @property
    def count(self) -> int:
        """One more than the largest state number."""
        return int(self._table.count)

    def bytes_for(self, states: int) -> int:
        """The most memory that a table of this many states takes, with its room to grow."""
        return 3 * states * (16 * self.slots + 4 * int(self._machine.state_size) + 32)

    def follow(self, states: Indices) -> tuple[Indices, Indices]:
        """For at most `BATCH` states, by slot: the next state, and the edge matched, or m for none."""
        table, size = self._table, len(states)
        self._reserve(table.count + (size + 1) * self.slots)
        table.states[:size] = table.states[states]
        table.row, table.last_row = 0, size * self.slots
        self._explore(self._machine.address, None, table.address, _NO_CAP)
        following = np.where(self.shares > 0, table.successors[:size] // self.slots, states[:, None])
        return following, table.edges[:size].copy()

    def totals(self, states: Indices) -> Indices:
        return self._table.totals[states, 0]

    def slot_queues(self, states: Indices) -> Indices:
        return self._table.states[states, : self.slots]

    def queues(self, states: Indices) -> Counts:
        """By class, marked and unmarked items together."""
        return self._decider.per_class(self.slot_queues(states).astype(np.int64))

    def _reserve(self, states: int) -> None:
        if states > self._table.capacity:
            resize(self._table, self._machine, max(2 * self._table.capacity, states, 4 * BATCH))
            self._table.indexed = EMPTY
