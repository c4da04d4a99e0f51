"""The open tab's table, one page at a time, and the edge labels that need theory."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from dashboard.parts import Parts
from dashboard.parts.tables import (
    EdgeRow,
    EdgesTable,
    KernelRow,
    KernelTable,
    OptimumTable,
    ProblemText,
    Table,
    VertexRow,
    VerticesTable,
)
from dashboard.parts.theory import EdgeLabels
from dashboard.polytope.geometry import vertex_name
from dashboard.views.base import View
from dashboard.views.encoding import MOST_LABELLED_EDGES, exact_text, page_of, point, reward_at, texts
from dashboard.visit import Visit
from dashboard.work.tasks import Task
from engine.analysis import Coordinates, analyze, coordinates, kernel_basis
from engine.analysis.frame import axis_name
from engine.formats import to_text
from engine.problem import Problem

MOST_AXIS_COLUMNS = 10
# A table that takes more seconds than this would hold a drag up, and waits for its end.
_SLOW = 0.015


@dataclass(frozen=True)
class _Request:
    problem: Problem
    tree: int
    origin: Any
    page: int = 0
    edge: int = 0

    @property
    def coordinates(self) -> Coordinates | None:
        return coordinates(self.problem, self.tree, self.origin) if self.problem.with_exits.m else None


class TablesView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._table: Task[Table] = self.new_task(theory=True)
        self._labels: Task[EdgeLabels] = self.new_task(theory=True)
        self._slow = self._put_off = False

    @property
    def busy(self) -> bool:
        return super().busy or self._put_off

    def follow(self) -> None:
        settings = self.settings
        basics = (self.problem, abs(settings.tree), settings.origin)
        self._put_off = self.visit.pace.sliding and self._slow
        if settings.tab in _TABLES and not self._put_off:
            self._table.follow(
                self._timed, _TABLES[settings.tab], _Request(*basics, settings.rows, settings.edge)
            )
        else:
            self._table.clear()
        if settings.labels in _LABELS and self.problem.m <= MOST_LABELLED_EDGES:
            self._labels.follow(_LABELS[settings.labels], _Request(*basics))
        else:
            self._labels.clear()

    def _timed(self, work: Callable[[_Request], Iterator[Table]], request: _Request) -> Iterator[Table]:
        start = time.thread_time()
        try:
            yield from work(request)
            self._slow = False
        finally:
            self._slow |= time.thread_time() - start > _SLOW

    def parts(self) -> Parts:
        return {"detail": self._table.value, "annotations": self._labels.value}


def _vertices(request: _Request) -> Iterator[VerticesTable]:
    problem, analysis = request.problem, analyze(request.problem)
    vertices, optimum = analysis.vertices, analysis.optimum
    items = vertices.items if analysis.problem.m else ()
    frame = request.coordinates if items and analysis.dimension <= MOST_AXIS_COLUMNS else None
    rows: list[VertexRow] = []
    for k in page_of(len(items), request.page):
        rates = items[k].rates
        reward = reward_at(problem, rates)
        rows.append(
            {
                "name": vertex_name(k),
                "point": point(rates),
                "alpha": texts(frame.to_kernel(rates)) if frame else [],
                "bijective": items[k].bijective,
                "reward": exact_text(reward),
                "optimal": optimum is not None and reward == optimum.reward,
            }
        )
    table: VerticesTable = {
        "tab": "vertices",
        "rows": rows,
        "total": len(items),
        "complete": vertices.complete,
    }
    yield table
    if inequalities := analysis.inequalities:
        yield table | {"essential": inequalities.essential, "simple": inequalities.simple}


def _edges(request: _Request) -> Iterator[EdgesTable]:
    analysis, frame = analyze(request.problem), request.coordinates
    fixed = set(frame.basis.fixed_edges) if frame else set()
    page = page_of(analysis.problem.m, request.page)
    rows: dict[int, EdgeRow] = {
        e: {"formula": frame.formula(e) if frame else None, "fixed": e in fixed} for e in page
    }
    yield {"tab": "edges", "rows": rows}
    if ranges := analysis.edge_ranges:
        rows = {e: row | {"range": texts(ranges[e])} for e, row in rows.items()}
        yield {"tab": "edges", "rows": rows}
    if found := analysis.inequalities:
        rows = {
            e: row | {"tight": found.tight[e], "irredundant": found.irredundant[e]} for e, row in rows.items()
        }
        yield {"tab": "edges", "rows": rows}


def _kernel(request: _Request) -> Iterator[KernelTable]:
    basis = kernel_basis(request.problem, request.tree)
    vectors: list[KernelRow] = []
    for axis in page_of(len(basis.vectors), request.page):
        vector = basis.vectors[axis]
        name = axis_name(axis)
        signs = vector.coefficients
        vectors.append(
            {"name": name, "shape": vector.shape, "edges": list(signs), "signs": list(signs.values())}
        )
    fixed = list(basis.fixed_edges)
    edge = request.edge if request.edge in fixed else next(iter(fixed), None)
    influence = None if edge is None else analyze(request.problem).influence(edge)
    yield {
        "tab": "kernel",
        "vectors": vectors,
        "fixed": fixed,
        "edge": edge,
        "influence": None if influence is None else texts(influence),
    }


def _optimum(request: _Request) -> Iterator[OptimumTable]:
    problem, optimum = request.problem.with_exits, analyze(request.problem).optimum
    if optimum is None:
        return
    page = page_of(max(problem.n, problem.m), request.page)
    patient = not request.problem.patience
    reached = patient and optimum.bijective
    yield {
        "tab": "optimum",
        "edges": [
            {
                "edge": e,
                "reward": exact_text(problem.rewards[e]),
                "rate": exact_text(optimum.rates[e]),
                "reduced": exact_text(optimum.reduced_rewards[e]),
            }
            for e in page
            if e < problem.m
        ],
        "prices": [(i, exact_text(optimum.prices[i])) for i in page if i < problem.n],
        "face": optimum.face,
        "position_gap": exact_text(optimum.position_gap) if reached and optimum.unique else None,
        "filter_stable": optimum.filter_stable and patient,
    }


def _text(request: _Request) -> Iterator[ProblemText]:
    yield {"tab": "text", "text": to_text(request.problem)}


def _formulas(request: _Request) -> Iterator[EdgeLabels]:
    if frame := request.coordinates:
        yield {
            "caption": "Rates in kernel coordinates",
            "texts": [frame.formula(e) for e in range(frame.problem.m)],
        }


def _ranges(request: _Request) -> Iterator[EdgeLabels]:
    if ranges := analyze(request.problem).edge_ranges:
        labels = [
            f"{exact_text(low)} fixed" if low == high else " … ".join(texts((low, high)))
            for low, high in ranges
        ]
        yield {"caption": "Each edge's smallest and largest rate", "texts": labels}


_TABLES: dict[str, Callable[[_Request], Iterator[Table]]] = {
    "vertices": _vertices,
    "edges": _edges,
    "kernel": _kernel,
    "optimum": _optimum,
    "text": _text,
}
_LABELS = {"formulas": _formulas, "ranges": _ranges}
