"""Two rates against each other, coloured by stabilizability and by optimal vertex."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from operator import le

from dashboard.parts import Parts
from dashboard.parts.studies import RateMapStudy
from dashboard.views.base import View
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.analysis import MapCell, rate_map
from engine.problem import Problem

CELLS = 40
_NOTHING_STABLE = (
    "No pair of rates on this map is stabilizable. Try two other classes, or a repair from the verdict."
)

Tops = tuple[Fraction, Fraction]
Rows = tuple[list[MapCell], ...]


class RateMapView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[Rows] = self.new_task()
        self._request: tuple[Problem, tuple[int, int], Tops] | None = None

    def follow(self) -> None:
        problem = self.problem
        if (self.settings.tab, self.settings.study) != ("whatif", "map") or problem.n < 2 or not problem.m:
            self._request = None
            self.close()
            return
        pair = self.settings.pair
        i, j = pair if len(set(pair)) == len(pair) == 2 and all(0 <= k < problem.n for k in pair) else (0, 1)
        # The map does not depend on the two rates themselves, so it stays while a click moves them.
        rest = problem.with_rates(1 if k in (i, j) else rate for k, rate in enumerate(problem.rates))
        kept = self._request and self._request[:2] == (rest, (i, j))
        rates = problem.rates[i], problem.rates[j]
        if not (self._request and kept and all(map(le, rates, self._request[2]))):
            self._request = rest, (i, j), (_top(problem, i), _top(problem, j))
        self._task.follow(_fill, *self._request)

    def parts(self) -> Parts:
        if self._request is None:
            return {}
        rows = self._task.value or ()
        regions, (_, pair, tops) = _regions(rows), self._request
        empty = len(rows) == CELLS and not any(cell.support for row in rows for cell in row)
        study: RateMapStudy = {
            "kind": "map",
            "pair": pair,
            "tops": (float(tops[0]), float(tops[1])),
            "cells": [[regions.get(cell.support or (), -1) for cell in row] for row in rows],
            "regions": [{"support": support} for support in regions],
            "meaningless": _NOTHING_STABLE if empty else None,
            "doubtful": any(cell.stabilizable is None for row in rows for cell in row),
            "progress": len(rows) / CELLS,
            "error": self._task.error,
        }
        return {"study": study}


def _top(problem: Problem, i: int) -> Fraction:
    """Each axis suits its own class, and reaches toward the partners that bound it."""
    partners = {k for edge in problem.edges if i in edge for k in edge}
    rate = problem.rates[i]
    reach = min(max((problem.rates[k] for k in partners), default=rate), 4 * rate)
    return Fraction(f"{float(Fraction(5, 2) * reach):.1g}")


def _fill(problem: Problem, pair: tuple[int, int], tops: Tops) -> Iterator[Rows]:
    # A hair off the round numbers, where the optimum is degenerate and a border would pass for a region.
    xs, ys = (
        [top * Fraction(2 * k + 1, 2 * CELLS) + top / nudge for k in range(CELLS)]
        for top, nudge in zip(tops, (10_007, 100_003), strict=True)
    )
    rows: Rows = ()
    for row in rate_map(problem, *pair, xs, ys, keep_ties=True):
        yield (rows := (*rows, row))


def _regions(rows: Rows) -> dict[tuple[int, ...], int]:
    """A number for each optimal support, the commonest first."""
    counts = Counter(cell.support for row in rows for cell in row if cell.support)
    return {support: k for k, (support, _) in enumerate(counts.most_common())}
