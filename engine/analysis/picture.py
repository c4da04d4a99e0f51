"""The polytope on up to three axes: its projection, or a slice through it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

from engine.analysis.frame import Coordinates
from engine.analysis.graph import graph_of
from engine.analysis.linear.hull import Direction, Position, height, hull_of
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import Exact, Sparse, add_multiple, dense, divide, dot, integers
from engine.analysis.polytope import PROGRAM_BUDGET, corners
from engine.analysis.theory import analyze
from engine.errors import InputError
from engine.inputs.checks import as_tuple, check_choice, check_index, check_type
from engine.inputs.numbers import Number
from engine.problem import Problem, Vector
from engine.text.display import Shown

# A weighted sum of edge rates, as the weight of each edge in it.
Sum = Mapping[int, Exact]


@dataclass(frozen=True, repr=False)
class ShapePoint(Shown):
    """A corner of the picture, and a point of the polytope that falls on it."""

    position: tuple[float, ...]
    rates: Vector
    vertex: bool
    bijective: bool


@dataclass(frozen=True, repr=False)
class Face(Shown):
    """Indices of points in cyclic order, and the edges that are unused wherever the polytope falls on it."""

    points: tuple[int, ...]
    edges: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class Shape(Shown):
    """A shape that is flat on its axes is its own only face. One that is not `complete` is an inner part."""

    points: tuple[ShapePoint, ...]
    faces: tuple[Face, ...]
    complete: bool

    def _facts(self) -> dict[str, Any]:
        return {"points": len(self.points), "faces": len(self.faces), "complete": self.complete}


class _Listed:
    """A polytope known by its corners. Positions are the rates of the axes' own edges, on one denominator."""

    most_queries = inf

    def __init__(self, points: Sequence[Vector], own_edges: list[int]) -> None:
        numerators = iter(integers(point[e] for point in points for e in own_edges)[0])
        self._points = [(tuple(next(numerators) for _ in own_edges), point) for point in points]
        self.rates_at: dict[Position, Vector] = dict(reversed(self._points))

    def farthest(self, way: Direction) -> Position:
        return max(self.rates_at, key=lambda position: (height(way, position), position))

    def unused(self, way: Direction, side: list[Position]) -> list[int]:
        level = height(way, side[0])
        on_side = [point for position, point in self._points if height(way, position) == level]
        return [e for e, rates in enumerate(zip(*on_side, strict=True)) if not any(rates)]


class _Searched:
    """A polytope known by linear programs."""

    def __init__(self, program: Program, sums: Sequence[Sum]) -> None:
        self._program, self._sums = program, sums
        self.most_queries = max(12, 8 * PROGRAM_BUDGET // program.width)
        self.rates_at: dict[Position, Vector] = {}

    def farthest(self, way: Direction) -> Position:
        point = self._program.maximize(self._costs(way)).point
        position = tuple(dot((w.get(e, 0) for e in point), point.values()) for w in self._sums)
        if position not in self.rates_at:
            self.rates_at[position] = dense(point, self._program.width)
        return position

    def unused(self, way: Direction, side: list[Position]) -> list[int]:
        """The edges unused on this side. On a large problem, only those that one program proves unused."""
        program = self._program
        best = program.maximize(self._costs(way))
        if best.value > height(way, side[0]):
            return []
        if program.width > PROGRAM_BUDGET // 40:
            return sorted(best.losing)
        return sorted(set(range(program.width)) - program.face(best))

    def _costs(self, way: Direction) -> Sum:
        costs: dict[int, Exact] = {}
        for step, weights in zip(way, self._sums, strict=True):
            for e, weight in weights.items():
                costs[e] = costs.get(e, 0) + step * weight
        return costs


def shape(
    coordinates: Coordinates,
    axes: Sequence[int],
    mode: Literal["projection", "slice"] = "projection",
    through: Sequence[Number] | None = None,
) -> Shape | None:
    """The polytope as a picture.

    Args:
        coordinates: What `coordinates(problem)` gives.
        axes: The indices of up to three kernel axes.
        mode: "projection" or "slice".
        through: Where a slice keeps the other coordinates; by default, at the maximin point.

    Returns:
        A `Shape`, or None if it is empty.
    """
    check_type(coordinates, Coordinates, "The coordinates", "what coordinates(problem) gives")
    check_choice(mode, ("projection", "slice"), "A shape's mode")
    axes = as_tuple(axes, "The axes")
    problem, vectors = coordinates.problem, coordinates.basis.vectors
    for axis in axes:
        check_index(axis, len(vectors), "kernel axis")
    if len(axes) > 3 or len(set(axes)) < len(axes):
        raise InputError("A shape takes up to three different axes.")
    analysis, own_edges = analyze(problem), [vectors[axis].own_edge for axis in axes]
    if not analysis.feasible:
        return None

    def place(rates: Vector) -> tuple[float, ...]:
        return tuple(float(coordinates.along(axis, rates)) for axis in axes)

    if mode == "slice":
        points = _slice(
            coordinates, axes, analysis.maximin if through is None else coordinates.to_edges(through)
        )
        if not points:
            return Shape((), (), complete=False) if points is None else None
        return _drawn(problem, _Listed(points, own_edges), len(axes), place, all_vertices=False)
    if analysis.all_vertices is None:
        return projection(problem, [{e: 1} for e in own_edges], place)
    points = [vertex.rates for vertex in analysis.all_vertices]
    return _drawn(problem, _Listed(points, own_edges), len(axes), place, all_vertices=True)


def projection(problem: Problem, sums: Sequence[Sum], place: Callable[[Vector], tuple[float, ...]]) -> Shape:
    """A polytope that has a point, on up to three sums of edge rates. `place` gives a corner's position."""
    body = _Searched(analyze(problem).program(), sums)
    return _drawn(problem, body, len(sums), place, all_vertices=True)


def _slice(coordinates: Coordinates, axes: Sequence[int], through: Vector | None) -> list[Vector] | None:
    vectors = [coordinates.basis.vectors[axis] for axis in axes]
    start: Sparse = dict(enumerate(through or ()))
    for vector in vectors:
        own = vector.own_edge
        add_multiple(start, divide(-start[own], vector.coefficients[own]), vector.coefficients)
    return corners(start, vectors, coordinates.problem.m)


def _drawn(
    problem: Problem,
    body: _Listed | _Searched,
    size: int,
    place: Callable[[Vector], tuple[float, ...]],
    all_vertices: bool,
) -> Shape:
    graph, hull = graph_of(problem), hull_of(body.farthest, size, body.most_queries)
    points = []
    for rates in (body.rates_at[corner] for corner in hull.corners):
        support = [e for e, rate in enumerate(rates) if rate]
        vertex = all_vertices or (len(support) <= graph.n and graph.restricted(support).rank == len(support))
        points.append(ShapePoint(place(rates), rates, vertex, vertex and len(support) == graph.n))
    index = {corner: k for k, corner in enumerate(hull.corners)}
    faces = [
        Face(tuple(map(index.__getitem__, side)), tuple(body.unused(way, side))) for way, side in hull.facets
    ]
    return Shape(tuple(points), tuple(faces), hull.complete)
