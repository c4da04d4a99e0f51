"""Items that give up between two arrivals. The region holds every state that this leads to."""

import numpy as np

from engine.decisions.region import OUTSIDE, Region
from engine.jit import Reals, Struct, inlined, keep_loops_plain


class Leaving(Struct):
    region: Region
    classes: int  # How many to look at: none if nobody gives up.
    hazards: Reals  # By class: the rate at which one item gives up, over the rate of all arrivals.

    def __init__(self, region: Region, hazards: Reals) -> None:
        self.region, self.hazards, self.classes = region, hazards, region.n * bool(hazards.any())

    def drift(self) -> Reals:
        """By state: what departures add to the value, in the mean time of a step."""
        region = self.region
        changes = np.where(region.below == OUTSIDE, 0, region.values[region.below] - region.values[:, None])
        return np.einsum("si,si,i->s", changes, region.queues, self.hazards)  # type: ignore[no-any-return]

    @inlined
    def pace(self, state: int) -> float:
        """The rate of all events, arrivals included."""
        keep_loops_plain()
        pace = 1.0
        for i in range(self.classes):
            pace += self.hazards[i] * self.region.queues[state * self.classes + i]
        return pace

    @inlined
    def expected(self, state: int, values: Reals) -> float:
        """The values that departures lead to, each times its rate."""
        keep_loops_plain()
        total = 0.0
        for i in range(self.classes):
            at = state * self.classes + i
            # An empty queue adds 0 with any value, which is quicker than a branch.
            total += self.hazards[i] * self.region.queues[at] * values[max(self.region.below[at], 0)]
        return total

    @inlined
    def push(self, state: int, time: float, masses: Reals) -> None:
        """Pass on what leaves the state by departures in this much time."""
        keep_loops_plain()
        for i in range(self.classes):
            at = state * self.classes + i
            masses[max(self.region.below[at], 0)] += self.hazards[i] * self.region.queues[at] * time
