"""How the answers change with one rate or reward, or with two rates."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from engine.analysis.graph import graph_of
from engine.analysis.linear.elimination import Elimination, TooDense
from engine.analysis.linear.square import Square
from engine.analysis.linear.vectors import Column, Exact, dot, integers
from engine.analysis.theory import Analysis
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_choice, check_index, in_order
from engine.inputs.numbers import Number, exact
from engine.problem import Problem, Vector
from engine.text.display import Shown
from engine.work.cancel import checkpoint

# The numbers (a, b, c) of a + bx + cy.
Affine = list[int]
_MOST_FILL = 100_000


@dataclass(frozen=True, repr=False)
class ScanPoint(Shown):
    value: Fraction
    problem: Problem
    stabilizable: bool | None
    gap: Fraction | float | None
    reward: Fraction | None


@dataclass(frozen=True)
class MapCell:
    """`support` is the optimum's, exits included, and None where the problem is not stabilizable."""

    stabilizable: bool | None
    support: tuple[int, ...] | None


_UNSTABLE = MapCell(False, None)


def scan(
    problem: ProblemLike, kind: Literal["rate", "reward"], index: int, values: Iterable[Number]
) -> Iterator[ScanPoint]:
    """The verdict, gap and optimal reward as one class's rate, or one edge's reward, takes each value.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        kind: "rate" or "reward".
        index: The index of the class or the edge.
        values: The values that it takes.

    Returns:
        An iterator of a `ScanPoint` for each value, worked out as it is read.
    """
    problem = as_problem(problem)
    check_choice(kind, ("rate", "reward"), "What a scan varies")
    check_index(index, *((problem.n, "class") if kind == "rate" else (problem.m, "edge")))
    gap = None if kind == "rate" else Analysis(problem).gap
    for value in map(exact, in_order(values, "The values")):
        if kind == "rate":
            varied = problem.with_rates(_changed(problem.rates, {index: value}))
        else:
            varied = problem.with_rewards(_changed(problem.rewards, {index: value}))
        analysis = Analysis(varied)
        if kind == "rate":
            gap = analysis.gap
        reward = analysis.optimum.reward if analysis.optimum else None
        yield ScanPoint(value, varied, analysis.stabilizable, gap.value if gap else None, reward)


def rate_map(
    problem: ProblemLike,
    i: int,
    j: int,
    xs: Sequence[Number],
    ys: Iterable[Number],
    *,
    keep_ties: bool = False,
) -> Iterator[list[MapCell]]:
    """The verdict and the optimum's support as two classes' rates vary. A rate of 0 is not stabilizable.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        i, j: The indices of the two classes.
        xs, ys: The values of `λ_i` and of `λ_j`.
        keep_ties: Where vertices tie and the support is one of theirs, keep a vertex for as long as it is
            optimal. This is much faster, but `analyze` may pick another.

    Returns:
        An iterator of a row for each of `ys`, with a `MapCell` for each of `xs`.
    """
    problem = as_problem(problem)
    check_index(i, problem.n, "class")
    check_index(j, problem.n, "class")
    if i == j:
        raise InputError("A map needs two different classes.")
    plane, columns = (
        _Plane(problem.with_exits, i, j, keep_ties),
        [exact(x) for x in in_order(xs, "The values xs")],
    )
    for y in map(exact, in_order(ys, "The values ys")):
        yield [plane.cell(x, y) for x in columns]


class _Plane:
    """Each full analysis proves its answer on a whole region, so few cells need one."""

    def __init__(self, problem: Problem, i: int, j: int, keep_ties: bool) -> None:
        self._problem, self._i, self._j, self._keep_ties = problem, i, j, keep_ties
        self._others = _changed(problem.rates, {i: Fraction(0), j: Fraction(0)})
        self._is_surjective = graph_of(problem).rank == problem.n
        self._obstacles: list[Affine] = []
        self._regions: list[tuple[list[Affine], MapCell]] = []

    def cell(self, x: Fraction, y: Fraction) -> MapCell:
        checkpoint()
        u, v, w = integers([1, x, y])[0]
        if (
            not self._is_surjective
            or min(v, w) <= 0
            or any(a * u + b * v + c * w <= 0 for a, b, c in self._obstacles)
        ):
            return _UNSTABLE
        for rates, cell in self._regions:
            if all(a * u + b * v + c * w > 0 for a, b, c in rates):
                return cell
        return self._analyze(x, y)

    def _analyze(self, x: Fraction, y: Fraction) -> MapCell:
        problem, i, j = self._problem, self._i, self._j
        analysis = Analysis(problem.with_rates(_changed(problem.rates, {i: x, j: y})))
        if (optimum := analysis.optimum) is None:
            weights = analysis.stability.certificate or ()
            self._obstacles.append(integers([dot(weights, self._others), weights[i], weights[j]])[0])
            return _UNSTABLE
        cell = MapCell(analysis.stabilizable, optimum.support)
        if optimum.unique or optimum.filter_stable or self._keep_ties:
            # While their rates stay positive, these edges stay an optimal vertex, and the same moves lead
            # away from it: so the verdict and the optimal face stay too.
            columns = graph_of(problem).columns
            rates = self._rates_on([columns[e] for e, rate in enumerate(optimum.rates) if rate])
            if rates is not None:
                self._regions.insert(0, ([rate for rate in rates if rate[1] or rate[2]], cell))
        return cell

    def _rates_on(self, columns: list[Column]) -> list[Affine] | None:
        """The rates of independent edges that carry all arrivals, if they can follow both classes."""
        n = self._problem.n
        try:
            system = Square(columns) if len(columns) == n else Elimination(columns, n, _MOST_FILL)
        except TooDense:
            return None
        targets: list[Mapping[int, Exact]] = [dict(enumerate(self._others)), {self._i: 1}, {self._j: 1}]
        parts = [part for target in targets if (part := system.solve(target)) is not None]
        if len(parts) < len(targets):
            return None
        return [integers(part.get(k, 0) for part in parts)[0] for k in range(len(columns))]


def _changed(vector: Vector, changes: Mapping[int, Fraction]) -> Vector:
    return tuple(changes.get(k, value) for k, value in enumerate(vector))
