"""Who gives up before the next arrival.

With G the total rate of giving up, the next event is a departure with probability G/(Λ + G). G/Λ is kept as a
binary tree of sums, whose leaves are the classes. Each is added up anew, so no error lasts.
"""

import numpy as np

from engine.analysis.hazards import hazards_of
from engine.jit import Counts, Indices, Mutable, Reals, Struct, inlined, keep_loops_plain, rarely
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance


class Departures(Struct):
    """A tree starts at place `tree` of `sums`. Only an event that could have been a departure uses a draw."""

    chance: Chance
    draws: Mutable
    hazards: Reals  # For one item of each class, in departures for each arrival.
    exits: Indices  # Each impatient class's edge in the problem with its exits.
    first_leaf: int

    def __init__(self, problem: Problem, seed: int) -> None:
        self.chance, self.hazards = Chance(seed, "departures", None), hazards_of(problem)
        self.exits = (problem.m - 1 + np.cumsum(self.hazards > 0)).astype(np.int32)
        self.first_leaf = 2 ** (problem.n - 1).bit_length()

    def tree_for(self, queues: Counts) -> Reals:
        sums, level = np.zeros(2 * self.first_leaf), self.first_leaf
        sums[level:][: len(queues)] = queues * self.hazards
        while level := level // 2:
            sums[level : 2 * level] = sums[2 * level : 4 * level].reshape(-1, 2).sum(axis=1)
        return sums

    @inlined
    def weigh(self, sums: Reals, tree: int, i: int, length: int) -> None:
        keep_loops_plain()
        node, total = self.first_leaf + i, length * self.hazards[i]
        sums[tree + node] = total
        while node > 1:
            total += sums[tree + (node ^ 1)]
            node >>= 1
            sums[tree + node] = total

    @inlined
    def leaver(self, sums: Reals, tree: int, draws: int) -> int:
        """The class that loses an item at the next event, or -1 if that is an arrival."""
        keep_loops_plain()
        spot, node = self.chance.uniform(2 * draws) * (1 + sums[tree + 1]), 1
        if spot >= sums[tree + 1]:
            return -1
        while node < self.first_leaf:
            left = sums[tree + 2 * node]
            node, spot = 2 * node + (spot >= left), spot - left if spot >= left else spot
        while rarely(sums[tree + node] == 0):  # Rounding has led past the last class that has an item.
            node -= 1
        return node - self.first_leaf

    @inlined
    def random_bits(self, draws: int) -> int:
        """Random bits that tell which item of its class it is."""
        return self.chance.random_bits(2 * draws + 1)  # type: ignore[no-any-return]
