"""One policy on one problem, advanced in as many pieces as the caller likes."""

from collections.abc import Iterator
from time import perf_counter

import numpy as np

from engine.analysis import analyze
from engine.cancel import checkpoint
from engine.limits import MAX_ARRIVALS
from engine.numbers import Number, whole
from engine.policies import Policy, claim
from engine.policies.plan import plan_for
from engine.problem import Problem
from engine.scenario import MAX_SEED
from engine.simulation import tables
from engine.simulation.blocks import MAX_AREA, TICKS_PER_BATCH, Counts, Table
from engine.simulation.compiler import kernel
from engine.simulation.decider import Decider
from engine.simulation.estimate import Details, Estimate, Estimator, History, Tails
from engine.simulation.ledger import LEVELS, new_ledger, occupancy

CHUNK_SECONDS = 0.006
_CAUTIOUS_CHUNK = 2**15


class Run:
    """The numbers depend on the seed and the count of arrivals alone. A run belongs to one thread at a time.

    `fast=False` keeps to the general kernels, which give the same numbers.
    """

    def __init__(self, problem: Problem, policy: Policy, seed: int = 0, *, fast: bool = True) -> None:
        self.problem, self.policy = problem, policy
        seed = whole(seed, "The seed", 0, MAX_SEED)
        self._decider = Decider(problem, plan_for(problem, policy), seed, fast)
        self._advance = kernel("advance").call
        self._ledger, self._table = new_ledger(problem, seed), Table()
        self._estimator = Estimator(
            self._ledger, float(problem.total_rate), claim(problem, policy), analyze(problem).stabilizable
        )
        self._cap: str | None = None
        self._seconds = 0.0
        self._chunk = max(2**15 // (problem.n + problem.m), 128)
        self._ledger.pairs_on_arrival = fast and problem.is_simple and self._decider.matches_on_arrival
        if fast and self._decider.is_memoryless and self._decider.machine.slots <= tables.MAX_SLOTS:
            tables.resize(self._table, self._decider.machine, tables.FIRST_STATES)

    @property
    def arrivals(self) -> int:
        return self._ledger.time

    @property
    def capped(self) -> bool:
        """Whether the run has stopped for good at the memory cap."""
        return self._cap is not None

    def advance(self, arrivals: Number) -> "Run":
        """Simulate this many more arrivals, unless the memory cap comes first."""
        for _ in self.chunks(self.arrivals + whole(arrivals, "The number of arrivals", 0, MAX_ARRIVALS)):
            checkpoint()
        return self

    def chunks(self, stop: int) -> Iterator[int]:
        """Advance until `stop` arrivals in all, and yield the count every few milliseconds."""
        while self.arrivals < stop and not self.capped:
            self.advance_chunk(stop)
            yield self.arrivals

    def advance_chunk(self, stop: int) -> None:
        """A few milliseconds' work towards `stop` arrivals in all."""
        ledger, start, started = self._ledger, self._ledger.time, perf_counter()
        stop = min(stop, start + self._chunk)
        while ledger.time < stop and not self.capped:
            self._advance(self._decider.machine.address, ledger.address, self._table.address, stop)
            if ledger.time < stop:
                self._make_room()
                # A table that has just filled up is much slower for a while than the chunk's size assumes.
                stop = min(stop, ledger.time + _CAUTIOUS_CHUNK)
                self._chunk = min(self._chunk, _CAUTIOUS_CHUNK)
        seconds = perf_counter() - started
        self._seconds += seconds
        fitting = int((ledger.time - start) * CHUNK_SECONDS / max(seconds, 1e-6))
        # A slow chunk may only have been waiting for the GIL or a core, so the size falls gently.
        self._chunk = max(min(fitting, 32 * self._chunk), self._chunk // 2, 16)

    def estimate(self) -> Estimate:
        return self._estimator.estimate(self._seconds, self._cap)

    def details(self) -> Details:
        ledger, steps = self._ledger, max(self.arrivals, 1)
        above = ledger.crossings[:, : self.problem.n] + self._present_occupancy()
        if self._table.active:
            above += self._table_occupancy()
        reached = max(int(np.count_nonzero(above[1:].any(axis=1))), 1)
        delays = above.sum(axis=0) / steps / np.array(self.problem.rates, dtype=float)
        return Details(
            tuple(delays.tolist()),
            Tails(LEVELS[:reached].copy(), above[1 : reached + 1].T / steps),
            History(
                np.arange(ledger.ticks + 1) * ledger.tick,
                ledger.history[: ledger.ticks + 1].T.astype(np.int64),
            ),
        )

    def _make_room(self) -> None:
        ledger, table, machine = self._ledger, self._table, self._decider.machine
        if ledger.batch_areas[ledger.ticks // TICKS_PER_BATCH] > MAX_AREA:
            self._cap = f"Stopped with {ledger.waiting:,} items waiting: the counters are full."
        elif not table.active:
            if not self._decider.make_room():
                self._cap = self._decider.give_up()
        elif not tables.enlarge(table, machine):
            self._leave_table()

    def _leave_table(self) -> None:
        machine, table = self._decider.machine, self._table
        self._ledger.crossings[:, : self.problem.n] += self._table_occupancy()
        machine.state[:] = table.states[table.row // machine.slots]
        self._table = Table()

    def _present_occupancy(self) -> Counts:
        """Closes the books as if every item left now."""
        return occupancy(self._ledger.queues[None, : self.problem.n], np.array([self.arrivals]))

    def _table_occupancy(self) -> Counts:
        """The crossings that the direct tally would have counted while the table was walked."""
        table, now = self._table, self._ledger.queues[None, : self.problem.n]
        if table.count == 0:
            return np.zeros_like(self._ledger.crossings[:, : self.problem.n])
        queues = self._decider.per_class(table.states[: table.count].astype(np.int64))
        # Visits count the states that steps left: that is the first one too, and not the present one.
        ends = occupancy(np.vstack([queues[:1], now]), np.array([-1, 1 - self.arrivals]))
        return occupancy(queues, table.visits[: table.count].sum(axis=1)) + ends


def simulate(problem: Problem, policy: Policy | str, arrivals: Number = 10**7, seed: int = 0) -> Estimate:
    """Run one policy from empty queues, on this thread.

    >>> triangle = Problem.build({1: 3, 2: 4, 3: 5}, [(1, 2), (1, 3), (2, 3)])
    >>> [round(rate) for rate in simulate(triangle, Policy("longest"), 10**5).rates]
    [1, 2, 3]
    """
    count = whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS)
    return Run(problem, Policy(policy) if isinstance(policy, str) else policy, seed).advance(count).estimate()
