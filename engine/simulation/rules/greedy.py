"""The greedy rules that keep nothing but the queues: the longest queue, a priority order, or a lottery."""

from engine.jit import inlined, keep_loops_plain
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

    def set_up(self, per_item: bool) -> None:
        self.per_item = per_item

    @inlined
    def _tickets(self, edge: int, arrived: int) -> int:
        return self.queues.of_others(edge, arrived) + self.queues.lengths[arrived] - 1 if self.per_item else 1

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        queues, candidates = self.queues, self.queues.candidates
        queues.add(arrived, 1)
        count, total, rank = queues.list_candidates(arrived), 0, 0
        for place in range(count):
            total += self._tickets(candidates[place], arrived)
        winner = min(int(self.chance.uniform(step) * total), total - 1)
        while total and winner >= self._tickets(candidates[rank], arrived):
            winner -= self._tickets(candidates[rank], arrived)
            rank += 1
        chosen = candidates[rank] if count else self.graph.m
        queues.take(chosen)
        return chosen
