"""Many policies on one problem, sharpened together on a pool of threads."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from engine.cancel import Cancelled, cancellable, checkpoint
from engine.limits import MAX_ARRIVALS
from engine.numbers import Number, whole
from engine.policies import Policy
from engine.policies.plan import plan_for
from engine.problem import Problem
from engine.scenario import DEFAULT_BUDGET, MAX_SEED
from engine.simulation.compiler import Name, is_compiled, kernel
from engine.simulation.decider import kernels_for
from engine.simulation.point import Point, SweepPoint
from engine.simulation.pool import Pool, Task, shared_pool
from engine.simulation.results import Details
from engine.simulation.run import Run
from engine.simulation.sprints import sprint_for

State = Literal["compiling", "running", "paused", "done"]


@dataclass(frozen=True)
class Snapshot:
    """`version` grows on any change. `arrivals` sums over the points; `progress` runs from 0 to 1."""

    version: int
    points: tuple[SweepPoint, ...]
    arrivals: int
    progress: float
    state: State


class Sweep:
    """Each point runs for `budget` arrivals, the least settled first. All the work happens on other threads.

    A sweep is "paused" until `start`, and "done" once cancelled.
    """

    def __init__(
        self,
        problem: Problem,
        policies: Sequence[Policy],
        seed: int = 0,
        budget: Number = DEFAULT_BUDGET,
        pool: Pool | None = None,
    ) -> None:
        self.problem, self.seed = problem, whole(seed, "The seed", 0, MAX_SEED)
        self.budget = whole(budget, "The budget of arrivals", 1, MAX_ARRIVALS)
        self._pool = pool or shared_pool()
        self._lock = self._pool.lock
        self._points = [Point(policy) for policy in policies]
        self._version = 0
        self._paused, self._cancelled, self._planned = True, False, False
        self._done = threading.Event()
        self._changed()

    def start(self) -> "Sweep":
        with self._lock:
            self._paused = False
            self._changed()
        return self

    resume = start

    def pause(self) -> None:
        with self._lock:
            self._paused = True
            self._changed()

    def cancel(self) -> None:
        """Stop for good, within a chunk. The last estimates stay."""
        with self._lock:
            self._cancelled = True
            self._changed()

    def set_budget(self, budget: Number) -> None:
        with self._lock:
            self.budget = whole(budget, "The budget of arrivals", 1, MAX_ARRIVALS)
            self._changed()

    def retire(self, index: int) -> None:
        """Spend no more on a point. It keeps its last estimate."""
        with self._lock:
            self._points[index].ended = True
            self._changed()

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the sweep was done before the timeout."""
        return self._done.wait(timeout)

    def snapshot(self) -> Snapshot:
        with self._lock:
            points, wanted = self._points, self._wanted()
            state: State = "paused" if self._paused else "running"
            if self._done.is_set():
                state = "done"
            elif not self._paused and any(point.kernels for point in wanted):
                state = "compiling"
            left = sum(1 - point.arrivals / self.budget for point in wanted)
            results, arrivals = (
                tuple(point.result for point in points),
                sum(point.arrivals for point in points),
            )
            return Snapshot(self._version, results, arrivals, 1 - left / max(len(points), 1), state)

    def details(self, index: int) -> Details | None:
        """None until the point has an estimate. It may wait for one chunk."""
        point = self._points[index]
        with point.reading:
            return point.run.details() if point.run and point.result.estimate else None

    def take_task(self) -> Task | None:
        if self._paused or self._cancelled:
            return None
        if not self._planned:
            self._planned = True
            return self._plan
        ready = [point for point in self._wanted() if point.kernels == [] and not point.busy]
        if not ready:
            return None
        point = min(ready, key=lambda point: point.turn)
        point.busy = True
        return partial(self._advance, point, self.budget)

    def _wanted(self) -> list[Point]:
        return [point for point in self._points if not point.ended and point.arrivals < self.budget]

    def _changed(self) -> None:
        self._version += 1
        finished = self._cancelled or not self._wanted()
        if finished and not any(point.busy for point in self._points):
            self._done.set()
        else:
            self._done.clear()
        if not finished and not self._paused:
            self._pool.offer(self)

    def _plan(self) -> None:
        """One task for all the points, so that a slow analysis holds up one worker only."""
        missing: dict[Name, None] = {}
        with cancellable(lambda: self._cancelled):
            for point in self._points:
                try:
                    checkpoint()
                    plan = plan_for(self.problem, point.result.policy)
                    names = ["advance", *kernels_for(self.problem, plan), sprint_for(self.problem, plan)]
                except Cancelled:
                    return
                except Exception as error:
                    point.fail(error)
                    continue
                point.kernels = [name for name in names if name and not is_compiled(name)]
                missing |= dict.fromkeys(point.kernels)
        with self._lock:
            self._changed()
        if missing:
            threading.Thread(
                target=self._compile, args=[missing], name="matchscope-compiler", daemon=True
            ).start()

    def _compile(self, names: Sequence[Name]) -> None:
        for name in names:
            if self._cancelled:
                return
            failure = None
            try:
                kernel(name)
            except Exception as error:
                failure = error
            with self._lock:
                for point in self._points:
                    if point.kernels and name in point.kernels:
                        point.kernels = [other for other in point.kernels if other != name]
                        if failure:
                            point.fail(failure)
                self._changed()

    def _advance(self, point: Point, budget: int) -> None:
        try:
            with cancellable(lambda: self._cancelled):
                run = point.run or Run(self.problem, point.result.policy, self.seed)
            with point.reading:
                point.run = run
                run.advance_chunk(budget)
            estimate = run.estimate()
            with self._lock:
                point.publish(estimate)
        except Cancelled:
            pass
        except Exception as error:
            point.fail(error)
        with self._lock:
            point.busy = False
            self._changed()
