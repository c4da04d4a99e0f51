"""A sweep's delay–regret curves on log axes. Without a regret to plot, each policy's delays get a row."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import holoviews as hv

from dashboard.plots.palette import marker
from dashboard.results.runs import Curve
from dashboard.views.encoding import series_looks
from engine.errors import InputError
from engine.policies import Policy
from engine.problem import Problem
from engine.scenario import PolicyChoice
from engine.simulation import Estimate, Snapshot
from matchscope.plots.look import COLOURS, framed, labels

Runs = list[tuple[Policy, Estimate]]

# The sign beside a run whose queues grow, so that its delay says nothing about the long run.
_DIVERGING = {"growing": ("⋯", "growing"), "unstable": ("→", "unstable"), "capped": ("⊣", "out of memory")}
_ABOUT = ["policy", "status", "measured_delay", "measured_regret", "arrivals"]
_TIPS = [(name.removeprefix("measured_"), f"@{name}") for name in _ABOUT]


@dataclass(frozen=True)
class _Axis:
    """`span` is the part that holds values, and `lanes` are bands beyond it, each with a name and a level."""

    limits: tuple[float, float]
    ticks: list[tuple[float, str]]
    span: tuple[float, float] | None = None
    lanes: dict[str, float] = field(default_factory=dict)
    bands: list[tuple[float, float]] = field(default_factory=list)


def draw_curves(snapshot: Snapshot) -> Any:
    series, problem = _series(snapshot), snapshot.problem or Problem()
    if not series:
        error = next((point.error for point in snapshot.points if point.error), None)
        raise InputError(f"The sweep has no estimate to plot. {error or 'Call start().wait() on it first.'}")
    estimates = [estimate for _, _, runs in series for _, estimate in runs]
    delays = [estimate.delay for estimate in estimates]
    x = log_axis(delays, [] if all(delays) else ["0"])
    # Where every regret is zero by theory, or none is defined, delay alone tells the policies apart.
    has_regret = any(estimate.regret_ci and estimate.regret_ci[1] for estimate in estimates)
    if has_regret:
        lanes = [lane for lane in ("none seen", "0") if lane in map(_lane, estimates)]
        y = log_axis([estimate.regret or 0 for estimate in estimates], lanes)
    else:
        y = _rows([name for name, _, _ in series])
    bands = [(x.limits[0], low, x.limits[1], high) for low, high in y.bands]
    bands += [(low, y.limits[0], high, y.limits[1]) for low, high in x.bands]
    shade = {"fill_color": COLOURS["raised"], "line_color": None, "show_legend": False}
    layers = [hv.Rectangles(bands, group="Lanes").opts(**shade)] if bands else []
    for name, style, runs in series:
        layers += _curve(name, style, runs, x, y)
    return framed(
        layers,
        _key(snapshot, estimates, has_regret),
        **axes(x, y, problem.unit_of("time")),
        logy=has_regret,
        ylabel=f"regret{problem.unit_of('reward rate')}" if has_regret else "",
        show_legend=True,
        legend_position="right",
    )


def axes(x: _Axis, y: _Axis, unit: str = "") -> dict[str, Any]:
    """The options of a frame with delay across."""
    spans = {"xlim": x.limits, "ylim": y.limits, "xticks": x.ticks, "yticks": y.ticks}
    return {"grid": True, "logx": True, "xlabel": f"delay{unit}", **spans}


def _series(snapshot: Snapshot) -> list[tuple[str, int, Runs]]:
    """Each curve's name, style and runs. A curve is one policy with one set of options."""
    curves: dict[tuple[str, str], Runs] = {}
    for point in snapshot.points:
        runs = curves.setdefault((point.policy.name, repr(point.policy.options)), [])
        if point.estimate:
            runs.append((point.policy, point.estimate))
    looks = series_looks([Curve(PolicyChoice(name), range(0)) for name, _ in curves])
    return [
        (name, style, sorted(runs, key=lambda run: run[0].param or 0))
        for (name, style), runs in zip(looks, curves.values(), strict=True)
        if runs
    ]


def log_axis(values: Sequence[float], lanes: list[str]) -> _Axis:
    """Zero has no place on a log axis, so each kind of zero gets a lane before the axis starts."""
    powers = [math.log10(value) for value in values if value > 0] or [0]
    room = max(0.06 * (max(powers) - min(powers)), 0.25)
    first, last = min(powers) - room, max(powers) + room
    step = (last - first) / 15
    levels = {name: 10 ** (first - step * (k + 1)) for k, name in enumerate(lanes)}
    digits = (1,) if last - first > 2.5 else (1, 2, 5) if last - first > 1 else (1, 2, 3, 5, 7)
    ticks = [
        (value, f"{value:g}" if -3 <= power <= 3 else f"{f'{digit}·' * (digit > 1)}10{_superscript(power)}")
        for power in range(math.floor(first), math.ceil(last))
        for digit in digits
        if 10**first <= (value := digit * 10.0**power) <= 10**last
    ]
    return _Axis(
        (10 ** (first - step * (len(lanes) + 0.5 * bool(lanes))), 10**last),
        sorted(ticks + [(level, name) for name, level in levels.items()]),
        (10**first, 10**last),
        levels,
        [(level / 10 ** (0.46 * step), level * 10 ** (0.46 * step)) for level in levels.values()],
    )


