"""A curve as its scenario declares it, before anything has run."""

from typing import NamedTuple

from engine.errors import InputError
from engine.policies import Policy, expand
from engine.policies.policy import progression_of
from engine.policies.progressions import Progression
from engine.problem import Problem
from engine.scenario import PolicyChoice


class Declared(NamedTuple):
    """`grid` is typed, or else the commands' default, which a `progression` replaces on the page."""

    grid: tuple[Policy, ...]
    progression: Progression | None = None
    error: str | None = None


def declare(choice: PolicyChoice, problem: Problem) -> Declared:
    try:
        grid = expand(choice, problem)
    except InputError as refusal:
        return Declared((), error=str(refusal))
    return Declared(grid, progression_of(choice, problem))
