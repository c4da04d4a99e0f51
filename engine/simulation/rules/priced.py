"""Matching the ready edge whose pressure most exceeds its toll, with a guard that makes any prices stable.

From a total queue S of `guard`, an edge scores the sum over its items of ∂V/∂Qᵢ, which is max-weight for
V = ½‖Q‖² on a simple graph. On a hypergraph V also has ½M Σ(κS − Qᵢ)₊², with κ = 1/(2rn) and M = 8r²n for
edges of up to r items. That keeps a stock of every class, so the best edge of all is ready. The proof is in
docs/frontier.md.
"""

from dataclasses import replace

import numpy as np

from engine.jit import Counts, compiled, inlined, keep_apart, keep_loops_plain, rarely
from engine.policies.plan import Plan
from engine.policies.pricing.fit import fitted
from engine.policies.pricing.prices import UNIT, Prices
from engine.problem import Problem
from engine.simulation.rules.pressures import AllPressures, NearPressures, looks_afar
from engine.simulation.rules.priced_probes import is_trapped, player_for
from engine.simulation.rules.priced_trials import PricedTrials
from engine.simulation.runtime.explanation import Moment
from engine.simulation.runtime.queues import Queues
from engine.simulation.runtime.rule import Rule


class Priced(Rule, name="priced"):
    """The plan gives the `prices`, or else the `theta` and the rates to fit them for."""

    memoryless = True

    looks_afar: int
    near: NearPressures
    everywhere: AllPressures
    largest_edge: int  # 0 on a simple graph, where the guard keeps no stock.
    slopes: Counts  # The guard's ∂V/∂Qᵢ, times n.

    @classmethod
    def kernels(cls, plan: Plan) -> list[type[Rule]]:
        return [cls, PricedTrials]  # type: ignore[list-item]

    def set_up(self, fitted_for: Problem, theta: float = 1.0, prices: Prices | None = None) -> None:
        problem = self.problem
        self.largest_edge = 0 if problem.is_simple else max(map(len, problem.edges))
        self.slopes = np.zeros(problem.n, dtype=np.int64)
        prices = prices or prices_for(fitted_for, theta)
        self.prices, self.looks_afar = prices, looks_afar(self.graph, prices)
        if self.looks_afar:
            self.everywhere = AllPressures(self.graph, prices)
        else:
            self.near = NearPressures(self.graph, prices)
        watching = replace(self.plan, threshold=prices.guard, trigger="total")
        self.queues = Queues(self.graph, self.problem, watching)

    @inlined
    def abandon(self, i: int) -> None:
        if self.looks_afar:
            self.everywhere.add(self.queues, i, -1)
        else:
            self.queues.add(i, -1)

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

    def doubt(self, problem: Problem) -> str | None:
        if not is_trapped(problem, self.prices):
            return None
        return (
            f"Once {self.prices.guard} items wait, which is rare, the queues can stay long for ages. "
            "No run shows how much that adds: only an exact answer does."
        )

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


def prices_for(problem: Problem, theta: float) -> Prices:
    """Slow the first time, and cancellable."""
    return fitted(problem, theta, player_for)
