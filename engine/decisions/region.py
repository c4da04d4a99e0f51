"""The queue vectors on which the decision problem is solved.

With each state, the region holds every state with fewer items, and numbers those first. So two tables of
neighbours replace any search, and a match that takes the arrival never leaves the region.
"""

import numpy as np

from engine.jit import Indices, Kernel, Mutable, Reals, compiled
from engine.work.budget import Meter

OUTSIDE = -1
_BATCH = 4096  # States added between two looks at the budget.


class Region(Kernel):
    """State 0 is the empty one. Each table has a row for a state, and a column for a class."""

    n: int
    size: Mutable
    limit: int
    queues: Indices
    above: Indices  # The state with one more item, or OUTSIDE.
    below: Indices  # The state with one fewer, or OUTSIDE.
    values: Reals  # What starting here costs, over starting empty.
    slopes: Reals  # What one more item adds to the value: measured inside, and extrapolated on the edge.
    likelihoods: Reals
    odds: Reals  # A guess at how likely the state above is, against this one.
    floor: float
    damping: float

    def __init__(self, shares: Reals, slope: float) -> None:
        n = len(shares)
        self.n, self.size = n, 1
        self.queues = np.zeros((1, n), dtype=np.int32)
        self.above, self.below = np.full((2, 1, n), OUTSIDE, dtype=np.int32)
        self.values, self.likelihoods = np.zeros(1), np.ones(1)
        self.slopes, self.odds = np.full((1, n), slope), shares[None].copy()
        self.linked()

    def grow(self, floor: float, meter: Meter) -> None:
        """Add the states that seem likelier than `floor`."""
        reach = int(self.queues.sum(axis=1).max())
        # Guesses get worse with distance, so one round at most doubles the reach.
        self.floor, self.damping = floor, float(np.exp(-40 / (reach + 12) ** 2))
        done = 0
        try:
            while done < self.size:
                meter.check(states=self.size, memory=self.size * (80 * self.n + 160))
                self.limit = self.size + _BATCH
                if self.limit > len(self.values):
                    self._resize(self.limit + self.size)
                done = self.run(done)
        finally:
            self._resize(self.size)

    def _resize(self, rows: int) -> None:
        for name in ("queues", "above", "below", "values", "slopes", "likelihoods", "odds"):
            old = getattr(self, name)
            new = np.empty((rows, *old.shape[1:]), dtype=old.dtype)
            new[: self.size] = old[: self.size]
            setattr(self, name, new)

    def kernel(self, count: int) -> int:
        """Goes on from state `count`, and returns the state at which it ran out of room, or of states."""
        state = count
        while state < self.size:
            for i in range(self.n):
                at = state * self.n + i
                likelihood = self.likelihoods[state] * self.odds[at]
                if likelihood > self.floor:
                    while self.above[at] == OUTSIDE:
                        if self.size == self.limit:
                            return state
                        self._add(self._first_gap(state, i), i)
                    self.likelihoods[self.above[at]] = max(self.likelihoods[self.above[at]], likelihood)
            state += 1
        return state

    @compiled
    def _first_gap(self, state: int, i: int) -> int:
        """A state at or under this one that lacks its neighbour above, while none under it does."""
        j = 0
        while j < self.n:
            lower = self.below[state * self.n + j]
            if lower != OUTSIDE and self.above[lower * self.n + i] == OUTSIDE:
                state = lower
            else:
                j += 1
        return state

    @compiled
    def _add(self, state: int, i: int) -> None:
        """The new state takes the most cautious of its lower neighbours' figures."""
        n, new = self.n, self.size
        self.size = new + 1
        self.values[new], self.likelihoods[new] = -np.inf, 0.0
        for j in range(n):
            at = new * n + j
            self.queues[at] = self.queues[state * n + j] + (j == i)
            self.above[at], self.slopes[at], self.odds[at] = OUTSIDE, -np.inf, 1.0
        for j in range(n):
            lower = self.below[state * n + j]
            if j == i:
                lower = state
            elif lower != OUTSIDE:
                lower = self.above[lower * n + i]
            self.below[new * n + j] = lower
            if lower != OUTSIDE:
                self.above[lower * n + j] = new
                self.values[new] = max(self.values[new], self.values[lower] + self.slopes[lower * n + j])
                for k in range(n):
                    self.slopes[new * n + k] = max(self.slopes[new * n + k], self.slopes[lower * n + k])
                    self.odds[new * n + k] = min(
                        self.odds[new * n + k], self.damping * self.odds[lower * n + k]
                    )
