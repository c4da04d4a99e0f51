"""The simplex method for large sparse programs: floats find a basis, and exact arithmetic certifies it.

A basis that fails goes back to the search with its errors magnified (iterative refinement). If that
fails too, exact pivots finish from the last basis known to be feasible.
"""

from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from engine.analysis.linear.search import propose_basis
from engine.analysis.linear.simplex import Corner, entering
from engine.analysis.linear.square import SingularMatrix, Square
from engine.analysis.linear.vectors import Column, Exact, Sparse, integers, weigh

_REFINEMENTS = 24
# Magnified values are cut to this size, which the search still handles well.
_FAR = 10**7


@dataclass(frozen=True)
class _Trial:
    """A basis worked out exactly. `prices` and `gains` are numerators over `scale`."""

    basis: list[int]
    square: Square
    point: Sparse
    prices: list[int]
    gains: list[int]
    scale: int

    def infeasibility(self, barred: Collection[int]) -> Exact:
        return max((max(x, -x) for j, x in self.point.items() if x < 0 or j in barred), default=0)

    def best_gain(self, barred: Collection[int]) -> int:
        return max((gain for j, gain in enumerate(self.gains) if gain > 0 and j not in barred), default=0)


class Revised:
    def __init__(self, columns: Sequence[Column], target: Sequence[Exact]) -> None:
        self._columns = columns
        self._target, self._scale = integers(target)
        self._basis = list(range(len(columns) - len(target), len(columns)))
        self._warm = False

    def copy(self) -> Self:
        return copy(self)

    def maximize(self, costs: Sequence[int], barred: Collection[int]) -> Corner:
        trial = self._search(costs, barred) or self._try(self._basis, costs)
        stalled = 0
        while (j := entering(trial.gains, barred, stalled)) is not None:
            leaving = self._leaving(trial, j, barred)
            stalled = 0 if leaving in trial.point else stalled + 1
            trial = self._try([j if k == leaving else k for k in trial.basis], costs)
        self._basis, self._warm = trial.basis, True
        return Corner(
            {j: Fraction(x, self._scale) for j, x in trial.point.items()},
            [Fraction(price, trial.scale) for price in trial.prices],
            frozenset(j for j, gain in enumerate(trial.gains) if gain < 0),
        )

    def _search(self, costs: Sequence[int], barred: Collection[int]) -> _Trial | None:
        """The last feasible basis that the float search reaches: nearly always an optimal one."""
        columns, width = self._columns, len(self._columns)
        target = _magnified(self._target, max(self._target))
        aims = _magnified(costs, max(map(abs, costs)))
        # A warm start pays when few columns matter.
        near = self._warm and sum(map(bool, costs)) < 10
        basis = propose_basis(columns, target, aims, [0.0] * width, barred, self._basis if near else None)
        feasible = None
        for _ in range(_REFINEMENTS):
            if basis is None:
                break
            try:
                trial = self._try(basis, costs)
            except SingularMatrix:
                break
            error, gain = trial.infeasibility(barred), trial.best_gain(barred)
            if not error:
                feasible = trial
                if not gain:
                    break
            point = [-trial.point.get(j, 0) for j in range(width)]
            floors = _magnified(point, error or _smallest(point))
            aims = _magnified(trial.gains, gain or _smallest(trial.gains))
            basis = propose_basis(columns, [0.0] * len(target), aims, floors, barred, basis)
        return feasible

    def _try(self, basis: list[int], costs: Sequence[int]) -> _Trial:
        square = Square([self._columns[j] for j in basis])
        point = {basis[k]: x for k, x in square.solve(dict(enumerate(self._target))).items()}
        duals = square.solve_transposed({k: costs[j] for k, j in enumerate(basis)})
        prices, scale = integers(duals.get(i, 0) for i in range(len(basis)))
        gains = [cost * scale - paid for cost, paid in zip(costs, weigh(self._columns, prices), strict=True)]
        return _Trial(basis, square, point, prices, gains, scale)

    def _leaving(self, trial: _Trial, j: int, barred: Collection[int]) -> int:
        falls = {trial.basis[k]: fall for k, fall in trial.square.solve(self._columns[j]).items()}
        blocking = [k for k, fall in falls.items() if fall > 0 or k in barred]
        if not blocking:
            raise ArithmeticError("The linear program is unbounded.")
        return min(blocking, key=lambda k: (Fraction(trial.point.get(k, 0), falls[k]), k not in barred, k))


def _magnified(values: Sequence[Exact], unit: Exact) -> list[float]:
    unit = unit or 1
    far = _FAR * unit
    return [float(min(max(value, -far), far) / unit) if value else 0.0 for value in values]


def _smallest(values: Sequence[Exact]) -> Exact:
    return min((max(value, -value) for value in values if value), default=1)
