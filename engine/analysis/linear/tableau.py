"""The simplex method on a dense table of integers: the quickest way for small programs."""

from collections.abc import Collection, Sequence
from copy import copy
from fractions import Fraction
from typing import Self

from engine.analysis.linear.simplex import Corner, entering
from engine.analysis.linear.vectors import Column, Exact, integers, primitive
from engine.work.cancel import checkpoint


class Tableau:
    """Each row has its own positive scale, which is its entry in its basic column."""

    def __init__(self, columns: Sequence[Column], target: Sequence[Exact]) -> None:
        self._width = len(columns)
        self._basis = list(range(self._width - len(target), self._width))
        numerators, self._scale = integers(target)
        # The last two places are the target, and a slot where the row of gains keeps its scale.
        self._rows = [[0] * self._width + [value, 0] for value in numerators]
        for j, column in enumerate(columns):
            for i, entry in column.items():
                self._rows[i][j] = entry

    def copy(self) -> Self:
        twin = copy(self)
        twin._rows, twin._basis = list(self._rows), list(self._basis)
        return twin

    def maximize(self, costs: Sequence[int], barred: Collection[int]) -> Corner:
        rows, basis, width = self._rows, self._basis, self._width
        gains = [*costs, 0, 1]
        for row, basic in zip(rows, basis, strict=True):
            gains = _cleared(gains, row, basic)
        stalled = 0
        while (j := entering(gains[:width], barred, stalled)) is not None:
            checkpoint()
            leaving = self._leaving(j, barred)
            pivot = rows[leaving] if rows[leaving][j] > 0 else [-entry for entry in rows[leaving]]
            rows[:] = [pivot if i == leaving else _cleared(row, pivot, j) for i, row in enumerate(rows)]
            gains = _cleared(gains, pivot, j)
            basis[leaving] = j
            stalled = 0 if pivot[width] else stalled + 1
        values = zip(rows, basis, strict=True)
        return Corner(
            {j: Fraction(row[width], row[j] * self._scale) for row, j in values if row[width]},
            [Fraction(costs[j] * gains[-1] - gains[j], gains[-1]) for j in range(width - len(rows), width)],
            frozenset(j for j in range(width) if gains[j] < 0),
        )

    def _leaving(self, j: int, barred: Collection[int]) -> int:
        best, top, bottom = -1, 1, 0
        for i, row in enumerate(self._rows):
            if row[j] and self._basis[i] in barred:
                return i
            if row[j] > 0:
                lead = row[-2] * bottom - top * row[j]
                if lead < 0 or (lead == 0 and self._basis[i] < self._basis[best]):
                    best, top, bottom = i, row[-2], row[j]
        if best < 0:
            raise ArithmeticError("The linear program is unbounded.")
        return best


def _cleared(row: list[int], pivot: list[int], j: int) -> list[int]:
    factor, scale = row[j], pivot[j]
    if not factor:
        return row
    if scale == 1:
        return [a - factor * b for a, b in zip(row, pivot, strict=True)]
    return primitive([scale * a - factor * b for a, b in zip(row, pivot, strict=True)])
