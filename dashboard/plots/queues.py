"""A run's queues: their tail distributions, and their lengths against time."""

from dataclasses import dataclass
from typing import Any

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


def draw_queues(queues: Queues, colours: Palette) -> Any:
    import holoviews as hv
    from bokeh.models import NumeralTickFormatter

    tails, paths = [], []
    arrivals, lengths = queues.history.arrivals, queues.history.queues
    for style, i in enumerate(queues.classes):
        look = {"color": colours.series(style), "line_dash": _DASHES[style % len(_DASHES)]}
        levels, chances = queues.tails.levels, queues.tails.probabilities[i]
        # One zero on a log axis would make HoloViews hide everything below 0.01.
        seen = chances >= SMALLEST_PROBABILITY
        chance = "P(Q ≥ q), exact" if queues.exact else "P(Q ≥ q)"
        tails.append(
            hv.Curve((levels[seen], chances[seen]), "queue length q", chance).opts(line_width=2, **look)
        )
        paths.append(
            hv.Curve((arrivals, lengths[i]), "arrivals", "queue").opts(color=look["color"], line_width=1)
        )
    panels = hv.Overlay(tails).opts(logy=True, **PANEL_OPTIONS) + hv.Overlay(paths).opts(
        xticks=4, xformatter=NumeralTickFormatter(format="0.[0]a"), **PANEL_OPTIONS
    )
    return panels.opts(sizing_mode="stretch_both", toolbar=None, shared_axes=False)
