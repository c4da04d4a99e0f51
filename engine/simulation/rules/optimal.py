"""The best decisions at one weight, looked up in a table, with a stable rule for the states outside it."""

import numpy as np
from numpy import uint64

from engine.decisions import Decisions, best_decisions
from engine.jit import Counts, Indices, Mutable, Struct, Words, compiled, inlined, keep_loops_plain
from engine.problem import Problem
from engine.simulation.rules.greedy import Longest
from engine.simulation.rules.virtual import VirtualQueues
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.fifos import NEVER
from engine.work.budget import Unsolvable
from engine.work.kept import kept

OUTSIDE = -1


class Lookup(Struct):
    """Finds a state's row by a 64-bit hash of its queues. Rows are sorted by hash, and cut into buckets."""

    n: int
    factors: Words
    hashes: Words
    shift: int
    starts: Counts
    edges: Indices  # By row and arriving class; m for none.

    def __init__(self, decisions: Decisions, m: int) -> None:
        self.decisions, self.n = decisions, decisions.states.shape[1]
        self.factors = np.random.SeedSequence(0).generate_state(self.n, np.uint64) | uint64(1)
        hashes = decisions.states.astype(np.uint64) @ self.factors
        order, bits = np.argsort(hashes), len(hashes).bit_length()
        self.hashes, self.shift = hashes[order], 64 - bits
        buckets = (self.hashes >> uint64(self.shift)).astype(np.int64)
        self.starts = np.searchsorted(buckets, np.arange(2**bits + 1)).astype(np.int64)
        self.edges = np.where(decisions.edges < 0, m, decisions.edges)[order].astype(np.int32)

    @inlined
    def edge(self, lengths: Counts, arrived: int) -> int:
        """For the queues that the arrival finds; `OUTSIDE` if they are not in the table."""
        keep_loops_plain()
        digest = uint64(0)
        for i in range(self.n):
            digest += uint64(lengths[i]) * self.factors[i]
        bucket, edge = np.int64(digest >> uint64(self.shift)), OUTSIDE
        for row in range(self.starts[bucket], self.starts[bucket + 1]):
            if self.hashes[row] == digest:
                edge = self.edges[row * self.n + arrived]
        return edge


def lookup_for(problem: Problem, weight: float) -> Lookup:
    """Solves the decision problem, unless that was done or given up before. It can be cancelled."""
    found = _lookup_or_refusal(problem, weight)
    if isinstance(found, str):
        raise Unsolvable(found)
    return found


@kept
def _lookup_or_refusal(problem: Problem, weight: float) -> Lookup | str:
    try:
        return Lookup(best_decisions(problem, weight), problem.m)
    except Unsolvable as refusal:
        return str(refusal)


class Optimal(Longest, name="optimal"):
    fall_back = Longest.decide

    lookup: Lookup
    fell_back: Mutable  # At the last step.

    def set_up(self, solved_for: Problem, weight: float) -> None:  # type: ignore[override]
        super().set_up()
        self.lookup = lookup_for(solved_for, weight)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        edge = self.lookup.edge(self.queues.lengths, arrived)
        self.fell_back = edge == OUTSIDE
        if edge == OUTSIDE:
            return self.fall_back(arrived, step)
        self.queues.add(arrived, 1)
        self.queues.take(edge)
        return edge

    def explain(self, moment: Moment) -> str:
        if self.fell_back:
            return f"these queues are outside the table, so longest-queue decides: {super().explain(moment)}"
        return _explain_entry(moment)


class OptimalOrVirtual(VirtualQueues, name="optimal-virtual"):
    """Virtual queues take over outside the table, until the queues are back in it with nothing booked.

    Bookings are cancelled whenever all their items are there. Otherwise a rule that books a discard at every
    step would never catch up with them, and never hand back. They are also cancelled when a departure leaves
    the queues in the table, since the items that they wait for may seldom be there together.
    """

    fall_back = VirtualQueues.decide
    forget = VirtualQueues.abandon

    lookup: Lookup
    fell_back: Mutable
    owed: Mutable  # The bookings that are still to be carried out.

    def set_up(self, solved_for: Problem, weight: float) -> None:  # type: ignore[override]
        super().set_up()
        self.lookup = lookup_for(solved_for, weight)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        graph, queues = self.graph, self.queues
        if self.owed:
            self._cancel_if_covered()
        edge = OUTSIDE if self.owed else self.lookup.edge(queues.lengths, arrived)
        if edge != OUTSIDE:
            self.fell_back = 0
            queues.add(arrived, 1)
            queues.take(edge)
            return edge
        if not self.fell_back:
            self.fell_back, self.calm = 1, 0
            for i in range(graph.n):
                self.virtual[i] = queues.lengths[i]
                self.unseen.add(i, 1)
        edge = self.fall_back(arrived, step)
        if edge >= 0:
            self.owed += (self.booked < graph.m) - (edge < graph.m)
        return edge

    @inlined
    def abandon(self, i: int) -> None:
        self.forget(i)
        if self.owed and self.lookup.edge(self.queues.lengths, i) != OUTSIDE:
            self._cancel()

    @compiled
    def _cancel_if_covered(self) -> None:
        keep_loops_plain()
        for i in range(self.graph.n):
            if self.virtual[i] < 0:
                return
        self._cancel()

    @compiled
    def _cancel(self) -> None:
        keep_loops_plain()
        for edge in range(self.graph.m):
            while self.pending.oldest(edge) < NEVER:
                self.pending.pop(edge)
        self.owed = self.fell_back = 0

    def bookings(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return super().bookings() if self.fell_back else (tuple(self.queues.lengths.tolist()), ())

    def explain(self, moment: Moment) -> str:
        if self.fell_back:
            return f"the queues have left the table, so virtual queues decide: {super().explain(moment)}"
        return _explain_entry(moment)


def _explain_entry(moment: Moment) -> str:
    if moment.matched is not None:
        waited = "" if moment.matched in moment.ready else ", whose items were all waiting already"
        return f"for these queues, the table's best choice is {moment.edge(moment.matched)}{waited}"
    if moment.ready:
        return f"{moment.edge(moment.ready[0])} is ready, but for these queues the table finds waiting better"
    return f"no edge of class {moment.problem.names[moment.arrived]} is ready, so the item waits"
