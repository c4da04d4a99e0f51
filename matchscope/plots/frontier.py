"""The frontier on log axes, with the region beyond it shaded."""

import textwrap
from itertools import pairwise
from typing import Any

import holoviews as hv
import numpy as np

from engine.decisions import Frontier
from matchscope.plots.curves import axes, log_axis
from matchscope.plots.look import COLOURS, framed

_TIPS = [("delay", "@delay"), ("regret", "@regret"), ("weight", "@weight"), ("error", "@error{0.000%}")]
_TITLE = "The frontier, found numerically. Shaded: out of reach with at most one match an arrival."
_STEPS = 24  # Along a chord, which is curved on log axes.


def draw_frontier(frontier: Frontier) -> Any:
    points = frontier.points
    x, y = (
        log_axis(values, [] if all(values) else ["0"])
        for values in ([point.delay for point in points], [point.regret for point in points])
    )
    line = np.concatenate(
        [
            np.array([(points[0].delay, points[0].regret)]),
            *(np.linspace((a.delay, a.regret), (b.delay, b.regret), _STEPS)[1:] for a, b in pairwise(points)),
        ]
    )
    line = np.maximum(line, [x.lanes.get("0", 0), y.lanes.get("0", 0)])
    (left, _), (bottom, top) = x.limits, y.limits
    # Only a frontier that starts at the least delay rules out what is left of it at any regret.
    top = top if len(points) > 1 or frontier.complete else line[0, 1]
    outline = [(left, bottom), (left, top), (line[0, 0], top), *line, (line[-1, 0], bottom)]
    rows = [
        (p.delay or x.lanes["0"], p.regret or y.lanes["0"], p.delay, p.regret, p.weight, p.error)
        for p in points
    ]
    ink = COLOURS["ink"]
    layers = [
        hv.Polygons([np.array(outline)], group="Beyond").opts(color=ink, alpha=0.08, line_color=None),
        hv.Curve(line, "x", "y", group="Frontier").opts(color=ink, line_width=1.8),
        hv.Scatter(rows, "x", ["y", "delay", "regret", "weight", "error"], group="Corners").opts(
            color=ink, size=5, hover_tooltips=_TIPS
        ),
    ]
    return framed(
        layers,
        textwrap.fill(f"{_TITLE} {frontier.note}", 75),
        **axes(x, y),
        logy=True,
        ylabel="regret",
    )
