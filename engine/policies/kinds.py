"""What declares a policy: its name, parameter, options, rule and what theory says of it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Protocol

from engine.errors import InputError, quoted
from engine.inputs.numbers import to_text
from engine.policies.plan import Plan
from engine.policies.progressions import Progression
from engine.problem import Problem


class Settings(Protocol):
    """What a declaration reads of a `Policy`."""

    @property
    def param(self) -> float | None: ...

    def value(self, name: str) -> Any: ...

    def __hash__(self) -> int: ...


@dataclass(frozen=True)
class Parameter:
    """The number that moves a policy along its curve. With `needs`, only once that option is set.

    It has no value once the option `replaced_by` is set. If it `is_time`, it is in the problem's time unit.

    With a `unit`, the default grid is `grid` times that number, which suits it to the problem's scale.
    The page and the search take their values from the `progression` instead, if there is one. The page first
    follows the `illustrative` value, at which the policy is easy to see at work.
    """

    symbol: str
    meaning: str
    grid: tuple[float, ...]
    default: float
    least: float = -1e30
    most: float = 1e30
    integer: bool = False
    needs: str | None = None
    unit: Callable[[Problem], float] | None = None
    progression: Callable[[Problem], Progression] | None = None
    illustrative: float | None = None
    replaced_by: str | None = None
    is_time: bool = False

    def applies_with(self, options: Collection[str]) -> bool:
        return self.needs in (None, *options) and self.replaced_by not in options

    def waiting_order(self, problem: Problem) -> int:
        """1 if a larger value waits longer, or is not known to wait less; otherwise −1."""
        values = self.progression(problem).values if self.progression else ()
        return -1 if values and values[0] > values[-1] else 1

    def grid_on(self, problem: Problem | None) -> tuple[float, ...]:
        if self.unit is None or problem is None:
            return self.grid
        return tuple(float(f"{value * self.unit(problem):.12g}") for value in self.grid)


@dataclass(frozen=True)
class Option:
    """A setting shared by all the points of a curve. A "policy" is a name or `{name, param, options}`.

    "class-edges" is a list of edges' indices for each class.
    """

    name: str
    label: str
    kind: Literal["edge-values", "class-values", "class-edges", "choice", "number", "policy"]
    choices: tuple[str, ...] = ()
    default: Any = field(default=None, hash=False)
    neutral: int | None = None  # What an edge that is added gets. By default, its reward.

    def for_new_edge(self, reward: Fraction) -> str:
        return to_text(reward if self.neutral is None else Fraction(self.neutral))


PLANNED_RATES = Option("planned_rates", "Planned rates", "class-values")


@dataclass(frozen=True)
class Claim:
    """What theory says of a policy on a problem. `stable` is None where nothing is proved."""

    stable: bool | None
    reason: str
    zero_regret: bool = False


def _always_applies(problem: Problem) -> str | None:
    return None


@dataclass(frozen=True)
class PolicyKind:
    """`plan` and `theory` are called only where `obstacle` finds nothing; `theory` only if stabilizable.

    `obstacle` and `plan` get the problem at the policy's planned rates, and `theory` at the true ones.

    Attributes:
        plain_title, gist: The title and the summary in a newcomer's words, where they differ.
        style: Which colour and marker its curves have. The lowest are the easiest to tell apart.
        complexity: If given, `recommend` tries it by default, and of two equal policies names the simpler.
        greedy: Whether it matches whenever it can.
        fitted: Whether setting it up takes a fit or a solver, for up to seconds.
        on_frontier: Whether its parameter is a weight of the frontier, whose point it then reaches.
        timed: Whether it always needs a clock.
    """

    name: str
    title: str
    summary: str
    plan: Callable[[Problem, Settings], Plan]
    theory: Callable[[Problem, Settings], Claim]
    parameter: Parameter | None = None
    options: tuple[Option, ...] = ()
    experimental: bool = False
    requirement: Callable[[Problem], str | None] = _always_applies
    registered_at: int = 0  # The clock's nanoseconds, for a user's policy.
    plain_title: str = ""
    gist: str = ""
    style: int | None = None
    complexity: int | None = None
    greedy: bool = False
    fitted: bool = False
    on_frontier: bool = False
    timed: bool = False

    @property
    def all_options(self) -> tuple[Option, ...]:
        """Its own, and the one that every policy has."""
        return (*self.options, PLANNED_RATES)

    def obstacle(self, problem: Problem) -> str | None:
        """Why the policy does not apply to the problem, or None if it does."""
        if problem.n == 0:
            return "There is no class yet, so nothing arrives."
        return self.requirement(problem)


POLICIES: dict[str, PolicyKind] = {}


def kind_named(name: object) -> PolicyKind:
    if not isinstance(name, str) or name not in POLICIES:
        raise InputError(f"There is no policy {quoted(name)}: choose from {', '.join(POLICIES)}.")
    return POLICIES[name]
