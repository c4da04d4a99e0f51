"""Rewards that make a chosen vertex the only optimum."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from engine.analysis.checks import exact_vector
from engine.analysis.goals import inside
from engine.analysis.graph import Graph, graph_of
from engine.analysis.impatience import exits_of
from engine.analysis.linear.program import Program
from engine.analysis.linear.vectors import integers, primitive, weigh
from engine.analysis.polytope import Vertex
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_choice
from engine.inputs.numbers import Number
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
        vertex_rates: The vertex, or its rate on each edge and then on each exit.
        style: "aligned" rewards pay an edge its item count on the vertex's support, and nothing elsewhere.
            "adversarial" ones add a price for each item, which keeps the optimum, so that an unused edge
            pays most.

    Returns:
        A reward for each edge, for `Problem.with_rewards`. Penalties stay as they are: where items give up,
        an edge also pays less by each item's penalty, and by 1 more if the vertex lets that class give up.

    >>> [int(reward) for reward in target_rewards("diamond-injective", [2, 0, 1, 0, 2])]
    [2, 0, 2, 0, 2]
    """
    problem = as_problem(problem).with_exits
    check_choice(style, ("aligned", "adversarial"), "The style of rewards")
    if isinstance(vertex_rates, Vertex):
        vertex_rates = vertex_rates.rates
    rates, graph = exact_vector(vertex_rates, problem.m, "edge rates"), graph_of(problem)
    support = [e for e, rate in enumerate(rates) if rate]
    if not inside(problem, rates) or graph.restricted(support).rank < len(support):
        raise InputError("These rates are not a vertex of the polytope.")
    exits = exits_of(problem)
    edges = range(exits.start)
    aligned = [Fraction(len(edge) if rate else 0) for edge, rate in zip(problem.edges, rates, strict=True)]
    # A price for each item keeps the optimum, and these bring the exits back to their own rewards.
    shift = {problem.edges[e][0]: problem.rewards[e] - aligned[e] for e in exits}
    aligned = [aligned[e] + sum(shift.get(i, 0) for i in problem.edges[e]) for e in edges]
    used, unused = [e for e in edges if rates[e]], [e for e in edges if not rates[e]]
    if style == "aligned" or not unused or not used:
        return tuple(aligned)
    decoy, prices = _decoy(graph, used, unused, {problem.edges[e][0]: rates[e] > 0 for e in exits})
    charges = weigh(graph.columns, prices)
    factor = max(0, *((aligned[e] - aligned[decoy]) // (charges[decoy] - charges[e]) + 1 for e in used))
    return tuple(aligned[e] + factor * charges[e] for e in edges)


def _decoy(
    graph: Graph, support: list[int], unused: list[int], gives_up: dict[int, bool]
) -> tuple[int, list[int]]:
    """An unused edge, and whole prices that charge it more than any edge of the support.

    An exit's reward is fixed. So an impatient class's price is 0 if it `gives_up` at the vertex, and is
    never negative.
    """
    for decoy in unused[:_MOST_DECOYS]:
        # On a simple graph of patient classes, pricing the decoy's own always works.
        prices = [0 if gives_up.get(i) else graph.columns[decoy].get(i, 0) for i in range(graph.n)]
        charge, *others = weigh((graph.columns[e] for e in (decoy, *support)), prices)
        if charge > max(others):
            return decoy, prices
    # Otherwise prices exist unless the decoy is a weighted mean of the support.
    means = [{**graph.columns[e], graph.n: 1} for e in support]
    means += [{i: sign} for i, lost in gives_up.items() for sign in ((-1, 1) if lost else (-1,))]
    for decoy in unused:
        obstacle = Program(means, [*(graph.columns[decoy].get(i, 0) for i in range(graph.n)), 1]).obstacle
        if obstacle is not None:
            return decoy, primitive(integers(-weight for weight in obstacle[:-1])[0])
    raise InputError("No prices make an unused edge pay more than all the edges of this vertex.")
