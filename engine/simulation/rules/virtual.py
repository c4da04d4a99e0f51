"""Matching through virtual queues: book the best edge, then carry out the oldest booking that is ready.

The rule is calm while no edge scores above 0 and no booking is ready. Then only the arrival's own edges can
be booked or carried out, and either takes its item back, so the rule stays calm. Nearly all steps are such.
At the start and at a threshold, it also reviews two short lists: the edges that score, and those that are
ready.
"""

import numpy as np
from numpy import int64, uint64

from engine.jit import (
    Counts,
    Mutable,
    Reals,
    compiled,
    inlined,
    keep_apart,
    keep_branch,
    keep_loops_plain,
    pick,
    rarely,
)
from engine.simulation.rules.scores import NO_SCORE, Scores, rank_of
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER, Fifos
from engine.simulation.runtime.graph import TAG, TAG_BITS
from engine.simulation.runtime.rule import STOP, Rule
from engine.simulation.runtime.shortlist import Shortlist

_NO_BOOKING = NEVER - 1 - TAG


class VirtualQueues(Rule, name="virtual"):
    """`half` tells which edges are open: it is 0 below a filter's threshold, and 1 past it."""

    BOOKS_BY_SCORE = 1

    virtual: Counts  # Just past its end is a 0, for the partner of a discard.
    scores: Scores
    pending: Fifos  # By edge, the step of each booking, tagged with the edge.
    booked: Mutable  # At the last step.
    opened: Mutable  # The pending matches on edges that only a threshold opens.
    calm: Mutable  # The rule is known to be calm whenever `half` is below this.
    # An edge that scores, or is ready, is on that list, unless one of its classes has yet to be reviewed.
    scoring: Shortlist
    ready: Shortlist
    unseen: Shortlist

    def set_up(self, weights: Reals | None = None, exponent: float = 0.0) -> None:
        graph, self.exponent = self.graph, exponent
        self.virtual = np.zeros(graph.n + 1, np.int64)[:-1]
        self.pending = Fifos(graph.m, "pending matches")
        self.scoring, self.ready = (Shortlist(graph.m + 1, full=False) for _ in range(2))
        self.weigh(np.zeros(self.problem.m) if weights is None else weights)

    def weigh(self, weights: Reals) -> None:
        """Use these weights from the next step on."""
        self.plain_weights, self.scores = weights, Scores(self.graph, weights, self.exponent)
        self.calm, self.unseen = 0, Shortlist(self.graph.n, full=True)

    def resume(self, lists: list[Counts]) -> None:
        """Before its first step: go on from the queues as they are, with bookings at these steps."""
        lists = [steps << TAG_BITS | edge for edge, steps in enumerate(lists[: self.graph.m])]
        self.pending.fill(lists)
        self.opened = int(~self.graph.allowed[0] @ np.array([*map(len, lists)]))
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
        """A calm step on a paired graph changes one queue and one virtual queue, with no branch at random."""
        keep_loops_plain()
        graph, queues, pending, virtual = self.graph, self.queues, self.pending, self.virtual
        half, scores = 0, self.scores
        if queues.at_threshold_with(arrived):
            keep_branch()
            half = 1
        if rarely(half >= self.calm * graph.is_paired):
            return self._any_step(arrived, half, step)
        # The keys lack the arrival's own virtual queue, which is the same in all.
        best, oldest = NO_SCORE - (virtual[arrived] + 1 << TAG_BITS), uint64(_NO_BOOKING | graph.m)
        row, is_wide = arrived, half | self.opened
        if rarely(is_wide):
            keep_branch()
            row += graph.n
        place, end = graph.padded(row)
        while place < end:
            edge, partner = graph.incident[place], graph.partners[place]
            absent = queues.lengths[partner] - 1 >> 63
            best = max(best, scores.key_with(edge, half, virtual[partner]) + absent)
            oldest = min(oldest, uint64(pending.oldest(edge) | absent))
            place += 1
        rank, older = rank_of(best), int64(oldest) & TAG
        booked, flip, change = scores.edges[rank], scores.flips[rank], scores.changes[rank]
        if rarely(scores.is_rough[rank]):
            return self._any_step(arrived, half, step)
        virtual[arrived ^ flip] += change
        at_once = best & (older == graph.m)  # The key has lost its spare bit if the partner is absent.
        flip, change = pick(at_once, flip, graph.flips[older]), pick(at_once, change, graph.changes[older])
        queues.add(arrived ^ flip, change)
        chosen = self._book(booked, at_once, older, step)
        if rarely(is_wide):
            self.opened += scores.is_closed(booked) - scores.is_closed(chosen)
        if queues.threshold:
            self.calm = half + 1
            self.unseen.add(arrived, 1)
        return chosen

    @compiled
    def _any_step(self, arrived: int, half: int, step: int) -> int:
        keep_loops_plain()
        keep_apart()
        graph, queues, virtual = self.graph, self.queues, self.virtual
        best, oldest = NO_SCORE, _NO_BOOKING | graph.m
        if half >= self.calm:
            best, oldest = self._review(half)
        virtual[arrived] += 1
        queues.add(arrived, 1)
        for place in graph.places(self._widest_row(arrived)):
            edge = graph.incident[place]
            best = max(best, self.scores.key(edge, half, graph.total(virtual, edge)))
            oldest = min(oldest, self._if_ready(edge))
        booked = self.best_edge(best, arrived, half, step)
        chosen = self._book(booked, queues.is_ready(booked) & (oldest >= _NO_BOOKING), oldest & TAG, step)
        for j in graph.items(booked):
            virtual[graph.members[j]] -= graph.takes[j]
        queues.take(chosen)
        self.opened += self.scores.is_closed(booked) - self.scores.is_closed(chosen)
        self.calm = (half + 1) * (half < self.calm)
        self.unseen.add(arrived, 1)
        self.ready.add(booked, self.calm == 0)
        return chosen

    @inlined
    def _book(self, edge: int, at_once: int, older: int, step: int) -> int:
        """Returns the edge to carry out: this one, or that of an older booking, or none."""
        self.booked = edge
        self.pending.pop(older)
        self.pending.push(pick(at_once, self.graph.m, edge), step << TAG_BITS | edge)
        return pick(at_once, edge, older)

    @inlined
    def _if_ready(self, edge: int) -> int:
        """Its oldest booking, or at least `NEVER`."""
        return self.pending.oldest(edge) | self.queues.is_ready(edge) - 1 & NEVER

    @inlined
    def best_edge(self, key: int, arrived: int, half: int, step: int) -> int:
        rank = rank_of(key)
        if self.scores.is_rough[rank]:
            return self._exact_best(arrived, half, step)
        return self.scores.edges[rank]

    @inlined
    def _widest_row(self, i: int) -> int:
        return i + self.graph.n * (self.queues.threshold > 0)

    @compiled
    def _review(self, half: int) -> tuple[int, int]:
        """Before the arrival: the best key in this half, and the oldest ready booking."""
        keep_loops_plain()
        graph, scores, scoring, ready = self.graph, self.scores, self.scoring, self.ready
        for k in range(self.unseen.restart()):
            i = self.unseen.items[k]
            self.unseen.has[i] = 0
            for place in graph.places(self._widest_row(i)):
                edge = graph.incident[place]
                scoring.add(edge, 1)
                ready.add(edge, self.pending.oldest(edge) < NEVER)
        usual, widest, oldest = NO_SCORE, NO_SCORE, _NO_BOOKING | graph.m
        for k in range(scoring.restart()):
            edge = scoring.items[k]
            total = graph.total(self.virtual, edge)
            key = scores.key(edge, self.queues.threshold > 0, total)
            scoring.keep(edge, key > NO_SCORE)
            usual, widest = max(usual, scores.key(edge, 0, total)), max(widest, key)
        for k in range(ready.restart()):
            edge = ready.items[k]
            booking = self._if_ready(edge)
            ready.keep(edge, booking < NEVER)
            oldest = min(oldest, booking)
        self.calm = ((usual == NO_SCORE) + (widest == NO_SCORE)) * (ready.count == 0) * self.BOOKS_BY_SCORE
        return widest if half else usual, oldest

    @compiled
    def _exact_best(self, arrived: int, half: int, step: int) -> int:
        keep_loops_plain()
        graph, scale, row = self.graph, self.scores.scale(step), self._widest_row(arrived)
        chosen, best, first = graph.m, 0.0, graph.starts[row]
        for place in range(first - self.scoring.count, graph.stops[row]):
            edge = graph.incident[place] if place >= first else self.scoring.items[first - 1 - place]
            score = self.scores.exactly(edge, half, graph.total(self.virtual, edge), scale)
            if score > best or (score == best > 0 and edge < chosen):
                chosen, best = edge, score
        return chosen

    def bookings(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        pending = self.graph.originals[self.pending.entries()]
        return tuple(self.per_class(self.virtual).tolist()), tuple(pending.tolist())

    def explain(self, moment: Moment) -> str:
        start = "a marked item arrives; " if moment.is_marked else ""
        if self.plan.threshold:
            start = (
                f"{moment.threshold}, so {'all' if moment.at_threshold else 'only optimal'} edges are open; "
            )
        if self.booked == self.graph.m:
            booking = f"no {'edge' if self.plan.edges is None else 'open edge'} scores above 0"
        else:
            edge, takes = int(self.graph.originals[self.booked]), self.graph.takes[self.booked]
            total = int((self.virtual[self.graph.members[self.booked]] + takes) @ takes)
            score = f"virtual queues {total}{self.explain_weight(edge)}".replace("-", "−")
            booking = f"{moment.edge(edge)} scores best ({score}) and is booked"
        if moment.matched is not None:
            outcome = f"; {moment.edge(moment.matched)} is the oldest booking that is ready, so it matches"
        else:
            outcome = (
                ", but lacks an item" if self.booked < self.graph.m else ", and no booked match is ready"
            )
        return start + booking + outcome

    def explain_weight(self, edge: int) -> str:
        weight = self.plain_weights[edge] * (self.clock + 1) ** self.exponent
        return f", weight {weight:+.3g}" if weight else ""
