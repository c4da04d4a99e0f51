"""Reads the arguments of public functions: each gives what the function needs, or raises `InputError`."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from engine.errors import wrong
from engine.formats.conversions import from_networkx, is_graph
from engine.formats.files import load
from engine.problem import Problem
from engine.scenario import Scenario

if TYPE_CHECKING:
    import networkx as nx

ProblemLike: TypeAlias = "Problem | Scenario | str | PathLike[str] | nx.Graph"
Result = TypeVar("Result")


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
    if isinstance(source, str | PathLike):
        return load(source)
    if is_graph(source):
        return from_networkx(source)
    raise wrong("A problem", "a Problem, a Scenario, a networkx graph, an example's name or a path", source)


def public(function: Callable[..., Result], read: Callable[[object], object]) -> Callable[..., Result]:
    """One of this package's functions as `engine.formats` exports it, with its first argument `read`."""
    first = next(iter(signature(function).parameters))

    @wraps(function)
    def exported(*arguments: Any, **options: Any) -> Result:
        if first in options:
            options[first] = read(options[first])
        return function(*map(read, arguments[:1]), *arguments[1:], **options)

    exported.__module__ = "engine.formats"  # Where pickle will look for it.
    return exported
