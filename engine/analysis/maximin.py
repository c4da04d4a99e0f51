"""The solution of `Aμ = λ` whose smallest rate is largest."""

from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.graph import Graph
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import ZERO
from engine.problem import Vector


@dataclass(frozen=True)
class Floor:
    """The largest rate that all edges can have at once, perhaps negative, and a solution with it.

    The `weights` prove that it is the largest: `Aᵀy ≥ 0`, and `y·λ` is `level`.
    """

    level: Fraction
    rates: Vector
    weights: Vector


def highest_floor(graph: Graph, rates: Vector) -> Floor | None:
    """None if `Aμ = λ` has no solution of any sign. The graph needs an edge."""
    degrees = {i: int(degree) for i, degree in graph.consumed(dict.fromkeys(range(graph.m), 1)).items()}
    program = Program([*graph.columns, degrees, {i: -degree for i, degree in degrees.items()}], rates)
    if not program.feasible:
        return None
    best = program.maximize({graph.m: 1, graph.m + 1: -1})
    point = tuple(best.value + best.point.get(e, ZERO) for e in range(graph.m))
    return Floor(best.value, point, tuple(best.prices))
