"""The polytope's corners and facets on the chosen axes."""

import numpy as np

from dashboard.geometry import Geometry
from dashboard.parts import Parts
from dashboard.parts.polytope import Corner, Polytope
from dashboard.views.base import Memo, View
from dashboard.views.encoding import exact_text, graph_key, point, reward_at
from dashboard.visit import Visit
from engine.analysis import ShapePoint


class PolytopeView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._polytope = Memo(polytope_part)

    def parts(self) -> Parts:
        geometry = self.visit.geometry.value
        return {"polytope": self._polytope(geometry) if geometry else None}


def polytope_part(geometry: Geometry) -> Polytope:
    problem, lens = geometry.problem, geometry.lens
    part: Polytope = {
        "graph": graph_key(problem),
        # Two pictures can be laid over each other exactly when this is the same.
        "frame": str((graph_key(problem), lens.tree, lens.origin, geometry.axes, geometry.mode)),
        "axes": geometry.axes,
        "mode": geometry.mode,
        "points": [],
        "faces": [],
    }
    if geometry.coordinates is None or geometry.shape is None or not problem.m:
        return part | {"message": _why_empty(geometry)}
    # The basis is not orthogonal. A polygon keeps its axes square; a solid gets its true angles.
    gram = np.eye(len(geometry.axes))
    if len(geometry.axes) == 3 and geometry.mode != "projection":
        vectors = [geometry.coordinates.basis.vectors[axis].coefficients for axis in geometry.axes]
        gram = np.array(
            [[sum(value * b.get(e, 0) for e, value in a.items()) for b in vectors] for a in vectors], float
        )
    metric = np.linalg.cholesky(gram).T
    direction = np.linalg.solve(
        gram, [float(geometry.coordinates.reward_direction[axis]) for axis in geometry.axes]
    )
    return part | {
        "dimension": len(geometry.coordinates.basis.vectors),
        "complete": geometry.shape.complete,
        "points": [_corner(geometry, corner) for corner in geometry.shape.points],
        "inner": [_corner(geometry, vertex) | {"inner": True} for vertex in geometry.inner],
        "faces": [{"points": face.points, "edges": face.edges} for face in geometry.shape.faces],
        "direction": (direction / (np.linalg.norm(direction) or 1)).tolist(),
        "metric": metric.tolist(),
        "inverse_metric": np.linalg.inv(metric).tolist(),
    }


def _corner(geometry: Geometry, corner: ShapePoint) -> Corner:
    reward = reward_at(geometry.problem, corner.rates)
    return {
        "at": corner.position,
        "point": point(corner.rates),
        "vertex": corner.vertex,
        "bijective": corner.bijective,
        "name": geometry.vertex_names.get(corner.rates),
        "reward": exact_text(reward),
        "optimal": reward == geometry.best_reward,
    }


def _why_empty(geometry: Geometry) -> str:
    if not geometry.problem.m:
        return "The polytope of matching rates appears once the graph has an edge."
    if geometry.coordinates is None:
        return "The polytope is empty: no matching rates use up these arrivals exactly."
    return "The polytope is empty: using up these arrivals would take a negative rate on some edge."
