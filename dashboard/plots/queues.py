"""A run's queues: their tail distributions, and their lengths against time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.models import CustomJSTickFormatter

from dashboard.plots.palette import PANEL_OPTIONS, Palette
from engine.simulation import History, Tails

SMALLEST_PROBABILITY = 1e-9
_DASHES = ("solid", "dashed", "dotted", "dotdash")


@dataclass(frozen=True, eq=False)
class Queues:
    tails: Tails
    history: History
    classes: list[int]
    exact: bool
    growing: bool


def draw_queues(queues: Queues, colours: Palette) -> Any:
    import holoviews as hv

    tails, paths = [], []
    arrivals, lengths = queues.history.arrivals, queues.history.queues
    tail_axes = ("queue length q", "P(Q ≥ q), exact" if queues.exact else "P(Q ≥ q)")
    for style, i in enumerate(queues.classes):
        colour, dash = colours.series(style), _DASHES[style % len(_DASHES)]
        levels, chances = queues.tails.levels, queues.tails.probabilities[i]
        # One zero on a log axis would make HoloViews hide everything below 0.01.
        seen = chances >= SMALLEST_PROBABILITY
        tail = hv.Curve((levels[seen], chances[seen]), *tail_axes)
        tails.append(tail.opts(color=colour, line_dash=dash, line_width=2))
        paths.append(hv.Curve((arrivals, lengths[i]), "arrivals", "queue").opts(color=colour, line_width=1))
    if queues.growing and arrivals.any():
        root = np.sqrt(arrivals)
        guide = hv.Curve((arrivals, root * lengths.max(axis=0).sum() / root.sum()), "arrivals", "queue")
        paths.append(guide.opts(color=colours["ink"], line_dash="dashed", line_width=1.5))
    panels = [
        hv.Overlay(tails).opts(logy=True, xticks=4, xformatter=_counts(), **PANEL_OPTIONS),
        hv.Overlay(paths).opts(xticks=4, xformatter=_counts(), yformatter=_counts(), **PANEL_OPTIONS),
    ]
    return hv.Layout(panels).opts(sizing_mode="stretch_both", toolbar=None, shared_axes=False)


def _counts() -> CustomJSTickFormatter:
    return CustomJSTickFormatter(code='return tick.toLocaleString("en", {notation: "compact"})')
