"""Exact Euclidean projections: on the solutions of `Aμ = λ`, and on the polytope."""

from fractions import Fraction

import numpy as np

from engine.analysis.graph import Graph
from engine.analysis.linear.lifting import sparse_matrix
from engine.analysis.linear.span import least_norm_weights
from engine.analysis.linear.vectors import ZERO, add_multiple, dense, integers, weigh
from engine.problem import Vector
from engine.work.cancel import checkpoint

_NEWTON_STEPS = 200
_ROUNDING = 1e-9


def nearest_solution(graph: Graph, rates: Vector, wished: Vector) -> Vector | None:
    """The solution of any sign that is nearest to `wished`, or None if there is none."""
    return _pushed(graph, rates, wished, list(range(graph.m)))


def nearest_in_polytope(graph: Graph, rates: Vector, wished: Vector, start: Vector) -> Vector:
    """`start` is any point of the polytope.

    The answer is `max(0, wished + Aᵀy)` for the `y` that makes it a solution. Floats guess which edges
    are used; if the guess fails that test, an exact active-set method takes over.
    """
    free, guess = _guess(graph, rates, wished)
    pushed = _pushed(graph, rates, _plus_charges(graph, wished, guess), free)
    if pushed is not None:
        point = tuple(max(rate, ZERO) for rate in pushed)
        if graph.conserves(point, rates):
            return point
    return _active_set(graph, rates, wished, start)


def _pushed(graph: Graph, rates: Vector, wished: Vector, free: list[int]) -> Vector | None:
    """`wished + Aᵀy` on all edges, for a `y` with which the free edges alone use up the rates."""
    missing = graph.consumed({e: -wished[e] for e in free})
    add_multiple(missing, 1, dict(enumerate(rates)))
    if not missing:
        return wished
    weights = least_norm_weights([graph.columns[e] for e in free], graph.n, missing)
    return None if weights is None else _plus_charges(graph, wished, dense(weights, graph.n))


def _plus_charges(graph: Graph, point: Vector, weights: Vector) -> Vector:
    numerators, scale = integers(weights)
    moved = []
    for rate, charge in zip(point, weigh(graph.columns, numerators), strict=True):
        checkpoint()
        moved.append(rate + Fraction(charge, scale))
    return tuple(moved)


def _guess(graph: Graph, rates: Vector, wished: Vector) -> tuple[list[int], Vector]:
    """Newton's method on the dual, with a ridge that fades as the residual does."""
    unit = float(max(*rates, *map(abs, wished)))
    goal, wish = np.array(rates, dtype=float) / unit, np.array(wished, dtype=float) / unit
    matrix, weights = sparse_matrix(graph.columns, graph.n).astype(float), np.zeros(graph.n)
    for _ in range(_NEWTON_STEPS):
        checkpoint()
        pushed = wish + matrix.T @ weights
        missing = goal - matrix @ np.maximum(pushed, 0)
        if (error := np.abs(missing).max()) < 1e-13:
            break
        used = matrix[:, pushed > 0]
        step = np.linalg.solve((used @ used.T).toarray() + (error / 100 + 1e-10) * np.eye(graph.n), missing)
        change, low, high = matrix.T @ step, 0.0, 1.0
        # The dual is concave along the step, so bisect on its slope.
        for _ in range(40):
            middle = (low + high) / 2
            rising = goal @ step > change @ np.maximum(pushed + middle * change, 0)
            low, high = (middle, high) if rising else (low, middle)
        weights += high * step
    free = np.flatnonzero(wish + matrix.T @ weights > -_ROUNDING).tolist()
    return free, tuple(Fraction(weight * unit) for weight in weights.round(14).tolist())


def _active_set(graph: Graph, rates: Vector, wished: Vector, point: Vector) -> Vector:
    held: set[int] = set()
    while True:
        free = [e for e in range(graph.m) if e not in held]
        pushed = _pushed(graph, rates, wished, free)
        assert pushed is not None  # The present point is a solution on the free edges.
        goal = tuple(ZERO if e in held else rate for e, rate in enumerate(pushed))
        if blocking := [(point[e] / (point[e] - goal[e]), e) for e in free if goal[e] < 0]:
            share, e = min(blocking)
            point = tuple(old + share * (new - old) for old, new in zip(point, goal, strict=True))
            held.add(e)
        elif wanted := [e for e in held if pushed[e] > 0]:
            point = goal
            held.remove(min(wanted))
        else:
            return goal
