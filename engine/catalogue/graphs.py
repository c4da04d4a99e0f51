"""The edges of each family of graphs, on classes numbered from 0."""

import random
from collections.abc import Sequence
from itertools import combinations, islice, pairwise

from engine.inputs.limits import MAX_EDGES
from engine.problem import Edge, check_size


def path(classes: int) -> list[Edge]:
    return list(pairwise(range(classes)))


def star(leaves: int) -> list[Edge]:
    return [(0, leaf) for leaf in range(1, leaves + 1)]


def cycle(classes: int) -> list[Edge]:
    return _ring(range(classes))


def complete(classes: int) -> list[Edge]:
    return list(combinations(range(classes), 2))


def two_sided(side: int, reach: int) -> list[Edge]:
    """Each class of one side meets those of the other that are at most `reach` rows away."""
    return [(i, side + j) for i in range(side) for j in range(side) if abs(i - j) <= reach]


def tadpole(cycle: int, tail: int) -> list[Edge]:
    return [*_ring(range(cycle)), *pairwise(range(cycle - 1, cycle + tail))]


def lollipop(clique: int, tail: int) -> list[Edge]:
    return [*complete(clique), *pairwise(range(clique - 1, clique + tail))]


def barbell(clique: int, bridge: int) -> list[Edge]:
    far = clique - 1 + bridge
    return [*lollipop(clique, bridge), *combinations(range(far, far + clique), 2)]


def kayak_paddle(first: int, second: int, bridge: int) -> list[Edge]:
    far = first - 1 + bridge
    return [*tadpole(first, bridge), *_ring(range(far, far + second))]


def cycle_chain(length: int, cycles: int) -> list[Edge]:
    """Each cycle shares one edge with the last, as far as can be from the edge that one shared."""
    edges, shared = [(0, 1)], (0, 1)
    for k in range(cycles):
        around = [shared[0], *range(2 + k * (length - 2), 2 + (k + 1) * (length - 2)), shared[1]]
        edges += pairwise(around)
        middle = (length - 2 + k % 2) // 2
        shared = (around[middle], around[middle + 1])
    return list(edges)


def erdos_renyi(classes: int, probability: float, seed: int) -> list[Edge]:
    chance = random.Random(seed)
    drawn = (edge for edge in combinations(range(classes), 2) if chance.random() < probability)
    edges: list[Edge] = list(islice(drawn, MAX_EDGES + 1))
    check_size(classes, len(edges))
    return edges


def hyper_paddle(first: int, second: int, hyperedges: int) -> list[Edge]:
    """Two cycles, joined by a chain of edges that each take three successive classes."""
    far = first + hyperedges
    chain = [(i, i + 1, i + 2) for i in range(first - 1, far - 1)]
    return [*_ring(range(first)), *chain, *_ring(range(far, far + second))]


def hyper_flower(length: int, cycles: int) -> list[Edge]:
    """One hyperedge that takes an item from each of several cycles."""
    starts = range(0, length * cycles, length)
    return [*(edge for start in starts for edge in _ring(range(start, start + length))), tuple(starts)]


def _ring(classes: Sequence[int]) -> list[Edge]:
    return [*pairwise(classes), (classes[0], classes[-1])]
