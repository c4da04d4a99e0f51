"""First come, first matched: the candidate that holds the oldest item."""

import numpy as np

from engine.jit import Counts, inlined, keep_loops_plain, pick
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER, Fifos
from engine.simulation.runtime.graph import TAG, TAG_BITS
from engine.simulation.runtime.rule import STOP
from engine.simulation.runtime.timed_rule import TimedRule

_NONE = 2**40  # Later than any step. A discard comes just before it, as its only item is the youngest.


class Fcfm(OnArrival, name="fcfm"):
    merit = "holds the oldest item"
    with_clock = "timed-fcfm"

    waiting: Fifos  # When each item arrived, by class.

    def set_up(self) -> None:
        self.waiting = Fifos(self.graph.n, "waiting items")

    def resume(self, lists: list[Counts]) -> None:
        self.waiting.fill(lists[: self.graph.n])

    def make_room(self) -> str | None:
        return self.waiting.grow()

    @inlined
    def abandon(self, i: int) -> None:
        self.waiting.remove_any(i, self.queues.lengths[i], self.random_bits)
        self.queues.add(i, -1)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, lengths, waiting = self.graph, self.queues.lengths, self.waiting
        if waiting.is_full():
            return STOP
        chosen = self._oldest_partner(arrived) if graph.is_paired else graph.m
        waiting.push(arrived, step)
        if graph.is_paired:
            self.queues.add_and_take(arrived, chosen)
            waiting.pop(pick(graph.changes[chosen] <= 0, graph.members[2 * chosen], waiting.idle))
            waiting.pop(pick(graph.changes[chosen] < 0, graph.members[2 * chosen + 1], waiting.idle))
            return chosen
        lengths[arrived] += 1
        chosen = self._oldest_candidate(arrived)
        for j in graph.items(chosen):
            lengths[graph.members[j]] -= graph.takes[j]
            for _ in range(graph.takes[j]):
                waiting.pop(graph.members[j])
        return chosen

    @inlined
    def _oldest_partner(self, arrived: int) -> int:
        keep_loops_plain()
        graph, best = self.graph, _NONE << TAG_BITS
        place, end = graph.padded(arrived)
        while place < end:
            partner = graph.partners[place]
            stamp = min(self.waiting.oldest(partner), _NONE - (partner == graph.n))
            best = min(best, stamp << TAG_BITS | place)
            place += 1
        return graph.incident[best & TAG]

    @inlined
    def _oldest_candidate(self, arrived: int) -> int:
        keep_loops_plain()
        graph, best, earliest = self.graph, 0, NEVER
        for place in graph.places(arrived):
            if self.queues.is_ready(graph.incident[place]):
                for j in graph.items(graph.incident[place]):
                    stamp = self.waiting.oldest(graph.members[j])
                    best, earliest = place if stamp < earliest else best, min(stamp, earliest)
        return graph.incident[best]


class TimedFcfm(TimedRule, name="timed-fcfm"):
    """With a clock, the item that gives up is not a random one, so ages are read from the items."""

    def explain(self, moment: Moment) -> str:
        return Fcfm(self.problem, self.plan, self.seed).explain(moment)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, chosen, earliest = self.graph, self.graph.m, np.inf
        self.queues.add(arrived, 1)
        for place in graph.places(arrived):
            edge = graph.incident[place]
            if self.queues.is_ready(edge) and (chosen == graph.m or self.oldest_in(edge) < earliest):
                chosen, earliest = edge, self.oldest_in(edge)
        self.queues.take(chosen)
        return chosen
