"""The best reward, the face where it is reached, and the shadow prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.graph import Graph
from engine.analysis.linear.leximin import leximin
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import ZERO, Column, dense, integers, weigh
from engine.problem import Problem, Vector
from engine.text.display import Shown, call_text

# Up to this many free prices times edges, all slacks are evened out; past it, only the smallest is raised.
_LARGEST_LEXIMIN = 4_000


@dataclass(frozen=True, repr=False)
class Optimum(Shown):
    """The largest `r·μ` on the polytope.

    `rates` is an optimal vertex, `position_gap` its smallest positive rate, and `face` the edges that
    some optimal point uses. `support` is the target `E*` of the filters: the face if it is surjective
    (then `filter_stable`), otherwise the edges of the vertex. `reduced_rewards` are zero on the face and
    negative off it. With `flat` rewards every point of the polytope is optimal.

    With impatience the edges include the exits, which no policy chooses. So `reward` is an upper bound, and
    neither `bijective` nor `filter_stable` means that a policy reaches it.
    """

    reward: Fraction
    unique: bool
    flat: bool
    rates: Vector
    bijective: bool
    support: tuple[int, ...]
    face: tuple[int, ...]
    prices: Vector
    reduced_rewards: Vector
    position_gap: Fraction
    filter_stable: bool

    def __repr__(self) -> str:
        return call_text(
            "Optimum", reward=self.reward, rates=self.rates, unique=self.unique, bijective=self.bijective
        )


def optimum_of(problem: Problem, graph: Graph, program: Program) -> Optimum:
    """For a stabilizable problem, where `program` is its polytope."""
    best = program.maximize(dict(enumerate(problem.rewards)))
    used = tuple(sorted(best.point))
    bijective = len(used) == problem.n
    # The face is just the edges of zero reduced reward in two cases: at a bijective vertex, where any of
    # them can enter the basis; and if all edges are such, since some point of the polytope uses them all.
    if bijective or not best.losing:
        face = tuple(e for e in range(problem.m) if e not in best.losing)
    else:
        face = tuple(sorted(program.face(best)))
    prices = tuple(best.prices)
    surjective = bijective or not best.losing or (on_face := graph.restricted(face)).rank == problem.n
    if not surjective:
        prices = _even_prices(problem, graph, on_face, prices)
    return Optimum(
        reward=best.value,
        unique=face == used,
        flat=len(face) == problem.m,
        rates=dense(best.point, problem.m),
        bijective=bijective,
        support=face if surjective else used,
        face=face,
        prices=prices,
        reduced_rewards=_reduced(problem, graph, prices),
        position_gap=min(best.point.values()),
        filter_stable=surjective,
    )


def _reduced(problem: Problem, graph: Graph, prices: Sequence[Fraction]) -> Vector:
    numerators, scale = integers([*prices, *problem.rewards])
    charged = weigh(graph.columns, numerators)
    gains = (reward - charge for reward, charge in zip(numerators[problem.n :], charged, strict=True))
    return tuple(Fraction(gain, scale) if gain else ZERO for gain in gains)


def _even_prices(problem: Problem, graph: Graph, on_face: Graph, prices: Vector) -> Vector:
    """The optimal prices that make the edges off the face lose as evenly as possible, so all of them lose."""
    shifts = [dict(zip(y, integers(y.values())[0], strict=True)) for y in on_face.span.left_kernel()]
    directions = [_charges(graph, shift) for shift in shifts]
    losses = [-reward for reward in _reduced(problem, graph, prices)]
    rounds = len(shifts) if len(shifts) * problem.m <= _LARGEST_LEXIMIN else 1
    evened = list(prices)
    for step, shift in zip(leximin(losses, directions, rounds)[1], shifts, strict=True):
        for i, entry in shift.items():
            evened[i] += step * entry
    return tuple(evened)


def _charges(graph: Graph, shift: Column) -> Column:
    """What a change of prices adds to each edge's charge."""
    edges = {e for i in shift for e in graph.edges_at[i]}
    charges = {e: sum(shift.get(i, 0) for i in graph.edges[e]) for e in edges}
    return {e: charge for e, charge in charges.items() if charge}
