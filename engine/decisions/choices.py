"""The best decision at each arrival in each state, given the states' values."""

import numpy as np

from engine.decisions.region import OUTSIDE, Region
from engine.jit import Indices, Kernel, Reals, inlined
from engine.problem import Problem
from engine.work.budget import Meter

WAIT = -1
_BATCH = 16_384  # States between two looks at the budget.


class Choices(Kernel):
    """On the region's edge an arrival is matched if it can be. If not, it is turned away at its slope."""

    region: Region
    m: int
    starts: Indices
    members: Indices
    losses: Reals
    shares: Reals
    first: int
    gains: Reals  # By state: the mean, over the next arrival, of its cost and the change in value.
    # By state and arriving class:
    edges: Indices  # The edge to match, or WAIT.
    following: Indices
    costs: Reals  # The match's loss, or the charge for turning the arrival away.
    margins: Reals  # How much worse waiting seems than the best match; −∞ if there is none.

    def __init__(self, problem: Problem, shares: Reals, losses: Reals, region: Region) -> None:
        self.region, self.m, self.shares, self.losses = region, problem.m, shares, losses
        self.starts = np.cumsum([0, *map(len, problem.edges)], dtype=np.int32)
        self.members = np.array([i for edge in problem.edges for i in edge], dtype=np.int32)
        self.linked()

    def improve(self, meter: Meter) -> None:
        shape = self.region.queues.shape
        self.edges, self.following = np.empty((2, *shape), dtype=np.int32)
        self.costs, self.margins = np.empty((2, *shape))
        self.gains = -self.region.values
        for first in range(0, shape[0], _BATCH):
            self.first, count = first, min(_BATCH, shape[0] - first)
            meter.spend(3e-5 + 6e-9 * count * (len(self.members) + 3 * shape[1]))
            self.run(count)

    def kernel(self, count: int) -> int:
        region, n = self.region, self.region.n
        for state in range(self.first, self.first + count):
            for at in range(state * n, (state + 1) * n):
                self.edges[at], self.following[at], self.costs[at] = WAIT, state, np.inf
            for e in range(self.m):
                for place in range(self.starts[e], self.starts[e + 1]):
                    self._offer(state * n + self.members[place], e, self._without(state, e, place))
                rest = self._without(state, e, -1)
                if rest != OUTSIDE:
                    for i in range(n):
                        self._offer(state * n + i, e, region.above[rest * n + i])
            for at in range(state * n, (state + 1) * n):
                above = region.above[at]
                waiting = (
                    region.values[state] + region.slopes[at] if above == OUTSIDE else region.values[above]
                )
                self.margins[at] = waiting - self.costs[at] - region.values[self.following[at]]
                if above != OUTSIDE and self.margins[at] < 0:
                    self.edges[at], self.following[at], self.costs[at] = WAIT, above, 0.0
                elif self.edges[at] == WAIT:
                    self._turn_away(state, at)
                ahead = self.costs[at] + region.values[self.following[at]]
                self.gains[state] += self.shares[at - state * n] * ahead
        return count

    @inlined
    def _turn_away(self, state: int, at: int) -> None:
        """An item of the longest queue goes too, or on a hypergraph nothing would ever leave some corners."""
        region, n, longest = self.region, self.region.n, 0
        for j in range(n):
            if region.queues[state * n + j] > region.queues[state * n + longest]:
                longest = j
        lower, charge = region.below[state * n + longest], region.slopes[at]
        if lower != OUTSIDE:
            self.following[at] = lower
            charge += region.slopes[lower * n + longest]
        self.costs[at] = max(charge, 0.0)

    @inlined
    def _without(self, state: int, e: int, spared: int) -> int:
        """The state less the edge's items, but for the one at the place `spared`; OUTSIDE if it lacks any."""
        for place in range(self.starts[e], self.starts[e + 1]):
            if place != spared and state != OUTSIDE:
                state = self.region.below[state * self.region.n + self.members[place]]
        return state

    @inlined
    def _offer(self, at: int, e: int, target: int) -> None:
        values = self.region.values
        if (
            target != OUTSIDE
            and self.losses[e] + values[target] < self.costs[at] + values[self.following[at]]
        ):
            self.edges[at], self.following[at], self.costs[at] = e, target, self.losses[e]
