"""A sweep that follows the state."""

from collections.abc import Collection, Sequence

from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Snapshot
from engine.simulation.point import Point
from engine.simulation.sharing import SharingSweep


def essence(problem: Problem) -> tuple[object, ...]:
    """All that a run depends on. Renaming a class must not throw its progress away."""
    return problem.rates, problem.edges, problem.rewards, problem.patience, problem.penalties


class LiveSweep:
    """At most one sweep, replaced whenever what it simulates changes."""

    def __init__(self) -> None:
        self.sweep: SharingSweep | None = None
        self._key: object = None
        self._points: dict[Policy, Point] = {}

    def follow(
        self,
        problem: Problem,
        policies: Sequence[Policy],
        seed: int,
        budget: int,
        first: Collection[int] | None = None,
        solved: Collection[int] = (),
    ) -> None:
        """Run these policies. A point keeps its progress, whatever list it is asked for in.

        `first` has the indices of the points in sight, by default all. Those in `solved` have an exact
        answer, and run only long enough to give the plot of queues against time.
        """
        key = (essence(problem), seed)
        if key != self._key or not policies:
            self.clear()
        if not policies:
            return
        if self.sweep is None:
            self._key, self.sweep = key, SharingSweep(problem, (), seed, budget)
            self.sweep.start()
        elif budget != self.sweep.budget:
            self.sweep.set_budget(budget)
        self._points |= {policy: Point(policy) for policy in policies if policy not in self._points}
        points = [self._points[policy] for policy in policies]
        self.sweep.arrange(points, range(len(points)) if first is None else first, solved)

    def snapshot(self) -> Snapshot | None:
        return self.sweep.snapshot() if self.sweep else None

    @property
    def busy(self) -> bool:
        snapshot = self.snapshot()
        return snapshot is not None and snapshot.state in ("compiling", "running")

    def clear(self) -> None:
        if self.sweep:
            self.sweep.cancel()
        self.sweep = self._key = None
        self._points = {}
