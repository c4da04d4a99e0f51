"""A sweep that follows the state. Its points are the store's, so they are shared, and found again."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from weakref import WeakValueDictionary

from dashboard.work.store import STORE, Work
from engine.policies import Policy
from engine.policies.custom import last_registration
from engine.problem import Problem
from engine.simulation import Details, Snapshot
from engine.simulation.milestone import Milestone
from engine.simulation.point import Point
from engine.simulation.sharing import SharingSweep


@dataclass(frozen=True, eq=False)
class NamelessProblem:
    """One object for all the problems that differ only by names and units. `problem` may have anyone's."""

    problem: Problem = field(repr=False)


_WORDS = ("names", "time_unit", "reward_unit")
_BY_NUMBERS: WeakValueDictionary[object, NamelessProblem] = WeakValueDictionary()


class _Numbers:
    def __init__(self, problem: Problem) -> None:
        self._hash = hash(problem)  # The problem caches it, and leaves the names out.
        numbers = (getattr(problem, each.name) for each in fields(problem) if each.name not in _WORDS)
        self._all = *numbers, last_registration()

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Numbers) and self._all == other._all


def nameless(problem: Problem) -> NamelessProblem:
    """The key for work on a problem. It outlasts a class's renaming, but not new code for a policy."""
    with STORE.lock:
        return _BY_NUMBERS.setdefault(_Numbers(problem), NamelessProblem(problem))


class _KeptPoint(Work):
    def __init__(self, policy: Policy, budget: int, earlier: "_KeptPoint | None") -> None:
        self.point, self._budget = Point(policy), budget
        if earlier:
            self.point.go_on_from(earlier.point, budget)

    @property
    def changing(self) -> bool:
        return self.point.busy

    @property
    def failed(self) -> bool:
        return self.point.result.error is not None

    @property
    def has_run(self) -> bool:
        return bool(self.point.run or self.point.predecessor)

    def drop_run(self) -> None:
        point = self.point
        if self.held_long or point.ended or point.arrivals >= self._budget:
            point.give_up_run()
            return
        with STORE.lock:  # Somebody may hold it again meanwhile, and need its details.
            if not self.holders:
                point.give_up_run(keep_details=False)


class LiveSweep:
    """One visitor's look at some points: which they are, which are solved, and whether they are paused."""

    def __init__(self) -> None:
        self.sweep: SharingSweep | None = None
        self._subject: tuple[NamelessProblem, int] | None = None
        self._restart: tuple[object, object] = (None, None)  # The subject that was reset, and a key for it.
        self._held: dict[Policy, _KeptPoint] = {}
        self._policies: Sequence[Policy] = ()
        self._points: list[Point] = []
        # Other visitors may take the points further meanwhile.
        self._paused_at: Snapshot | None = None
        self._paused_details: dict[int, Details | None] = {}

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
        subject = (nameless(problem), seed) if policies else None
        if subject != self._subject:
            self.clear()
            self._subject = subject
        if subject is None:
            return
        if subject != self._restart[0]:
            self._restart = None, None
        before = self.sweep
        if self.sweep is None or budget != self.sweep.budget:
            if before:
                before.cancel()
            self.sweep = SharingSweep(problem, seed, budget)
            if not self.paused:
                self.sweep.start()
        if changed := self.sweep is not before or tuple(policies) != self._policies:
            self._hold(policies, budget)
        points = self._points
        self.sweep.arrange(points, range(len(points)) if first is None else first, solved)
        if changed and self.paused:
            self._paused_at, self._paused_details = self.sweep.snapshot(), {}
            if self.sweep.wait(0):  # There is nothing left to hold back.
                self.pause(False)

    def milestones(self, problem: Problem, seed: int) -> dict[Policy, Milestone]:
        if self.paused or self._subject != (nameless(problem), seed):
            return {}
        return {policy: kept.point.milestone for policy, kept in self._held.items()}

    def snapshot(self) -> Snapshot | None:
        return self._paused_at or (self.sweep.snapshot() if self.sweep else None)

    def details(self, index: int) -> Details | None:
        if self.paused and index in self._paused_details:
            return self._paused_details[index]
        details = self._paused_details[index] = self.sweep.details(index) if self.sweep else None
        return details

    @property
    def busy(self) -> bool:
        return self.sweep is not None and not self.paused and not self.sweep.wait(0)

    @property
    def paused(self) -> bool:
        return self._paused_at is not None

    def pause(self, paused: bool) -> None:
        if self.sweep and paused and self.busy:
            self.sweep.pause()
            self._paused_at, self._paused_details = replace(self.sweep.snapshot(), state="paused"), {}
        elif self.sweep and not paused:
            self._paused_at = None
            self.sweep.resume()

    def restart(self) -> None:
        """Run the points from their first arrival again, for this visitor alone."""
        self._restart = self._subject, object()
        self.clear()

    def clear(self) -> None:
        if self.sweep:
            self.sweep.cancel()
        for kept in self._held.values():
            STORE.release(kept)
        self.sweep = self._subject = self._paused_at = None
        self._held, self._policies, self._points, self._paused_details = {}, (), [], {}

    def _hold(self, policies: Sequence[Policy], budget: int) -> None:
        before, self._policies = self._held, tuple(policies)
        self._held = {
            policy: STORE.hold(
                (self._subject, policy, budget, self._restart[1]),
                partial(_KeptPoint, policy, budget, before.get(policy)),
            )
            for policy in dict.fromkeys(policies)
        }
        self._points = [self._held[policy].point for policy in policies]
        for kept in before.values():
            STORE.release(kept)
