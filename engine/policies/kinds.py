"""What declares a policy: its name, parameter, options, rule and what theory says of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from engine.errors import InputError, quoted
from engine.problem import Problem

if TYPE_CHECKING:
    from engine.policies.plan import Plan
    from engine.policies.policy import Policy


@dataclass(frozen=True)
class Parameter:
    """The number that moves a policy along its curve. With `needs`, only once that option is set."""

    symbol: str
    meaning: str
    grid: tuple[float, ...]
    default: float
    least: float = -1e30
    most: float = 1e30
    integer: bool = False
    needs: str | None = None


@dataclass(frozen=True)
class Option:
    """A setting shared by all the points of a curve. A "policy" is a name or `{name, param, options}`."""

    name: str
    label: str
    kind: Literal["edge-values", "choice", "number", "policy"]
    choices: tuple[str, ...] = ()
    default: Any = field(default=None, hash=False)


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
    """`plan` and `theory` are called only where `obstacle` finds nothing; `theory` only if stabilizable."""

    name: str
    title: str
    summary: str
    plan: "Callable[[Problem, Policy], Plan]"
    theory: "Callable[[Problem, Policy], Claim]"
    parameter: Parameter | None = None
    options: tuple[Option, ...] = ()
    experimental: bool = False
    requirement: Callable[[Problem], str | None] = _always_applies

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
