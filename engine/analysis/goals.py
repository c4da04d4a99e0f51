"""Points of the polytope that are worth steering to. All satisfy `Aμ = λ` exactly."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from engine.analysis.checks import exact_vector
from engine.analysis.graph import Graph, graph_of
from engine.analysis.kernel import KernelBasis, kernel_basis
from engine.analysis.linear.lifting import sparse_matrix
from engine.analysis.linear.vectors import add_multiple, dense
from engine.analysis.projection import nearest_in_polytope
from engine.analysis.theory import analyze
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import Number
from engine.problem import Problem, Vector
from engine.work.cancel import checkpoint

Floats = NDArray[np.float64]

PULL_INSIDE = Fraction(1, 50)
_NEWTON_STEPS = 500
_LARGEST_DENSE_KERNEL = 50_000


def inside(problem: ProblemLike, rates: Sequence[Number]) -> bool:
    """Whether the edge `rates` are a point of the `problem`'s polytope, its boundary included."""
    problem = as_problem(problem).with_exits
    point = exact_vector(rates, problem.m, "edge rates")
    return all(rate >= 0 for rate in point) and graph_of(problem).conserves(point, problem.rates)


def nearest_point(problem: ProblemLike, wished: Sequence[Number]) -> Vector:
    """The point of the `problem`'s polytope at the least Euclidean distance from `wished`.

    >>> diamond = Problem.build(dict.fromkeys("1234"), ["12", "13", "23", "24", "34"])
    >>> [str(rate) for rate in nearest_point(diamond, [2, 1, 0, 1, 1])]
    ['5/4', '3/4', '1', '3/4', '5/4']
    """
    problem = as_problem(problem).with_exits
    point, analysis = exact_vector(wished, problem.m, "edge rates"), analyze(problem)
    if not analysis.feasible:
        raise InputError("The polytope is empty: no matching rates use up these arrivals.")
    if inside(problem, point):
        return point
    start = dense(analysis.program().maximize({}).point, problem.m)
    return nearest_in_polytope(graph_of(problem), problem.rates, point, start)


def interior_near(problem: ProblemLike, rates: Sequence[Number]) -> Vector:
    """The `problem`'s point nearest to `rates`, moved a fiftieth toward maximin if on the boundary."""
    problem = as_problem(problem).with_exits
    centre, point = _centre(problem), nearest_point(problem, rates)
    return point if all(point) else _toward(point, centre, PULL_INSIDE)


def fair_point(problem: ProblemLike) -> Vector:
    """The `problem`'s proportionally fair point, of largest `Σ log μ`: rounded, as it is seldom rational."""
    problem = as_problem(problem).with_exits
    centre, basis, graph = _centre(problem), kernel_basis(problem), graph_of(problem)
    if not basis.vectors:
        return centre
    rates, direction = np.array(centre, dtype=float), _newton_direction(graph, basis)
    for _ in range(_NEWTON_STEPS):
        checkpoint()
        change = direction(rates)
        if np.abs(change).max() < 1e-13:
            break
        lengths = 0.5 ** np.arange(30) * min(1.0, 0.9 / max(-change.min(), 1e-9))
        # Close to the optimum the gain drowns in rounding, and full steps are right.
        near = change @ change < 0.01
        rates *= 1 + change * (1 if near else max(lengths, key=lambda step: np.log1p(step * change).sum()))
        if change @ change < 1e-18:
            break
    point = _rounded(problem, basis, rates)
    # Rounding can push a rate that is far below the others under zero.
    shares = [2 * rate / (rate - safe) for rate, safe in zip(point, centre, strict=True) if rate <= 0]
    return _toward(point, centre, min(max(*shares, Fraction(1, 10**12)), Fraction(1))) if shares else point


def _newton_direction(graph: Graph, basis: KernelBasis) -> Callable[[Floats], Floats]:
    """Newton's relative change of each rate: all ones, projected on the changes that conserve items."""
    if len(basis.vectors) * graph.m <= _LARGEST_DENSE_KERNEL:
        kernel = basis.matrix(graph.m)

        def within_kernel(rates: Floats) -> Floats:
            scaled = kernel / rates[:, None]
            scaled /= np.abs(scaled).max(axis=0)
            return scaled @ np.linalg.lstsq(scaled, np.ones(graph.m))[0]

        return within_kernel
    incidence = sparse_matrix(graph.columns, graph.n).astype(float)

    def through_classes(rates: Floats) -> Floats:
        shares = incidence * rates / (incidence @ rates)[:, None]
        gram = (shares @ shares.T).toarray() + 1e-15 * np.eye(graph.n)
        change: Floats = 1 - shares.T @ np.linalg.solve(gram, np.ones(graph.n))
        return change

    return through_classes


def _rounded(problem: Problem, basis: KernelBasis, rates: Floats) -> Vector:
    """Twelve digits on the edges off the tree, and on the tree whatever conservation leaves."""
    chosen = {vector.own_edge: Fraction(f"{rates[vector.own_edge]:.11e}") for vector in basis.vectors}
    left = graph_of(problem).consumed({e: -rate for e, rate in chosen.items()})
    add_multiple(left, 1, dict(enumerate(problem.rates)))
    return dense({**chosen, **(basis.on_tree(left) or {})}, problem.m)


def _centre(problem: Problem) -> Vector:
    analysis = analyze(problem)
    if analysis.stabilizable is False or analysis.maximin is None:
        raise InputError("The problem is not stabilizable, so no policy reaches an interior point.")
    return analysis.maximin


def _toward(point: Vector, goal: Vector, share: Fraction) -> Vector:
    return tuple(old + share * (new - old) for old, new in zip(point, goal, strict=True))
