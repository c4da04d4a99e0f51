"""One policy on one problem, advanced in as many pieces as the caller likes."""

from collections.abc import Iterator
from time import perf_counter

from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import Number, whole
from engine.policies import Policy, as_policy
from engine.policies.policy import plan_for
from engine.scenario import MAX_SEED
from engine.simulation.results import Details, Estimate
from engine.simulation.simulators import ByClock, ByStep, needs_clock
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
        timed: Use the clock, which gives percentiles, even if neither the problem nor the policy needs it.
    """

    def __init__(
        self,
        problem: ProblemLike,
        policy: Policy | str,
        seed: int = 0,
        *,
        fast: bool = True,
        timed: bool = False,
    ) -> None:
        self.problem, self.policy = problem, policy = as_problem(problem), as_policy(policy)
        self._seed = seed = whole(seed, "The seed", 0, MAX_SEED)
        plan = plan_for(problem, policy)
        self._simulator: ByClock | ByStep
        if timed or needs_clock(problem, plan):
            self._simulator = ByClock(problem, policy, plan, seed)
        else:
            self._simulator = ByStep(problem, policy, plan, seed, bool(fast))
        self._cap: str | None = None
        self._seconds = 0.0
        # The first chunk is short, so that a dragged slider gets an estimate before its next step.
        self._chunk = min(max(2**18 // (problem.n + problem.m), 128), 2**13)

    def __repr__(self) -> str:
        return f"<Run of {self.policy.label}: {self.arrivals:,} arrivals>"

    def __reduce__(self) -> tuple[object, ...]:
        # Its memory is full of addresses, but its seed leads to the same state.
        timed = isinstance(self._simulator, ByClock)
        return _replayed, (self.problem, self.policy, self._seed, self.arrivals, timed)

    @property
    def arrivals(self) -> int:
        return self._simulator.counters.time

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
        while not self.capped and self._simulator.loop.run(stop) < stop:
            self._cap = self._simulator.make_room()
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
        return self._simulator.estimate(self._seconds, self._cap, by_class)

    def details(self) -> Details:
        """Each class's figures, the tails of its queue, and the queues' history."""
        return self._simulator.details(self.estimate())


def _replayed(problem: ProblemLike, policy: Policy, seed: int, arrivals: int, timed: bool = False) -> Run:
    return Run(problem, policy, seed, timed=timed).advance(arrivals)


def simulate(
    problem: ProblemLike,
    policy: Policy | str,
    arrivals: Number = 10**7,
    seed: int = 0,
    *,
    timed: bool = False,
) -> Estimate:
    """Run one policy from empty queues, on this thread.

    Args:
        problem: A problem, a scenario or an example's name.
        policy: A `Policy` or a policy's name.
        arrivals: How many items arrive.
        seed: Every policy sees the same arrivals for the same seed.
        timed: Use the clock, which gives percentiles, even if neither the problem nor the policy needs it.

    Returns:
        The delay, the regret and each edge's rate, with 95% intervals and whether they have settled.

    >>> [round(rate) for rate in simulate("triangle", "longest", 10**5).rates]
    [1, 2, 3]
    """
    count = whole(arrivals, "The number of arrivals", 1, MAX_ARRIVALS)
    return Run(problem, policy, seed, timed=timed).advance(count).estimate()
