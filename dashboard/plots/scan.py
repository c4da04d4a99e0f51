"""The gap, the optimal reward and the delay against one swept value."""

import math
from dataclasses import dataclass
from typing import Any

from dashboard.plots.palette import PANEL_OPTIONS, Palette


@dataclass(frozen=True)
class Sample:
    """NaN where a value is undefined."""

    value: float
    stabilizable: bool
    gap: float
    reward: float
    delay: float = math.nan
    settled: bool = False
    measured: bool = False


@dataclass(frozen=True)
class Scan:
    samples: tuple[Sample, ...]
    kind: str
    current: float


def draw_scan(scan: Scan, colours: Palette) -> Any:
    import holoviews as hv

    samples, axis = scan.samples, "λ" if scan.kind == "rate" else "reward"
    low, high = samples[0].value, samples[-1].value
    half = (high - low) / (len(samples) - 1) / 2
    ink = colours["accent"]

    def panel(*layers: Any, **options: Any) -> Any:
        spans = [(s.value - half, s.value + half) for s in samples if not s.stabilizable]
        shade = [
            hv.VSpan(*span).opts(color=colours["faint"], alpha=0.2, line_width=0)
            for span in _joined(spans, half)
        ]
        marker = hv.VLine(scan.current).opts(color=colours["ink"], line_dash="dashed", line_width=1)
        return hv.Overlay([*layers, *shade, marker]).opts(
            xlim=(low, high), xticks=4, **options, **PANEL_OPTIONS
        )

    def curve(name: str, pairs: list[tuple[float, float]]) -> Any:
        return hv.Curve(pairs, axis, name).opts(color=ink, line_width=2, tools=["hover"], padding=(0, 0.08))

    rough = [(s.value, s.delay) for s in samples if s.delay > 0 and not s.settled]
    delays = [s.delay for s in samples if s.delay > 0] or [1]
    panels = [
        panel(curve("CRP gap", [(s.value, s.gap) for s in samples])),
        panel(curve("optimal reward", [(s.value, s.reward) for s in samples])),
        panel(
            curve("delay", [(s.value, s.delay if s.settled and s.delay > 0 else math.nan) for s in samples]),
            hv.Scatter(rough, axis, "delay").opts(line_color=ink, fill_color=colours["card"], size=6),
            logy=max(delays) > 20 * min(delays),
            ylim=(min(delays) * 0.8, max(delays) * 1.2),
        ),
    ]
    return hv.Layout(panels).opts(sizing_mode="stretch_both", toolbar=None, shared_axes=False)


def _joined(spans: list[tuple[float, float]], slack: float) -> list[tuple[float, float]]:
    joined: list[tuple[float, float]] = []
    for start, end in spans:
        if joined and start - joined[-1][1] < slack:
            start = joined.pop()[0]
        joined.append((start, end))
    return joined
