"""The trials that `priced` is fitted on: many sets of prices at once, one in each lane, with no guard.

They all see the same arrivals, so they scan the same edges. A test holds each lane to the rule itself.
"""

from collections.abc import Sequence

import numpy as np

from engine.analysis.hazards import backlogs_of, hazards_of
from engine.jit import Counts, Indices, Kernel, Reals, compiled, inlined, keep_loops_plain
from engine.jit.lanes import Lanes, Numbers, Rows, above, aligned
from engine.policies.pricing.fit import POPULATION, Played
from engine.policies.pricing.prices import Prices
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance
from engine.simulation.runtime.graph import Graph, shared_graph
from engine.work.background import give_way
from engine.work.cancel import checkpoint

STEPS_AT_ONCE = 2**14
_BLOCK = 1024  # Steps over which the total queue can be summed in a lane.
# Scores start below this, so 32 bits overflow only in a trial whose queues have run away, which loses anyway.
_LARGEST_SCORE = 2**30


class PricedTrials(Kernel):
    """Impatient trials start from the optimum's backlogs, which could take longer to build than they last."""

    WIDTH, BITS = POPULATION, 32
    LONG_ROW = 8  # Past this many weights, it pays to ask first whether the edge is ready in any lane.

    graph: Graph
    chance: Chance
    hazards: Reals
    impatient: int
    clock: int  # The step of arrived[0].
    arrived: Indices
    used: int  # The lanes past these repeat the last prices, and nothing leaves them.
    anywhere: int
    reach: int
    classes: Indices
    weights: Rows
    tolls: Rows
    queues: Rows
    lengths: Numbers  # The same memory.
    matches: Rows
    sums: Rows  # Where nothing gives up: the total queue, its peak, and its sum over the block.
    sum_numbers: Numbers
    areas: Counts
    peaks: Counts
    waits: Reals  # By lane and class: its queue times the mean time to the next event, summed over events.

    def __init__(self, problem: Problem) -> None:
        self.graph = shared_graph(problem.n, problem.edges, None, None, False)
        self.chance, self.hazards = Chance(0, "chance", None), hazards_of(problem)
        self.impatient, self._start = bool(problem.patience), backlogs_of(problem).astype(np.int64)

    def __call__(self, prices: Sequence[Prices], arrivals: Indices) -> list[Played]:
        self._reset(prices)
        for start in range(0, len(arrivals), STEPS_AT_ONCE):
            give_way()
            checkpoint()
            self.clock, self.arrived = start, arrivals[start:][:STEPS_AT_ONCE]
            self.run(len(self.arrived))
        matches, lanes = self.matches.reshape(-1, self.WIDTH).T.astype(np.int64), range(len(prices))
        matches[:, -1] = len(arrivals) - matches.sum(axis=1)
        if not self.impatient:
            return [Played(matches[k], self.areas[k], int(self.sums[self.WIDTH + k])) for k in lanes]
        return [
            Played(matches[k], self.waits[k].sum(), int(self.peaks[k]), self.waits[k] * self.hazards)
            for k in lanes
        ]

    def _reset(self, prices: Sequence[Prices]) -> None:
        first, width = prices[0], self.WIDTH
        self.used, self.anywhere = len(prices), first.anywhere
        self.classes, self.reach = first.classes, first.classes.shape[1]
        lanes = [*prices, *[prices[-1]] * (width - len(prices))]
        weights = np.array([each.weights for each in lanes])
        pressures = (weights * self._start[first.classes]).sum(axis=2)
        scores = (pressures - [each.tolls for each in lanes]).clip(-_LARGEST_SCORE, _LARGEST_SCORE)
        self.weights, self.tolls = _rows(weights.transpose(1, 2, 0)), _rows((pressures - scores).T)
        self.queues = self.lengths = _rows(self._start.repeat(width))
        self.matches = _rows(np.zeros((self.graph.m + 1, width)))
        self.sums = self.sum_numbers = _rows(np.zeros((3, width)))
        self.areas, self.peaks = np.zeros((2, width), dtype=np.int64)
        self.waits = np.zeros((width, self.graph.n))

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        total, peak = self.sums[0], self.sums[1]
        for start in range(0, count, _BLOCK):
            area = total & 0
            for s in range(start, min(start + _BLOCK, count)):
                if self.impatient:
                    self._let_go(self.clock + s)
                total += self._step(self.arrived[s])
                peak, area = max(peak, total), area + total
            self.sums[0], self.sums[1], self.sums[2] = total, peak, area
            for lane in range(self.used):
                self.areas[lane] += self.sum_numbers[2 * self.WIDTH + lane]
        return count

    @inlined
    def _step(self, arrived: int) -> Lanes:
        """Returns the change in the total queue."""
        keep_loops_plain()
        graph, queues = self.graph, self.queues
        queues[arrived] += 1
        best = queues[0] & 0
        chosen, change = best + graph.m, best + 1
        first, last = (0, graph.m) if self.anywhere else (graph.starts[arrived], graph.stops[arrived])
        for place in range(first, last):
            edge = place if self.anywhere else graph.incident[place]
            score = self._score(edge)
            stays = max(score, best) == best
            chosen, best = ((chosen ^ edge) & stays) ^ edge, max(score, best)
        for place in range(first, last):
            edge = place if self.anywhere else graph.incident[place]
            matched = chosen == edge
            self.matches[edge] -= matched
            for j in graph.items(edge):
                taken = matched & np.int64(graph.takes[j])
                queues[graph.members[j]] -= taken
                change -= taken
        return change

    @inlined
    def _score(self, edge: int) -> Lanes:
        """0 where the edge is not ready."""
        keep_loops_plain()
        graph, queues = self.graph, self.queues
        score = lack = queues[0] & 0
        for j in graph.items(edge):
            lack = min(lack, queues[graph.members[j]] - np.int64(graph.takes[j]))
        if self.reach > self.LONG_ROW and not above(lack, -1):
            return score
        for j in range(edge * self.reach, (edge + 1) * self.reach):
            score += self.weights[j] * queues[self.classes[j]]
        return (score - self.tolls[edge]) & (lack == 0)

    @compiled
    def _let_go(self, step: int) -> None:
        """Items give up before each arrival. A step's draws are its own, so that the lanes stay in step."""
        keep_loops_plain()
        n, width = self.graph.n, self.WIDTH
        for lane in range(self.used):
            draw, leaver, total = step, 0, 0
            while leaver < n:
                pace, total = 1.0, 0
                for i in range(n):
                    pace += self.hazards[i] * self.lengths[i * width + lane]
                    total += self.lengths[i * width + lane]
                spot, time, leaver = self.chance.uniform(draw) * pace, 1 / pace, 0
                for i in range(n):
                    self.waits[lane * n + i] += self.lengths[i * width + lane] * time
                    spot -= self.hazards[i] * self.lengths[i * width + lane]
                    leaver += spot >= 0
                if leaver < n:
                    self.lengths[leaver * width + lane] -= 1
                draw += 2**32
            self.peaks[lane] = max(self.peaks[lane], total)


def _rows(lanes_last: np.ndarray) -> np.ndarray:
    return aligned(lanes_last.astype(np.int32))
