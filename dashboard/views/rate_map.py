"""Two rates against each other, coloured by stabilizability and by optimal vertex."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from dashboard.parts import Parts
from dashboard.parts.studies import RateMapStudy
from dashboard.plots.rate_map import RateMap, draw_rate_map
from dashboard.plots.renderer import Plot
from dashboard.tasks import Task
from dashboard.views.base import Memo, View
from dashboard.visit import Visit
from engine.analysis import MapCell, rate_map
from engine.problem import Problem

CELLS = 40
MOST_LISTED_REGIONS = 10

Rows = tuple[list[MapCell], ...]


class RateMapView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._task: Task[Rows] = self.new_task()
        self._plot = Memo(_plot)
        self._request: tuple[Problem, tuple[int, int], Fraction] | None = None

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
        if not (self._request and kept and max(problem.rates[i], problem.rates[j]) <= self._request[2]):
            self._request = rest, (i, j), Fraction(f"{float(Fraction(5, 2) * max(problem.rates)):.1g}")
        self._task.follow(_fill, *self._request)

    def parts(self) -> Parts:
        if self._request is None:
            return {}
        rows = self._task.value or ()
        regions = list(_regions(rows).items())[:MOST_LISTED_REGIONS]
        study: RateMapStudy = {
            "kind": "map",
            "pair": self._request[1],
            "regions": [{"support": support, "style": k, "number": k + 1} for support, k in regions],
            "progress": len(rows) / CELLS,
            "error": self._task.error,
        }
        return {"study": study}

    def plot(self) -> Plot | None:
        if self._request is None:
            return None
        here = tuple(float(self.problem.rates[k]) for k in self._request[1])
        return self._plot(self._request, self._task.value, here)


def _fill(problem: Problem, pair: tuple[int, int], top: Fraction) -> Iterator[Rows]:
    centres = [top * Fraction(2 * k + 1, 2 * CELLS) for k in range(CELLS)]
    # A hair off the round numbers, where the optimum is degenerate and a border would pass for a region.
    xs, ys = ([centre + top / nudge for centre in centres] for nudge in (10_007, 100_003))
    rows: Rows = ()
    for row in rate_map(problem, *pair, xs, ys):
        yield (rows := (*rows, row))


def _regions(rows: Rows) -> dict[tuple[int, ...], int]:
    """A number for each optimal support, the commonest first."""
    counts = Counter(cell.support for row in rows for cell in row if cell.stabilizable and cell.support)
    return {support: k for k, (support, _) in enumerate(counts.most_common())}


def _plot(
    request: tuple[Problem, tuple[int, int], Fraction], rows: Rows | None, here: tuple[float, float]
) -> Plot:
    problem, pair, top = request
    if not rows:
        return Plot(request)
    regions = _regions(rows)
    cells = [
        [regions.get(cell.support or (), -1) if cell.stabilizable else -1 for cell in row] for row in rows
    ]

    names = tuple(problem.names[k] for k in pair)

    def set_rates(x: float, y: float) -> dict[str, Any]:
        step = Fraction(10) ** math.floor(math.log10(top / 20))
        rates = (str(min(max(round(Fraction(value) / step), 1) * step, top)) for value in (x, y))
        return {"type": "set_rates", "fields": {"rates": dict(zip(names, rates, strict=True))}}

    return Plot(request, draw_rate_map, RateMap(cells, float(top), here, names), set_rates)
