"""The compatibility graph, with the optimum's rates on its edges. Lengths are in pixels."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import holoviews as hv
import numpy as np
from numpy.typing import NDArray

from dashboard.views.encoding import exact_text
from engine.analysis import Analysis, analyze
from engine.drawing.layout import layout
from engine.problem import Problem
from engine.scenario import Scenario
from matchscope.plots.look import COLOURS, HEIGHT, WIDTH, framed, labels, message, on_glyph

# Points of the plane are complex numbers here, which makes turning and stepping aside one product.
Stroke = list[complex]

MOST_NAMED_CLASSES = 50
MOST_SOLVED_EDGES = 500
MOST_LABELLED_EDGES = 30  # Past this, only the edges in use get a label.
MARGIN = 90
RADIUS = 15


def draw_graph(scenario: Scenario) -> Any:
    given = scenario.problem
    problem = given.with_exits
    if not problem.n:
        return message("The graph has no class.")
    zoom = 1.5 if problem.n > 9 else 1
    width, height = round(WIDTH * zoom), round(HEIGHT * zoom)
    centres = _fitted(np.array(scenario.positions or layout(given), float), width, height)
    directions = _free_directions(problem, centres)
    analysis = analyze(problem) if problem.m <= MOST_SOLVED_EDGES else None
    optimum = analysis.optimum if analysis else None
    rates = optimum.rates if optimum else None
    most = max(rates) if rates else 1

    lines: dict[bool, list[dict[str, Any]]] = {False: [], True: []}
    hubs, notes, taken = [], [], list(centres)
    for e, edge in enumerate(problem.edges):
        strokes, spot = _shape(edge, centres, directions, taken if problem.n <= MOST_NAMED_CLASSES else [])
        if e >= given.m:
            strokes = _as_arrow(strokes)
        rate = rates[e] if rates else None
        about = {
            "edge": problem.edge_name(e),
            "reward": exact_text(problem.rewards[e]),
            "rate": "not shown" if rate is None else exact_text(rate),
            "width": 2 + 5 * float(rate / most) if rate else 1.3,
        }
        lines[bool(rate)] += [{"x": np.real(s), "y": np.imag(s), **about} for s in strokes]
        if len(edge) > 2:
            hubs.append((spot.real, spot.imag))
            taken.append(spot)
            notes += _repeats(edge, centres, spot)
        if rate is not None and (rate or problem.m <= MOST_LABELLED_EDGES):
            short = exact_text(rate)
            notes.append((spot.real, spot.imag, short if len(short) <= 7 else f"≈{float(rate):.3g}"))
            taken.append(spot)

    layers = [
        # A Path with values is split stroke by stroke, which takes minutes for a thousand edges.
        hv.Contours(lines[used], ["x", "y"], ["edge", "reward", "rate", "width"], group=group).opts(
            color=COLOURS["accent" if used else "faint"],
            line_width="width",
            line_cap="round",
            show_legend=False,
            line_dash="dashed" if rates and not used else "solid",
            hover_tooltips=["edge", "reward", "rate"],
        )
        for used, group in ((False, "Edges"), (True, "Used edges"))
        if lines[used]
    ]
    if hubs:
        layers.append(hv.Points(hubs, group="Hubs").opts(color=COLOURS["soft"], size=9))
    if notes and problem.n <= MOST_NAMED_CLASSES:
        layers.append(labels(notes, "Edge labels", **_boxed("line", 2, 4)))
    layers += _classes(given, centres, directions)
    return framed(
        layers,
        _caption(analysis, given),
        frame_width=width,
        frame_height=height,
        xlim=(-width / 2, width / 2),
        ylim=(-height / 2, height / 2),
        xaxis=None,
        yaxis=None,
    )


def _caption(analysis: Analysis | None, problem: Problem) -> str:
    impatient, common = bool(problem.patience), _common_patience(problem)
    patience = f"The mean patience is {exact_text(common)}." if common else "τ: mean patience."
    key = f"Arrows: giving up. {patience}" * impatient
    if analysis is None:
        return key
    if analysis.optimum is None:
        said = "Not stabilizable"
    elif impatient:
        said = "Rates at an optimum, which impatience may put out of reach"
    else:
        said = "Rates at the target" if analysis.optimum.unique else "Rates at one of the optimal vertices"
    doubt = "Stability is not known. " * (analysis.stabilizable is None)
    return f"{said}.\n{doubt}{key}" if impatient else said


def _common_patience(problem: Problem) -> Fraction | None:
    """It is said once, in the caption, which leaves room round the classes."""
    return problem.patience[0] if len(set(problem.patience)) == 1 else None


def _classes(problem: Problem, centres: Stroke, directions: list[Stroke]) -> Iterator[Any]:
    rows = [
        (centre.real, centre.imag, name, exact_text(rate))
        for centre, name, rate in zip(centres, problem.names, problem.rates, strict=True)
    ]
    named = problem.n <= MOST_NAMED_CLASSES
    means = [exact_text(mean) if mean else "" for mean in problem.patience] or [""] * problem.n
    about = [(*row, mean or "for ever") for row, mean in zip(rows, means, strict=True)]
    yield hv.Points(about, ["x", "y"], ["name", "rate", "patience"], group="Classes").opts(
        size=2 * RADIUS if named else 5,
        color=COLOURS["ink"],
        alpha=0 if named else 1,
        hover_tooltips=[("class", "@name"), ("λ", "@rate"), *[("patience", "@patience")] * any(means)],
    )
    if named:
        shown = [(x, y, _wrapped(name)) for x, y, name, _ in rows]
        yield labels(shown, "Names", text_font_style="bold", border_line_width=1.5, **_boxed("ink", 6, 13))
        notes = []
        for (x, y, name), (*_, rate), mean, (way, *_) in zip(shown, rows, means, directions, strict=True):
            text = f"λ {rate}" + f", τ {mean}" * bool(mean and not _common_patience(problem))
            # To the rim of a box that holds both texts side by side, or one above the other.
            lines = name.split("\n")
            across, up = 3.6 * (max(map(len, lines)) + len(text)) + 16, 17 + 8 * len(lines)
            reach = 1 / max(abs(way.real) / across, abs(way.imag) / up)
            notes.append((x + reach * way.real, y + reach * way.imag, text))
        yield labels(notes, "Arrival rates", "soft")


def _wrapped(name: str) -> str:
    return textwrap.fill(name, 12, max_lines=3, placeholder="…")


def _boxed(border: str, padding: int, radius: int) -> dict[str, Any]:
    return {
        "background_fill_color": COLOURS["card"],
        "border_line_color": COLOURS[border],
        "hooks": on_glyph(padding=(padding + 3, padding), border_radius=radius),
    }


def _fitted(positions: NDArray[np.float64], width: int, height: int) -> Stroke:
    """Centred, with y upward. A cramped drawing stretches a little along the axis that has room."""
    low, high = positions.min(axis=0), positions.max(axis=0)
    most = (np.array([width, height]) - 2 * MARGIN) / np.maximum(high - low, 1e-100)
    scaled = (positions - (low + high) / 2) * np.minimum(most, 1.4 * most.min())
    return [complex(x, -y) for x, y in scaled]


def _free_directions(problem: Problem, centres: Stroke) -> list[Stroke]:
    """For each class, ways through its widest opening: one for its rate, and one per edge of its own."""
    used: list[list[float]] = [[] for _ in centres]
    wanted = [1] * problem.n
    for edge in problem.edges:
        classes = set(edge)
        wanted[edge[0]] += len(classes) == 1
        for i in classes:
            used[i] += [float(np.angle(centres[j] - centres[i])) for j in classes - {i}]
    directions = []
    for angles, count in zip(used, wanted, strict=True):
        angles = sorted(angles) or [-np.pi / 2]
        gaps = np.diff([*angles, angles[0] + 2 * np.pi])
        steps = np.arange(1, count + 1) / (count + 1)
        directions.append(np.exp(1j * (angles[gaps.argmax()] + gaps.max() * steps)).tolist())
    return directions


def _shape(
    edge: tuple[int, ...], centres: Stroke, directions: list[Stroke], taken: Stroke
) -> tuple[list[Stroke], complex]:
    """An edge's strokes and its label's place: a stub for a discard, a loop, a line, or a hub's spokes."""
    ends = [centres[i] for i in dict.fromkeys(edge)]
    first, last = ends[0], ends[-1]
    if len(ends) == 1:
        way = directions[edge[0]].pop() * RADIUS
        if len(edge) == 1:
            tip = first + 4.4 * way
            return [[first, tip], [tip + 0.45j * way, tip - 0.45j * way]], first + 3 * way
        loop = first + way * (1.5 - 1.5 * np.exp(2j * np.pi * np.linspace(0, 1, 33)))
        return [loop.tolist()], first + 3 * way
    if len(edge) == 2:
        return [ends], _clearest([first + t * (last - first) for t in (0.5, 0.36, 0.64, 0.27, 0.73)], taken)
    mean = sum(ends) / len(ends)
    aside = 2.6j * RADIUS * np.exp(1j * np.angle(last - first))
    # A hub on the line between two classes would look like their pair.
    around = [mean + aside * 1j**turn for turn in (0, 2, 1, 3)]
    hub = _clearest(around[:2] if len(ends) == 2 else [mean, *around], taken)
    return [[hub, end] for end in ends], hub


def _as_arrow(stub: list[Stroke]) -> list[Stroke]:
    """Giving up has an arrowhead where a discard has its bar."""
    (centre, end), _ = stub
    way = (end - centre) / abs(end - centre) * RADIUS
    tip = end + 0.8 * way
    return [[centre, tip], [tip - (0.6 + 0.4j) * way, tip, tip - (0.6 - 0.4j) * way]]


def _repeats(edge: tuple[int, ...], centres: Stroke, hub: complex) -> list[tuple[float, float, str]]:
    spots = [((hub + centres[i]) / 2, count) for i, count in Counter(edge).items() if count > 1]
    return [(spot.real, spot.imag, f"×{count}") for spot, count in spots]


def _clearest(candidates: Stroke, taken: Stroke) -> complex:
    """The first that is clear of classes and labels, or else the least crowded."""
    return max(candidates, key=lambda spot: min([45, *(abs(spot - other) for other in taken)]))
