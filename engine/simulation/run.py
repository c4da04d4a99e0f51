"""One policy on one problem, advanced in as many pieces as the caller likes."""

from collections.abc import Iterator
from time import perf_counter

import numpy as np

from engine.analysis.second_moment import least_second_moment
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import Number, whole
from engine.jit import Counts
from engine.policies import Policy, as_policy, claim
from engine.policies.policy import plan_for
from engine.scenario import MAX_SEED
from engine.simulation.accelerators import paths_for
from engine.simulation.results import Details, Estimate, History, Tails
from engine.simulation.rules import new_rule
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.paths import Loop
from engine.simulation.statistics.counters import LEVELS, Counters, occupancy
from engine.simulation.statistics.estimate import Estimator
from engine.work.cancel import checkpoint

CHUNK_SECONDS = 0.006
_CAUTIOUS_CHUNK = 2**15


class Run:
    """A simulation that can be resumed. It belongs to one thread at a time.

    Args:
        problem: A problem, a scenario or an example's name.
        policy: A `Policy` or a policy's name.
        seed: With the count of arrivals, it alone fixes the numbers.
        fast: False leaves out the accelerators, and gives the same numbers.
    """

    def __init__(
        self, problem: ProblemLike, policy: Policy | str, seed: int = 0, *, fast: bool = True
    ) -> None:
        self.problem, self.policy = problem, policy = as_problem(problem), as_policy(policy)
        seed = whole(seed, "The seed", 0, MAX_SEED)
        plan = plan_for(problem, policy)
        self._rule = rule = new_rule(problem, plan, seed)
        self._arrivals = Arrivals(problem, seed, rule.chance, rule.arrived)
        self._counters = Counters(problem.with_exits, rule.arrived, rule.matched, rule.chance.has_marks)
        self._estimator = Estimator(self._counters, problem, claim(problem, policy), rule.doubt(problem))
        self._cap: str | None = None
        self._seconds = 0.0
        # The first chunk is short, so that a dragged slider gets an estimate before its next step.
        self._chunk = min(max(2**18 // (problem.n + problem.m), 128), 2**13)
        self._loop, self._later_paths = Loop().linked(), paths_for(problem, plan, bool(fast))
        self._take_next_path()

    def __repr__(self) -> str:
        return f"<Run of {self.policy.label}: {self.arrivals:,} arrivals>"

    def __reduce__(self) -> tuple[object, ...]:
        # Its memory is full of addresses, but its seed leads to the same state.
        return _replayed, (self.problem, self.policy, self._rule.seed, self.arrivals)

    @property
    def arrivals(self) -> int:
        return self._counters.time

    @property
    def capped(self) -> bool:
        """Whether the run has stopped for good at the memory cap."""
        return self._cap is not None

    def advance(self, arrivals: Number) -> "Run":
        """Simulate this many more arrivals, unless the memory cap comes first. Returns the run."""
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
        start, started = self.arrivals, perf_counter()
        stop = min(stop, start + self._chunk)
        while not self.capped and self._loop.run(stop) < stop:
            self._make_room()
            # A table that has just filled up is much slower for a while than the chunk's size assumes.
            stop = min(stop, self.arrivals + _CAUTIOUS_CHUNK)
            self._chunk = min(self._chunk, _CAUTIOUS_CHUNK)
        seconds = perf_counter() - started
        self._seconds += seconds
        fitting = int((self.arrivals - start) * CHUNK_SECONDS / max(seconds, 1e-6))
        # A slow chunk may only have been waiting for the GIL or a core, so the size falls gently.
        self._chunk = max(min(fitting, 32 * self._chunk), self._chunk // 2, 16)

    def estimate(self, *, by_class: bool = True) -> Estimate:
        """The figures so far, with their intervals and status. It is quicker without those `by_class`."""
        areas = self._time_above_levels().sum(axis=0) if by_class else None
        return self._estimator.estimate(self._seconds, self._cap, areas)

    def details(self) -> Details:
        """Each class's figures, the tails of its queue, and the queues' history."""
        counters, steps, above = self._counters, max(self.arrivals, 1), self._time_above_levels()
        reached = max(int(np.count_nonzero(above[1:].any(axis=1))), 1)
        history = counters.history[: counters.samples + 1].T.astype(np.int64)
        estimate = self._estimator.estimate(self._seconds, self._cap, above.sum(axis=0))
        return Details(
            tuple(each.wait for each in estimate.by_class),
            Tails(LEVELS[:reached].copy(), above[1 : reached + 1].T / steps),
            History(np.arange(counters.samples + 1) * counters.spacing, history),
            least_second_moment(self.problem, estimate.rates)
            if estimate.status == "settled" and not self.problem.patience
            else None,
            estimate.by_class,
        )

    def _time_above_levels(self) -> Counts:
        """Laid out as the counters' `crossings`, as if every waiting item left now."""
        counters, n = self._counters, self.problem.n
        above = occupancy(counters.queues[None, :n], np.array([self.arrivals]))
        return above + counters.crossings[:, :n] + self._loop.path.uncounted_crossings()

    def _make_room(self) -> None:
        if self._counters.are_full:
            self._cap = f"Stopped with {self._counters.waiting:,} items waiting: the counters are full."
        elif not self._later_paths:
            self._cap = self._rule.make_room()
        elif not self._loop.path.make_room():
            self._take_next_path()

    def _take_next_path(self) -> None:
        self._loop.path = self._later_paths.pop(0)(self._rule, self._arrivals, self._counters).linked()


def _replayed(problem: ProblemLike, policy: Policy, seed: int, arrivals: int) -> Run:
    return Run(problem, policy, seed).advance(arrivals)


def simulate(problem: ProblemLike, policy: Policy | str, arrivals: Number = 10**7, seed: int = 0) -> Estimate:
    """Run one policy from empty queues, on this thread.

    Args:
        problem: A problem, a scenario or an example's name.
        policy: A `Policy` or a policy's name.
        arrivals: How many items arrive.
        seed: Every policy sees the same arrivals for the same seed.

    Returns:
        The delay, the regret and each edge's rate, with 95% intervals and whether they have settled.

    >>> [round(rate) for rate in simulate("triangle", "longest", 10**5).rates]
    [1, 2, 3]
    """
    count = whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS)
    return Run(problem, policy, seed).advance(count).estimate()
