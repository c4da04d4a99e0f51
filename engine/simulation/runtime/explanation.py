"""The facts of one step, from which a rule explains in plain words what its kernel decided."""

from dataclasses import dataclass
from functools import cached_property

from engine.policies.plan import Plan
from engine.problem import Problem

_TRIGGERS = {"longest": "longest queue", "total": "total queue", "imbalance": "largest imbalance"}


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
