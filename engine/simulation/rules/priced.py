"""Matching the ready edge whose pressure most exceeds its toll, with a guard that makes any prices stable.

From a total queue S of `guard`, an edge scores the sum over its items of ∂V/∂Qᵢ, which is max-weight for
V = ½‖Q‖² on a simple graph. On a hypergraph V also has ½M Σ(κS − Qᵢ)₊², with κ = 1/(2rn) and M = 8r²n for
edges of up to r items. That keeps a stock of every class, so the best edge of all is ready. The proof is in
docs/frontier.md.
"""

from dataclasses import replace

import numpy as np

from engine.cancel import checkpoint
from engine.giving_up import backlogs_of, hazards_of
from engine.jit import (
    Counts,
    Indices,
    Mutable,
    Reals,
    compiled,
    inlined,
    keep_apart,
    keep_loops_plain,
    pick,
    rarely,
)
from engine.policies.plan import Plan
from engine.policies.pricing.fit import Played, fitted
from engine.policies.pricing.prices import UNIT, Prices
from engine.problem import Problem
from engine.simulation.rules.pressures import AllPressures, NearPressures, looks_afar
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.queues import Queues
from engine.simulation.runtime.rule import STOP, Rule
from engine.simulation.runtime.states import States

_MOST_REMEMBERED, _TRIAL_STATES = 7, 2048  # With more classes or states, few come back within a trial.
_STEPS_AT_ONCE = 2**15


class Priced(Rule, name="priced"):
    """The plan gives the `prices`, or else the `patience` and the rates to fit them for."""

    memoryless = True

    looks_afar: int
    near: NearPressures
    everywhere: AllPressures
    largest_edge: int  # 0 on a simple graph, where the guard keeps no stock.
    slopes: Counts  # The guard's ∂V/∂Qᵢ, times n.

    @classmethod
    def kernels(cls, plan: Plan) -> list[type[Rule]]:
        return [cls, _Leaving if plan.settings["fitted_for"].patience else _Remembered]

    def set_up(self, fitted_for: Problem, patience: float = 1.0, prices: Prices | None = None) -> None:
        problem = self.problem
        self.largest_edge = 0 if problem.is_simple else max(map(len, problem.edges))
        self.slopes = np.zeros(problem.n, dtype=np.int64)
        self.adopt(prices or prices_for(fitted_for, patience))

    def adopt(self, prices: Prices) -> None:
        """Start from empty queues, with these prices."""
        self.prices, self.looks_afar = prices, looks_afar(self.graph, prices)
        if self.looks_afar:
            self.everywhere = AllPressures(self.graph, prices)
        else:
            self.near = NearPressures(self.graph, prices)
        watching = replace(self.plan, threshold=prices.guard, trigger="total")
        self.queues = Queues(self.graph, self.problem, watching)

    @inlined
    def abandon(self, i: int) -> None:
        self.queues.add(i, -1)
        if self.looks_afar:
            self.everywhere.lose(i, self.queues.lengths[i])

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        queues = self.queues
        if rarely(queues.sums[0] + 1 >= queues.threshold):
            return self._guard(arrived)
        return self.everywhere.match(queues, arrived) if self.looks_afar else self.near.match(queues, arrived)

    @compiled
    def _guard(self, arrived: int) -> int:
        keep_loops_plain()
        keep_apart()
        self.queues.add(arrived, 1)
        graph, lengths, r, n = self.graph, self.queues.lengths, self.largest_edge, self.graph.n
        shortfalls, chosen, best = 0, graph.m, 0
        for i in range(n):
            shortfall = max(self.queues.sums[0] - 2 * r * n * lengths[i], 0) if r else 0
            self.slopes[i] = n * (lengths[i] - 4 * r * shortfall)
            shortfalls += shortfall
        for i in range(n):
            self.slopes[i] += 2 * shortfalls
        for edge in range(graph.m):
            if self.queues.is_ready(edge) and graph.total(self.slopes, edge) > best:
                chosen, best = edge, graph.total(self.slopes, edge)
        self.queues.take(chosen)
        self.queues.have_jumped = 1
        return chosen

    def explain(self, moment: Moment) -> str:
        prices, queues, matched = self.prices, np.array(moment.queues), moment.matched
        if queues.sum() >= prices.guard:
            start = f"total queue {queues.sum()} ≥ {prices.guard}, so the tolls are set aside, and "
            if matched is None:
                return start + "no ready edge would even out the queues"
            return start + f"{moment.edge(matched)} does most to even out the queues"
        ready = moment.ready
        if prices.anywhere:
            edges = enumerate(self.problem.edges)
            ready = [e for e, edge in edges if all(queues[i] >= edge.count(i) for i in edge)]
        if not ready:
            return f"no edge of class {self.problem.names[moment.arrived]} is ready, so the item waits"
        pressures = {e: int(prices.weights[e] @ queues[prices.classes[e]]) for e in ready}
        best = max(ready, key=lambda e: pressures[e] - prices.tolls[e])
        pressure, toll = (
            f"{value / UNIT:.2f}".replace("-", "−") for value in (pressures[best], prices.tolls[best])
        )
        lead = "is ready" if len(ready) == 1 else f"is the best of {len(ready)} that are ready"
        start = f"{moment.edge(best)} {lead}"
        if matched is None:
            return f"{start}, but its queues press {pressure} against a toll of {toll}, so the item waits"
        return f"{start}, and its queues press {pressure} against a toll of {toll}, so it matches"


