"""The CRP gap and its bottleneck, by minimum cuts on the bipartite double cover."""

import math
import random
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from engine.analysis.flow import Network, members
from engine.analysis.graph import Graph
from engine.analysis.linear.vectors import integers
from engine.problem import Vector
from engine.text.display import Shown


@dataclass(frozen=True, repr=False)
class Gap(Shown):
    """The least `λ(N(I)) − λ(I)` over independent sets `I`: infinite if there are none."""

    value: Fraction | float
    bottleneck: tuple[int, ...]
    neighbours: tuple[int, ...]


class DoubleCover:
    """Class `i` sends its rate from node `i`, and takes as much at node `n + i` from its neighbours.

    A mono-edge makes a class its own neighbour. After a maximum flow, the senders of any set that no
    arc leaves, less their neighbours, form an independent set whose gap is at most that of the cut.
    """

    def __init__(self, graph: Graph, rates: Vector) -> None:
        n = graph.n
        self._graph, self._source = graph, 2 * n
        self._rates, self._scale = integers(rates)
        self._neighbours = [0] * n
        self._unused = Network(2 * n + 2)
        for edge in graph.edges:
            for i, j in ((edge[0], edge[-1]), (edge[-1], edge[0])):
                self._neighbours[i] |= 1 << j
                self._unused.open(i, n + j)
        self._network = self._unused.copy()
        for i, rate in enumerate(self._rates):
            self._network.open(self._source, i, rate)
            self._network.open(n + i, self._source + 1, rate)
        total = sum(self._rates)
        self.is_saturated = self._network.push(self._source, self._source + 1, total) == total

    def overload(self) -> Gap | None:
        """A bottleneck if the gap is at most 0, from the one flow. No component may be bipartite."""
        if not self.is_saturated:
            return self._gap_of(self._network.reached(self._source))
        for component in self._graph.components:
            senders = sum(1 << i for side in component.sides for i in side)
            root = component.sides[0][0]
            if senders & ~(reached := self._network.reached(root)):
                return self._gap_of(reached)
            if cut_off := senders & ~self._network.reached(root, backward=True):
                return self._gap_of(cut_off)
        return None

    def gap(self) -> Gap:
        if not self.is_saturated:
            return self._gap_of(self._network.reached(self._source))
        n, network = self._graph.n, self._mirrored()
        alone = [self._gap_of(1 << i) for i in range(n) if not self._neighbours[i] >> i & 1]
        best = min(alone, key=lambda gap: gap.value, default=Gap(math.inf, (), ()))
        # In a shuffled order, a class that is ruled out soon lies near every other.
        for (i,) in random.Random(0).sample([gap.bottleneck for gap in alone], len(alone)):
            # The least gap of a set that holds i is the flow that fits from its sender to its receiver.
            trial, to_beat = network.copy(), int(2 * best.value * self._scale)
            if trial.push(i, n + i, to_beat) < to_beat:
                best = self._gap_of(trial.reached(i))
            # Later sets need not hold i, and ruling it out shortens later paths.
            network.open(i, n + i)
        return best

    def _mirrored(self) -> Network:
        """The flow plus its mirror image: twice the rates, and a way back along every edge in use."""
        n, network = self._graph.n, self._unused.copy()
        for (receiver, sender), flow in self._network.room().items():
            if sender < n <= receiver < 2 * n:
                for arc in ((receiver, sender), (n + sender, receiver - n)):
                    network.open(*arc, network.room().get(arc, 0) + flow)
        return network

    def _gap_of(self, nodes: int) -> Gap:
        senders = nodes & ((1 << self._graph.n) - 1)
        independent = sorted(members(senders & ~self._around(members(senders))))
        neighbours = sorted(members(self._around(independent)))
        spare = sum(self._rates[i] for i in neighbours) - sum(self._rates[i] for i in independent)
        return Gap(Fraction(spare, self._scale), tuple(independent), tuple(neighbours))

    def _around(self, classes: Iterable[int]) -> int:
        mask = 0
        for i in classes:
            mask |= self._neighbours[i]
        return mask
