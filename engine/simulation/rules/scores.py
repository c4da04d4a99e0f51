"""The scores of virtual queues as whole numbers, which compare in half the time of floats."""

import numpy as np

from engine.jit import Counts, Indices, Reals, Struct, inlined
from engine.simulation.runtime.graph import TAG, TAG_BITS, Graph

NO_SCORE = TAG  # The key of no edge. A key is above it just when its score is above 0.
_MOST_EXACT, _MOST = 2.0**37, 2.0**39


class Scores(Struct):
    """At step t an edge scores its weight times (t + 1)^exponent, plus the virtual queues of its items.

    Its key is that rounded up, then its rank, by what the rounding added and by its number, then a spare bit
    that is set. A rough key may be too high, so it can't be trusted if it wins: the weight falls with time,
    or is huge.
    """

    m: int
    weights: Reals  # A row for below the threshold, and one for past it.
    exponent: float
    keys: Counts  # Of the weights.
    bonuses: Counts  # In `keys` too: 1 for a self-pair, whose partner's queue is read before the arrival.
    # By rank. The graph's own arrays would take a second look-up, which every later step would wait for.
    edges: Indices
    flips: Indices
    changes: Indices
    is_rough: Indices

    def __init__(self, graph: Graph, weights: Reals, exponent: float) -> None:
        self.m, self.exponent = graph.m, exponent
        exact = (weights if exponent else _free_of_rounding(weights))[graph.originals[:-1]]
        self.weights = np.where(graph.allowed, exact, -np.inf)
        is_falling = (exact < 0) & (exponent > 0)
        order = np.argsort(np.where(is_falling, 0, np.ceil(exact) - exact), kind="stable")
        edges = self.edges = np.append(graph.m, order).astype(np.int32)
        self.flips, self.changes, tags = (
            graph.flips[edges],
            graph.changes[edges],
            TAG - 2 - 2 * np.argsort(order),
        )
        self.bonuses = ((graph.changes == -1) & (graph.flips == 0))[:-1].astype(np.int64)
        self.keys = (
            np.ceil(self.weights).clip(-_MOST, _MOST).astype(np.int64) + self.bonuses << TAG_BITS
        ) + tags
        self.is_rough = np.append(is_falling | (exact > _MOST_EXACT), False)[edges].astype(np.int32)

    @inlined
    def key(self, edge: int, half: int, total: int) -> int:
        return self.key_with(edge, half, total - self.bonuses[edge])

    @inlined
    def key_with(self, edge: int, half: int, partner: int) -> int:
        return self.keys[half * self.m + edge] + (partner << TAG_BITS)

    @inlined
    def is_closed(self, edge: int) -> bool:
        """Below the threshold."""
        return edge < self.m and self.weights[edge] == -np.inf

    @inlined
    def scale(self, step: int) -> float:
        return (step + 1.0) ** self.exponent if self.exponent else 1.0

    @inlined
    def exactly(self, edge: int, half: int, total: int, scale: float) -> float:
        """The score itself. The key is brought up to date."""
        at = half * self.m + edge
        weight = self.weights[at] * scale
        whole = np.int64(np.ceil(min(max(weight, -_MOST), _MOST))) + self.bonuses[edge]
        self.keys[at] = whole << TAG_BITS | self.keys[at] & TAG
        return weight + total


@inlined
def rank_of(key: int) -> int:
    return (~key & TAG) >> 1


def _free_of_rounding(weights: Reals) -> Reals:
    """Weights that make the same decisions, and that add to whole queues exactly.

    Only the order of the fractional parts matters, so each becomes its rank over a power of two. Those that
    agree to nine places, such as those of 1.1 and 0.1, are ties.
    """
    ordinary = np.abs(weights) > 1e-3
    whole = np.ceil(np.where(ordinary, weights.round(9), weights))
    gaps = np.where(ordinary, (whole - weights).round(9), whole - weights)
    distinct, ranks = np.unique(np.append(gaps, 0.0), return_inverse=True)
    return whole - ranks[:-1] / 2 ** (len(distinct) - 1).bit_length()
