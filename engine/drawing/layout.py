"""Positions for a graph that comes without a drawing. The same edges always give the same picture."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.drawing.arrangements import Floats, circle, columns, ring, two_sides
from engine.problem import Problem
from engine.scenario import Point
from engine.work.cancel import checkpoint

# A step of stress majorisation visits all pairs of classes, so steps × pairs is kept under this.
_STRESS_BUDGET = 12_000_000
_MOST_STEPS = 200
_PIVOTS = 30
_SPACING = 0.6
_LARGEST_RETRIED = 40
_LONGEST_SIDE = 40
_LARGEST_RING = 24


def layout(problem: Problem, sides: bool = True) -> tuple[Point, ...]:
    """One point for each class, with neighbours about one unit apart and components side by side.

    With `sides`, a graph that is two-sided but for its discards and self-pairs is put in two columns.
    """
    neighbours: list[set[int]] = [set() for _ in range(problem.n)]
    for edge in problem.edges:
        for i in edge:
            neighbours[i].update(j for j in edge if j != i)
    halves = two_sides(neighbours) if sides and problem.n > 2 and any(neighbours) else None
    if halves and max(map(len, halves)) <= _LONGEST_SIDE:
        return _rounded(columns(neighbours, halves))
    drawings, placed = [], set()
    for root in range(problem.n):
        if root not in placed:
            members = sorted(_distances(neighbours, root))
            placed.update(members)
            index = {i: k for k, i in enumerate(members)}
            part = [{index[j] for j in neighbours[i]} for i in members]
            drawings.append((members, _component(part, len(members) / problem.n)))
    return _rounded(_packed(drawings, problem.n))


def _rounded(points: Floats) -> tuple[Point, ...]:
    return tuple((round(x, 3), round(y, 3)) for x, y in points.tolist())


def _distances(neighbours: list[set[int]], root: int) -> dict[int, int]:
    checkpoint()
    distances, level, depth = {root: 0}, {root}, 0
    while level := set().union(*(neighbours[i] for i in level)).difference(distances):
        depth += 1
        distances.update(dict.fromkeys(level, depth))
    return distances


def _component(neighbours: list[set[int]], share: float) -> Floats:
    """`share` is the part of the whole effort that this component gets."""
    size = len(neighbours)
    if size <= 2:
        return np.array([(0.0, 0.0), (1.0, 0.0)][:size])
    if size <= _LARGEST_RETRIED and all(len(around) == size - 1 for around in neighbours):
        return circle(size)
    steps = min(_MOST_STEPS, int(_STRESS_BUDGET * share) // size**2, int(10_000 * share) + 15)
    chance = np.random.default_rng(0)
    sources = range(size) if steps >= 15 else chance.choice(size, _PIVOTS, replace=False).tolist()
    rows = (_distances(neighbours, source) for source in sources)
    distances = np.array([[row[i] for i in range(size)] for row in rows], dtype=float)
    points = _spread(distances) + chance.normal(0, 0.05, (size, 2))
    edges = np.array([(i, j) for i, around in enumerate(neighbours) for j in around if i < j])
    if steps >= 15:
        points = _relaxed(points, distances, steps)
        for _ in range(int(8 * share) if size <= _LARGEST_RETRIED and len(edges) <= 2 * size else 0):
            if _crossings(points, edges):
                other = _relaxed(chance.normal(0, 1, (size, 2)), distances, steps)
                points = min(points, other, key=lambda drawing: _crossings(drawing, edges))
    # With more crossings than classes, distances show little and edges run through classes.
    if size <= _LARGEST_RING and _crossings(points, edges) > size:
        return ring(points, edges)
    points /= np.median(np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1))
    return _separated(_upright(points))


def _spread(distances: Floats) -> Floats:
    """Classical scaling from the distances to some or all classes (pivot MDS)."""
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(centred @ centred.T)
    points: Floats = centred.T @ vectors[:, :-3:-1] / (np.abs(values[:-3:-1]) ** 0.25 + 1e-3)
    return points * (distances.max() / np.ptp(points[:, 0]))


def _relaxed(points: Floats, distances: Floats, steps: int) -> Floats:
    """Stress majorisation: distances on the page approach distances in the graph."""
    pull = np.divide(1, distances, out=np.zeros_like(distances), where=distances > 0)
    weights = pull**2
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(points))
    for _ in range(steps):
        checkpoint()
        spots = points[:, 0] + 1j * points[:, 1]
        force = pull / (np.abs(spots[:, None] - spots) + 1e-9)
        points = inverse @ (force.sum(axis=1)[:, None] * points - force @ points)
    return points


def _crossings(points: Floats, edges: NDArray[np.int64]) -> int:
    spots = points[:, 0] + 1j * points[:, 1]
    starts, ends = spots[edges[:, 0]], spots[edges[:, 1]]
    along = np.conj(ends - starts)[:, None]
    straddles = (along * (starts - starts[:, None])).imag * (along * (ends - starts[:, None])).imag < -1e-9
    return int((straddles & straddles.T).sum()) // 2


def _upright(points: Floats) -> Floats:
    """Widest across the page, with the first class toward the top left."""
    points = points - points.mean(axis=0)
    variances, axes = np.linalg.eigh(points.T @ points)
    if variances[0] > 0.98 * variances[1]:
        x, y = (top := points[np.argmax(np.linalg.norm(points, axis=1).round(2))]) / np.linalg.norm(top)
        return points @ np.array([[-y, -x], [x, -y]])
    points = points @ axes[:, ::-1]
    first = np.argmax(np.abs(points) > 0.05, axis=0)
    return points * np.where(points[first, [0, 1]] > 0, -1, 1)


def _separated(points: Floats) -> Floats:
    """A dense graph is enlarged, and classes that still crowd move to the nearest free place of a grid."""
    spots = points[:, 0] + 1j * points[:, 1]
    nearest = np.array([np.partition(np.abs(spots - spot), 1)[1] for spot in spots])
    if nearest.min() >= 0.6 * _SPACING:
        return points * max(1, _SPACING / nearest.min())
    spots *= max(1, min(_SPACING / (np.median(nearest) + 1e-9), math.sqrt(len(spots)) / 3)) / _SPACING
    reach = range(-math.isqrt(len(spots)) - 1, math.isqrt(len(spots)) + 2)
    moves = sorted((complex(x, y) for x in reach for y in reach), key=abs)
    taken: dict[complex, None] = {}
    for spot in spots.round().tolist():
        checkpoint()
        taken[next(spot + move for move in moves if spot + move not in taken)] = None
    return _SPACING * np.array([(spot.real, spot.imag) for spot in taken])


def _packed(drawings: list[tuple[list[int], Floats]], n: int) -> Floats:
    """Components in rows, the largest first."""
    sizes = [np.ptp(points, axis=0) + 1 for _, points in drawings]
    width = math.sqrt(2 * sum(w * h for w, h in sizes)) + 1
    positions, x, y, row_height = np.zeros((n, 2)), 0.0, 0.0, 0.0
    for k in sorted(range(len(drawings)), key=lambda k: -len(drawings[k][0])):
        (members, points), (w, h) = drawings[k], sizes[k]
        if x and x + w > width:
            x, y, row_height = 0.0, y + row_height, 0.0
        positions[members] = points - points.min(axis=0) + (x, y)
        x, row_height = x + w, max(row_height, h)
    return positions
