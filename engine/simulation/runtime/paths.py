"""The loop that every run shares, and the general path: draw a batch, decide it, count it."""

from engine.jit import Counts, Kernel, Mutable, call, inlined
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.rule import BATCH, Rule
from engine.simulation.statistics.counters import Counters


class Path(Kernel):
    """One way to take steps. Every path gives the same numbers, and goes on from the rule's queues."""

    rule: Rule
    arrivals: Arrivals
    counters: Counters
    none: int  # The rule's edge for no match. The counters' comes after the exits.
    totals_due: Mutable  # Whether `counters.matches` and `area` are read when this call has done its steps.

    def __init__(self, rule: Rule, arrivals: Arrivals, counters: Counters) -> None:
        self.rule, self.arrivals, self.counters = rule, arrivals, counters
        self.none = rule.problem.m
        self.set_up()

    def set_up(self) -> None:
        raise NotImplementedError

    def make_room(self) -> bool:
        """Called when an accelerator stops short. False if it has left the run's state to the next path."""
        raise NotImplementedError

    def uncounted_crossings(self) -> Counts | int:
        return 0


class General(Path):
    """Any rule, on any problem."""

    def set_up(self) -> None:
        for kernel in (self.arrivals, self.rule, self.counters):
            kernel.linked()

    @inlined
    def decide(self, count: int) -> int:
        return call(self.rule, count)

    def kernel(self, count: int) -> int:
        self.arrivals.clock = self.rule.clock = self.counters.time
        return call(self.counters, self.decide(call(self.arrivals, min(count, BATCH))))


class Loop(Kernel):
    """Runs a path from one sample of the queues to the next."""

    path: Path

    def kernel(self, stop: int) -> int:
        """Advance to step `stop`, unless the path stops short or the counters fill up."""
        path, counters = self.path, self.path.counters
        while counters.time < stop and not counters.are_full:
            next_sample = counters.next_sample()
            path.totals_due = stop <= next_sample or counters.ends_batch()
            if call(path, min(stop, next_sample) - counters.time) == 0:
                break
            if counters.time == next_sample:
                counters.take_sample()
        return counters.time
