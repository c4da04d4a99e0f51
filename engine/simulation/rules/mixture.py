"""Two rules in turn: whenever the system is empty, one is drawn to run until it is empty again."""

import numpy as np

from engine.jit import Counts, Mutable, Reals, call, inlined
from engine.policies.plan import Plan
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.items import Items
from engine.simulation.runtime.rule import STOP, Rule, kernels_of, new_rule


class Mixture(Rule, name="mixture"):
    first: Rule
    second: Rule
    share: float  # Of the time, for the first.
    current: Mutable  # 0 for the first, 1 for the second.
    waiting: Mutable
    # For each part, from 1: their ratio is its mean cycle length so far.
    steps: Counts
    cycles: Counts

    @classmethod
    def kernels(cls, plan: Plan) -> list[type[Rule]]:
        return [cls, *(kernel for part in plan.settings["parts"] for kernel in kernels_of(part))]

    def set_up(self, share: float, parts: list[Plan], labels: list[str]) -> None:
        rules = (
            new_rule(self.problem, part, self.seed, f"part {k}").linked() for k, part in enumerate(parts)
        )
        self.first, self.second = rules
        self.share, self.labels = share, labels
        self.steps, self.cycles = np.ones((2, 2), dtype=np.int64)

    def watch(self, items: Items, times: Reals) -> None:
        self.first.watch(items, times)
        self.second.watch(items, times)

    def in_charge(self) -> Rule:
        return self.second if self.current else self.first

    def make_room(self) -> str | None:
        return self.in_charge().make_room()

    @inlined
    def abandon(self, i: int) -> None:
        part = self.second if self.current else self.first
        part.lose(i, self.random_bits)
        self.waiting -= 1
        self.cycles[self.current] += self.waiting == 0

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        if self.waiting == 0:
            first, second = self.steps[0] / self.cycles[0], self.steps[1] / self.cycles[1]
            odds = self.share * second / ((1 - self.share) * first + self.share * second)
            self.current = self.chance.uniform(step) >= odds
        part = self.second if self.current else self.first
        part.clock = step
        part.arrived[0] = part.chance.marked(arrived, step) if part.chance.has_marks else arrived
        if call(part, 1) == 0:
            return STOP
        self.waiting += 1
        for j in self.graph.items(part.matched[0]):
            self.waiting -= self.graph.takes[j]
        self.steps[self.current] += 1
        self.cycles[self.current] += self.waiting == 0
        return part.matched[0]

    def explain(self, moment: Moment) -> str:
        part, draw = self.in_charge(), "the system was empty and the draw picks " * (sum(moment.queues) == 1)
        return f"{draw}{self.labels[self.current]}: {part.explain(part.last_moment())}"
