"""The page's colours for plots that the server draws, read from the style sheet so that they can't drift."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.inputs.resources import ASSETS

# Bokeh's nearest marker to each shape of assets/js/core/marks.js, with its size. A legend can't turn one.
_MARKERS = (
    ("circle", 8),
    ("square", 7),
    ("triangle", 10),
    ("diamond", 12),
    ("inverted_triangle", 10),
    ("star", 12),
    ("square_pin", 8),
    ("hex", 9),
    ("triangle_pin", 9),
    ("plus", 10),
    ("triangle_dot", 10),
)


def marker(style: int) -> dict[str, Any]:
    """HoloViews options for a series' shape, which repeats what its colour says."""
    shape, size = _MARKERS[style % len(_MARKERS)]
    return {"marker": shape, "size": size}


@dataclass(frozen=True)
class Palette:
    colours: dict[str, str]

    def __getitem__(self, name: str) -> str:
        return self.colours[name]

    def series(self, style: int) -> str:
        return self[f"series-{style % sum(name.startswith('series-') for name in self.colours)}"]

    def dress(self, figure: Any) -> None:
        """Set the page's look on a Bokeh figure itself: a theme belongs to a whole document."""
        from bokeh.models import Axis, Grid, Plot

        for plot in figure.select({"type": Plot}):
            plot.update(
                background_fill_color=self["card"], border_fill_color=self["card"], outline_line_color=None
            )
        for grid in figure.select({"type": Grid}):
            grid.grid_line_color = self["grid"]
        for axis in figure.select({"type": Axis}):
            axis.update(axis_line_color=self["faint"], major_tick_line_color=None, minor_tick_line_color=None)
            axis.update(major_label_text_color=self["soft"], major_label_text_font_size="0.8rem")
            axis.update(axis_label_text_color=self["ink"], axis_label_text_font_size="0.86rem")
            axis.update(axis_label_text_font_style="normal", axis_label_standoff=2, major_label_standoff=0)


@cache
def palette(dark: bool) -> Palette:
    light_rules, _, dark_rules = (
        (ASSETS / "css" / "theme.css").read_text(encoding="utf-8").partition('"dark"]')
    )
    return Palette(dict(re.findall(r"--([\w-]+): (#\w+);", dark_rules if dark else light_rules)))
