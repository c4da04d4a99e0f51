"""Everything that theory says about one problem, each part worked out when first asked for."""

from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from engine.analysis import stability as verdicts
from engine.analysis.gap import DoubleCover, Gap
from engine.analysis.graph import Graph, graph_of
from engine.analysis.impatience import UNPROVED_WITH_CLOCK, exits_of, verdict_with_exits
from engine.analysis.kernel import basis_of
from engine.analysis.lazy import lazy, without_caches
from engine.analysis.linear.leximin import leximin
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import dense
from engine.analysis.maximin import Floor, highest_floor
from engine.analysis.optimum import Optimum, optimum_of
from engine.analysis.polytope import Inequalities, Vertex, Vertices, corners, inequalities_of, sample_corners
from engine.analysis.ranges import EdgeRanges, RateRange, RateRanges, ranges_in, ranges_over
from engine.analysis.stability import Stability
from engine.analysis.summary import card, edge_table, facts
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_index
from engine.problem import Problem, Vector
from engine.text.display import Card, Shown
from engine.work.kept import kept

if TYPE_CHECKING:
    import pandas as pd

_LARGEST_LISTED_DIMENSION = 100
_LARGEST_LEXIMIN_DIMENSION = 24
_MOST_RANGED_EDGES = 300


class Analysis(Shown):
    """The exact theory of a `problem`. Threads may share it, and slow parts can be cancelled.

    With impatience it is that of `problem.with_exits`, so each per-edge vector ends with the exits.
    """

    def __init__(self, problem: ProblemLike) -> None:
        self.problem = as_problem(problem).with_exits
        self._rate_ranges: dict[int, RateRange | None] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problem,), without_caches(self)

    def _facts(self) -> dict[str, Any]:
        return facts(self)

    def _card(self) -> Card:
        return card(self)

    def to_frame(self) -> "pd.DataFrame":
        """A data frame with a row for each edge, in floats, and NaN where theory has no answer.

        The columns are `edge`, `reward`, its `least`, `greatest`, `maximin` and `optimal` rates, and its
        `reduced_reward`.
        """
        return edge_table(self).frame()

    @lazy
    def _graph(self) -> Graph:
        return graph_of(self.problem)

    @property
    def rank(self) -> int:
        return self._graph.rank

    @property
    def dimension(self) -> int:
        """The dimension of the kernel."""
        return self.problem.m - self.rank

    @property
    def graph_type(self) -> str:
        if self.rank == self.problem.n:
            return "surjective-only" if self.dimension else "bijective"
        return "neither" if self.dimension else "injective-only"

    @property
    def stabilizable(self) -> bool | None:
        """None if it is not known, as with a clock, or on some hypergraphs, where some class is patient."""
        return self.stability.stabilizable

    @property
    def _has_interior(self) -> bool:
        """Whether the graph is surjective and some point uses every edge, which stability needs."""
        return self.stabilizable is not False

    @lazy
    def stability(self) -> Stability:
        problem, graph = self.problem, self._graph
        if not problem.n:
            return verdicts.EMPTY
        if alone := [i for i, degree in enumerate(problem.degrees) if not degree]:
            return verdicts.isolated(problem, alone)
        if graph.rank < problem.n:
            if graph.is_pairwise:
                return verdicts.bipartite(
                    problem, next(c.sides for c in graph.components if c.odd_edge is None)
                )
            return verdicts.weighted(problem, "rank", dense(next(graph.span.left_kernel()), problem.n))
        if graph.has_gap:
            if overload := self._cover.overload():
                return verdicts.bottleneck(problem, overload)
        elif self._floor is not None and self._floor.level <= 0:
            return verdicts.weighted(problem, "certificate", self._floor.weights)
        if exits_of(problem):
            return verdict_with_exits(problem, graph)
        return UNPROVED_WITH_CLOCK if problem.has_clock else verdicts.stable(problem, graph.has_gap)

    @lazy
    def gap(self) -> Gap | None:
        """The CRP gap; None on a hypergraph, where it is not defined."""
        return self._cover.gap() if self._graph.has_gap else None

    @lazy
    def feasible(self) -> bool:
        """Whether the polytope has a point, as it may even when no policy is stable."""
        if self._has_interior or not self.problem.m:
            return self._has_interior
        return self._cover.is_saturated if self._graph.has_gap else self._program.feasible

    @lazy
    def maximin(self) -> Vector | None:
        """The point of the polytope whose smallest rate is largest; None if the polytope is empty."""
        return self.most_even if self.feasible else None

    @lazy
    def most_even(self) -> Vector | None:
        """The maximin solution of `Aμ = λ`, negative rates allowed. Ties go to the next smallest rate."""
        basis = basis_of(self._graph, 0) if self.dimension <= _LARGEST_LEXIMIN_DIMENSION else None
        if basis is None:
            return self._floor.rates if self._floor else None
        start = basis.on_tree(dict(enumerate(self.problem.rates)))
        if start is None:
            return None
        directions = [vector.coefficients for vector in basis.vectors]
        return leximin(dense(start, self.problem.m), directions, self.dimension)[0]

    @lazy
    def usable_edges(self) -> tuple[int, ...]:
        """The edges that some point of the polytope uses."""
        if self._has_interior or not self.feasible:
            return tuple(range(self.problem.m if self._has_interior else 0))
        program = self.program()
        return tuple(sorted(program.face(program.maximize({}))))

    @lazy
    def polytope_dimension(self) -> int | None:
        if self._has_interior or not self.feasible:
            return self.dimension if self._has_interior else None
        return len(self.usable_edges) - self._graph.restricted(self.usable_edges).rank

    @lazy
    def vertices(self) -> Vertices:
        """The polytope's corners as a sequence: all of them, or a sample if they are too many."""
        if self.all_vertices is not None:
            return Vertices(self.all_vertices, True, self.problem)
        sample = tuple(Vertex.at(point, self.problem.n) for point in sample_corners(self.program()))
        return Vertices(sample, False, self.problem)

    @lazy
    def all_vertices(self) -> tuple[Vertex, ...] | None:
        """None if they are too many, without the work of sampling some."""
        if not self.feasible:
            return ()
        problem, edges = self.problem, self.usable_edges
        graph = self._graph if self._has_interior else self._graph.restricted(edges)
        if graph.m - graph.rank > _LARGEST_LISTED_DIMENSION or (basis := basis_of(graph, 0)) is None:
            return None
        points = corners(basis.on_tree(dict(enumerate(problem.rates))) or {}, basis.vectors, graph.m)
        if points is not None and graph.m < problem.m:
            points = [dense(dict(zip(edges, point, strict=True)), problem.m) for point in points]
        return None if points is None else tuple(Vertex.at(point, problem.n) for point in points)

    @lazy
    def edge_ranges(self) -> EdgeRanges | None:
        """Each edge's least and greatest rate; None if the polytope is empty or too large."""
        if self.all_vertices is not None:
            return ranges_over(self.all_vertices) if self.feasible else None
        return ranges_in(self.program()) if self.problem.m <= _MOST_RANGED_EDGES else None

    @lazy
    def inequalities(self) -> Inequalities | None:
        """None if the problem is not stabilizable or has too many vertices."""
        if not self._has_interior or self.all_vertices is None:
            return None
        return inequalities_of(self.all_vertices, self.dimension)

    @lazy
    def optimum(self) -> Optimum | None:
        """None if `stabilizable` is False. With impatience it is an upper bound, seldom reached."""
        return optimum_of(self.problem, self._graph, self.program()) if self._has_interior else None

    def rate_range(self, i: int) -> RateRange | None:
        """The open interval of stabilizable `λ_i`, with the other rates fixed; None if there is none.

        Where `stabilizable` is None, no policy is stable outside it, and inside it is not known.
        """
        check_index(i, self.problem.n, "class")
        if i not in self._rate_ranges:
            certificate = self.stability.certificate
            if self.rank < self.problem.n or (certificate is not None and not certificate[i]):
                return None
            self._rate_ranges[i] = self._levers.of(i, None if self._has_interior else self._stabilizes)
        return self._rate_ranges[i]

    def influence(self, e: int) -> Vector | None:
        """`dμ_e/dλ_i` for each class, if the graph is surjective and the rates alone fix this edge's rate."""
        check_index(e, self.problem.m, "edge")
        basis = basis_of(self._graph, 0) if self.rank == self.problem.n else None
        if basis is None or e not in basis.fixed_edges:
            return None
        return dense(basis.factors.solve_transposed({basis.tree_edges.index(e): 1}), self.problem.n)

    def program(self) -> Program:
        """The polytope as a linear program of the caller's own."""
        return self._program.copy()

    @lazy
    def _program(self) -> Program:
        return Program(self._graph.columns, self.problem.rates)

    @lazy
    def _cover(self) -> DoubleCover:
        return DoubleCover(self._graph, self.problem.rates)

    @lazy
    def _floor(self) -> Floor | None:
        return highest_floor(self._graph, self.problem.rates)

    @lazy
    def _levers(self) -> RateRanges:
        return RateRanges(self._graph, self.problem.rates)

    def _stabilizes(self, rates: Vector) -> bool:
        if self._graph.has_gap:
            return DoubleCover(self._graph, rates).overload() is None
        floor = highest_floor(self._graph, rates)
        return floor is not None and floor.level > 0


# The cache keeps the latest analyses alive; this also finds any older one that somebody still holds.
_IN_USE: WeakValueDictionary[Problem, Analysis] = WeakValueDictionary()


def analyze(problem: ProblemLike) -> Analysis:
    """The exact theory of a problem. This returns at once; each attribute is computed on first use.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.

    Returns:
        An `Analysis`, with `graph_type`, `dimension`, `stabilizable`, `stability`, `gap`, `maximin`,
        `vertices`, `edge_ranges`, `inequalities`, `optimum`, `rate_range(i)`, `influence(e)`
        and `to_frame()`.

    >>> triangle = Problem.build({"a": 3, "b": 4, "c": 5}, ["ab", "ac", "bc"])
    >>> analysis = analyze(triangle)
    >>> analysis.graph_type, analysis.stabilizable, analysis.gap.value
    ('bijective', True, Fraction(2, 1))
    """
    return _analysis_of(as_problem(problem).with_exits)


@kept
def _analysis_of(problem: Problem) -> Analysis:
    return _IN_USE.setdefault(problem, Analysis(problem))
