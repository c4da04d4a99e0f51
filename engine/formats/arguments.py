"""Reads the arguments of public functions: each gives what the function needs, or raises `InputError`."""

import sys
from os import PathLike
from typing import TYPE_CHECKING, TypeAlias

from engine.errors import wrong
from engine.problem import Problem
from engine.scenario import Scenario

if TYPE_CHECKING:
    import networkx as nx

ProblemLike: TypeAlias = "Problem | Scenario | str | PathLike[str] | nx.Graph"


def as_problem(source: object) -> Problem:
    """The problem of anything that `as_scenario` takes.

    >>> as_problem("paw").m
    4
    """
    return source if isinstance(source, Problem) else as_scenario(source).problem


def as_scenario(source: object) -> Scenario:
    """A scenario as it is, or that of a problem, an example's name, a file's path or a networkx graph."""
    if isinstance(source, Scenario):
        return source
    if isinstance(source, Problem):
        return Scenario(source)
    from engine.formats import from_networkx, load  # These read their own arguments here.

    if isinstance(source, str | PathLike):
        return load(source)
    if is_graph(source):
        return from_networkx(source)
    raise wrong("A problem", "a Problem, a Scenario, a networkx graph, an example's name or a path", source)


def is_graph(source: object) -> bool:
    """Whether this is a networkx graph. Nobody holds one before networkx is imported."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(source, networkx.Graph)
