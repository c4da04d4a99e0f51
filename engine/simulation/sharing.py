"""A sweep for somebody who is watching: its points may change, and may be another sweep's too."""

from collections.abc import Collection
from itertools import cycle

from engine.policies import Policy
from engine.policies.policy import parts_of
from engine.problem import Problem
from engine.simulation.point import Point
from engine.simulation.pool import Pool
from engine.simulation.sweep import Sweep

_TURNS = 16  # Of which one goes to the points that can wait.
_HIDDEN_START = 0.01  # Hidden points start once those in sight have had this many seconds each.
_HIDDEN_FIT = 1.0  # The same for a hidden fit, which keeps its worker until it ends.

# Guarded by the pool's lock.
_fitting: set[Point] = set()
_held_back: set["SharingSweep"] = set()


class SharingSweep(Sweep):
    """Its owner vouches that each point is of this problem, seed and budget."""

    def __init__(self, problem: Problem, seed: int, budget: int, pool: Pool | None = None) -> None:
        self._first: set[Point] = set()
        self._solved: set[Point] = set()
        self._turns = cycle(reversed(range(_TURNS)))
        super().__init__(problem, (), seed, budget, pool)

    def arrange(self, points: list[Point], first: Collection[int], solved: Collection[int]) -> None:
        """Show these points. Those at `first` are served first, and those at `solved` need one chunk only."""
        with self._lock:
            wishes = points, {points[i] for i in first}, {points[i] for i in solved}
            if wishes != (self._points, self._first, self._solved):
                _, self._first, self._solved = wishes
                self._arrange(points)

    def _changed(self) -> None:
        super()._changed()
        if not (self._paused or self._cancelled) and any(map(self._is_awaited, self._at_work)):
            self._pool.offer(self, ahead=True)

    @property
    def owes_first_points(self) -> bool:
        with self._lock:
            return any(map(self._is_awaited, self._at_work))

    def _wants(self, point: Point) -> bool:
        return super()._wants(point) and not (point in self._solved and point.has_details)

    def _needs(self, point: Point) -> bool:
        return not (self._cancelled or self._paused) and point in self._points

    def _is_awaited(self, point: Point) -> bool:
        """Whether it is in sight, with nothing to show yet and nothing slow to do first."""
        if point.result.estimate or point not in self._first or point in self._solved:
            return False
        return not _is_fitted(point.result.policy)

    def _plan(self, points: list[Point]) -> None:
        super()._plan(sorted(points, key=lambda point: not self._is_awaited(point)))

    def _choose(self, ready: list[Point]) -> Point | None:
        if awaited := next(filter(self._is_awaited, ready), None):
            self._pool.offer(self, ahead=True)
            return awaited
        unfitted = {point for point in ready if not point.run and _is_fitted(point.result.policy)}
        # Fits never take all the workers, whoever they are for.
        if unfitted and len(_fitting) >= max(self._pool.threads - 1, 1):
            _held_back.add(self)
            ready = [point for point in ready if point not in unfitted]
        elif unfitted - self._first and any(map(self._may_settle_soon, self._at_work & self._first)):
            ready = [point for point in ready if point not in unfitted or point in self._first]
        urgent: list[Point] = []
        others: list[Point] = []
        for point in ready:
            (urgent if self._is_urgent(point) else others).append(point)
        ready = (urgent or others) if next(self._turns) else (others or urgent)
        starting = {point.result.policy.name for point in _fitting.intersection(self._points)}
        chosen = min(
            (point for point in ready if point.run or point.result.policy.name not in starting),
            key=lambda point: point.turn or _HIDDEN_START * (point not in self._first),
            default=None,
        )
        if chosen and chosen in unfitted:
            _fitting.add(chosen)
        return chosen

    def _is_urgent(self, point: Point) -> bool:
        if point.result.estimate is None:
            return point in self._first or not _is_fitted(point.result.policy)
        # A curve's next points wait for this one's milestone, even if it has settled meanwhile.
        unsettled = (
            point.result.status in ("unconverged", "growing") or point.milestone.outcome == "unsettled"
        )
        return point in self._first and unsettled

    def _may_settle_soon(self, point: Point) -> bool:
        estimate = point.result.estimate
        return self._is_urgent(point) and (estimate is None or estimate.seconds < _HIDDEN_FIT)

    def _set_up(self, point: Point, budget: int) -> None:
        try:
            super()._set_up(point, budget)
        finally:
            with self._lock:
                if point in _fitting:
                    _fitting.remove(point)
                    while _held_back:
                        _held_back.pop()._changed()


def _is_fitted(policy: Policy) -> bool:
    return any(part.kind.fitted for part in (policy, *parts_of(policy)))
