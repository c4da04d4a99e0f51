"""A problem with its drawing and settings: what a file or a link holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import isfinite
from pkgutil import resolve_name
from typing import Any

from engine.errors import InputError, quoted
from engine.inputs.checks import as_tuple, check_type
from engine.inputs.limits import MAX_ARRIVALS, MAX_GRID_POINTS, MAX_POLICIES, MAX_TEXT_LENGTH
from engine.inputs.numbers import exact, whole
from engine.problem import Problem
from engine.text.display import Card, Shown

Point = tuple[float, float]

DEFAULT_BUDGET = 10**8
MAX_SEED = 2**53 - 1  # The largest whole number that a browser keeps exactly.

# The constructor is public, so it takes a file's path or a policy's name like any public function. Their
# readers build on this module, and are looked up only when a user gives one.
_AS_PROBLEM, _AS_POLICY = "engine.formats.arguments:as_problem", "engine.policies:as_policy"


@dataclass(frozen=True)
class PolicyChoice:
    """One curve: a policy, the values of its parameter (None for its default grid), and JSON options."""

    name: str
    grid: tuple[float, ...] | None = None
    options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_type(self.name, str, "A policy's name", "text")
        check_type(self.options, Mapping, "A policy's options", "a dict")
        if self.grid is not None:
            object.__setattr__(self, "grid", as_tuple(self.grid, "A policy's grid"))
        if self.grid is not None and not 1 <= len(self.grid) <= MAX_GRID_POINTS:
            raise InputError(f"A policy's grid takes 1 to {MAX_GRID_POINTS} values, not {len(self.grid)}.")


@dataclass(frozen=True, repr=False)
class Scenario(Shown):
    """A problem with its drawing and settings: what a file or a link holds.

    Args:
        problem: The problem, or anything that stands for one. Only the problem is taken from it.
        positions: One point for each class, on any scale with y downward, or None for no drawing yet.
        title, notes: Text for people.
        policies: The curves, or None for the default set. A name is that policy's default grid.
        seed: The seed of every run.
        budget: The arrivals for each run.
        view: The page's settings, as JSON values.
        placeholders: The rates that were made up for want of any, by class name. One is dropped as soon as
            the problem gives its class another rate. They change no result, so `==` ignores them.
    """

    problem: Problem = field(default_factory=Problem)
    positions: tuple[Point, ...] | None = None
    title: str = ""
    notes: str = ""
    policies: tuple[PolicyChoice, ...] | None = None
    seed: int = 0
    budget: int = DEFAULT_BUDGET
    view: Mapping[str, Any] = field(default_factory=dict)
    placeholders: Mapping[str, Fraction] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.problem, Problem):
            object.__setattr__(self, "problem", resolve_name(_AS_PROBLEM)(self.problem))
        check_type(self.title, str, "The title", "text")
        check_type(self.notes, str, "The notes", "text")
        check_type(self.view, Mapping, "The view", "a dict")
        check_type(self.placeholders, Mapping, "The placeholders", "a dict of rates by class name")
        object.__setattr__(self, "placeholders", _still_made_up(self.problem, self.placeholders))
        if self.positions is not None:
            object.__setattr__(self, "positions", _points(self.positions))
        if self.policies is not None:
            object.__setattr__(self, "policies", tuple(map(_choice, as_tuple(self.policies, "The policies"))))
        object.__setattr__(self, "seed", whole(self.seed, "The seed", 0, MAX_SEED))
        object.__setattr__(self, "budget", whole(self.budget, "The budget of arrivals", 1, MAX_ARRIVALS))
        if self.positions is not None and len(self.positions) != self.problem.n:
            raise InputError(f"There are {len(self.positions)} positions for {self.problem.n} classes.")
        if max(len(self.title), len(self.notes)) > MAX_TEXT_LENGTH:
            raise InputError(f"The title and the notes each take at most {MAX_TEXT_LENGTH:,} characters.")
        if self.policies is not None and len(self.policies) > MAX_POLICIES:
            raise InputError(f"Too many policies: the limit is {MAX_POLICIES}.")

    def _facts(self) -> dict[str, Any]:
        return {"title": self.title, "classes": self.problem.n, "edges": self.problem.m}

    def _card(self) -> Card:
        policies = [choice.name for choice in self.policies] if self.policies is not None else "default"
        facts = {"policies": policies, "seed": self.seed, "budget": self.budget}
        notes = {"notes": self.notes} if self.notes else {}
        notes |= {"warning": placeholder_warning(self)} if self.placeholders else {}
        return Card(self.title or "Untitled scenario", notes | facts, self.problem._card().tables)


def confirm_rates(scenario: Scenario, names: Iterable[str]) -> Scenario:
    """The rates of these classes are the user's own, even one that equals its placeholder."""
    given = set(names)
    left = {name: rate for name, rate in scenario.placeholders.items() if name not in given}
    return replace(scenario, placeholders=left)


def placeholder_warning(scenario: Scenario) -> str:
    """The sentence that goes with every answer. It is empty if no rate is made up."""
    if not (names := list(scenario.placeholders)):
        return ""
    if len(names) == 1:
        return f"The rate of {quoted(names[0])} is a made-up placeholder: set it before you trust any result."
    some = "The rates" if len(names) == scenario.problem.n else f"The rates of {len(names):,} classes"
    first = "" if len(names) == scenario.problem.n else f", such as {quoted(names[0])},"
    return f"{some}{first} are made-up placeholders: set them before you trust any result."


def _still_made_up(problem: Problem, given: Mapping[str, object]) -> dict[str, Fraction]:
    rates = zip(problem.names, problem.rates, strict=True) if given else ()
    return {
        name: rate for name, rate in rates if name in given and exact(given[name], "A placeholder") == rate
    }


def _points(positions: object) -> tuple[Point, ...]:
    given = as_tuple(positions, "The positions")
    try:
        if all(isfinite(x) and isfinite(y) for x, y in given):
            return tuple((float(x), float(y)) for x, y in given)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError("Each position must be a pair of finite numbers.")


def _choice(item: object) -> PolicyChoice:
    if isinstance(item, PolicyChoice):
        return item
    policy = resolve_name(_AS_POLICY)(item)
    one_point = policy.param is not None and not isinstance(item, str)
    return PolicyChoice(policy.name, (policy.param or 0,) if one_point else None, policy.options)
