"""The exact convex hull, in up to three dimensions, of a set known by its farthest point each way."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from operator import mul

from engine.analysis.linear.elimination import Elimination
from engine.analysis.linear.vectors import Exact, integers, primitive
from engine.work.cancel import checkpoint

Position = tuple[Exact, ...]
Direction = tuple[int, ...]
Farthest = Callable[[Direction], Position]
Plane = tuple[Direction, Exact]


@dataclass(frozen=True)
class Hull:
    """Each facet is an outward normal and its corners in cyclic order. A flat hull is its own only facet."""

    corners: list[Position]
    facets: list[tuple[Direction, list[Position]]]
    complete: bool


def hull_of(farthest: Farthest, size: int, most_queries: float) -> Hull:
    """After `most_queries` the hull stops growing, and says so.

    >>> square = [(0, 0), (2, 0), (1, 1), (1, 0), (0, 2), (2, 2)]
    >>> hull_of(lambda way: max(square, key=lambda point: height(way, point)), 2, 99).corners
    [(0, 0), (0, 2), (2, 0), (2, 2)]
    """
    simplex, flat_ways = _first_simplex(farthest, size)
    # The first simplex's centre, times its number of corners, tells inward from outward.
    inner = tuple(map(sum, zip(*simplex, strict=True)))

    def plane(corners: tuple[Position, ...]) -> Plane:
        normal = _normal([*(_minus(corner, corners[0]) for corner in corners[1:]), *flat_ways])
        level = height(normal, corners[0])
        return (
            (normal, level)
            if height(normal, inner) < level * len(simplex)
            else (tuple(-a for a in normal), -level)
        )

    dimension = len(simplex) - 1
    cells = {cell: plane(cell) for cell in combinations(sorted(simplex), dimension) if cell}
    confirmed: set[Plane] = set()
    while (unsure := next((p for p in cells.values() if p not in confirmed), None)) and most_queries > 0:
        checkpoint()
        most_queries -= 1
        point = farthest(unsure[0])
        if height(unsure[0], point) <= unsure[1]:
            confirmed.add(unsure)
            continue
        visible = [cell for cell, (normal, level) in cells.items() if height(normal, point) > level]
        ridges = Counter(ridge for cell in visible for ridge in combinations(cell, dimension - 1))
        for cell in visible:
            del cells[cell]
        for ridge in (ridge for ridge, count in ridges.items() if count == 1):
            cell = tuple(sorted((*ridge, point)))
            cells[cell] = plane(cell)
    sides = _merged(cells, dimension)
    corners = sorted(set().union(*sides.values())) or simplex
    if flat_ways:
        return Hull(corners, [((0,) * size, _cycle(set(corners), list(sides.values())))], unsure is None)
    facets = [(way, _cycle(side, [side & other for other in sides.values()])) for way, side in sides.items()]
    return Hull(corners, facets, unsure is None)


def height(direction: Sequence[Exact], point: Position) -> Exact:
    total: Exact = sum(map(mul, direction, point))
    return total


def _first_simplex(farthest: Farthest, size: int) -> tuple[list[Position], list[Direction]]:
    """Affinely independent points that span the set, and directions in which it has no thickness."""
    points = [farthest((1,) * size)]
    flat_ways: list[Direction] = []
    while len(points) + len(flat_ways) <= size:
        known = [integers(_minus(point, points[0]))[0] for point in points[1:]] + list(map(list, flat_ways))
        across = next(Elimination([{i: a for i, a in enumerate(v) if a} for v in known], size).left_kernel())
        way = tuple(integers(across.get(i, 0) for i in range(size))[0])
        found = (farthest(tuple(sign * entry for entry in way)) for sign in (-1, 1))
        if off := next((point for point in found if height(way, point) != height(way, points[0])), None):
            points.append(off)
        else:
            flat_ways.append(way)
    return points, flat_ways


def _merged(cells: dict[tuple[Position, ...], Plane], dimension: int) -> dict[Direction, set[Position]]:
    """Coplanar cells joined, keeping the points where enough facets meet to make a corner."""
    sides: dict[Direction, set[Position]] = {}
    for cell, (normal, _) in cells.items():
        sides.setdefault(normal, set()).update(cell)
    meetings = Counter(point for side in sides.values() for point in side)
    return {way: {point for point in side if meetings[point] >= dimension} for way, side in sides.items()}


def _cycle(corners: set[Position], borders: list[set[Position]]) -> list[Position]:
    """A polygon's corners in order, from sets among which the pairs are its sides."""
    if len(corners) <= 3:
        return sorted(corners)
    sides = [border for border in borders if len(border) == 2]
    order = [min(corners)]
    while sides:
        side = next(side for side in sides if order[-1] in side)
        sides.remove(side)
        order.extend(side - {order[-1]})
    return order[:-1]


def _normal(spans: list[Position]) -> Direction:
    """The shortest integer vector orthogonal to none, one or two vectors."""
    entries: Position = (1,)
    if len(spans) == 1:
        entries = (spans[0][1], -spans[0][0])
    elif spans:
        u, v = spans
        entries = tuple(u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3))
    return tuple(primitive(integers(entries)[0]))


def _minus(left: Position, right: Position) -> Position:
    return tuple(a - b for a, b in zip(left, right, strict=True))
