"""The proved bounds on delay and regret, for stabilizable simple graphs."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from engine.analysis.gap import DoubleCover
from engine.analysis.graph import Graph, graph_of
from engine.analysis.theory import analyze
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_type
from engine.text.display import Shown
from engine.work.cancel import checkpoint


@dataclass(frozen=True, repr=False)
class Bounds(Shown):
    """Upper bounds, each None where its theorem does not apply.

    A bound on the mean total queue is divided by the total rate, so all are in the units of the curves.
    """

    longest_delay: float | None = None
    _smallest_rate: float = 0.0
    _classes: int = 0
    _gap: float = 0.0
    _target_gap: float = 0.0
    _regret_slope: float | None = None

    def epsilon_delay(self, epsilon: float) -> float | None:
        """The delay of `epsilon-filter`, for `0 < ε < 1/2`."""
        if self.longest_delay is None or not _in_range(epsilon):
            return None
        return self._classes / min(epsilon * self._smallest_rate + self._target_gap, self._gap)

    def epsilon_regret(self, epsilon: float) -> float | None:
        """Its regret, if the target is a vertex: the bound on `‖μ − μ*‖₁` times the largest loss."""
        return None if self._regret_slope is None or not _in_range(epsilon) else self._regret_slope * epsilon

    def _facts(self) -> dict[str, Any]:
        return {"longest_delay": self.longest_delay}


def _in_range(epsilon: float) -> bool:
    check_type(epsilon, Real, "ε", "a number")
    return 0 < epsilon < 0.5


def bounds(problem: ProblemLike) -> Bounds:
    """The proved `Bounds` on the delay and regret of policies on a `problem`. With impatience there are none.

    >>> bounds("triangle").longest_delay
    0.75
    """
    problem = as_problem(problem)
    analysis = analyze(problem)
    if problem.has_clock:
        return Bounds()
    if not problem.with_exits.is_simple or (optimum := analysis.optimum) is None or analysis.gap is None:
        return Bounds()
    target = graph_of(problem).restricted(optimum.support)
    target_gap = analysis.gap if optimum.flat else DoubleCover(target, problem.rates).gap()
    slope = None
    if target.m <= problem.n:
        slope = float(2 * problem.total_rate * -min(optimum.reduced_rewards)) * (1 + _inverse_norm(target))
    gap = float(analysis.gap.value)
    return Bounds(
        problem.n / (2 * gap), float(min(problem.rates)), problem.n, gap, float(target_gap.value), slope
    )


def _inverse_norm(graph: Graph) -> float:
    """`‖A⁺‖₁` of an injective graph: the largest column sum, over its components."""
    norm = 0.0
    for component in graph.components:
        checkpoint()
        row = {i: k for k, i in enumerate(component.sides[0] + component.sides[1])}
        edges = [e for e in (*component.tree, component.odd_edge) if e is not None]
        matrix = np.zeros((len(row), len(edges)))
        for column, e in enumerate(edges):
            matrix[[row[i] for i in graph.edges[e]], column] = 1
        norm = max(norm, float(np.abs(np.linalg.solve(matrix.T @ matrix, matrix.T)).sum(axis=0).max()))
    return norm
