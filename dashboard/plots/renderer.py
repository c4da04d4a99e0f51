"""Turns the open tab's plot into a Bokeh figure, off the event loop."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from dashboard.parts.shell import PlotStatus
from dashboard.plots.palette import Palette, palette
from dashboard.work.tasks import Task
from engine.work.cancel import checkpoint

# Seconds that a new subject must last before it is drawn, and between two drawings of the same one.
SETTLING = 0.12
BREATHER = 0.5


@dataclass(frozen=True, eq=False)
class Plot:
    """`draw(data, palette)` gives a Bokeh figure; without it, the data is still to come."""

    subject: object
    draw: Callable[[Any, Palette], Any] | None = None
    data: Any = None


@dataclass(frozen=True, eq=False)
class Drawn:
    plot: Plot
    dark: bool
    figure: Any


class Renderer:
    def __init__(self) -> None:
        self.drawn: Drawn | None = None
        self._task: Task[Drawn] = Task(private=True)
        self._started: tuple[Plot, bool] | None = None
        self._wanted: tuple[Plot, bool] | None = None

    @property
    def busy(self) -> bool:
        shown = self.drawn and (self.drawn.plot, self.drawn.dark)
        return self._wanted is not None and self._wanted != shown and not self._task.error

    def follow(self, plot: Plot | None, dark: bool) -> PlotStatus | None:
        """Keep `drawn` at the latest drawing of this subject, and of no other."""
        self._wanted = (plot, dark) if plot and plot.draw else None
        if plot is None or (self._started and self._started[0].subject != plot.subject):
            self._task.clear()
            self.drawn = self._started = None
        finished = not self._task.busy
        self.drawn = self._task.value or self.drawn
        if self._wanted and self._wanted != self._started and finished:
            streaming = self._started is not None and self._started[1] == dark
            self._task.follow(_render, *self._wanted, BREATHER if streaming else SETTLING)
            self._started = self._wanted
        return (
            {"error": self._task.error, "drawn": self.drawn is not None, "behind": self.busy}
            if plot
            else None
        )

    def close(self) -> None:
        self.follow(None, False)


def load_holoviews() -> Any:
    """For notebooks. The page draws with Bokeh alone, which is much quicker."""
    import holoviews
    import holoviews.plotting.bokeh

    holoviews.Store.set_current_backend("bokeh")
    return holoviews


def _render(plot: Plot, dark: bool, pause: float) -> Iterator[Drawn]:
    time.sleep(pause)
    checkpoint()
    assert plot.draw is not None
    colours = palette(dark)
    figure = plot.draw(plot.data, colours)
    colours.dress(figure)
    yield Drawn(plot, dark, figure)
