"""The greedy rules that keep nothing but the queues: the longest queue, a priority order, or a lottery."""

import numpy as np

from engine.simulation.jit.primitives import keep_loops_plain
from engine.simulation.jit.structs import Counts, inlined
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.runtime.explanation import Moment


class Longest(OnArrival, name="longest"):
    memoryless = True
    merit = "has the longest queue"

    @inlined
    def score(self, edge: int, arrived: int) -> float:
        return 1 + self.queues.of_others(edge, arrived)


class Priority(OnArrival, name="priority"):
    """The plan lists the edges by falling weight, so the first candidate wins."""

    memoryless = True
    merit = "comes first by weight"

    @inlined
    def score(self, edge: int, arrived: int) -> float:
        return 1

    def explain(self, moment: Moment) -> str:
        if moment.matched is None or not self.plan.threshold or len(moment.ready) == 1:
            return super().explain(moment)
        weights = "second" if moment.at_threshold else "first"
        return f"{moment.threshold}, so the {weights} weights pick {moment.edge(moment.matched)}"


class Lottery(OnArrival, name="lottery"):
    """Each candidate has one ticket, or with `per_item` one for each item waiting in its classes."""

    merit = "is drawn at random"

    per_item: int
    tickets: Counts  # Summed over the arrival's edges so far.

    def set_up(self, per_item: bool) -> None:
        self.per_item, self.tickets = per_item, np.zeros(self.graph.m, dtype=np.int64)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues, start = self.graph, self.queues, self.graph.starts[arrived]
        queues.add(arrived, 1)
        chosen, total = graph.m, 0
        for place in graph.places(arrived):
            edge = graph.incident[place]
            if queues.is_ready(edge):
                chosen = min(chosen, edge)
                total += queues.of_others(edge, arrived) + queues.lengths[arrived] - 1 if self.per_item else 1
            self.tickets[place - start] = total
        if total:
            winner, rank = min(int(self.chance.uniform(step) * total), total - 1), 0
            while self.tickets[rank] <= winner:
                rank += 1
            chosen = graph.incident[start + rank]
        queues.take(chosen)
        return chosen
