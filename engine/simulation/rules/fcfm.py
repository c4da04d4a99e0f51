"""First come, first matched: the candidate that holds the oldest item."""

from engine.jit import ALWAYS, Counts, inlined, keep_loops_plain, mask_of, pick, rarely
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.runtime.fifos import NEVER, Fifos
from engine.simulation.runtime.rule import STOP


class Fcfm(OnArrival, name="fcfm"):
    merit = "holds the oldest item"

    waiting: Fifos  # When each item arrived, by class.

    def set_up(self) -> None:
        self.waiting = Fifos(self.graph.n, "waiting items")

    def resume(self, lists: list[Counts]) -> None:
        self.waiting.fill(lists[: self.graph.n])

    def make_room(self) -> str | None:
        return self.waiting.grow()

    @inlined
    def abandon(self, i: int) -> None:
        self.waiting.remove_any(i, self.queues.lengths[i], self.luck)
        self.queues.add(i, -1)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, lengths, waiting = self.graph, self.queues.lengths, self.waiting
        if waiting.is_full():
            return STOP
        waiting.push(arrived, step)
        lengths[arrived] += 1
        chosen = self._oldest_candidate(arrived)
        for j in graph.items(chosen):
            i, takes = graph.members[j], graph.takes[j]
            lengths[i] -= takes
            waiting.pop(i, mask_of(takes > 0))
            while rarely(takes > 1):
                waiting.pop(i, ALWAYS)
                takes -= 1
        return chosen

    @inlined
    def _oldest_candidate(self, arrived: int) -> int:
        keep_loops_plain()
        graph, waiting, best, earliest = self.graph, self.waiting, 0, NEVER
        if graph.is_simple:
            for place in graph.places(arrived):
                stamp = waiting.oldest(graph.partners[place])
                best, earliest = place if stamp < earliest else best, min(stamp, earliest)
        else:
            for place in graph.places(arrived):
                if self.queues.is_ready(graph.incident[place]):
                    for j in graph.items(graph.incident[place]):
                        stamp = waiting.oldest(graph.members[j])
                        best, earliest = place if stamp < earliest else best, min(stamp, earliest)
        return pick(mask_of(earliest < NEVER), graph.incident[best], graph.m)
