"""How far one edge's rate, or one class's arrival rate, can move."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from engine.analysis.graph import Graph
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import ZERO
from engine.analysis.polytope import Vertex
from engine.problem import Vector
from engine.work.cancel import checkpoint

EdgeRanges = tuple[tuple[Fraction, Fraction], ...]
RateRange = tuple[Fraction, Fraction | None]


def ranges_over(vertices: Sequence[Vertex]) -> EdgeRanges:
    ranges = []
    for rates in zip(*(vertex.rates for vertex in vertices), strict=True):
        checkpoint()
        used = [rate for rate in rates if rate]
        ranges.append((min(used) if len(used) == len(rates) else ZERO, max(used, default=ZERO)))
    return tuple(ranges)


def ranges_in(program: Program) -> EdgeRanges:
    """By linear programs. Each answer shows many edges at 0, which then need no minimum of their own."""
    edges = range(program.width)
    always_used = set(edges)
    highest = []
    for e in edges:
        best = program.maximize({e: 1})
        always_used.intersection_update(best.point)
        highest.append(best.value)
    return tuple((-program.maximize({e: -1}).value if e in always_used else ZERO, highest[e]) for e in edges)


class RateRanges:
    """For a surjective graph. Column `m + i` takes arrivals away from class `i`, and `m + n + i` adds some.

    The stabilizable rates are the interior of the cone of the edges. So a line meets them in the
    interior of its segment in the cone, or else not at all.
    """

    def __init__(self, graph: Graph, rates: Vector) -> None:
        self._graph, self._rates = graph, rates
        self._columns = [*graph.columns, *({i: sign} for sign in (1, -1) for i in range(graph.n))]
        self._levers = frozenset(range(graph.m, len(self._columns)))
        self._program = Program(self._columns, rates, self._levers)

    def of(self, i: int, is_stabilizable: Callable[[Vector], bool] | None) -> RateRange | None:
        """`is_stabilizable` tests other rates; it is None if the present ones are known to be so."""
        graph, rate = self._graph, self._rates[i]
        less, more = graph.m + i, graph.m + graph.n + i
        barred = self._levers - {less, more}
        program = (
            self._program.copy() if self._program.feasible else Program(self._columns, self._rates, barred)
        )
        if not program.feasible:
            return None
        low = rate - program.maximize({less: 1, more: -1}, barred).value
        unlimited = any(len(graph.columns[e]) == 1 for e in graph.edges_at[i])
        high = None if unlimited else rate + program.maximize({less: -1, more: 1}, barred).value
        if is_stabilizable is not None:
            middle = low + 1 if high is None else (low + high) / 2
            if low == high or not is_stabilizable((*self._rates[:i], middle, *self._rates[i + 1 :])):
                return None
        return low, high
