"""How long the queues must be, to stay close to a vertex that no stable policy reaches.

The bound is the paper's. Its range comes from this proof. Let D be the difference between the queues on the
two sides of a tree V° of E*. Arrivals move it by ±1 with chance p = λ(V°)/Λ, and no drift. Only matches
outside E* move it otherwise, by a step Y with E[Y²] ≤ y = 4ε/Λ. As E[D²] is steady, p ≤ 2√(E[D²]·y) + y.
So if y ≤ p/2, that is if ε ≤ λ(V°)/8, then n·E‖Q‖² ≥ E[D²] ≥ p²/(16y).
"""

from collections.abc import Sequence

import numpy as np

from engine.analysis.graph import graph_of
from engine.analysis.theory import analyze
from engine.problem import Problem


def least_second_moment(problem: Problem, rates: Sequence[float]) -> float | None:
    """A lower bound on `E‖Q‖²` for any stable policy with these matching rates; None where none holds."""
    optimum = analyze(problem).optimum if problem.with_exits.is_simple else None
    if optimum is None or optimum.filter_stable:
        return None
    trees = (c.sides for c in graph_of(problem).restricted(optimum.support).components if c.odd_edge is None)
    tree_rate = float(max(sum(problem.rates[i] for side in sides for i in side) for sides in trees))
    distance = _distance(problem, optimum.support, rates)
    if not 0 < distance <= tree_rate / 8:
        return None
    return tree_rate**2 / (64 * problem.n * float(problem.total_rate) * distance)


def _distance(problem: Problem, support: tuple[int, ...], rates: Sequence[float]) -> float:
    """`‖μ − μ*‖₁`. The rates outside the support fix those on it, without the noise of a run's arrivals."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import lsqr

    places = np.ravel(problem.edges), np.repeat(np.arange(problem.m), 2)
    incidence = csc_array((np.ones(2 * problem.m), places), (problem.n, problem.m))
    outside = np.array(rates, dtype=float)
    outside[list(support)] = 0
    displaced = lsqr(incidence[:, list(support)], incidence @ outside, atol=1e-12, btol=1e-12)[0]
    return float(outside.sum() + np.abs(displaced).sum())
