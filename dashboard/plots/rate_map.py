"""The map of two rates."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.models import PlainText

from dashboard.plots.palette import PANEL_OPTIONS, Palette

_MOST_NUMBERED = 10
_SMALLEST_NUMBERED = 12


@dataclass(frozen=True)
class RateMap:
    """`cells` has the rows so far, from the bottom: a region's number, or −1 where nothing is stable."""

    cells: list[list[int]]
    top: float
    here: tuple[float, float]
    names: tuple[str, ...]


def draw_rate_map(chart: RateMap, colours: Palette) -> Any:
    import holoviews as hv

    size = len(chart.cells[0])
    cells = np.full((size, size), np.nan)
    cells[: len(chart.cells)] = chart.cells
    count = int(np.nanmax(cells)) + 1
    centres = (np.arange(size) + 0.5) * chart.top / size
    shades = [colours["line"], *map(colours.series, range(max(count, 1)))]
    image = hv.Image((centres, centres, cells), ["λ across", "λ up"], "region")
    image.opts(cmap=shades, clim=(-1.5, len(shades) - 1.5), alpha=0.7)
    # A number repeats what each colour says.
    numbers = []
    for region in range(min(count, _MOST_NUMBERED)):
        places = np.argwhere(cells == region)
        if len(places) >= _SMALLEST_NUMBERED:
            row, column = places[np.square(places - places.mean(axis=0)).sum(axis=1).argmin()]
            numbers.append((centres[column], centres[row], str(region + 1)))
    labels = hv.Labels(numbers, ["λ across", "λ up"], "number").opts(
        text_color=colours["ink"], text_font_size="11pt"
    )
    here = hv.Points([chart.here], ["λ across", "λ up"])
    here.opts(size=11, fill_color=colours["card"], line_color=colours["ink"], line_width=3)

    def name_axes(plot: Any, element: Any) -> None:
        # As plain text: Bokeh would read `$$…$$` in a bare string as mathematics.
        for axis, name in zip((plot.state.xaxis, plot.state.yaxis), chart.names, strict=True):
            axis.axis_label = PlainText(text=f"λ of {name[:24]}")

    return (image * labels * here).opts(
        xlim=(0, chart.top), ylim=(0, chart.top), hooks=[name_axes], **PANEL_OPTIONS
    )
