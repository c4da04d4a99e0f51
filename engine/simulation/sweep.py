"""Many policies on one problem, run side by side on a pool of threads."""

import threading
from collections.abc import Iterable, Sequence
from copy import copy
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from engine.formats.arguments import ProblemLike, as_scenario
from engine.inputs.checks import check_index, check_type
from engine.inputs.limits import MAX_ARRIVALS
from engine.inputs.numbers import Number, whole
from engine.jit import Kernel, code_of, is_compiled
from engine.jit.children import children
from engine.policies import Policy
from engine.policies.policy import plan_for
from engine.scenario import MAX_SEED, PolicyChoice
from engine.simulation.curves import policies_of
from engine.simulation.kernels import kernels_for
from engine.simulation.point import Point
from engine.simulation.pool import Pool, Task, shared_pool
from engine.simulation.results import Details
from engine.simulation.run import Run
from engine.simulation.snapshot import Snapshot, State
from engine.text.display import Card, Shown
from engine.work.cancel import Cancelled, cancellable, checkpoint

if TYPE_CHECKING:
    import pandas as pd

_POLL_SECONDS = 0.1  # An endless wait would not hear Ctrl-C on Windows.


class Sweep(Shown):
    """Many runs on one problem: its delay–regret curves. The work is on other threads, least settled first.

    `run` does it all and waits; `start` returns at once. A sweep is "paused" until then, and "done" once
    cancelled. A pickled copy keeps the results, is paused, and takes an unfinished point from its start.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        policies: A list, in which a `Policy` is one point and a name is that policy's whole default grid.
            By default the scenario's curves, or else the page's.
        seed: The seed of every run. By default the scenario's, or else 0.
        budget: The arrivals for each point. By default the scenario's, or else 10⁸.
        pool: The threads to use. By default those that all sweeps share, one for each core.

    >>> Sweep("triangle", ["longest", "fcfm"], budget=1000).run().to_frame()["arrivals"].tolist()
    [1000, 1000]
    """

    def __init__(
        self,
        problem: ProblemLike,
        policies: Iterable[Policy | PolicyChoice | str] | Policy | str | None = None,
        seed: int | None = None,
        budget: Number | None = None,
        pool: Pool | None = None,
    ) -> None:
        scenario = as_scenario(problem)
        self.problem = scenario.problem
        self.seed = scenario.seed if seed is None else whole(seed, "The seed", 0, MAX_SEED)
        self.budget = scenario.budget if budget is None else _read_budget(budget)
        check_type(pool, Pool | None, "The pool", "a Pool")
        self._pool = pool or shared_pool()
        self._lock = self._pool.lock
        self._points: list[Point] = []
        self._retired: set[Point] = set()
        self._at_work: set[Point] = set()
        self._version = 0
        self._paused, self._cancelled, self._planned = True, False, False
        self._done = threading.Event()
        self._arrange([Point(policy) for policy in policies_of(scenario, policies)])

    def run(self) -> "Sweep":
        """Start, wait until done, and return the sweep. An interruption pauses it."""
        try:
            self.start()
            while not self.wait(_POLL_SECONDS):
                pass
        except BaseException:
            self.pause()
            raise
        return self

    def start(self) -> "Sweep":
        """Work in the background from now on, and return the sweep at once."""
        with self._lock:
            self._paused = False
            self._changed()
        return self

    resume = start

    def pause(self) -> None:
        """Stop within a chunk, until `resume`."""
        with self._lock:
            self._paused = True
            self._changed()

    def cancel(self) -> None:
        """Stop for good, within a chunk. The last estimates stay."""
        with self._lock:
            self._cancelled = True
            self._changed()

    def set_budget(self, budget: Number) -> None:
        """Run each point for `budget` arrivals in all, going on from where it is."""
        with self._lock:
            self.budget, self._planned = _read_budget(budget), False
            self._changed()

    def retire(self, index: int) -> None:
        """Spend no more on the point at `index`. It keeps its last estimate."""
        check_index(index, len(self._points), "point", from_end=True)
        with self._lock:
            self._retired.add(self._points[index])
            self._changed()

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the sweep was done within `timeout` seconds. Waiting does not start it."""
        if timeout is None:
            return self._done.wait()
        check_type(timeout, Real, "The timeout", "a number of seconds")
        return self._done.wait(float(max(0, min(timeout, threading.TIMEOUT_MAX))))

    def snapshot(self) -> Snapshot:
        """The results so far, which later work leaves as they are."""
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
            progress = 1 - left / max(len(points), 1)
            return Snapshot(self._version, results, arrivals, progress, state, self.problem)

    def to_frame(self) -> "pd.DataFrame":
        """The results so far, as a data frame with a row for each point.

        The columns are `policy`, `param`, `options`, `delay` and `regret` with their 95% intervals (`_low`
        and `_high`), `off_target`, `arrivals`, `status`, `note`, a rate for each edge and, with impatience,
        each class's abandonment. Trust a row only if its status is "settled". What is not measured is NaN.
        """
        return self.snapshot().to_frame()

    def details(self, index: int) -> Details | None:
        """The queues of the point at `index`; None until it has an estimate. It may wait for one chunk."""
        check_index(index, len(self._points), "point", from_end=True)
        return self._points[index].details()

    def __reduce__(self) -> tuple[Any, ...]:
        points = [copy(point) for point in self._points]
        for point, original in zip(points, self._points, strict=True):
            point.ended |= original in self._retired
        return type(self), (self.problem, (), self.seed, self.budget), (points, self._cancelled)

    def __setstate__(self, state: tuple[list[Point], bool]) -> None:
        points, self._cancelled = state
        self._arrange(points)

    def _arrange(self, points: list[Point]) -> None:
        with self._lock:
            self._points, self._planned = points, False
            self._changed()

    def _facts(self) -> dict[str, Any]:
        return self.snapshot()._facts()

    def _card(self) -> Card:
        return self.snapshot()._card(f"Sweep of {self.budget:,} arrivals a point, with seed {self.seed}")

    def take_task(self) -> Task | None:
        if self._paused or self._cancelled:
            return None
        if not self._planned:
            self._planned = True
            if unplanned := [point for point in self._wanted() if point.kernels != []]:
                return partial(self._plan, unplanned)
        point = self._choose([point for point in self._wanted() if point.kernels == [] and not point.busy])
        if point is None:
            return None
        point.busy = True
        return partial(self._advance, point, self.budget)

    def _choose(self, ready: list[Point]) -> Point | None:
        # A policy's points start one at a time: they may share a slow set-up, which then holds up one worker.
        starting = {point.result.policy.name for point in self._points if point.busy and not point.run}
        ready = [point for point in ready if point.run or point.result.policy.name not in starting]
        return min(ready, key=lambda point: point.turn, default=None)

    def _wants(self, point: Point) -> bool:
        return not point.ended and point.arrivals < self.budget and point not in self._retired

    def _wanted(self) -> list[Point]:
        return list(filter(self._wants, self._points))

    def _changed(self) -> None:
        self._version += 1
        wanted = set() if self._cancelled else set(self._wanted())
        going = set() if self._paused else wanted
        # The sweep is not done while a chunk of its own is running, unless another sweep shares that point.
        ending = {point for point in self._at_work - going if point.busy and point.sweeps == [self]}
        at_work = going | ending
        for point in self._at_work - at_work:
            point.sweeps.remove(self)
        for point in at_work - self._at_work:
            point.sweeps.append(self)
        self._at_work = at_work
        if wanted or ending:
            self._done.clear()
        else:
            self._done.set()
        if going:
            self._pool.offer(self)

    def _needs(self, point: Point) -> bool:
        """Whether a run's set-up is worth finishing."""
        return not self._cancelled

    def _plan(self, points: list[Point]) -> None:
        """One task for all the points, so that a slow analysis holds up one worker only."""
        missing: dict[type[Kernel], None] = {}
        with cancellable(lambda: self._cancelled):
            for point in points:
                try:
                    checkpoint()
                    if point.kernels == []:
                        continue
                    plan = plan_for(self.problem, point.result.policy)
                    names = kernels_for(self.problem, plan)
                except Cancelled:
                    return
                except Exception as error:
                    point.fail(error)
                    continue
                point.kernels = [name for name in names if not is_compiled(name)]
                missing |= dict.fromkeys(point.kernels)
        with self._lock:
            self._tell(points)
        if missing:
            coming = children.hurry(missing)
            threading.Thread(
                target=self._compile, args=[coming, points], name="matchscope-compiler", daemon=True
            ).start()

    def _compile(self, names: Sequence[type[Kernel]], points: list[Point]) -> None:
        for name in names:
            if self._cancelled:
                return
            failure = None
            try:
                code_of(name)
            except Exception as error:
                failure = error
            with self._lock:
                for point in points:
                    if point.kernels and name in point.kernels:
                        point.kernels = [other for other in point.kernels if other != name]
                        if failure:
                            point.fail(failure)
                self._tell(points)

    def _advance(self, point: Point, budget: int) -> None:
        try:
            self._set_up(point, budget)
            with point.reading:
                if run := point.run:  # Unless it has just been given up.
                    run.advance_chunk(point.next_stop(budget))
                    estimate = run.estimate(by_class=run.arrivals >= budget or run.capped)
                    with self._lock:
                        point.publish(estimate)
        except Cancelled:
            pass
        except Exception as error:
            point.fail(error)
        with self._lock:
            point.busy = False
            for sweep in {self, *point.sweeps}:
                sweep._advanced(point)

    def _advanced(self, point: Point) -> None:
        if self._paused or self._cancelled or not (self._wants(point) and point in self._points):
            self._changed()
        else:  # The usual case, kept cheap since many visitors' sweeps may share the point.
            self._version += 1
            self._pool.offer(self)

    def _set_up(self, point: Point, budget: int) -> None:
        if not point.run:
            with cancellable(lambda: not point.is_needed):
                point.run = point.inherit_run(budget) or Run(self.problem, point.result.policy, self.seed)

    def _tell(self, points: list[Point]) -> None:
        for sweep in {self}.union(*(point.sweeps for point in points)):
            sweep._changed()


def _read_budget(budget: Number) -> int:
    return whole(budget, "The budget of arrivals", 1, MAX_ARRIVALS)
