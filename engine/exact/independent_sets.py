"""The independent sets of a simple graph, as bit masks."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import lcm

from engine.problem import Problem
from engine.work.budget import Meter

_BYTES_PER_MEMBER = 500
SECONDS_PER_MEMBER = 1e-5


@dataclass(frozen=True)
class IndependentSets:
    """The non-empty sets, smaller ones first. Rates are scaled by `scale` to whole numbers."""

    scale: int
    rates: list[int]
    adjacent: list[int]  # By class.
    members: dict[int, tuple[int, ...]]
    neighbours: dict[int, int]  # N(I), for the empty set too.
    gaps: dict[int, int]  # λ(N(I)) − λ(I)


def independent_sets(problem: Problem, meter: Meter) -> IndependentSets:
    scale = lcm(*(rate.denominator for rate in problem.rates))
    rates = [int(rate * scale) for rate in problem.rates]
    adjacent = [0] * problem.n
    for i, j in problem.edges:
        adjacent[i] |= 1 << j
        adjacent[j] |= 1 << i
    meter.check(states=2 ** min(_greedy_size(adjacent), 64))
    members: dict[int, tuple[int, ...]] = {0: ()}
    neighbours, gaps = {0: 0}, {0: 0}
    # Sets are counted one size ahead of their listing, which refuses a large graph much sooner.
    queue, foreseen, memberships = [0], 1 + problem.n, problem.n
    for smaller in queue:
        meter.check(foreseen, memberships * _BYTES_PER_MEMBER, memberships * SECONDS_PER_MEMBER)
        later = (1 << problem.n) - (1 << smaller.bit_length())
        for i in bits(later & ~neighbours[smaller]):
            larger = smaller | 1 << i
            members[larger] = (*members[smaller], i)
            neighbours[larger] = neighbours[smaller] | adjacent[i]
            gained = sum(rates[j] for j in bits(adjacent[i] & ~neighbours[smaller]))
            gaps[larger] = gaps[smaller] + gained - rates[i]
            queue.append(larger)
            extensions = ((later & ~neighbours[larger]) >> (i + 1)).bit_count()
            foreseen += extensions
            memberships += extensions * (len(members[larger]) + 1)
    del members[0], gaps[0]
    return IndependentSets(scale, rates, adjacent, members, neighbours, gaps)


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _greedy_size(adjacent: list[int]) -> int:
    """The size of one large independent set. Its subsets alone may be past the budget."""
    blocked = size = 0
    for i in sorted(range(len(adjacent)), key=lambda i: adjacent[i].bit_count()):
        if not blocked >> i & 1:
            blocked |= adjacent[i]
            size += 1
    return size
