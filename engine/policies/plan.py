"""A policy resolved on a problem: which rule runs, on which edges, with which numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError
from engine.policies.policy import Policy
from engine.problem import Problem

Rule = Literal[
    "longest", "first", "oldest", "random-edge", "random-item", "virtual", "steer", "mixture", "custom"
]


@dataclass(frozen=True, eq=False)
class Plan:
    """`rule` chooses among `edges` (None for all), which come in the order that breaks ties.

    While the `trigger` is at `threshold` or above, `open_edges` take their place. With a `marking`
    probability, each arrival may be marked, and a marked item may use `open_edges`.
    """

    rule: Rule
    edges: tuple[int, ...] | None = None
    open_edges: tuple[int, ...] | None = None
    threshold: int | None = None
    trigger: str = "longest"
    marking: float | None = None
    # A virtual queue's score starts at weights[e] · (t + 1)^exponent.
    weights: NDArray[np.float64] | None = None
    exponent: float = 0.0
    # The gain of steering, the share of a mixture's first part, or a custom policy's parameter.
    param: float = 0.0
    target: tuple[float, ...] | None = None
    parts: tuple["Plan", ...] = ()
    decide: Callable[..., int] | None = None


def plan_for(problem: Problem, policy: Policy) -> Plan:
    """Raises `InputError` if the policy does not apply to the problem."""
    obstacle = policy.kind.obstacle(problem)
    if obstacle:
        raise InputError(obstacle)
    return policy.kind.plan(problem, policy)
