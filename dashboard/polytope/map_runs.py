"""The runs that map a polytope of one or two dimensions: where to steer, and which greedy policies to try."""

from fractions import Fraction
from itertools import product

import numpy as np
from numpy.typing import NDArray

from engine.analysis import Coordinates, Shape
from engine.policies import POLICIES, Policy
from engine.problem import Problem, Vector

CELLS_PER_AXIS = {1: 31, 2: 14}
DIRECTIONS = 16
SHUFFLES = 12
THRESHOLDS = (4, 32)


def steering_grid(frame: Coordinates, outline: Shape) -> tuple[list[Vector], list[float]]:
    """The edge rates at the centre of each grid cell strictly inside the polytope, and a cell's sides."""
    columns = list(zip(*(corner.position for corner in outline.points), strict=True))
    cells = CELLS_PER_AXIS[len(columns)]
    lows = [Fraction(f"{min(column):.9g}") for column in columns]
    steps = [Fraction(f"{(max(column) - min(column)) / cells:.9g}") for column in columns]
    centres = (
        [low + (k + Fraction(1, 2)) * step for k in range(cells)]
        for low, step in zip(lows, steps, strict=True)
    )
    points = (frame.to_edges(alpha) for alpha in product(*centres))
    # A centre that rounding has put a hair inside a facet is on it, for all a simulation can tell.
    margin = min(steps) / 100
    return [rates for rates in points if _clear_of_facets(frame, rates, margin)], [
        float(step) for step in steps
    ]


def _clear_of_facets(frame: Coordinates, rates: Vector, margin: Fraction) -> bool:
    return all(rates[e] > margin for vector in frame.basis.vectors for e in vector.coefficients)


def greedy_policies(problem: Problem, frame: Coordinates) -> list[Policy]:
    """Priorities that push along each direction of the kernel, seeded random ones, and the classics.

    A push is often unstable, so each also runs with a random order that takes over at a threshold.
    """
    basis = np.zeros((len(frame.basis.vectors), problem.m))
    for row, vector in zip(basis, frame.basis.vectors, strict=True):
        row[list(vector.coefficients)] = list(vector.coefficients.values())
    angles = 2 * np.pi * np.arange(DIRECTIONS) / DIRECTIONS
    directions = [[1], [-1]] if len(basis) == 1 else np.column_stack([np.cos(angles), np.sin(angles)])
    pushes = np.round(np.array(directions) @ basis, 3)
    random = np.random.default_rng(0)

    def shuffle() -> NDArray[np.int64]:
        return random.permutation(problem.m)

    policies = [Policy(kind.name) for kind in POLICIES.values() if kind.greedy and not kind.parameter]
    policies += [
        Policy("priority", weights=weights) for weights in (*pushes, *(shuffle() for _ in range(SHUFFLES)))
    ]
    for push, k, _ in product(pushes, THRESHOLDS, range(DIRECTIONS // len(pushes))):
        # The small shuffle breaks the push's ties, in a different way each time.
        policies.append(
            Policy("priority", k, weights=np.round(push + shuffle() / 1e5, 6), second_weights=shuffle())
        )
    return list(dict.fromkeys(policies))


def convex_hull(points: list[list[float]]) -> list[list[float]]:
    """The corners, in order, around points on a line or in the plane.

    >>> convex_hull([[0, 0], [2, 0], [1, 0.5], [1, 2]])
    [[0, 0], [2, 0], [1, 2]]
    """
    from scipy.spatial import ConvexHull, QhullError

    if len(points) > 2 and len(points[0]) == 2:
        try:
            return [points[k] for k in ConvexHull(points).vertices]
        except QhullError:
            pass  # They lie on one line.
    return [min(points), max(points)] if points else []
