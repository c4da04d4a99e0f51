"""Rewards that make a chosen vertex the only optimum."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from engine.analysis.checks import exact_vector
from engine.analysis.goals import inside
from engine.analysis.graph import Graph, graph_of
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import integers, primitive, weigh
from engine.analysis.polytope import Vertex
from engine.arguments import ProblemLike, as_problem
from engine.checks import check_choice
from engine.errors import InputError
from engine.numbers import Number
from engine.problem import Vector

_MOST_DECOYS = 50


def target_rewards(
    problem: ProblemLike,
    vertex_rates: Sequence[Number] | Vertex,
    style: Literal["aligned", "adversarial"] = "aligned",
) -> Vector:
    """Rewards that make a vertex the only optimum.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        vertex_rates: The vertex, or its rate on each edge.
        style: "aligned" rewards pay an edge its item count on the vertex's support, and nothing elsewhere.
            "adversarial" ones add a price for each item, which keeps the optimum, so that an unused edge
            pays most.

    Returns:
        A reward for each edge, for `Problem.with_rewards`.

    >>> [int(reward) for reward in target_rewards("diamond-injective", [2, 0, 1, 0, 2])]
    [2, 0, 2, 0, 2]
    """
    problem = as_problem(problem)
    check_choice(style, ("aligned", "adversarial"), "The style of rewards")
    if isinstance(vertex_rates, Vertex):
        vertex_rates = vertex_rates.rates
    rates, graph = exact_vector(vertex_rates, problem.m, "edge rates"), graph_of(problem)
    support = [e for e, rate in enumerate(rates) if rate]
    if not inside(problem, rates) or graph.restricted(support).rank < len(support):
        raise InputError("These rates are not a vertex of the polytope.")
    aligned = [len(edge) if rate else 0 for edge, rate in zip(problem.edges, rates, strict=True)]
    unused = [e for e, rate in enumerate(rates) if not rate]
    if style == "aligned" or not unused:
        return tuple(map(Fraction, aligned))
    decoy, prices = _decoy(graph, support, unused)
    charges = weigh(graph.columns, prices)
    factor = max(aligned[e] // (charges[decoy] - charges[e]) + 1 for e in support)
    return tuple(Fraction(reward + factor * charge) for reward, charge in zip(aligned, charges, strict=True))


def _decoy(graph: Graph, support: list[int], unused: list[int]) -> tuple[int, list[int]]:
    """An unused edge, and whole prices that charge it more than any edge of the support."""
    for decoy in unused[:_MOST_DECOYS]:
        # On a simple graph, pricing the decoy's own classes always works.
        prices = [graph.columns[decoy].get(i, 0) for i in range(graph.n)]
        charge, *others = weigh((graph.columns[e] for e in (decoy, *support)), prices)
        if charge > max(others):
            return decoy, prices
    # Otherwise prices exist unless the decoy is a weighted mean of the support.
    means = [{**graph.columns[e], graph.n: 1} for e in support]
    for decoy in unused:
        obstacle = Program(means, [*(graph.columns[decoy].get(i, 0) for i in range(graph.n)), 1]).obstacle
        if obstacle is not None:
            return decoy, primitive(integers(-weight for weight in obstacle[:-1])[0])
    raise InputError("No prices make an unused edge pay more than all the edges of this vertex.")
