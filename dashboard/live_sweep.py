"""A sweep that follows the state."""

from collections.abc import Sequence

from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Snapshot, Sweep


def essence(problem: Problem) -> tuple[object, ...]:
    """All that a run depends on. Renaming a class must not throw its progress away."""
    return problem.rates, problem.edges, problem.rewards, problem.patience, problem.penalties


class LiveSweep:
    """At most one sweep, replaced whenever what it simulates changes."""

    def __init__(self) -> None:
        self.sweep: Sweep | None = None
        self._key: object = None
        self._budget = 0

    def follow(self, problem: Problem, policies: Sequence[Policy], seed: int, budget: int) -> None:
        key = (essence(problem), policies, seed)
        if key != self._key:
            self.clear()
            self._key, self._budget = key, budget
            if policies:
                self.sweep = Sweep(problem, policies, seed=seed, budget=budget)
                self.sweep.start()
        elif self.sweep and budget != self._budget:
            self._budget = budget
            self.sweep.set_budget(budget)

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
