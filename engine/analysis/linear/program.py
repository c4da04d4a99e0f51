"""Exact linear programs over `{x ≥ 0 : Mx = b}`."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from engine.analysis.linear.simplex import Simplex
from engine.analysis.linear.tableau import Tableau
from engine.analysis.linear.vectors import Column, Exact, dot, integers

LARGEST_TABLEAU = 8_000


@dataclass(frozen=True)
class Best:
    """An optimal vertex (its positive entries) and dual prices. No optimal point uses a `losing` column."""

    value: Fraction
    point: Mapping[int, Fraction]
    prices: Sequence[Fraction]
    losing: frozenset[int]


class Program:
    """The region `{x ≥ 0 : Mx = target}`, for `target ≥ 0`, and a vertex of it that each call moves.

    If the region is empty, `obstacle` is a `y` with `Mᵀy ≥ 0` and `y·target < 0`. Columns that are
    `barred` at the start are zero at the first vertex.

    >>> Program([{0: 1}, {0: 2}], [3]).maximize({1: 1}).value
    Fraction(3, 2)
    """

    def __init__(
        self, columns: Sequence[Column], target: Sequence[Exact], barred: Iterable[int] = ()
    ) -> None:
        self.width, height = len(columns), len(target)
        self._artificial = frozenset(range(self.width, self.width + height))
        padded = [*columns, *({i: 1} for i in range(height))]
        self._simplex: Simplex
        if height * len(padded) <= LARGEST_TABLEAU:
            self._simplex = Tableau(padded, target)
        else:
            from engine.analysis.linear.revised import Revised

            self._simplex = Revised(padded, target)
        start = self._simplex.maximize([0] * self.width + [-1] * height, frozenset(barred))
        self.feasible = self._artificial.isdisjoint(start.point)
        self.obstacle = None if self.feasible else tuple(start.prices)

    def copy(self) -> Self:
        """A program that moves on its own, so that threads can share the first."""
        twin = copy(self)
        twin._simplex = self._simplex.copy()
        return twin

    def maximize(self, costs: Mapping[int, Exact], barred: Collection[int] = ()) -> Best:
        """The best vertex with the barred columns at zero, as they must be now. It must exist."""
        numerators, scale = integers(costs.values())
        row = [0] * (self.width + len(self._artificial))
        for j, cost in zip(costs, numerators, strict=True):
            row[j] = cost
        corner = self._simplex.maximize(row, self._artificial.union(barred))
        return Best(
            dot((costs.get(j, 0) for j in corner.point), corner.point.values()),
            corner.point,
            corner.prices if scale == 1 else [price / scale for price in corner.prices],
            corner.losing - self._artificial,
        )

    def face(self, best: Best) -> frozenset[int]:
        """The columns that some optimal point uses, where `best` is this program's latest answer."""
        used = set(best.point)
        while unseen := {j: 1 for j in range(self.width) if j not in used and j not in best.losing}:
            further = self.maximize(unseen, best.losing)
            if not further.value:
                break
            used.update(further.point)
        return frozenset(used)
