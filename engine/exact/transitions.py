"""Asks the simulator's own compiled rule what each arrival or departure does in chosen states."""

import numpy as np

from engine.jit import Counts, Indices, Kernel, Reals
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.rules import new_rule
from engine.simulation.runtime.states import States

BATCH = 1024  # States followed between two looks at the budget.
EMPTY = 0


class Transitions(Kernel):
    """Numbers the states as they are met, from `EMPTY` on.

    A slot is a class, or for ε-filter the marked or the unmarked items of one. Each has a queue, and
    `shares` is the chance that an arrival is of each. The moves are an arrival at each slot, then a
    departure from each impatient one.
    """

    states: States
    slots: int
    shares: Reals
    moves: int
    leavers: Indices
    asked: Indices
    following: Indices
    matched: Indices

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.states = States(new_rule(problem, plan, seed=0), 4 * BATCH)
        marks = [1.0] if plan.marking is None else [1 - plan.marking, plan.marking]
        shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        self.shares, self.slots = np.outer(shares, marks).ravel(), problem.n * len(marks)
        impatient = np.array(problem.impatient, dtype=np.int32)
        self.leavers = np.arange(self.slots, dtype=np.int32).reshape(problem.n, -1)[impatient].ravel()
        hazards = [float(1 / (mean * problem.total_rate)) for mean in problem.patience if mean]
        self._hazards, self.moves = np.repeat(hazards, len(marks)), self.slots + len(self.leavers)
        self.linked()

    @property
    def count(self) -> int:
        """One more than the largest state number."""
        return self.states.count

    def bytes_for(self, states: int) -> int:
        """The most memory that this many states take, with their transitions and room to grow."""
        return 3 * states * (20 * self.slots + 32)

    def follow(self, states: Indices) -> tuple[Indices, Indices]:
        """The next state by state and move, and by state and slot the edge matched, or m for none."""
        if (most := self.count + len(states) * self.moves) > self.states.capacity:
            self.states.reserve(max(2 * self.states.capacity, most))
        self.asked = np.ascontiguousarray(states, dtype=np.int32)
        self.following = np.repeat(self.asked[:, None], self.moves, axis=1)
        self.matched = np.full((len(states), self.slots), self.states.rule.problem.m, dtype=np.int32)
        self.run(len(states))
        return self.following, self.matched

    def kernel(self, count: int) -> int:
        for k in range(count):
            for slot in range(self.slots):
                if self.shares[slot] > 0:
                    self.following[k * self.moves + slot] = self.states.follow(self.asked[k], slot)
                    self.matched[k * self.slots + slot] = self.states.rule.matched[0]
            for move in range(self.slots, self.moves):
                slot = self.leavers[move - self.slots]
                if self.states.lengths[self.asked[k] * self.slots + slot] > 0:
                    self.following[k * self.moves + move] = self.states.follow(self.asked[k], -1 - slot)
        return count

    def rates(self, states: Indices) -> Reals:
        """By state and move, with the mean time between two arrivals as the unit."""
        rates = np.empty((len(states), self.moves))
        rates[:, : self.slots] = self.shares
        rates[:, self.slots :] = self.slot_queues(states)[:, self.leavers] * self._hazards
        return rates

    def totals(self, states: Indices) -> Indices:
        return self.states.totals[states]

    def slot_queues(self, states: Indices) -> Indices:
        return self.states.lengths[states]

    def queues(self, states: Indices) -> Counts:
        """By class, marked and unmarked items together."""
        return self.states.rule.per_class(self.slot_queues(states).astype(np.int64))
