"""A rule that reads the clock and the items' ages, and may set an alarm to match between two arrivals."""

import numpy as np

from engine.jit import Reals, inlined, rarely
from engine.simulation.runtime.items import Items
from engine.simulation.runtime.rule import STOP, Rule

RINGS = 2**31 - 1  # In place of an arrival: the time is that of the alarm.


class TimedRule(Rule):
    """It sets `times[ALARM]`, and `ring` is called at that time, again and again until it is moved on."""

    needs_clock = True

    items: Items  # Without the arrival that is being decided.
    times: Reals

    def watch(self, items: Items, times: Reals) -> None:
        self.items, self.times = items, times

    @inlined
    def ring(self) -> int:
        """Take one match's items from the queues and return its edge, or else `graph.m`."""
        return self.graph.m

    def explain_ring(self, edges: list[int]) -> str:
        """Why these matches were made, at one time between two arrivals."""
        raise NotImplementedError

    @inlined
    def oldest_in(self, edge: int) -> float:
        """When the oldest waiting item of the edge's classes arrived, or infinity."""
        oldest = np.inf
        for j in self.graph.items(edge):
            oldest = min(oldest, self.items.oldest(self.graph.members[j]))
        return oldest

    def kernel(self, count: int) -> int:
        """One event at a time."""
        event = self.arrived[0]
        if rarely(event < 0):
            self.abandon(~event)
            return 1
        self.matched[0] = self.ring() if event == RINGS else self.decide(event, self.clock)
        return self.matched[0] != STOP
