"""How the answers change with one rate or reward, or with two rates."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from engine.analysis.graph import graph_of
from engine.analysis.linear.square import Square
from engine.analysis.linear.vectors import Exact, dot, integers
from engine.analysis.theory import Analysis
from engine.arguments import ProblemLike, as_problem
from engine.cancel import checkpoint
from engine.checks import check_choice, check_index, in_order
from engine.display import Shown
from engine.errors import InputError
from engine.numbers import Number, exact
from engine.problem import Problem, Vector

# The numbers (a, b, c) of a + bx + cy.
Affine = list[int]


@dataclass(frozen=True, repr=False)
class ScanPoint(Shown):
    value: Fraction
    problem: Problem
    stabilizable: bool
    gap: Fraction | float | None
    reward: Fraction | None


@dataclass(frozen=True)
class MapCell:
    """`support` is the optimum's, and None where the problem is not stabilizable."""

    stabilizable: bool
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
            analysis = Analysis(problem.with_rates(_changed(problem.rates, {index: value})))
            gap = analysis.gap
        else:
            analysis = Analysis(problem.with_rewards(_changed(problem.rewards, {index: value})))
        reward = analysis.optimum.reward if analysis.optimum else None
        yield ScanPoint(value, analysis.problem, analysis.stabilizable, gap.value if gap else None, reward)


def rate_map(
    problem: ProblemLike, i: int, j: int, xs: Sequence[Number], ys: Iterable[Number]
) -> Iterator[list[MapCell]]:
    """The verdict and the optimum's support as two classes' rates vary. A rate of 0 is not stabilizable.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        i, j: The indices of the two classes.
        xs, ys: The values of `λ_i` and of `λ_j`.

    Returns:
        An iterator of a row for each of `ys`, with a `MapCell` for each of `xs`.
    """
    problem = as_problem(problem)
    check_index(i, problem.n, "class")
    check_index(j, problem.n, "class")
    if i == j:
        raise InputError("A map needs two different classes.")
    plane, columns = _Plane(problem, i, j), [exact(x) for x in in_order(xs, "The values xs")]
    for y in map(exact, in_order(ys, "The values ys")):
        yield [plane.cell(x, y) for x in columns]


class _Plane:
    """Each full analysis proves its answer on a whole region, so few cells need one."""

    def __init__(self, problem: Problem, i: int, j: int) -> None:
        self._problem, self._i, self._j = problem, i, j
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
        cell = MapCell(True, optimum.support)
        if optimum.bijective:
            # These edges stay an optimal vertex, with the same prices, while their rates stay positive.
            columns = graph_of(problem).columns
            square = Square([columns[e] for e, rate in enumerate(optimum.rates) if rate])
            targets: list[Mapping[int, Exact]] = [dict(enumerate(self._others)), {i: 1}, {j: 1}]
            parts = [square.solve(target) for target in targets]
            rates = [integers(part.get(k, 0) for part in parts)[0] for k in range(problem.n)]
            self._regions.insert(0, ([rate for rate in rates if rate[1] or rate[2]], cell))
        return cell


def _changed(vector: Vector, changes: Mapping[int, Fraction]) -> Vector:
    return tuple(changes.get(k, value) for k, value in enumerate(vector))