def _superscript(power: int) -> str:
    return str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _lane(estimate: Estimate) -> str:
    """Seeing no regret is no proof of none: only a zero by theory has an interval of no width."""
    if estimate.regret != 0:
        return ""
    return "0" if estimate.regret_ci == (0, 0) else "none seen"


def _rows(names: list[str]) -> _Axis:
    levels = {name: float(row) for row, name in enumerate(reversed(names))}
    return _Axis((-0.5, len(names) - 0.5), [(level, name) for name, level in levels.items()], lanes=levels)


def _curve(name: str, style: int, runs: Runs, across: _Axis, up: _Axis) -> Iterator[Any]:
    def place(estimate: Estimate) -> tuple[float, float]:
        y = estimate.regret or up.lanes[_lane(estimate)] if up.span else up.lanes[name]
        return estimate.delay or across.lanes["0"], y

    colour = COLOURS.series(style)
    placed = [(*place(estimate), policy, estimate) for policy, estimate in runs]
    steady = [(x, y, estimate) for x, y, _, estimate in placed if estimate.status not in _DIVERGING]
    if len(steady) > 1:
        yield hv.Curve([(x, y) for x, y, _ in steady], "x", "y", group="Line", label=name).opts(
            color=colour, line_width=1.8, alpha=0.75
        )
    for settled, group in ((True, "Intervals"), (False, "Unsettled intervals")):
        bars = [
            bar
            for x, y, estimate in steady
            if (estimate.status == "settled") == settled
            for bar in _bars(x, y, estimate, across, up)
        ]
        if bars:
            yield hv.Segments(bars, group=group, label=name).opts(
                color=colour,
                alpha=0.6 if settled else 0.35,
                line_dash="solid" if settled else "5 2",
                show_legend=False,
            )
    rows = [
        (x, y, colour if estimate.status == "settled" else COLOURS["card"], *_about(policy, estimate))
        for x, y, policy, estimate in placed
    ]
    yield hv.Scatter(rows, "x", ["y", "fill", *_ABOUT], group="Runs", label=name).opts(
        fill_color="fill", line_color=colour, line_width=1.3, hover_tooltips=_TIPS, **marker(style)
    )
    if signs := [(x, y, f"  {_DIVERGING[e.status][0]}") for x, y, _, e in placed if e.status in _DIVERGING]:
        yield labels(signs, "Signs", text_color=colour, text_align="left", text_font_size="14px")


def _bars(x: float, y: float, estimate: Estimate, across: _Axis, up: _Axis) -> Iterator[tuple[float, ...]]:
    """Cut at the axes' ends, since a log axis drops a bar that reaches zero or infinity."""
    if across.span and estimate.delay:
        yield max(estimate.delay_ci[0], across.span[0]), y, min(estimate.delay_ci[1], across.span[1]), y
    if up.span and estimate.regret and estimate.regret_ci:
        yield x, max(estimate.regret_ci[0], up.span[0]), x, min(estimate.regret_ci[1], up.span[1])


def _about(policy: Policy, estimate: Estimate) -> tuple[str, ...]:
    def text(value: float | None, interval: tuple[float, float] | None) -> str:
        if value is None or interval is None:
            return "undefined"
        if estimate.status in _DIVERGING:
            return f"{value:.4g} so far"
        return f"{value:.4g} (95%: {interval[0]:.4g} to {interval[1]:.4g})"

    delay, regret = text(estimate.delay, estimate.delay_ci), text(estimate.regret, estimate.regret_ci)
    return policy.label, estimate.status, delay, regret, f"{estimate.arrivals:,}"


def _key(snapshot: Snapshot, estimates: list[Estimate], has_regret: bool) -> str:
    statuses = {estimate.status for estimate in estimates}
    words = ["Bars: 95% intervals."]
    if statuses != {"settled"}:
        words.append("Hollow: not settled.")
    words += [f"{sign} {meaning}." for status, (sign, meaning) in _DIVERGING.items() if status in statuses]
    if not has_regret:
        words.append("Not stabilizable." if estimates[0].regret is None else "Regret is 0 by theory.")
    elif snapshot.problem and snapshot.problem.patience:
        words.append("Regret counts what is lost by giving up, so its 0 may be out of reach.")
    if missing := len(snapshot.points) - len(estimates):
        words.append(f"No estimate for {missing} of {len(snapshot.points)} runs.")
    return textwrap.fill(" ".join(words), 75)
