"""The polytope of matching rates: a point, a segment, a polygon, a solid, or its shadow on two axes."""

from collections.abc import Iterator
from typing import Any

import holoviews as hv
import numpy as np
from numpy.typing import NDArray

from dashboard.editing.settings import Settings
from dashboard.polytope.geometry import Viewpoint, find_geometry
from dashboard.views.polytope import polytope_part
from engine.problem import Problem
from matchscope.plots.look import COLOURS, HEIGHT, WIDTH, framed, labels, message, on_glyph

MOST_NAMED_VERTICES = 30
MOST_LISTED_RATES = 12
# The side from which a solid is seen, in radians: no face of a box is edge-on from there.
TURN, TILT = 0.55, 0.4

_ABOUT = ["vertex", "kind", "reward", "rates"]


def draw_polytope(problem: Problem) -> Any:
    *_, geometry = find_geometry(problem, Viewpoint.of(Settings()))
    part: Any = polytope_part(geometry)
    if not part["points"]:
        return message(part["message"])
    corners, axes = [*part["points"], *part["inner"]], len(part["axes"])
    at = np.zeros((len(corners), 3))
    at[:, :axes] = [corner["at"] for corner in corners]
    if axes == 3:
        at = at @ (_camera() @ part["metric"]).T
    outline = at[: len(part["points"])]
    layers = [*(_solid(outline, part["faces"]) if axes == 3 else _flat(outline[:, :2]))]
    layers += _vertices(problem, corners, at, one_best=not all(corner["optimal"] for corner in corners))

    low, high = at[:, :2].min(axis=0), at[:, :2].max(axis=0)
    reach = high - low
    if axes == 3:
        reach = np.array([WIDTH, HEIGHT]) * max(reach / [WIDTH, HEIGHT])
    reach = 0.62 * np.where(reach > 0, reach, reach.max() or 1)
    xlim, ylim = zip((low + high) / 2 - reach, (low + high) / 2 + reach, strict=True)
    return framed(
        layers,
        _caption(part),
        xlim=xlim,
        ylim=ylim,
        xlabel="α₁",
        ylabel="α₂",
        xaxis="bottom" if axes in (1, 2) else None,
        yaxis="left" if axes == 2 else None,
        grid=axes == 2,
        frame_height=HEIGHT if axes > 1 else 130,
        show_legend=True,
        legend_position="right",
    )


def _caption(part: dict[str, Any]) -> str:
    if part["mode"] == "projection":
        inner = "" if part["complete"] else ", of which this is an inner part"
        return f"Projection on 2 of {part['dimension']} dimensions{inner}"
    return (
        f"Polytope, in a kernel of dimension {part['dimension']}" if part["dimension"] else "The only rates"
    )


def _camera() -> NDArray[np.float64]:
    """Rows: rightward, upward, and toward the eye."""
    right = np.array([np.cos(TURN), np.sin(TURN), 0])
    eye = np.array([np.sin(TURN) * np.cos(TILT), -np.cos(TURN) * np.cos(TILT), np.sin(TILT)])
    return np.array([right, np.cross(eye, right), eye])


def _flat(corners: NDArray[np.float64]) -> Iterator[Any]:
    if len(corners) == 2:
        yield hv.Path([corners], group="Body").opts(color=COLOURS["accent"], line_width=8, alpha=0.4)
    elif len(corners) > 2:
        across, up = (corners - corners.mean(axis=0)).T
        yield _faces([corners[np.argsort(np.arctan2(up, across))]], "Body", fill_alpha=0.12, line_width=2)


def _solid(corners: NDArray[np.float64], faces: list[dict[str, Any]]) -> Iterator[Any]:
    if len(corners) < 3:
        yield from _flat(corners[:, :2])
        return
    front: list[Any] = []
    back: list[Any] = []
    for face in faces:
        points = corners[list(face["points"])]
        normal = np.cross(points[1] - points[0], points[2] - points[0])
        faces_away = len(faces) > 1 and normal[2] * (normal @ (points[0] - corners.mean(axis=0))) < 0
        (back if faces_away else front).append(points[:, :2])
    if back:
        yield _faces(back, "Back", fill_alpha=0, line_alpha=0.5, line_dash="dashed")
    yield _faces(front, "Body", fill_alpha=0.12, line_width=2)


def _faces(polygons: list[Any], group: str, **options: Any) -> Any:
    colour = COLOURS["accent"]
    return hv.Polygons(polygons, group=group).opts(
        fill_color=colour, line_color=colour, line_join="round", show_legend=False, **options
    )


def _vertices(
    problem: Problem, corners: list[dict[str, Any]], at: NDArray[np.float64], one_best: bool
) -> Iterator[Any]:
    rows: dict[str, list[tuple[Any, ...]]] = {"optimal": [], "bijective": [], "injective-only": []}
    for corner, (x, y, _) in zip(corners, at, strict=True):
        kind = "bijective" if corner["bijective"] else "injective-only"
        row = (x, y, corner["name"] or "", kind, corner["reward"], _rates(problem, corner["point"]))
        rows[kind].append(row)
        if corner["optimal"] and one_best:
            rows["optimal"].append(row)
    vertex = {"line_color": COLOURS["ink"], "line_width": 2, "hover_tooltips": _ABOUT}
    looks = {
        "optimal": {
            "size": 26,
            "fill_color": COLOURS["glow"],
            "fill_alpha": 0.45,
            "line_color": COLOURS["gold"],
        },
        "bijective": {"size": 10, "fill_color": COLOURS["ink"], **vertex},
        "injective-only": {"size": 16, "marker": "diamond", "fill_color": COLOURS["card"], **vertex},
    }
    for kind, look in looks.items():
        if rows[kind]:
            yield hv.Points(rows[kind], ["x", "y"], _ABOUT, group="Vertices", label=kind).opts(**look)
    if len(corners) <= MOST_NAMED_VERTICES:
        names = [(x, y, c["name"]) for c, (x, y, _) in zip(corners, at, strict=True) if c["name"]]
        yield labels(names, "Names", text_font_style="bold", hooks=on_glyph(y_offset=-22))


def _rates(problem: Problem, point: dict[str, list[Any]]) -> str:
    used = [f"{problem.edge_name(e)}: {rate}" for e, rate in zip(point["edges"], point["exact"], strict=True)]
    return ", ".join(used[:MOST_LISTED_RATES]) + (", …" if len(used) > MOST_LISTED_RATES else "")
