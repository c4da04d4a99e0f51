"""How each built-in policy resolves on a problem, and what it needs of the problem."""

from collections import Counter
from math import prod

import numpy as np
from numpy.typing import NDArray

from engine.analysis import Optimum, analyze
from engine.errors import InputError
from engine.policies.kinds import Settings
from engine.policies.plan import Plan
from engine.policies.policy import plan_for
from engine.problem import Problem, Vector
from engine.work.kept import kept

MAX_MARKED_EDGES = 200_000


def optimum_of(problem: Problem) -> Optimum:
    optimum = analyze(problem).optimum
    assert optimum is not None, "needs_optimum guards every caller"
    return optimum


@kept
def float_rewards(problem: Problem) -> NDArray[np.float64]:
    return np.array(problem.rewards, dtype=float)


@kept
def float_reduced_rewards(problem: Problem) -> NDArray[np.float64]:
    """By edge; ask of `problem.with_exits` for the exits' too. Zeros where there is no optimum."""
    optimum = analyze(problem).optimum
    return np.array(optimum.reduced_rewards[: problem.m], dtype=float) if optimum else np.zeros(problem.m)


def needs_optimum(problem: Problem) -> str | None:
    if analyze(problem).optimum:
        return None
    return "This policy aims at the optimal vertex, and a problem that is not stabilizable has none."


def needs_small_edges(problem: Problem) -> str | None:
    if not problem.is_simple and _marked_edge_count(problem) > MAX_MARKED_EDGES:
        return f"The edges are too large: marking their items makes over {MAX_MARKED_EDGES:,} kinds of match."
    return needs_optimum(problem)


def edge_values(problem: Problem, policy: Settings, name: str) -> Vector | None:
    values: Vector | None = policy.value(name)
    if values is not None and len(values) != problem.m:
        raise InputError(f"The option {name} has {len(values)} values for {problem.m} edges.")
    return values


def priority(problem: Problem, policy: Settings) -> Plan:
    first = heaviest_first(edge_values(problem, policy, "weights") or problem.rewards)
    second = edge_values(problem, policy, "second_weights")
    if second is None:
        return Plan("priority", edges=first)
    threshold, trigger = int(_param(policy)), policy.value("trigger")
    return Plan(
        "priority", edges=first, open_edges=heaviest_first(second), threshold=threshold, trigger=trigger
    )


def egpd(problem: Problem, policy: Settings) -> Plan:
    return Plan("virtual", {"weights": float_rewards(problem) / _param(policy)})


def egpd_plus(problem: Problem, policy: Settings) -> Plan:
    return Plan("virtual", {"weights": _signed_sizes(problem) / _param(policy)})


def crpd(problem: Problem, policy: Settings) -> Plan:
    if policy.value("prices") == "observed":
        return Plan("learning", {"exponent": _param(policy)})
    return Plan("virtual", {"weights": float_reduced_rewards(problem), "exponent": _param(policy)})


def filter_(problem: Problem, policy: Settings) -> Plan:
    return Plan(_base(problem), edges=_support(problem))


def k_filter(problem: Problem, policy: Settings) -> Plan:
    trigger, support = policy.value("trigger"), _support(problem)
    if trigger == "imbalance" and any(len(problem.edges[e]) > 2 for e in support):
        raise InputError(
            "An imbalance is between two sides, which an optimal edge of three or more items lacks."
        )
    return Plan(_base(problem), edges=support, threshold=int(_param(policy)), trigger=trigger)


def epsilon_filter(problem: Problem, policy: Settings) -> Plan:
    return Plan(_base(problem), edges=_support(problem), marking=_param(policy))


def mixture(problem: Problem, policy: Settings) -> Plan:
    parts = policy.value("first"), policy.value("second")
    plans, labels = [plan_for(problem, part) for part in parts], [part.label for part in parts]
    return Plan("mixture", {"share": _param(policy), "parts": plans, "labels": labels})


def _param(policy: Settings) -> float:
    assert policy.param is not None
    return policy.param


def _base(problem: Problem) -> str:
    return "longest" if problem.is_simple else "virtual"


def _support(problem: Problem) -> tuple[int, ...]:
    return tuple(sorted(e for e in optimum_of(problem).support if e < problem.m))


def heaviest_first(weights: Vector) -> tuple[int, ...]:
    return tuple(sorted(range(len(weights)), key=weights.__getitem__, reverse=True))


@kept
def _signed_sizes(problem: Problem) -> NDArray[np.float64]:
    sizes = -np.array([len(edge) for edge in problem.edges], dtype=float)
    sizes[list(_support(problem))] *= -1
    return sizes


@kept
def _marked_edge_count(problem: Problem) -> int:
    return sum(prod(count + 1 for count in Counter(edge).values()) for edge in problem.edges)
