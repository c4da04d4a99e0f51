"""To and from the objects that a notebook already holds."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.errors import InputError, quoted, wrong
from engine.formats.draft import at, check_listed
from engine.formats.graph_draft import GraphDraft
from engine.formats.impatience import impatience
from engine.formats.values import is_missing, unwrapped
from engine.inputs.checks import as_tuple, each
from engine.inputs.limits import MAX_EDGE_SIZE
from engine.inputs.numbers import Number
from engine.inputs.units import read_reward_unit, read_time_unit
from engine.problem import Problem, check_size
from engine.scenario import Scenario
from engine.text.edge_names import edge_name

if TYPE_CHECKING:
    import networkx as nx


def is_graph(source: object) -> bool:
    """Whether this is a networkx graph. Nobody holds one before networkx is imported."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(source, networkx.Graph)


def from_networkx(graph: "nx.Graph") -> Scenario:
    """A scenario from a networkx graph.

    Args:
        graph: A graph of any kind. Nodes may carry `rate`, `patience`, `penalty`, `label`, and `pos` or `x`
            and `y`; edges `reward` or `weight`, and `order`.

    Returns:
        A `Scenario`, whose `notes` say what was merged or assumed.

    >>> import networkx as nx
    >>> from_networkx(nx.cycle_graph(3)).problem.edges
    ((0, 1), (0, 2), (1, 2))
    """
    if not is_graph(graph):
        raise wrong("The graph", "a networkx graph", graph)
    check_listed(graph.number_of_nodes(), graph.number_of_edges())
    if not graph:
        return Scenario()
    draft = GraphDraft(structure=("order",))
    draft.directed = graph.is_directed()
    draft.units.time = read_time_unit(graph.graph.get("time_unit"))
    draft.units.reward = read_reward_unit(graph.graph.get("reward_unit"))
    if any("profile" in attributes for _, attributes in graph.nodes(data=True)):
        draft.set_period(graph.graph.get("period"))
    for node, attributes in graph.nodes(data=True):
        if is_missing(node):
            raise InputError(f"A node is {quoted(node)}, a missing value. Drop the rows that lack a name.")
        profile = attributes.get("profile") if draft.period is not None else None
        draft.add_node(str(node), {k: v for k, v in attributes.items() if profile is None or k != "profile"})
        draft.add_clock(unwrapped(str(node)), profile=profile)
    edges = list(graph.edges(data=True))
    if all(isinstance(attributes.get("order"), int) for *_, attributes in edges):
        edges.sort(key=lambda edge: edge[2]["order"])
    for source, target, attributes in edges:
        with at(f"Edge {quoted(edge_name([str(source), str(target)]))}"):
            draft.add_link([str(source), str(target)], attributes)
    imported = draft.finish("networkx graph")
    return replace(imported.scenario, notes="\n".join(imported.notes))


def to_networkx(source: Scenario) -> "nx.Graph":
    """A networkx graph from a problem whose edges all have two ends.

    Args:
        source: A problem, a scenario, an example's name or a file's path.

    Returns:
        A graph with `rate`, `x`, `y` and any `patience` or `penalty` on its nodes, and `weight` (the reward)
        and `order` on its edges. Units, spreads and profiles are named as in a scenario file.
    """
    import networkx as nx

    problem = source.problem
    period = problem.period and _plainest(problem.period)
    measures = {"time_unit": problem.time_unit, "reward_unit": problem.reward_unit, "period": period}
    graph = nx.Graph()
    graph.graph.update({key: value for key, value in measures.items() if value})
    for i, name in enumerate(problem.names):
        place = dict(zip("xy", source.positions[i], strict=True)) if source.positions else {}
        numbers = {"rate": problem.rates[i]} | impatience(problem, i)
        graph.add_node(name, **{key: _plainest(value) for key, value in numbers.items()}, **place)
        if problem.profiles and problem.profiles[i]:
            graph.nodes[name]["profile"] = list(map(_plainest, problem.profiles[i]))
    for e, edge in enumerate(problem.edges):
        if len(edge) != 2:
            label = quoted(problem.edge_name(e))
            raise InputError(f"A networkx edge has two ends, unlike {label}. Use problem.incidence().")
        graph.add_edge(*(problem.names[i] for i in edge), weight=_plainest(problem.rewards[e]), order=e)
    return graph


def from_incidence(
    matrix: Any,
    rates: Iterable[Number] | None = None,
    rewards: Iterable[Number] | None = None,
    names: Iterable[object] | None = None,
) -> Problem:
    """A problem from its incidence matrix.

    Args:
        matrix: Dense or sparse, with a row for each class and a column for each edge.
        rates: A rate for each class; by default, its degree.
        rewards: A reward for each edge; by default, its item count.
        names: A name for each class; by default 1, 2, 3…

    Returns:
        The `Problem`.

    >>> from_incidence([[1, 2], [1, 0]], rates=[3, 1]).edges
    ((0, 1), (0, 0))
    """
    counts = _counts(matrix)
    given = range(1, len(counts) + 1) if names is None else each(names, "The names")
    labels = [str(name) for name in islice(given, len(counts) + 1)]
    arrivals = [None] * len(counts) if rates is None else as_tuple(rates, "The rates")
    if not len(set(labels)) == len(labels) == len(arrivals) == len(counts):
        raise InputError(f"The matrix has {len(counts)} rows; each needs one rate and a name of its own.")
    edges = (
        [labels[i] for i in np.flatnonzero(column) for _ in range(int(column[i]))] for column in counts.T
    )
    return Problem.build(dict(zip(labels, arrivals, strict=True)), edges, rewards)


def _counts(matrix: Any) -> np.ndarray:
    if hasattr(matrix, "toarray") and len(matrix.shape) == 2:
        check_size(*matrix.shape)
        matrix = matrix.toarray()
    try:
        counts = np.asarray(matrix, dtype=float)
    except (TypeError, ValueError, OverflowError):
        counts = np.empty(0)
    if counts.ndim != 2:
        raise InputError("An incidence matrix needs rows of numbers, all of one length.")
    check_size(*counts.shape)
    if not np.isin(counts, range(MAX_EDGE_SIZE + 1)).all():
        raise InputError(f"An incidence matrix counts items: whole numbers from 0 to {MAX_EDGE_SIZE}.")
    return counts


def _plainest(number: Fraction) -> int | float | Fraction:
    """networkx's writers refuse a `Fraction`, so one is kept only where a float would lose something."""
    if number.denominator == 1:
        return int(number)
    return float(number) if Fraction(str(float(number))) == number else number
