"""Matching through virtual queues: book the best edge, then carry out the oldest booking that is ready.

Only an arrival raises a score or readies an edge, so a step looks at the arrival's edges and at two short
lists: the edges that scored above 0 at the last step, and those that were booked and ready.
"""

from math import floor

import numpy as np

from engine.jit import ALWAYS, Counts, Indices, Mutable, Reals, inlined, rarely
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER, Fifos
from engine.simulation.runtime.rule import STOP, Rule


class VirtualQueues(Rule, name="virtual"):
    """At step t an edge scores its weight times (t + 1)^exponent, plus the virtual queues of its items."""

    virtual: Counts
    weights: Reals  # A row for below the threshold, and one for past it.
    exponent: float
    too_low: Counts  # For each place of `graph.incident`, a sum that scores 0 or less until the next `weigh`.
    pending: Fifos  # When each match was booked, by edge.
    booked: Mutable  # At the last step; -1 for none.
    scoring: Indices
    is_scoring: Indices
    scoring_count: Mutable
    ready: Indices
    is_ready: Indices
    ready_count: Mutable

    def set_up(self, weights: Reals | None = None, exponent: float = 0.0) -> None:
        graph = self.graph
        self.virtual, self.exponent = np.zeros(graph.n, np.int64), exponent
        self.pending = Fifos(graph.m, "pending matches")
        self.weigh(np.zeros(self.problem.m) if weights is None else weights)

    def weigh(self, weights: Reals) -> None:
        """Use these weights from the next step on."""
        graph, self.plain_weights = self.graph, weights
        exact = weights if self.exponent else _free_of_rounding(weights)
        self.weights = np.where(graph.allowed, exact[graph.originals[:-1]], -np.inf)
        self.too_low = np.full(len(graph.incident), -NEVER, np.int64)
        # The next arrival strikes off the edges that do not belong on the lists.
        self.scoring, self.ready = np.tile(np.arange(graph.m, dtype=np.int32), (2, 1))
        self.is_scoring, self.is_ready = np.ones((2, graph.m), dtype=np.int32)
        self.scoring_count = self.ready_count = graph.m

    def resume(self, lists: list[Counts]) -> None:
        """Before its first step: go on from the queues as they are, with these bookings."""
        lists = lists[: self.graph.m]
        self.pending.fill(lists)
        self.virtual[:] = self.queues.lengths - self.problem.incidence() @ [*map(len, lists)]

    def make_room(self) -> str | None:
        return self.pending.grow()

    @inlined
    def abandon(self, i: int) -> None:
        """Its bookings stay, and wait for another item."""
        self.queues.add(i, -1)
        self.virtual[i] -= 1

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        if self.pending.is_full():
            return STOP
        return self.book_and_match(arrived, step)

    @inlined
    def book_and_match(self, arrived: int, step: int) -> int:
        self.queues.add(arrived, 1)
        self.virtual[arrived] += 1
        booked = self.booked = self.best_edge(arrived, step)
        if booked >= 0:
            self.pending.push(booked, step)
            for j in self.graph.items(booked):
                self.virtual[self.graph.members[j]] -= self.graph.takes[j]
        return self._carry_out(arrived, booked)

    @inlined
    def best_edge(self, arrived: int, step: int) -> int:
        graph, virtual, scoring, count = self.graph, self.virtual, self.scoring, self.scoring_count
        scale = (step + 1.0) ** self.exponent if self.exponent else 1.0
        own, has_threshold = virtual[arrived], self.queues.threshold > 0
        widest = graph.m * has_threshold
        for place in graph.places(arrived + graph.n * has_threshold):
            if graph.is_simple:
                total = own + virtual[graph.partners[place]]
            else:
                total = graph.total(virtual, graph.incident[place])
            if rarely(total > self.too_low[place]):
                edge = graph.incident[place]
                bar = -self.weights[widest + edge] * scale
                if total <= bar:
                    self.too_low[place] = floor(min(bar, NEVER))
                elif not self.is_scoring[edge]:
                    scoring[count] = edge
                    count += 1
        chosen, best, kept, current = -1, 0.0, 0, graph.m * self.queues.at_threshold()
        for place in range(count):
            edge = scoring[kept] = scoring[place]
            total = graph.total(virtual, edge)
            self.is_scoring[edge] = self.weights[widest + edge] * scale + total > 0
            kept += self.is_scoring[edge]
            score = self.weights[current + edge] * scale + total
            if score > best or (score == best and edge < chosen):
                chosen, best = edge, score
        self.scoring_count = kept
        return chosen

    @inlined
    def _carry_out(self, arrived: int, booked: int) -> int:
        graph, queues, pending = self.graph, self.queues, self.pending
        # An item that joins a long enough queue readies nothing new.
        if queues.lengths[arrived] <= graph.most_taken:
            for place in graph.places(arrived + graph.n * (queues.threshold > 0)):
                edge = graph.incident[place]
                if pending.heads[edge] != pending.tails[edge]:
                    self._may_be_ready(edge)
        if booked >= 0:
            self._may_be_ready(booked)
        chosen, earliest, kept = graph.m, NEVER, 0
        for place in range(self.ready_count):
            edge = self.ready[kept] = self.ready[place]
            stamp = pending.oldest(edge)
            ready = self.is_ready[edge] = (stamp < NEVER) & queues.is_ready(edge)
            kept += ready
            if ready and stamp < earliest:
                chosen, earliest = edge, stamp
        self.ready_count = kept
        if kept:
            pending.pop(chosen, ALWAYS)
            queues.take(chosen)
        return chosen

    @inlined
    def _may_be_ready(self, edge: int) -> None:
        if not self.is_ready[edge]:
            self.is_ready[edge], self.ready[self.ready_count] = 1, edge
            self.ready_count += 1

    def bookings(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        pending = self.graph.originals[self.pending.entries()]
        return tuple(self.per_class(self.virtual).tolist()), tuple(pending.tolist())

    def explain(self, moment: Moment) -> str:
        start = "a marked item arrives; " if moment.is_marked else ""
        if self.plan.threshold:
            start = (
                f"{moment.threshold}, so {'all' if moment.at_threshold else 'only optimal'} edges are open; "
            )
        if self.booked < 0:
            booking = f"no {'edge' if self.plan.edges is None else 'open edge'} scores above 0"
        else:
            edge, takes = int(self.graph.originals[self.booked]), self.graph.takes[self.booked]
            total = int((self.virtual[self.graph.members[self.booked]] + takes) @ takes)
            score = f"virtual queues {total}{self.explain_weight(edge)}".replace("-", "−")
            booking = f"{moment.edge(edge)} scores best ({score}) and is booked"
        if moment.matched is not None:
            outcome = f"; {moment.edge(moment.matched)} is the oldest booking that is ready, so it matches"
        else:
            outcome = ", and no booked match is ready" if self.booked < 0 else ", but lacks an item"
        return start + booking + outcome

    def explain_weight(self, edge: int) -> str:
        weight = self.plain_weights[edge] * (self.clock + 1) ** self.exponent
        return f", weight {weight:+.3g}" if weight else ""


def _free_of_rounding(weights: Reals) -> Reals:
    """Weights that make the same decisions, and that add to whole queues exactly.

    Only the order of the fractional parts matters, so each becomes its rank over a power of two. Those that
    agree to nine places, such as those of 1.1 and 0.1, are ties.
    """
    ordinary = np.abs(weights) > 1e-3
    whole = np.ceil(np.where(ordinary, weights.round(9), weights))
    gaps = np.where(ordinary, (whole - weights).round(9), whole - weights)
    distinct, ranks = np.unique(np.append(gaps, 0.0), return_inverse=True)
    return whole - ranks[:-1] / 2 ** (len(distinct) - 1).bit_length()
