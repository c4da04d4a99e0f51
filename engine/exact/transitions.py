"""Asks the simulator's own compiled rule what each arrival does in chosen states."""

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
    `shares` is the chance that an arrival is of each.
    """

    states: States
    slots: int
    shares: Reals
    asked: Indices
    following: Indices
    matched: Indices

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.states = States(new_rule(problem, plan, seed=0), 4 * BATCH)
        marks = [1.0] if plan.marking is None else [1 - plan.marking, plan.marking]
        shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        self.shares, self.slots = np.outer(shares, marks).ravel(), problem.n * len(marks)
        self.linked()

    @property
    def count(self) -> int:
        """One more than the largest state number."""
        return self.states.count

    def bytes_for(self, states: int) -> int:
        """The most memory that this many states take, with their transitions and room to grow."""
        return 3 * states * (20 * self.slots + 32)

    def follow(self, states: Indices) -> tuple[Indices, Indices]:
        """By state and slot: the next state, and the edge matched, or m for none."""
        if (most := self.count + len(states) * self.slots) > self.states.capacity:
            self.states.reserve(max(2 * self.states.capacity, most))
        self.asked = np.ascontiguousarray(states, dtype=np.int32)
        self.following = np.repeat(self.asked[:, None], self.slots, axis=1)
        self.matched = np.full_like(self.following, self.states.rule.problem.m)
        self.run(len(states))
        return self.following, self.matched

    def kernel(self, count: int) -> int:
        for k in range(count):
            for slot in range(self.slots):
                if self.shares[slot] > 0:
                    self.following[k * self.slots + slot] = self.states.follow(self.asked[k], slot)
                    self.matched[k * self.slots + slot] = self.states.rule.matched[0]
        return count

    def totals(self, states: Indices) -> Indices:
        return self.states.totals[states]

    def slot_queues(self, states: Indices) -> Indices:
        return self.states.lengths[states]

    def queues(self, states: Indices) -> Counts:
        """By class, marked and unmarked items together."""
        return self.states.rule.per_class(self.slot_queues(states).astype(np.int64))
