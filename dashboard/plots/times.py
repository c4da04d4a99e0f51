"""A run with a clock: how long its matched items wait, and its queues and losses through the period."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.models import BasicTicker, CustomJSTickFormatter, GridPlot, LogScale, LogTicker

from dashboard.plots.palette import Palette
from dashboard.plots.queues import DASHES, add_line, new_panel
from engine.inputs.units import SECONDS
from engine.simulation.results import Cycle, Waits

_MOST_POINTS = 160
_UNSEEN_SHARE = 0.002  # The picture leaves out the shortest and the longest waits, this share of each.
_LOG_RANGE = 300  # Waits that span more than this factor get a logarithmic axis.


@dataclass(frozen=True, eq=False)
class Times:
    waits: Waits
    cycle: Cycle | None
    classes: list[int]
    unit: str


def draw_times(times: Times, colours: Palette) -> GridPlot:
    waits, unit = times.waits, times.unit
    counts = waits.counts[times.classes]
    totals = np.maximum(waits.at_once[times.classes] + counts.sum(axis=1), 1)[:, None]
    longer = np.pad(counts[:, ::-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1))) / totals
    seen = np.flatnonzero(
        ((longer > _UNSEEN_SHARE) & (longer < longer[:, :1] * (1 - 10 * _UNSEEN_SHARE))).any(axis=0)
    )
    start, end = (int(seen[0]), int(seen[-1]) + 1) if len(seen) else (0, len(waits.edges) - 1)
    shown = np.unique(np.linspace(start, end, _MOST_POINTS).astype(int))
    shown = shown[shown < len(waits.edges)]
    edges = waits.edges[shown]
    first = new_panel(f"wait ({unit}s)" if unit else "wait", "% matched later", "linear")
    if edges[-1] > _LOG_RANGE * edges[0]:
        first.x_scale, first.xaxis.ticker = LogScale(), LogTicker(desired_num_ticks=4)
    panels = [(first, edges, 100 * longer[:, shown])]
    if cycle := times.cycle:
        across, scale = _clock_axis(float(2 * cycle.times[-1] - cycle.times[-2]), unit)
        middles = (cycle.times + cycle.times[1] / 2) * scale
        for up, values in (
            ("queue", cycle.queues),
            (f"lost per {unit}" if unit else "rate of losses", cycle.losses),
        ):
            panels.append((new_panel(across, up, "linear"), middles, values[times.classes]))
            panels[-1][0].xaxis.ticker = BasicTicker(
                desired_num_ticks=4, mantissas=[1, 2, 3, 6] if scale != 1 else [1, 2, 5]
            )
    for panel, x, rows in panels:
        panel.xaxis.formatter = CustomJSTickFormatter(code="return String(Number(tick.toPrecision(3)))")
        panel.y_range.update(start=0)
        for style, row in enumerate(rows):
            known = np.isfinite(row)
            add_line(
                panel,
                x[known],
                row[known],
                line_color=colours.series(style),
                line_dash=DASHES[style % len(DASHES)],
                line_width=2,
            )
    children: list[Any] = [(panel, 0, k) for k, (panel, _, _) in enumerate(panels)]
    return GridPlot(children=children, sizing_mode="stretch_both", toolbar_location=None)


def _clock_axis(period: float, unit: str) -> tuple[str, float]:
    """Its title, and how many of its units make one of the problem's."""
    for title, length, step in ("hour", "day", "hour"), ("weekday", "week", "day"):
        if unit and np.isclose(period * SECONDS[unit], SECONDS[length]):
            return title, SECONDS[unit] / SECONDS[step]
    return f"time ({unit}s)" if unit else "time", 1
