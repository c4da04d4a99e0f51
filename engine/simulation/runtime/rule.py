"""What a rule is: its state, its set-up, its compiled decision, and its words for one."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from engine.jit import Counts, Indices, Kernel, Mutable, Reals, call, inlined, keep_loops_plain, rarely
from engine.policies.plan import Plan
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.graph import Graph, shared_graph
from engine.simulation.runtime.items import Items
from engine.simulation.runtime.queues import Queues

BATCH = 1024  # Arrivals drawn, decided and counted at a time: they stay in the first-level cache.
STOP = -1  # In place of a decision: the rule has changed nothing, and needs `make_room`.
NOW, ALARM = range(2)

RULES: dict[str, type["Rule"]] = {}


class Rule(Kernel):
    """`class Mine(Rule, name="mine")` runs `Plan("mine")`. Its kernel decides a batch of arrivals."""

    # Whether the queue lengths and the arrival alone fix the decision. It can then be tabulated and solved.
    memoryless: ClassVar[bool] = False
    needs_clock: ClassVar[bool] = False
    # The rule that takes its place in a run with a clock, if it must know which item gives up.
    with_clock: ClassVar[str | None] = None

    graph: Graph
    queues: Queues
    chance: Chance
    clock: Mutable  # The step of arrived[0].
    arrived: Indices  # A class, or ~i where an item of class i gives up.
    matched: Indices  # As edges of the problem.
    random_bits: Mutable  # They tell which item of its class gives up.

    def __init_subclass__(cls, name: str | None = None) -> None:
        super().__init_subclass__()
        if name:
            RULES[name] = cls

    def __init__(self, problem: Problem, plan: Plan, seed: int, stream: str = "chance") -> None:
        self.problem, self.plan, self.seed = problem, plan, seed
        self.chance = Chance(seed, stream, plan.marking)
        self.graph = shared_graph(
            problem.n, problem.edges, plan.edges, plan.open_edges, plan.marking is not None
        )
        self.queues = Queues(self.graph, problem, plan)
        self.arrived, self.matched = np.empty((2, BATCH), dtype=np.int32)
        self.set_up(**plan.settings)

    @classmethod
    def kernels(cls, plan: Plan) -> list[type["Rule"]]:
        """The class that runs the plan, then any that it calls."""
        return [cls]

    def set_up(self, *arguments: Any, **settings: Any) -> None:
        """Fill the rule's own fields from the plan's settings."""

    def watch(self, items: Items, times: Reals) -> None:
        """In a run with a clock: the waiting items, and two numbers, which are at `NOW` and `ALARM`."""

    def decide(self, arrived: int, step: int) -> int:
        """Compiled. Add the item to the queues, take any match's items, and return its edge or `graph.m`."""
        raise NotImplementedError

    @inlined
    def abandon(self, i: int) -> None:
        """An item of class i gives up. A rule that keeps more than the queues takes it out of that too."""
        self.queues.add(i, -1)

    @inlined
    def lose(self, i: int, random_bits: int) -> None:
        """Have any rule abandon an item of the problem's class i, marked or not."""
        if self.chance.has_marks:
            unmarked = self.queues.lengths[2 * i]
            i = 2 * i + (random_bits % (unmarked + self.queues.lengths[2 * i + 1]) >= unmarked)
        self.random_bits, self.arrived[0] = random_bits, ~i
        call(self, 1)

    def explain(self, moment: Moment) -> str:
        """Why the last decision was what it was. The rule is in its state after it."""
        raise NotImplementedError

    def doubt(self, problem: Problem) -> str | None:
        """Why no run of it on this problem can be called settled, however steady it looks."""
        return None

    def make_room(self) -> str | None:
        """Called after a `STOP`. Returns why the run can't go on, or None if it now can."""
        raise NotImplementedError

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        start = self.clock
        for s in range(count):
            if rarely(self.arrived[s] < 0):
                self.abandon(~self.arrived[s])
                edge = self.graph.m
            else:
                edge = self.decide(self.arrived[s], start + s)
            if edge == STOP:
                return s
            self.matched[s] = self.graph.originals[edge]
        return count

    def in_charge(self) -> "Rule":
        """The rule that holds the queues: this one, unless it delegates."""
        return self

    def bookings(self) -> tuple[tuple[int, ...] | None, tuple[int, ...]]:
        """Each class's virtual queue, if there are any, and the pending matches, oldest first."""
        return None, ()

    def per_class(self, values: Counts) -> Counts:
        """Marked and unmarked items together, along the last axis."""
        return values[..., 0::2] + values[..., 1::2] if self.chance.has_marks else values

    def last_moment(self) -> Moment:
        """The facts of a batch of one step."""
        problem, has_marks, edge = self.problem, self.chance.has_marks, int(self.matched[0])
        matched = edge if edge < problem.m else None
        queues = self.per_class(self.in_charge().queues.lengths).copy()
        np.add.at(queues, list(problem.edges[edge] if edge < problem.m else ()), 1)
        level = int(abs(self.queues.sums_of(queues)).max()) if self.plan.threshold else 0
        arrived, is_marked = divmod(int(self.arrived[0]), 1 + has_marks)
        return Moment(problem, self.plan, arrived, bool(is_marked), queues.tolist(), level, matched)


def kernels_of(plan: Plan) -> list[type[Rule]]:
    return RULES[plan.rule].kernels(plan)


def on_clock(plan: Plan) -> Plan:
    """The plan as a run with a clock carries it out."""
    parts = {"parts": [*map(on_clock, plan.settings["parts"])]} if "parts" in plan.settings else {}
    return replace(plan, rule=RULES[plan.rule].with_clock or plan.rule, settings={**plan.settings, **parts})


def new_rule(problem: Problem, plan: Plan, seed: int, stream: str = "chance") -> Rule:
    """The plan's rule, with empty queues. It never sees other rates than those it was planned for."""
    known = problem.with_rates(plan.rates) if plan.rates else problem
    return kernels_of(plan)[0](known, plan, seed, stream)
