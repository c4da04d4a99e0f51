"""A run's queues: their tail distributions, and their lengths against time."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from bokeh.models import BasicTicker, ColumnDataSource, CustomJSTickFormatter, GridPlot, Line, NoOverlap

from dashboard.plots.palette import Palette
from engine.simulation import History, Tails

if TYPE_CHECKING:
    from bokeh.plotting import figure

SMALLEST_PROBABILITY = 1e-9
DASHES = ("solid", "dashed", "dotted", "dotdash")


@dataclass(frozen=True, eq=False)
class Queues:
    tails: Tails
    history: History
    classes: list[int]
    exact: bool
    growing: bool


def draw_queues(queues: Queues, colours: Palette) -> GridPlot:
    tails = new_panel("queue length q", "P(Q ≥ q), exact" if queues.exact else "P(Q ≥ q)", "log")
    paths = new_panel("arrivals", "queue", "linear")
    paths.yaxis.formatter = _counts()
    arrivals, lengths = queues.history.arrivals, queues.history.queues
    for style, i in enumerate(queues.classes):
        colour, dash = colours.series(style), DASHES[style % len(DASHES)]
        levels, chances = queues.tails.levels, queues.tails.probabilities[i]
        seen = chances >= SMALLEST_PROBABILITY
        add_line(tails, levels[seen], chances[seen], line_color=colour, line_dash=dash, line_width=2)
        add_line(paths, arrivals, lengths[i], line_color=colour)
    if queues.growing and arrivals.any():
        root = np.sqrt(arrivals)
        guide = root * lengths.max(axis=0).sum() / root.sum()
        add_line(paths, arrivals, guide, line_color=colours["ink"], line_dash="dashed", line_width=1.5)
    return GridPlot(
        children=[(tails, 0, 0), (paths, 0, 1)], sizing_mode="stretch_both", toolbar_location=None
    )


def new_panel(across: str, up: str, scale: Literal["linear", "log"]) -> "figure":
    from bokeh.plotting import figure  # Slow to import, and a launch does not need it.

    panel = figure(y_axis_type=scale, tools="", toolbar_location=None, sizing_mode="stretch_both")
    panel.xaxis.axis_label = across
    panel.xaxis.formatter = _counts()
    panel.xaxis.ticker = BasicTicker(desired_num_ticks=4)
    panel.xaxis.major_label_policy = NoOverlap()
    panel.yaxis.axis_label = up
    return panel


def add_line(panel: "figure", x: Any, y: Any, **look: Any) -> None:
    # `figure.line` would also build the looks of a selection, which nobody can make here.
    panel.add_glyph(ColumnDataSource({"x": x, "y": y}), Line(x="x", y="y", **look))


def _counts() -> CustomJSTickFormatter:
    return CustomJSTickFormatter(code='return tick.toLocaleString("en", {notation: "compact"})')
