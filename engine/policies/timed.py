"""How the policies that run by the clock are planned."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from engine.analysis import analyze
from engine.errors import InputError, quoted
from engine.policies.kinds import Settings
from engine.policies.plan import Plan
from engine.policies.planners import edge_values, heaviest_first
from engine.policies.progressions import Progression, falling
from engine.problem import Problem

Order = tuple[tuple[int, ...], ...]


def widening(problem: Problem, policy: Settings) -> Plan:
    opens = edge_values(problem, policy, "opens")
    if opens is None:
        optimum = analyze(problem).optimum
        rewards = optimum.reduced_rewards[: problem.m] if optimum else problem.rewards
        best = max(rewards, default=0)
        losses = [best - reward for reward in rewards]
        worst = max(losses, default=0) or 1
        opens = tuple(Fraction(str(policy.param)) * loss / worst for loss in losses)
    if min(opens, default=0) < 0:
        raise InputError(f"Each opening time must be 0 or more, not {float(min(opens)):g}.")
    order = heaviest_first(edge_values(problem, policy, "weights") or problem.rewards)
    return Plan("widening", {"opens": tuple(map(float, opens))}, edges=order)


def batch(problem: Problem, policy: Settings) -> Plan:
    weights = edge_values(problem, policy, "weights") or problem.rewards
    return Plan("batch", {"interval": policy.param, "weights": weights})


def times(problem: Problem) -> Progression:
    """Up from the time in which about one item arrives."""
    gap = 1 / float(problem.total_rate or 1)
    return Progression(falling(gap * 10**8, decades=29)[48::-1], doublings=12)


def time_unit(problem: Problem) -> float:
    return times(problem).values[0]


def checklist(problem: Problem, policy: Settings) -> Plan:
    opens = edge_values(problem, policy, "opens") or (0,) * problem.m
    stocks = edge_values(problem, policy, "stocks") or (1,) * problem.m
    places = edge_values(problem, policy, "watched") or (Fraction(0),) * problem.m
    if min((*opens, *stocks), default=0) < 0 or any(value % 1 for value in (*stocks, *places)):
        raise InputError("Opening times must be 0 or more, and stocks and watched classes whole numbers.")
    watched = [
        sorted(set(edge))[int(place) % len(set(edge))]
        for edge, place in zip(problem.edges, places, strict=True)
    ]
    return checklist_plan(full_order(problem, policy.value("order")), opens, stocks, watched)


def checklist_plan(order: Order, opens: Sequence[Any], stocks: Sequence[Any], watched: Sequence[int]) -> Plan:
    settings = {"opens": tuple(map(float, opens)), "stocks": tuple(min(int(k), 2**60) for k in stocks)}
    return Plan(
        "timed-checklist" if any(opens) else "checklist",
        settings | {"order": order, "watched": tuple(watched)},
    )


def full_order(problem: Problem, given: Order | None) -> Order:
    """Each class's edges: those `given` for it, and then the rest by falling reward."""
    own: list[list[int]] = [[] for _ in problem.names]
    for e in heaviest_first(problem.rewards):
        for i in set(problem.edges[e]):
            own[i].append(e)
    if given is not None and len(given) != problem.n:
        raise InputError(f"The option order has {len(given)} lists for {problem.n} classes.")
    for name, listed, edges in zip(problem.names, given or (), own, strict=False):
        if foreign := set(listed) - set(edges):
            raise InputError(
                f"The order of class {quoted(name)} lists edge {min(foreign)}, which is not one of its own."
            )
    return tuple(tuple(dict.fromkeys((*(given[i] if given else ()), *edges))) for i, edges in enumerate(own))
