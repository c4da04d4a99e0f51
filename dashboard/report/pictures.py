"""The geometry of the report's pictures. Its template draws them, so that names are escaped."""

from typing import Any

import numpy as np

from engine.advice import Candidate
from engine.drawing.layout import layout
from engine.scenario import Scenario

_WIDTH, _MARGIN, _ROW = 640, 130, 34
_MOST_CLASSES, _MOST_EDGES = 40, 150


def graph_picture(scenario: Scenario, point: Candidate) -> dict[str, Any] | None:
    """Each edge is as thick as it is used. None for a graph that is too large to read."""
    problem = scenario.problem
    if problem.n > _MOST_CLASSES or problem.m > _MOST_EDGES:
        return None
    spots = np.array(scenario.positions or layout(problem), float)
    height = _ROW * min(max(len(set(spots[:, 1].round(3))), 4), 14)
    spots = (spots - spots.min(axis=0)) / np.maximum(np.ptp(spots, axis=0), 1e-12)
    spots = (spots * (_WIDTH - 2 * _MARGIN, height) + (_MARGIN, 24)).round(1)
    busiest, spokes = max(point.rates, default=0) or 1, []
    for edge, rate in zip(problem.edges, point.rates, strict=True):
        ends = spots[sorted(set(edge))]
        hub = ends.mean(axis=0) + np.array([0, 18 * (len(ends) == 1)])
        path = "".join(f"M{hub[0]:.1f} {hub[1]:.1f}L{x} {y}" for x, y in ends)
        spokes.append(
            {"path": path, "width": round(0.6 + 7 * (rate / busiest) ** 0.5, 2), "is_used": rate > 0}
        )
    sides = np.sign(np.round((spots[:, 0] - _WIDTH / 2) / (_WIDTH - 2 * _MARGIN) * 1.1))
    classes = [
        {
            "name": name,
            "x": x,
            "y": y,
            "dx": 12 * side,
            "dy": 4 if side else -12,
            "anchor": ("middle", "start", "end")[int(side)],
        }
        for name, (x, y), side in zip(problem.names, spots.tolist(), sides.tolist(), strict=True)
    ]
    return {"width": _WIDTH, "height": height + 52, "edges": spokes, "classes": classes}
