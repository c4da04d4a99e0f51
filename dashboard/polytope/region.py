"""Where items give up: a part of the polytope's picture that no stable policy leaves."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from dashboard.parts.polytope import GoalLine
from dashboard.polytope.axes import index_in
from dashboard.polytope.geometry import Geometry
from dashboard.results.live_sweep import NamelessProblem, nameless
from dashboard.work.tasks import wait_unless_cancelled
from engine.bounding.relaxation import Relaxation
from engine.errors import InputError
from engine.goals import read_goal
from engine.work.background import run_in_background

_EFFORT = 0.3
_DIRECTIONS = 24
_NICENESS = 4  # Ahead of the runs, which go on sharpening for long.
# With more classes, the last rounds make each direction ten times slower, for little gain.
_FEW_CLASSES, _FIRST_ROUNDS = 8, 3

Place = tuple[float, ...]


@dataclass(frozen=True)
class Picture:
    """All that the region depends on. A place is `weights @ rates - zeros`, exits included."""

    numbers: NamelessProblem
    weights: tuple[Place, ...]
    zeros: Place
    outline: tuple[Place, ...]
    idle: tuple[Place, ...]  # The corners with no match, which a policy reaches by doing nothing.

    @classmethod
    def of(cls, geometry: Geometry) -> "Picture | None":
        """None for a solid, and where items wait for ever, as policies then approach every point."""
        problem, shape, axes = geometry.problem, geometry.shape, geometry.axes
        if not (problem.patience and shape and shape.points and len(axes) in (1, 2)):
            return None
        if geometry.best_reward is None:  # No policy is stable.
            return None
        matches = [e for e, edge in enumerate(problem.edges) if len(edge) > 1]
        return cls(
            nameless(problem),
            tuple(tuple(float(axis.weights.get(e, 0)) for e in range(problem.with_exits.m)) for axis in axes),
            tuple(float(axis.zero) for axis in axes),
            tuple(tuple(corner.position) for corner in shape.points),
            tuple(tuple(c.position) for c in shape.points if not any(c.rates[e] for e in matches)),
        )


def find_region(picture: Picture) -> Iterator[list[list[float]]]:
    """Its corners, in order: the outline, cut by a proved bound in each of some directions."""
    wait_unless_cancelled()
    run_in_background(_NICENESS)
    problem = picture.numbers.problem
    relaxation = Relaxation(problem)
    *_, reward = islice(relaxation.rounds(_EFFORT), None if problem.n <= _FEW_CLASSES else _FIRST_ROUNDS)
    weights, corners = np.array(picture.weights), np.array(picture.outline)
    spans = np.ptp(corners, axis=0)
    spans[spans == 0] = 1
    offsets = (corners - corners.mean(axis=0)) / spans
    ring = outline = corners[np.argsort(np.arctan2(offsets[:, -1], offsets[:, 0]))]
    for direction in _directions(outline / spans) / spans:
        farthest = (outline @ direction).max()
        if all(direction @ corner < farthest - 1e-9 for corner in picture.idle):
            ring = _cut(ring, direction, relaxation.most(direction @ weights) - direction @ picture.zeros)
    if not len(ring) or reward == -np.inf:
        raise InputError("No policy can use all the items that wait for ever.")
    yield ring.tolist()


def goal_lines(geometry: Geometry, texts: Sequence[str]) -> list[GoalLine]:
    """For each axis that is a class's share lost, the strictest goal on it."""
    goals = {}
    for k, text in enumerate(texts):
        with suppress(InputError):  # The Policies tab says what is wrong with it.
            goals[k] = read_goal(geometry.problem, text)
    lines: list[GoalLine] = []
    for place, axis in enumerate(geometry.axes):
        i = index_in(axis.key, "share")
        if caps := [
            (goal.cap, k) for k, goal in goals.items() if goal.measure == "lost" and i in goal.classes
        ]:
            cap, k = min(caps)
            lines.append({"axis": place, "at": 100 * cap, "goal": k})
    return lines


def _directions(outline: NDArray[np.float64]) -> NDArray[np.float64]:
    """Evenly round, and square to the longest sides. In turn, so that each solve is near the last."""
    if outline.shape[1] == 1:
        return np.array([[1.0], [-1.0]])
    sides = sorted(np.roll(outline, -1, axis=0) - outline, key=np.linalg.norm)[-8:]
    turns = [*(np.arctan2(-dx, dy) / (2 * np.pi) for dx, dy in sides), *np.arange(_DIRECTIONS) / _DIRECTIONS]
    angles = 2 * np.pi * np.unique(np.round(turns, 12) % 1)
    return np.round(np.column_stack([np.cos(angles), np.sin(angles)]), 12)


def _cut(ring: NDArray[np.float64], direction: NDArray[np.float64], most: float) -> NDArray[np.float64]:
    """The part of a convex polygon, or a segment, that goes no farther than `most` in a direction.

    >>> _cut(np.array([[0.0, 0], [2, 0], [0, 2]]), np.array([1, 0]), 1).tolist()
    [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 2.0]]
    """
    beyond, kept = ring @ direction - most, []
    for p, q, a, b in zip(ring, np.roll(ring, -1, axis=0), beyond, np.roll(beyond, -1), strict=True):
        if a <= 0:
            kept.append(p)
        if min(a, b) < 0 < max(a, b):
            kept.append(p + (q - p) * a / (a - b))
    return np.array(kept).reshape(-1, ring.shape[1])
