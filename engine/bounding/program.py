"""A linear program whose bounds are proved here from the solver's multipliers, whatever their quality."""

from dataclasses import dataclass
from math import fsum, inf
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array, csc_array

from engine.work.background import give_way
from engine.work.cancel import Cancelled, checkpoint

Places = NDArray[np.intp]
Reals = NDArray[np.float64]

# Far above the rounding of each coefficient and of the sums here, relative to the size of their terms.
_ROUNDING = 1e-12
_MOST_STEPS, _PIVOTS_A_ROW = 120, 10


@dataclass(frozen=True, eq=False)
class Solved:
    """What the solver says. Only `Program.ceiling` can turn it into a proof."""

    values: Reals
    multipliers: Reals


class Program:
    """Variables of 0 or more, in groups with a known largest sum, under rows that have two ends."""

    def __init__(self) -> None:
        self.width = 0
        self.lows, self.highs = list[float](), list[float]()
        self._starts, self._totals = list[int](), list[float]()
        self._entries: list[tuple[NDArray[Any], ...]] = []
        self._solver: highspy.Highs | None = None
        self._matrix: csc_array | None = None

    def variables(self, count: int, total: float) -> Places:
        """`total` is what their sum can never pass in reality. With 0, they only help the solver."""
        if count:
            self._starts.append(self.width)
            self._totals.append(total)
        self.width += count
        return np.arange(self.width - count, self.width)

    def rows(self, count: int, low: ArrayLike = 0.0, high: ArrayLike = 0.0) -> Places:
        self.lows += np.broadcast_to(low, count).tolist()
        self.highs += np.broadcast_to(high, count).tolist()
        return np.arange(len(self.lows) - count, len(self.lows))

    def add(self, rows: ArrayLike, variables: ArrayLike, coefficients: ArrayLike = 1.0) -> None:
        self._entries.append(
            tuple(each.ravel() for each in np.broadcast_arrays(rows, variables, coefficients))
        )
        self._matrix = self._solver = None

    @property
    def matrix(self) -> csc_array:
        if self._matrix is None:
            rows, columns, values = (np.concatenate(each) for each in zip(*self._entries, strict=True))
            shape = len(self.lows), self.width
            self._matrix = coo_array(
                (values.astype(float), (rows.astype(int), columns.astype(int))), shape
            ).tocsc()
            self._matrix.eliminate_zeros()
        return self._matrix

    def ceiling(self, gains: Reals, multipliers: Reals) -> float:
        """What `gains·x` can't exceed, by weak duality. Any gain left unpaid is charged in full."""
        lows, highs = np.array(self.lows), np.array(self.highs)
        usable = np.isfinite(multipliers) & np.where(multipliers > 0, highs < inf, lows > -inf)
        y = np.where(usable, multipliers, 0)
        ends = np.where(y > 0, highs, np.where(y < 0, lows, 0)) * y
        unpaid = gains - self.matrix.T @ y + _ROUNDING * (abs(gains) + abs(self.matrix.T) @ abs(y))
        charges = np.maximum(np.maximum.reduceat(unpaid, self._starts), 0) * self._totals
        return fsum(ends) + fsum(charges) + _ROUNDING * float(abs(ends).sum() + charges.sum())

    def solve(self, gains: Reals, again: bool = False) -> Solved | None:
        """None if the solver fails. With `again`, it pivots from its last answer: for small changes."""
        # An interior point is quickest from cold. Where it fails, pivoting may not.
        for method in ("simplex",) if again else ("ipm", "simplex"):
            solver = self._solver = self._solver if again and self._solver else self._loaded()
            solver.changeColsCost(self.width, np.arange(self.width), -gains)
            solver.setOptionValue("solver", method)
            solver.run()
            checkpoint()
            found = solver.getSolution()
            if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                return Solved(np.array(found.col_value), -np.array(found.row_dual))
        return None

    def set_high(self, row: int, high: float) -> None:
        self.highs[row] = high
        if self._solver:
            self._solver.changeRowBounds(row, self.lows[row], high)

    def _loaded(self) -> highspy.Highs:
        solver, model, matrix = highspy.Highs(), highspy.HighsLp(), self.matrix
        # Steps are counted, and not timed, so that every machine finds the same bound.
        options: dict[str, bool | int | str] = {
            "output_flag": False,
            "run_crossover": "off",
            "ipm_iteration_limit": _MOST_STEPS,
            "simplex_iteration_limit": _PIVOTS_A_ROW * len(self.lows) + 1000,
        }
        for name, value in options.items():
            solver.setOptionValue(name, value)
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_, model.col_lower_ = np.zeros((2, self.width))
        model.col_upper_ = np.full(self.width, inf)
        model.row_lower_, model.row_upper_ = self.lows, self.highs
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        solver.passModel(model)
        solver.cbIpmInterrupt.subscribe(_interrupt)
        solver.cbSimplexInterrupt.subscribe(_interrupt)
        return solver


def _interrupt(event: Any) -> None:
    try:
        give_way()
        checkpoint()
    except Cancelled:
        event.interrupt()
