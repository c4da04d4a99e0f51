"""A curve as its scenario declares it, before anything has run."""

from typing import NamedTuple

from dashboard.grids.ladders import Ladder, ladder_for
from engine.errors import InputError
from engine.policies import Policy, expand
from engine.problem import Problem
from engine.scenario import PolicyChoice


class Declared(NamedTuple):
    """`grid` is the typed one, or else the commands' default, whose place a `ladder` takes on the page."""

    grid: tuple[Policy, ...]
    ladder: Ladder | None = None
    error: str | None = None


def declare(choice: PolicyChoice, problem: Problem) -> Declared:
    try:
        grid = expand(choice, problem)
    except InputError as refusal:
        return Declared((), error=str(refusal))
    is_free = choice.grid is None and grid[0].param is not None
    return Declared(grid, ladder_for(choice.name, problem) if is_free else None)
