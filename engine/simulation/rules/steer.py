"""Steering to a target μ₀: an edge's score is its queues plus the gain times its lag.

The lag is z = P(μ₀t/Λ − M), where M counts matches, G = (AAᵀ)⁻¹, and P = I − AᵀGA projects on the kernel.
Keeping y = G(AM − λt/Λ) gives z = μ₀t/Λ − M + Aᵀy at n operations a step, with no m × m matrix.
"""

import numpy as np

from engine.jit import Counts, Indices, Reals, Struct, inlined, keep_loops_plain
from engine.problem import Problem
from engine.simulation.rules.on_arrival import OnArrival
from engine.simulation.rules.virtual import VirtualQueues
from engine.simulation.runtime.graph import Graph
from engine.work.kept import kept

# Round targets give exact ties. If rounding errors piled up, they would break them one way for ages, then
# the other, and the delay would wander. So y is rebuilt this often, and near scores count as ties.
_REBUILD_EVERY = 2**16


class Lags(Struct):
    graph: Graph
    gain: float
    shares: Reals  # μ₀/Λ
    pulls: Reals  # The rows of G, then −Gλ/Λ.
    y: Reals
    matches: Counts

    def __init__(self, problem: Problem, graph: Graph, gain: float, target: tuple[float, ...]) -> None:
        self.graph, self.gain, self.pulls = graph, gain, _pulls(problem)
        self.shares = np.array(target) / float(problem.total_rate)
        self.y, self.matches = np.zeros(problem.n), np.zeros(problem.m, dtype=np.int64)

    @inlined
    def choose(self, step: int, totals: Counts, candidates: Indices, count: int) -> int:
        """The best of the first `count` candidates if it scores above 0, or m. It is counted as matched."""
        keep_loops_plain()
        graph, n = self.graph, self.graph.n
        if step % _REBUILD_EVERY == 0:
            for i in range(n):
                self.y[i] = step * self.pulls[n * n + i]
            for edge in range(graph.m):
                self._pull_items(edge, self.matches[edge])
        self._pull(n, 1)
        chosen, best, tie = graph.m, 0.0, self.gain * (1e-6 + 1e-14 * step)
        for place in range(count):
            edge = candidates[place]
            lag = self.shares[edge] * (step + 1) - self.matches[edge]
            for j in graph.items(edge):
                lag += graph.takes[j] * self.y[graph.members[j]]
            score = graph.total(totals, edge) + self.gain * lag
            if score > best + tie:
                chosen, best = edge, score
        if chosen < graph.m:
            self.matches[chosen] += 1
            self._pull_items(chosen, 1)
        return chosen

    @inlined
    def _pull_items(self, edge: int, matches: int) -> None:
        for j in self.graph.items(edge):
            self._pull(self.graph.members[j], self.graph.takes[j] * matches)

    @inlined
    def _pull(self, row: int, times: int) -> None:
        y, pulls, n = self.y, self.pulls, self.graph.n
        for i in range(n):
            y[i] += times * pulls[row * n + i]


class Steer(OnArrival, name="steer"):
    merit = "scores best on queues plus lag behind the target"
    refusal = "is ready but too far ahead of its target rate"

    lags: Lags

    def set_up(self, gain: float, target: tuple[float, ...]) -> None:
        self.lags = Lags(self.problem, self.graph, gain, target)

    @inlined
    def decide(self, arrived: int, step: int) -> int:
        self.queues.add(arrived, 1)
        count = self.queues.list_candidates(arrived)
        chosen = self.lags.choose(step, self.queues.lengths, self.queues.candidates, count)
        self.queues.take(chosen)
        return chosen


class VirtualSteer(VirtualQueues, name="virtual-steer"):
    BOOKS_BY_SCORE = 0

    lags: Lags

    def set_up(self, gain: float, target: tuple[float, ...]) -> None:  # type: ignore[override]
        super().set_up()
        self.lags = Lags(self.problem, self.graph, gain, target)

    @inlined
    def best_edge(self, key: int, arrived: int, half: int, step: int) -> int:
        return self.lags.choose(step, self.virtual, self.graph.originals, self.graph.m)

    def explain_weight(self, edge: int) -> str:
        return ", plus its lag behind the target"


@kept
def _pulls(problem: Problem) -> Reals:
    gram = np.zeros((problem.n, problem.n))
    for edge in problem.edges:
        for i in edge:
            for j in edge:
                gram[i, j] += 1
    inverse = np.linalg.inv(gram)
    shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
    return np.vstack([inverse, -inverse @ shares])
