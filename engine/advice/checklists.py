"""A checklist as the search holds it, and the small changes that it tries."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.jit import Reals
from engine.policies import Policy
from engine.policies.plan import Plan
from engine.policies.planners import float_reduced_rewards, float_rewards
from engine.policies.timed import Order, checklist_plan, full_order
from engine.problem import Problem

_STARTING_STOCKS, _STARTING_WAITS = (1, 2, 4, 8, 16, 32), (0.25, 1, 4, 16)


class Gate(NamedTuple):
    """An edge's one condition: on the `watched` class's stock, or on its wait. A stock of 0 is never."""

    watched: int
    stock: int = 1
    wait: float = 0.0

    @property
    def is_open(self) -> bool:
        return self.stock == 1 and not self.wait


class Change(NamedTuple):
    """A new gate for an edge, or else a new order for a class."""

    place: int
    to: Gate | tuple[int, ...]

    @property
    def subject(self) -> tuple[bool, int]:
        return isinstance(self.to, Gate), self.place


@dataclass(frozen=True)
class Draft:
    order: Order
    gates: tuple[Gate, ...]

    @property
    def conditions(self) -> int:
        return sum(not gate.is_open for gate in self.gates)

    def changed(self, *changes: Change) -> "Draft":
        order, gates = list(self.order), list(self.gates)
        for place, to in changes:
            if isinstance(to, Gate):
                gates[place] = to
            else:
                order[place] = to
        return replace(self, order=tuple(order), gates=tuple(gates))

    def plan(self) -> Plan:
        watched, stocks, waits = zip(*self.gates, strict=True)
        return checklist_plan(self.order, waits, stocks, watched)

    def policy(self, problem: Problem) -> Policy:
        watched, stocks, waits = zip(*self.gates, strict=True)
        places = [sorted(set(edge)).index(i) for edge, i in zip(problem.edges, watched, strict=True)]
        return Policy("checklist", order=self.order, opens=waits, stocks=stocks, watched=places)


def plain_draft(problem: Problem, order: Order | None = None) -> Draft:
    return Draft(full_order(problem, order), tuple(Gate(edge[0]) for edge in problem.edges))


def first_drafts(problem: Problem, queues: Reals) -> Iterator[Draft]:
    """By reward and by loss, with conditions that grow with each edge's loss. `queues` are the usual ones."""
    losses = -float_reduced_rewards(problem.with_exits)[: problem.m]
    by_reward = plain_draft(problem)
    by_loss = replace(
        by_reward, order=tuple(tuple(sorted(edges, key=losses.__getitem__)) for edges in by_reward.order)
    )
    rewards = float_rewards(problem)
    shortfalls = (
        np.array([max(rewards[by_reward.order[i][0]] for i in edge) for edge in problem.edges]) - rewards
    )
    stocked = [max(edge, key=queues.__getitem__) for edge in problem.edges]
    hurried = [min(edge, key=queues.__getitem__) for edge in problem.edges]
    gap = problem.n / float(problem.total_rate)
    for draft, costs in (by_reward, shortfalls), (by_loss, losses):
        shares = costs / (costs.max() or 1)
        yield draft
        yield replace(
            draft, gates=tuple(Gate(i, int(not share)) for i, share in zip(stocked, shares, strict=True))
        )
        for most in _STARTING_STOCKS:
            yield replace(
                draft,
                gates=tuple(
                    Gate(i, 1 + ceil(most * share)) for i, share in zip(stocked, shares, strict=True)
                ),
            )
        for longest in _STARTING_WAITS:
            yield replace(
                draft,
                gates=tuple(
                    Gate(i, 1, _round(longest * gap * share))
                    for i, share in zip(hurried, shares, strict=True)
                ),
            )


def changes_to(
    draft: Draft, problem: Problem, queues: Reals, stride: float, random: np.random.RandomState
) -> Iterator[Change]:
    """A gate's number moves by the factor `stride` either way, and other gates are tried at random sizes."""
    for e, gate in enumerate(draft.gates):
        tried = [Gate(gate.watched), Gate(gate.watched, 0)]
        if gate.wait:
            tried += [gate._replace(wait=_round(gate.wait * stride**power)) for power in (-1, -0.3, 0.3, 1)]
        elif gate.stock > 1:
            tried += [
                gate._replace(stock=k)
                for k in (
                    gate.stock - 1,
                    gate.stock + 1,
                    round(gate.stock * stride),
                    round(gate.stock / stride),
                )
                if k
            ]
        for i in sorted(set(problem.edges[e])):
            usual = queues[i] + 1
            tried.append(Gate(i, problem.edges[e].count(i) + ceil(usual * random.uniform() ** 2)))
            tried.append(Gate(i, 1, _round(usual / float(problem.rates[i]) * 2 ** random.uniform(-4, 1))))
        yield from (Change(e, to) for to in dict.fromkeys(tried) if to != gate)
    for i, edges in enumerate(draft.order):
        for k in range(1, len(edges)):
            for place in dict.fromkeys((0, k - 1)):
                yield Change(i, (*edges[:place], edges[k], *edges[place:k], *edges[k + 1 :]))


def _round(time: float) -> float:
    """Staff can follow two digits."""
    return float(f"{time:.2g}")
