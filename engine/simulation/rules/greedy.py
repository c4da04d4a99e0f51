"""The greedy rules that keep nothing but the queues: the longest queue, a priority order, or a lottery."""

import numpy as np

from engine.jit import Counts, inlined, keep_branch, keep_loops_plain
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER
from engine.simulation.runtime.graph import TAG, TAG_BITS


class Longest(OnArrival, name="longest"):
    memoryless = True
    merit = "has the longest queue"
    BY_LENGTH = 1
    decide_by_score = OnArrival.decide

    # For each entry of `graph.incident`, a cap on the partner's queue. Half an item means: ignore its length.
    caps: Counts
    has_caps: int

    def set_up(self) -> None:
        joins_two = self.graph.flips[self.graph.incident] > 0
        self.caps = np.where(joins_two & bool(self.BY_LENGTH), NEVER, TAG + 1)
        self.has_caps = bool((self.caps[1:] < NEVER).any())

    @inlined
    def score(self, edge: int, arrived: int) -> float:
        return 1 + self.BY_LENGTH * self.queues.of_others(edge, arrived)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues, row, best = self.graph, self.queues, arrived, 0
        if not graph.is_paired:
            return self.decide_by_score(arrived, step)
        if queues.at_threshold_with(arrived):
            keep_branch()
            row += graph.n
        place, end = graph.padded(row)
        # From both ends at once, which halves the chain of comparisons.
        while place < end and not self.has_caps:
            end -= 1
            best = max(best, max(self._length_at(place) - place, self._length_at(end) - end))
            place += 1
        while place < end:
            best = max(best, min(self._length_at(place), self.caps[place]) - place)
            place += 1
        edge = graph.incident[-best & TAG]
        queues.add_and_take(arrived, edge)
        return edge

    @inlined
    def _length_at(self, place: int) -> int:
        return self.queues.lengths[self.graph.partners[place]] << TAG_BITS + 1


class Priority(Longest, name="priority"):
    """The plan lists the edges by falling weight, so the first candidate wins."""

    merit = "comes first by weight"
    BY_LENGTH = 0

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