def prices_for(problem: Problem, patience: float) -> Prices:
    """Slow the first time, and cancellable."""
    return fitted(problem, patience, _ImpatientPlayer if problem.patience else _Player)


class _Remembered(Rule, name="priced-trial"):
    """Looks up the decisions that another rule has made before, and stops when it has met too many states."""

    states: States
    row: Mutable
    successors: Indices  # By state and arriving class: the next row, or -1 while unknown.
    edges: Indices

    def follow(self, rule: Rule) -> None:
        self.states, self.row = States(rule, _TRIAL_STATES), 0
        self.successors, self.edges = np.full((2, _TRIAL_STATES * self.graph.n), -1, dtype=np.int32)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        states, cell = self.states, self.row + arrived
        if rarely(self.successors[cell] < 0):
            if states.count == states.capacity:
                return STOP
            self.successors[cell] = states.follow(self.row // self.graph.n, arrived) * self.graph.n
            self.edges[cell] = states.rule.matched[0]
        self.row = self.successors[cell]
        return self.edges[cell]


class _Player:
    """Runs the fit's trials on the rule itself, so what is fitted is what runs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.memory = _Remembered(problem, Plan("priced-trial"), 0) if problem.n <= _MOST_REMEMBERED else None
        self.rule: Priced | None = None
        self.growth = np.array([*(1 - len(edge) for edge in problem.edges), 1])

    def __call__(self, prices: Prices, arrivals: Indices) -> Played:
        settings = {"fitted_for": self.problem, "prices": prices}
        rule = self.rule = self.rule or Priced(self.problem, Plan("priced", settings), 0)
        rule.adopt(prices)
        memory, matched, done = self.memory, np.empty_like(arrivals), 0
        if memory:
            rule.arrived, rule.matched = np.empty((2, 1), dtype=np.int32)
            memory.follow(rule)
            memory.arrived, memory.matched = arrivals, matched
            done = memory.run(len(arrivals))
            rule.queues.reset(memory.states.lengths[memory.row // self.problem.n].astype(np.int64))
        for start in range(done, len(arrivals), _STEPS_AT_ONCE):
            checkpoint()
            rule.arrived, rule.matched = arrivals[start:][:_STEPS_AT_ONCE], matched[start:]
            rule.run(len(rule.arrived))
        edges = matched.astype(np.intp)
        waiting = self.growth.take(edges).cumsum()
        return Played(np.bincount(edges, minlength=len(self.growth)), waiting.sum(), int(waiting.max()))


class _Leaving(Priced, name="priced-impatient-trial"):
    """Lets items give up before each arrival. A step's draws are its own, so that trials stay in step."""

    price = Priced.decide

    hazards: Reals
    waits: Reals  # By class: its queue, times the mean time to the next event, summed over the events.
    peak: Mutable

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        keep_loops_plain()
        n, lengths, draw, leaver = self.graph.n, self.queues.lengths, step, 0
        while leaver >= 0:
            pace = 1.0
            for i in range(n):
                pace += self.hazards[i] * lengths[i]
            spot, time, leaver = self.chance.uniform(draw) * pace, 1 / pace, -1
            for i in range(n):
                self.waits[i] += lengths[i] * time
                rate = self.hazards[i] * lengths[i]
                leaver = pick((spot >= 0) & (spot < rate), i, leaver)
                spot -= rate
            if leaver >= 0:
                self.abandon(leaver)
            draw += 2**32
        self.peak = max(self.peak, self.queues.sums[0])
        return self.price(arrived, step)


class _ImpatientPlayer:
    """Its trials start from the optimum's backlogs, which could take longer to build up than they last."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.hazards = problem, hazards_of(problem)
        self.start = backlogs_of(problem).astype(np.int64)
        self.rule: _Leaving | None = None

    def __call__(self, prices: Prices, arrivals: Indices) -> Played:
        plan = Plan("priced", {"fitted_for": self.problem, "prices": prices})
        rule = self.rule = self.rule or _Leaving(self.problem, plan, 0)
        rule.adopt(prices)
        rule.queues.reset(self.start)
        rule.hazards, rule.waits, rule.peak = self.hazards, np.zeros(self.problem.n), 0
        matched = np.empty_like(arrivals)
        for start in range(0, len(arrivals), _STEPS_AT_ONCE):
            checkpoint()
            rule.clock, rule.arrived, rule.matched = start, arrivals[start:][:_STEPS_AT_ONCE], matched[start:]
            rule.run(len(rule.arrived))
        matches = np.bincount(matched, minlength=self.problem.m + 1)
        return Played(matches, rule.waits.sum(), rule.peak, rule.waits * self.hazards)
