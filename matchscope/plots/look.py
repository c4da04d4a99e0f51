"""What the three pictures share: the page's light colours, type and frame."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import holoviews as hv

from dashboard.plots.palette import palette

COLOURS = palette(dark=False)
WIDTH, HEIGHT = 560, 380  # Of the area inside the axes, in pixels.


def framed(layers: Iterable[Any], title: str, grid: bool = False, **options: Any) -> Any:
    frame = {"frame_width": WIDTH, "frame_height": HEIGHT, "shared_axes": False, "show_legend": False}
    look = {"title": title, "fontsize": {"title": "13px"}, "hooks": [partial(_dress, grid)]}
    return hv.Overlay(list(layers)).opts(**frame | look | options)


def on_glyph(**properties: Any) -> list[Any]:
    """Hooks that set what Bokeh can draw and HoloViews has no option for."""
    return [lambda plot, _: plot.handles["glyph"].update(**properties)]


def labels(rows: Sequence[tuple[float, float, str]], group: str, colour: str = "ink", **options: Any) -> Any:
    style = {"text_color": COLOURS[colour], "text_font_size": "12px"}
    return hv.Labels(rows, ["x", "y"], "text", group=group).opts(**style | options)


def message(text: str) -> Any:
    """A frame that says why it has nothing to show."""
    note = labels([(0, 0, text)], "Message", "soft")
    return framed([note], "", xaxis=None, yaxis=None, xlim=(-1, 1), ylim=(-1, 1), frame_height=80)


def _dress(grid: bool, plot: Any, element: Any) -> None:
    figure = plot.state
    COLOURS.dress(figure)
    figure.grid.visible = grid
    figure.toolbar.update(logo=None, autohide=True, active_scroll=None)
    if figure.title:
        figure.title.update(text_color=COLOURS["ink"], text_font_style="normal")
    for legend in figure.legend:
        legend.update(
            margin=12, border_line_color=None, label_text_color=COLOURS["ink"], label_text_font_size="12px"
        )
