"""Classes in a row, ordered for few crossings: the two sides of a market, or a ring for a dense graph."""

import math
from collections.abc import Callable
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from engine.work.cancel import checkpoint

Floats = NDArray[np.float64]
Order = list[int]

_ROW = 0.7
_SWEEPS = 8
# Trying a move looks at all pairs of edges, so moves × pairs is kept under this.
_MOVES_BUDGET = 6_000_000
_MOST_MOVES = 2000


def two_sides(neighbours: list[set[int]]) -> tuple[Order, Order] | None:
    """The sides of a bipartite graph, a component after another, or None. Lone classes even them up."""
    side: dict[int, int] = {}
    sides: tuple[Order, Order] = ([], [])
    for root in sorted(range(len(neighbours)), key=lambda i: not neighbours[i]):
        if root in side:
            continue
        side[root] = 0 if neighbours[root] else int(len(sides[1]) < len(sides[0]))
        reached = _outward(neighbours, root)
        for i in reached:
            if any(side.setdefault(j, 1 - side[i]) == side[i] for j in neighbours[i]):
                return None
        # From a far end, a chain comes out in order instead of folded in two.
        for i in _outward(neighbours, reached[-1])[::-1]:
            sides[side[i]].append(i)
    return sides


def _outward(neighbours: list[set[int]], root: int) -> Order:
    """The classes that `root` reaches, the nearest first."""
    reached, seen = [root], {root}
    for i in reached:
        reached += sorted(neighbours[i] - seen)
        seen |= neighbours[i]
    return reached


def columns(neighbours: list[set[int]], sides: tuple[Order, Order]) -> Floats:
    left, right = sides
    edges = np.array([(i, j) for i in left for j in neighbours[i]])

    def crossings(order: Order) -> int:
        ends = np.argsort(order)[edges]
        return int(((ends[:, None, 0] < ends[:, 0]) & (ends[:, None, 1] > ends[:, 1])).sum())

    # Each side in turn is sorted by the mean place of its partners, and the best order seen is polished.
    orders = [left + right]
    for _ in range(_SWEEPS):
        right = _facing(right, left, neighbours)
        left = _facing(left, right, neighbours)
        orders.append(left + right)
    split = len(left)
    moves = [(a, b) for a, b in permutations(range(len(neighbours)), 2) if (a < split) == (b < split)]
    order = _polished(min(orders, key=crossings), moves, crossings, len(edges))
    height = _ROW * (max(map(len, sides)) - 1)
    points = np.zeros((len(neighbours), 2))
    for x, side in ((0, order[:split]), (max(1.5, 0.7 * height), order[split:])):
        step = min(height / max(len(side) - 1, 1), 2 * _ROW)
        points[side] = [(x, height / 2 + step * (k - (len(side) - 1) / 2)) for k in range(len(side))]
    return points


def ring(points: Floats, edges: NDArray[np.int64]) -> Floats:
    """The classes on a circle, where no edge meets a third class, starting from their order in `points`."""
    size = len(points)

    def crossings(order: Order) -> int:
        low, high = np.sort(np.argsort(order)[edges], axis=1).T
        return int(((low[:, None] < low) & (low < high[:, None]) & (high[:, None] < high)).sum())

    x, y = (points - points.mean(axis=0)).T
    start = np.argsort(np.arctan2(y, x)).tolist()
    order = _polished(start, list(permutations(range(size), 2)), crossings, len(edges))
    return circle(size)[np.argsort(order)]


def circle(size: int) -> Floats:
    """Points one unit apart, clockwise from the top."""
    angles = 2 * np.pi * np.arange(size) / size
    return np.column_stack([np.sin(angles), -np.cos(angles)]) / (2 * math.sin(math.pi / size))


def _facing(side: Order, other: Order, neighbours: list[set[int]]) -> Order:
    place = {j: k for k, j in enumerate(other)}
    return sorted(
        side,
        key=lambda i: (
            sum(map(place.__getitem__, neighbours[i])) / len(neighbours[i]) if neighbours[i] else math.inf
        ),
    )


def _polished(order: Order, moves: list[tuple[int, int]], cost: Callable[[Order], int], edges: int) -> Order:
    """Takes a class from one place to another for as long as that lowers the cost."""
    moves = sorted(moves, key=lambda move: abs(move[0] - move[1]))
    least, failures = cost(order), 0
    for k in range(min(_MOST_MOVES, _MOVES_BUDGET // edges**2)):
        if not least or failures == len(moves):
            break
        checkpoint()
        source, goal = moves[k % len(moves)]
        moved = order.copy()
        moved.insert(goal, moved.pop(source))
        failures += 1
        if (new := cost(moved)) < least:
            order, least, failures = moved, new, 0
    return order
