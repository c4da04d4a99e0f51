"""What every view has in common."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from dashboard.editing.settings import Settings
from dashboard.parts import Parts
from dashboard.plots.renderer import Plot
from dashboard.results.live_sweep import LiveSweep
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.problem import Problem

T = TypeVar("T")


class View:
    """Once a turn, the session calls `follow` and then `parts`. A part that is left out reads as null."""

    def __init__(self, visit: Visit) -> None:
        self.visit = visit
        self._workers: list[Task | LiveSweep] = []

    @property
    def problem(self) -> Problem:
        return self.visit.state.problem

    @property
    def settings(self) -> Settings:
        return self.visit.state.settings

    @property
    def busy(self) -> bool:
        return any(worker.busy for worker in self._workers)

    def follow(self) -> None:
        """Start, replace or stop background work to suit the state."""

    def parts(self) -> Parts:
        raise NotImplementedError

    def plot(self) -> Plot | None:
        """The plot for the open tab, if this view has one."""
        return None

    def close(self) -> None:
        for worker in self._workers:
            worker.clear()

    def new_task(self, theory: bool = False, private: bool = False) -> Task[Any]:
        task: Task[Any] = Task(private)
        self._workers.append(task)
        if theory:
            self.visit.theory.append(task)
        return task

    def new_sweep(self) -> LiveSweep:
        sweep = LiveSweep()
        self._workers.append(sweep)
        return sweep


class Memo(Generic[T]):
    """A function that remembers its last answer, for arguments that need not be hashable."""

    def __init__(self, compute: Callable[..., T]) -> None:
        self._compute = compute
        self._last: tuple[tuple[Any, ...], T] | None = None

    def __call__(self, *arguments: Any) -> T:
        if self._last is None or self._last[0] != arguments:
            self._last = arguments, self._compute(*arguments)
        return self._last[1]
