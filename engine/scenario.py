"""A problem with its drawing and settings: what a file or a link holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from engine.errors import InputError
from engine.limits import MAX_ARRIVALS, MAX_GRID_POINTS, MAX_POLICIES, MAX_TEXT_LENGTH
from engine.numbers import whole
from engine.problem import Problem

Point = tuple[float, float]

DEFAULT_BUDGET = 10**8
MAX_SEED = 2**53 - 1  # The largest whole number that a browser keeps exactly.


@dataclass(frozen=True)
class PolicyChoice:
    """One curve: a policy, the values of its parameter (None for its default grid), and JSON options."""

    name: str
    grid: tuple[float, ...] | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.grid is not None and not 1 <= len(self.grid) <= MAX_GRID_POINTS:
            raise InputError(f"A policy's grid takes 1 to {MAX_GRID_POINTS} values, not {len(self.grid)}.")


@dataclass(frozen=True)
class Scenario:
    """`positions` has one point per class, on any scale with y downward, or is None for no drawing yet.

    `policies` is None for the default set, `budget` is the arrivals per run, and `view` holds the
    page's settings as JSON values.
    """

    problem: Problem = field(default_factory=Problem)
    positions: tuple[Point, ...] | None = None
    title: str = ""
    notes: str = ""
    policies: tuple[PolicyChoice, ...] | None = None
    seed: int = 0
    budget: int = DEFAULT_BUDGET
    view: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "seed", whole(self.seed, "The seed", 0, MAX_SEED))
        object.__setattr__(self, "budget", whole(self.budget, "The budget of arrivals", 1, MAX_ARRIVALS))
        if self.positions is not None and len(self.positions) != self.problem.n:
            raise InputError(f"There are {len(self.positions)} positions for {self.problem.n} classes.")
        if max(len(self.title), len(self.notes)) > MAX_TEXT_LENGTH:
            raise InputError(f"The title and the notes each take at most {MAX_TEXT_LENGTH:,} characters.")
        if self.policies is not None and len(self.policies) > MAX_POLICIES:
            raise InputError(f"Too many policies: the limit is {MAX_POLICIES}.")
