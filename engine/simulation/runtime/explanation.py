"""The facts of one step, from which a rule explains in plain words what its kernel decided."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.policies.plan import Plan
from engine.problem import Problem

_TRIGGERS = {"longest": "longest queue", "total": "total queue", "imbalance": "largest imbalance"}


class Gates(NamedTuple):
    """The edges that a filter keeps `closed`, those that it has `opened` for now, and what opens them."""

    closed: list[int]
    opened: list[int]
    opening: str


def gates(problem: Problem, plan: Plan, has_marks: bool, moment: "Moment | None") -> Gates:
    """As they were for the arrival of `moment`, or as they are before the first."""
    filtered = [] if plan.edges is None else sorted(set(range(problem.m)).difference(plan.edges))
    if plan.threshold is not None:
        opening = f"the {_TRIGGERS[plan.trigger]} reaches k = {plan.threshold}"
        is_open = moment.at_threshold if moment else plan.threshold == 0
        return Gates([], filtered, opening) if is_open else Gates(filtered, [], opening)
    if not has_marks:
        return Gates(filtered, [], "")
    opened = [e for e in filtered if moment and e == moment.matched]
    return Gates([e for e in filtered if e not in opened], opened, "a marked item takes part")


@dataclass(frozen=True)
class Moment:
    """`queues` and the threshold's `level` count the arrival, and come before the match."""

    problem: Problem
    plan: Plan
    arrived: int
    is_marked: bool
    queues: list[int]
    level: int
    matched: int | None

    @property
    def at_threshold(self) -> bool:
        return self.plan.threshold is not None and self.level >= self.plan.threshold

    @property
    def threshold(self) -> str:
        sign = "≥" if self.at_threshold else "<"
        return f"{_TRIGGERS[self.plan.trigger]} {self.level} {sign} k = {self.plan.threshold}"

    @cached_property
    def ready(self) -> list[int]:
        """The edges that hold the arrival and have all their items, whether or not the rule may use them."""
        return [
            e
            for e, edge in enumerate(self.problem.edges)
            if self.arrived in edge and all(self.queues[i] >= edge.count(i) for i in edge)
        ]

    @property
    def closed(self) -> list[int]:
        """The ready edges that the plan filters out."""
        return [] if self.plan.edges is None else sorted(set(self.ready).difference(self.plan.edges))

    def edge(self, e: int) -> str:
        return f"edge {self.problem.edge_name(e)}"
