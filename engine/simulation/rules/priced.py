"""Matching on arrival, once the queues outweigh an edge's toll."""

from engine.jit import Reals, inlined
from engine.simulation.rules.on_arrival import OnArrival


class Priced(OnArrival, name="priced"):
    memoryless = True
    merit = "has the longest queues after its toll"
    refusal = "is ready but its queues do not outweigh its toll"

    tolls: Reals

    def set_up(self, tolls: Reals) -> None:
        self.tolls = tolls

    @inlined
    def score(self, edge: int, arrived: int) -> float:
        return self.graph.total(self.queues.lengths, edge) - self.tolls[edge]
