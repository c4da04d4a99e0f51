"""Exact solutions of square systems, also where elimination would fill the matrix in."""

from collections.abc import Mapping, Sequence

from engine.analysis.linear.elimination import Elimination, TooDense
from engine.analysis.linear.lifting import lift
from engine.analysis.linear.vectors import Column, Exact, Sparse

_FILL_PER_ROW = 40


class SingularMatrix(ArithmeticError):
    """The columns are not independent."""


class Square:
    """A square integer matrix, expected to be invertible."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._factors: Elimination | None = None
        try:
            self._factor(2000 + _FILL_PER_ROW * len(columns))
        except TooDense:
            self._factors = None

    def solve(self, target: Mapping[int, Exact]) -> Sparse:
        if self._factors is None and (lifted := lift(self._columns, target)) is not None:
            return lifted
        return self._factor().solve(target) or {}

    def solve_transposed(self, target: Mapping[int, Exact]) -> Sparse:
        if self._factors is None:
            rows: list[dict[int, int]] = [{} for _ in self._columns]
            for j, column in enumerate(self._columns):
                for i, entry in column.items():
                    rows[i][j] = entry
            if (lifted := lift(rows, target)) is not None:
                return lifted
        return self._factor().solve_transposed(target)

    def _factor(self, budget: float = float("inf")) -> Elimination:
        if self._factors is None:
            self._factors = Elimination(self._columns, len(self._columns), budget)
        if self._factors.rank < len(self._columns):
            raise SingularMatrix
        return self._factors
