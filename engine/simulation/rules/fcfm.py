"""First come, first matched: the candidate that holds the oldest item."""

from engine.simulation.jit.primitives import ALWAYS, keep_loops_plain, mask_of, pick
from engine.simulation.jit.structs import Counts, inlined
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
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues, waiting = self.graph, self.queues, self.waiting
        if waiting.is_full():
            return STOP
        chosen, earliest = graph.m, NEVER
        waiting.push(arrived, step)
        queues.add(arrived, 1)
        for place in graph.places(arrived):
            edge, stamp = graph.incident[place], NEVER
            if graph.is_simple:
                stamp = waiting.oldest(graph.partners[place])
            elif queues.is_ready(edge):
                for j in graph.items(edge):
                    stamp = min(stamp, waiting.oldest(graph.members[j]))
            chosen, earliest = pick(mask_of(stamp < earliest), edge, chosen), min(stamp, earliest)
        queues.take(chosen)
        for j in graph.items(chosen):
            waiting.pop(graph.members[j], mask_of(graph.takes[j] > 0))
            for _ in range(graph.takes[j] - 1):
                waiting.pop(graph.members[j], ALWAYS)
        return chosen
