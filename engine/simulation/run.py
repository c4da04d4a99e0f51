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
from engine.simulation.blocks import MAX_AREA, TICKS_PER_BATCH, Sprint
from engine.simulation.compiler import kernel
from engine.simulation.decider import Decider
from engine.simulation.estimate import Estimator
from engine.simulation.ledger import LEVELS, new_ledger, occupancy
from engine.simulation.results import Details, Estimate, History, Tails
from engine.simulation.sprints import enlarge_log, hand_over, new_sprint, sprint_for
from engine.simulation.walk import Walk

CHUNK_SECONDS = 0.006
_CAUTIOUS_CHUNK = 2**15


class Run:
    """The numbers depend on the seed and the count of arrivals alone. A run belongs to one thread at a time.

    `fast=False` keeps to the general kernels, which give the same numbers.
    """

    def __init__(self, problem: Problem, policy: Policy, seed: int = 0, *, fast: bool = True) -> None:
        self.problem, self.policy = problem, policy
        seed = whole(seed, "The seed", 0, MAX_SEED)
        plan = plan_for(problem, policy)
        self._decider = Decider(problem, plan, seed, fast)
        self._advance = kernel("advance").call
        self._ledger = new_ledger(problem, seed)
        self._estimator = Estimator(
            self._ledger, float(problem.total_rate), claim(problem, policy), analyze(problem).stabilizable
        )
        self._cap: str | None = None
        self._seconds = 0.0
        self._chunk = max(2**15 // (problem.n + problem.m), 128)
        self._ledger.pairs_on_arrival = fast and problem.is_simple and self._decider.matches_on_arrival
        self._sprint_name, self._sprint = sprint_for(problem, plan) if fast else None, Sprint()
        self._walk = Walk(self._decider, self._ledger, has_sprint=self._sprint_name is not None)
        if not (fast and self._walk.start()):
            self._start_sprint()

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
            blocks = self._decider.machine, ledger, self._walk.table, self._sprint
            self._advance(*(block.address for block in blocks), stop)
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
        # The books are closed as if every item left now.
        above = occupancy(ledger.queues[None, : self.problem.n], np.array([self.arrivals]))
        above += ledger.crossings[:, : self.problem.n] + self._walk.crossings()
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
        ledger, decider = self._ledger, self._decider
        if ledger.batch_areas[ledger.ticks // TICKS_PER_BATCH] > MAX_AREA:
            self._cap = f"Stopped with {ledger.waiting:,} items waiting: the counters are full."
        elif self._walk.table.active:
            if not self._walk.make_room():
                self._start_sprint()
        elif self._sprint.kernel:
            if not enlarge_log(self._sprint, ledger.time):
                hand_over(self._sprint, decider, ledger.time)
                self._sprint = Sprint()
        elif not decider.make_room():
            self._cap = decider.give_up()

    def _start_sprint(self) -> None:
        if self._sprint_name:
            self._sprint = new_sprint(self._sprint_name, self._decider)


def simulate(problem: Problem, policy: Policy | str, arrivals: Number = 10**7, seed: int = 0) -> Estimate:
    """Run one policy from empty queues, on this thread.

    >>> triangle = Problem.build({1: 3, 2: 4, 3: 5}, [(1, 2), (1, 3), (2, 3)])
    >>> [round(rate) for rate in simulate(triangle, Policy("longest"), 10**5).rates]
    [1, 2, 3]
    """
    count = whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS)
    return Run(problem, Policy(policy) if isinstance(policy, str) else policy, seed).advance(count).estimate()
