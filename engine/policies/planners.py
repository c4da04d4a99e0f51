"""How each built-in policy resolves on a problem, and what it needs of the problem."""

from collections import Counter
from functools import lru_cache
from math import prod
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from engine.analysis import analyze
from engine.errors import InputError
from engine.policies.plan import Plan, Rule, plan_for
from engine.policies.policy import Policy
from engine.problem import Problem, Vector

if TYPE_CHECKING:
    from engine.analysis import Optimum

MAX_MARKED_EDGES = 200_000


def optimum_of(problem: Problem) -> "Optimum":
    optimum = analyze(problem).optimum
    assert optimum is not None, "needs_optimum guards every caller"
    return optimum


@lru_cache(maxsize=32)
def float_rewards(problem: Problem) -> NDArray[np.float64]:
    return np.array(problem.rewards, dtype=float)


@lru_cache(maxsize=32)
def float_reduced_rewards(problem: Problem) -> NDArray[np.float64]:
    """Zeros where the problem has no optimum."""
    optimum = analyze(problem).optimum
    return np.array(optimum.reduced_rewards, dtype=float) if optimum else np.zeros(problem.m)


def needs_optimum(problem: Problem) -> str | None:
    if analyze(problem).stabilizable:
        return None
    return "This policy aims at the optimal vertex, and a problem that is not stabilizable has none."


def needs_small_edges(problem: Problem) -> str | None:
    if not problem.is_simple and _marked_edge_count(problem) > MAX_MARKED_EDGES:
        return f"The edges are too large: marking their items makes over {MAX_MARKED_EDGES:,} kinds of match."
    return needs_optimum(problem)


def edge_values(problem: Problem, policy: Policy, name: str) -> Vector | None:
    values: Vector | None = policy.value(name)
    if values is not None and len(values) != problem.m:
        raise InputError(f"The option {name} has {len(values)} values for {problem.m} edges.")
    return values


def priority(problem: Problem, policy: Policy) -> Plan:
    first = _heaviest_first(edge_values(problem, policy, "weights") or problem.rewards)
    second = edge_values(problem, policy, "second_weights")
    if second is None:
        return Plan("first", first)
    return Plan("first", first, _heaviest_first(second), threshold=int(_param(policy)))


def egpd(problem: Problem, policy: Policy) -> Plan:
    return Plan("virtual", weights=float_rewards(problem) / _param(policy))


def egpd_plus(problem: Problem, policy: Policy) -> Plan:
    return Plan("virtual", weights=_signed_sizes(problem) / _param(policy))


def crpd(problem: Problem, policy: Policy) -> Plan:
    return Plan("virtual", weights=float_reduced_rewards(problem), exponent=_param(policy))


def filter_(problem: Problem, policy: Policy) -> Plan:
    return Plan(_base(problem), _support(problem))


def k_filter(problem: Problem, policy: Policy) -> Plan:
    trigger, support = policy.value("trigger"), _support(problem)
    if trigger == "imbalance" and any(len(problem.edges[e]) > 2 for e in support):
        raise InputError(
            "An imbalance is between two sides, which an optimal edge of three or more items lacks."
        )
    return Plan(_base(problem), support, threshold=int(_param(policy)), trigger=trigger)


def epsilon_filter(problem: Problem, policy: Policy) -> Plan:
    return Plan(_base(problem), _support(problem), marking=_param(policy))


def mixture(problem: Problem, policy: Policy) -> Plan:
    parts = tuple(plan_for(problem, policy.value(name)) for name in ("first", "second"))
    return Plan("mixture", param=_param(policy), parts=parts)


def _param(policy: Policy) -> float:
    assert policy.param is not None
    return policy.param


def _base(problem: Problem) -> Rule:
    return "longest" if problem.is_simple else "virtual"


def _support(problem: Problem) -> tuple[int, ...]:
    return tuple(sorted(optimum_of(problem).support))


def _heaviest_first(weights: Vector) -> tuple[int, ...]:
    return tuple(sorted(range(len(weights)), key=weights.__getitem__, reverse=True))


@lru_cache(maxsize=32)
def _signed_sizes(problem: Problem) -> NDArray[np.float64]:
    sizes = -np.array([len(edge) for edge in problem.edges], dtype=float)
    sizes[list(_support(problem))] *= -1
    return sizes


@lru_cache(maxsize=32)
def _marked_edge_count(problem: Problem) -> int:
    return sum(prod(count + 1 for count in Counter(edge).values()) for edge in problem.edges)
