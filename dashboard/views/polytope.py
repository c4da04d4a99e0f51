"""The polytope's corners and facets on the chosen axes, and the region that no policy leaves."""

import numpy as np
from numpy.typing import NDArray

from dashboard.editing.question import shows_outcomes
from dashboard.parts import Parts
from dashboard.parts.polytope import Corner, Polytope, Region
from dashboard.polytope.axes import slopes
from dashboard.polytope.geometry import Geometry
from dashboard.polytope.region import Picture, find_region, goal_lines
from dashboard.views.base import Memo, View
from dashboard.views.encoding import exact_text, graph_key, point, reward_at
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.analysis import Coordinates, Shape, ShapePoint


class PolytopeView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._polytope = Memo(polytope_part)
        self._picture = Memo(Picture.of)
        self._lines = Memo(goal_lines)
        self._followed: Geometry | None = None
        self._region: Task[list[list[float]]] = self.new_task()

    @property
    def busy(self) -> bool:
        # The region starts on the turn after its geometry is ready.
        return super().busy or self._followed is not self._bounded()

    def follow(self) -> None:
        self._followed = geometry = self._bounded()
        if geometry:
            self._region.follow(find_region, self._picture(geometry))
        else:
            self._region.clear()

    def parts(self) -> Parts:
        geometry = self.visit.geometry.value
        return {
            "polytope": self._polytope(geometry) if geometry else None,
            "region": self._region_part(self._followed) if self._followed else None,
        }

    def _bounded(self) -> Geometry | None:
        """The geometry, if it has a region and is in sight."""
        if shows_outcomes(self.problem, self.settings) and self.settings.middle != "polytope":
            return None
        geometry = self.visit.geometry.value
        return geometry if geometry and self._picture(geometry) else None

    def _region_part(self, geometry: Geometry) -> Region:
        goals = self._lines(geometry, self.settings.goals)
        return {"corners": self._region.value, "goals": goals, "error": self._region.error}


def polytope_part(geometry: Geometry) -> Polytope:
    problem, viewpoint = geometry.problem, geometry.viewpoint
    axes = [axis.key for axis in geometry.axes]
    part: Polytope = {
        "graph": graph_key(problem),
        # Two pictures can be laid over each other exactly when this is the same.
        "frame": str((graph_key(problem), viewpoint.tree, viewpoint.origin, axes, geometry.mode)),
        "axes": axes,
        "mode": geometry.mode,
        "points": [],
        "faces": [],
    }
    if geometry.coordinates is None or geometry.shape is None or not problem.m:
        return part | {"message": _why_empty(geometry)}
    metric, direction = _metric_and_direction(geometry, geometry.coordinates, geometry.shape)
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


def _metric_and_direction(
    geometry: Geometry, frame: Coordinates, outline: Shape
) -> tuple[NDArray[np.floating], NDArray[np.floating]]:
    """How a solid is stretched on the screen, and the way in which the reward grows."""
    count, kernel = len(geometry.axes), geometry.kernel_axes
    gains = np.array(frame.reward_direction, float)
    if kernel is None:
        # Each axis has its own unit, so each gets the same room.
        spans = np.ptp([corner.position for corner in outline.points], axis=0)
        spans[spans == 0] = 1
        # An arrow is true only if the place alone tells the reward, and idle if an axis does.
        if geometry.mode != "whole" or any(axis.key == "reward" for axis in geometry.axes):
            return np.diag(1 / spans), np.zeros(count)
        return np.diag(1 / spans), spans**2 * np.linalg.solve(slopes(frame.basis, geometry.axes).T, gains)
    # The basis is not orthogonal. A polygon keeps its axes square; a solid gets its true angles.
    gram = np.eye(count)
    if count == 3 and geometry.mode != "projection":
        vectors = [frame.basis.vectors[axis].coefficients for axis in kernel]
        gram = np.array(
            [[sum(value * b.get(e, 0) for e, value in a.items()) for b in vectors] for a in vectors], float
        )
    return np.linalg.cholesky(gram).T, np.linalg.solve(gram, gains[kernel])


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
        return "Join two classes, and the ways to share out the matches appear here."
    if geometry.coordinates is None:
        return "However the matches are shared out, some items are left over, so the polytope is empty."
    return "Some items arrive faster than they can be matched, so the polytope is empty."
