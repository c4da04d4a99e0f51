"""Kernel coordinates: every solution of `Aμ = λ` is `origin + Bα`."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.analysis.checks import exact_vector
from engine.analysis.graph import graph_of
from engine.analysis.kernel import KernelBasis, kernel_basis
from engine.analysis.lazy import lazy, without_caches
from engine.analysis.linear.lifting import sparse_matrix
from engine.analysis.linear.vectors import ZERO, integers, weigh
from engine.analysis.projection import nearest_solution
from engine.analysis.theory import analyze
from engine.analysis.wording import number
from engine.errors import wrong
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_choice, check_index
from engine.inputs.numbers import Number
from engine.problem import Problem, Vector
from engine.text.display import Card, Shown, Table

if TYPE_CHECKING:
    import pandas as pd

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MOST_TERMS = 8
_LARGEST_DENSE_INVERSE = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class Coordinates(Shown):
    """Every solution of `Aμ = λ` in the `problem` is `origin + Bα`, where `B` is the `basis`."""

    problem: Problem
    basis: KernelBasis
    origin: Vector

    def __getstate__(self) -> dict[str, Any]:
        return without_caches(self)

    def to_edges(self, alpha: Sequence[Number]) -> Vector:
        """The edge rates at the coordinates `alpha`."""
        steps = exact_vector(alpha, len(self.basis.vectors), "kernel coordinates")
        rates = list(self.origin)
        for step, vector in zip(steps, self.basis.vectors, strict=True):
            for e, coefficient in vector.coefficients.items() if step else ():
                rates[e] += coefficient * step
        return tuple(rates)

    def to_kernel(self, rates: Sequence[Number]) -> Vector:
        """`B⁺(μ − origin)`. Rates that do not satisfy `Aμ = λ` stand for the nearest ones that do."""
        point = exact_vector(rates, self.problem.m, "edge rates")
        point = nearest_solution(graph_of(self.problem), self.problem.rates, point) or point
        return tuple(self.along(axis, point) for axis in range(len(self.basis.vectors)))

    def along(self, axis: int, solution: Vector) -> Fraction:
        """One coordinate of a solution of `Aμ = λ`."""
        check_index(axis, len(self.basis.vectors), "kernel axis", from_end=True)
        vector = self.basis.vectors[axis]
        e = vector.own_edge
        return (solution[e] - self.origin[e]) / vector.coefficients[e]

    def locate(self, rates: ArrayLike) -> NDArray[np.float64]:
        """`to_kernel` in floats, for measured rates."""
        try:
            shift = np.asarray(rates, dtype=float).reshape(self.problem.m) - self._float_origin
        except (TypeError, ValueError, OverflowError):
            raise wrong("The edge rates", f"a list of {self.problem.m} numbers", rates) from None
        if self._inverse is not None:
            return self._inverse @ shift
        from scipy.sparse.linalg import lsqr

        # `A` is far sparser than `B`, so project through it and then read each vector's own edge.
        shift -= lsqr(self._incidence, self._incidence @ shift, atol=1e-10, btol=1e-10)[0]
        return np.array([shift[v.own_edge] / v.coefficients[v.own_edge] for v in self.basis.vectors])

    def formula(self, e: int) -> str:
        """The edge's rate in these coordinates, such as `1 + α₁ − 2α₂`. A long one ends in `…`."""
        check_index(e, self.problem.m, "edge")
        terms = self._terms.get(e, [])
        text = number(self.origin[e]) if self.origin[e] or not terms else ""
        for axis, coefficient in terms[:_MOST_TERMS]:
            sign = (" − " if text else "−") if coefficient < 0 else (" + " if text else "")
            size = "" if abs(coefficient) == 1 else abs(coefficient)
            text += f"{sign}{size}{axis_name(axis)}"
        return text + " …" * (len(terms) > _MOST_TERMS)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each edge: its `origin`, and its coefficient on each axis."""
        vectors = self.basis.vectors

        def row(e: int) -> list[object]:
            return [self.problem.edge_label(e), self.origin[e], *(v.coefficients.get(e, 0) for v in vectors)]

        return Table(("edge", "origin", *map(axis_name, range(len(vectors)))), self.problem.m, row).frame()

    def _facts(self) -> dict[str, Any]:
        return {"dimension": len(self.basis.vectors), "origin": self.origin}

    def _card(self) -> Card:
        table = Table(
            ("edge", "rate"), self.problem.m, lambda e: (self.problem.edge_name(e), self.formula(e))
        )
        return Card("Kernel coordinates", {"dimension": len(self.basis.vectors)}, [table])

    @lazy
    def reward_direction(self) -> Vector:
        """`Bᵀr`: the reward gained by a unit step along each axis."""
        rewards, scale = integers(self.problem.rewards)
        gains = weigh((vector.coefficients for vector in self.basis.vectors), rewards)
        return tuple(Fraction(gain, scale) for gain in gains)

    @lazy
    def _terms(self) -> dict[int, list[tuple[int, int]]]:
        terms: dict[int, list[tuple[int, int]]] = {}
        for axis, vector in enumerate(self.basis.vectors):
            for e, coefficient in vector.coefficients.items():
                if len(terms.setdefault(e, [])) <= _MOST_TERMS:
                    terms[e].append((axis, coefficient))
        return terms

    @lazy
    def _float_origin(self) -> NDArray[np.float64]:
        return np.array(self.origin, dtype=float)

    @lazy
    def _inverse(self) -> NDArray[np.float64] | None:
        if len(self.basis.vectors) * self.problem.m > _LARGEST_DENSE_INVERSE:
            return None
        return np.linalg.pinv(self.basis.matrix(self.problem.m)).astype(np.float64)

    @lazy
    def _incidence(self) -> Any:
        return sparse_matrix(graph_of(self.problem).columns, self.problem.n).astype(float)


def axis_name(axis: int) -> str:
    return "α" + str(axis + 1).translate(_SUBSCRIPTS)


def coordinates(
    problem: ProblemLike, tree: int = 0, origin: Literal["maximin", "least-squares"] = "maximin"
) -> Coordinates | None:
    """Coordinates on the solutions of `Aμ = λ`.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        tree: The number of the spanning tree that gives the kernel's basis.
        origin: The solution at `α = 0`: "maximin" or "least-squares".

    Returns:
        `Coordinates`, with `basis`, `origin`, `to_kernel`, `to_edges`, `formula(e)` and `to_frame()`; or None
        if there is no solution of any sign.

    >>> diamond = Problem.build(dict.fromkeys("1234"), ["12", "13", "23", "24", "34"])
    >>> [coordinates(diamond).formula(e) for e in range(3)]
    ['1 + α₁', '1 − α₁', '1']
    """
    problem = as_problem(problem).with_exits
    check_choice(origin, ("maximin", "least-squares"), "The origin")
    basis = kernel_basis(problem, tree)
    if origin == "maximin":
        point = analyze(problem).most_even
    else:
        point = nearest_solution(graph_of(problem), problem.rates, (ZERO,) * problem.m)
    return None if point is None else Coordinates(problem, basis, point)
