"""First come, first matched, by its product form.

After Comte, "Stochastic non-bipartite matching models and order-independent loss queues". List the waiting
items from the oldest. Each has the weight λ_i / λ(N(I)), where I is the set of classes up to and with it,
and a list's probability is proportional to the product of its weights.
"""

from collections.abc import Callable
from fractions import Fraction
from operator import truediv
from typing import Any

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from engine.exact.independent_sets import SECONDS_PER_MEMBER, IndependentSets, bits, independent_sets
from engine.exact.solution import Fractions, Solution, tails_from
from engine.policies.planners import optimum_of
from engine.problem import Problem
from engine.simulation import Tails
from engine.work.budget import Budget, Meter

# Denominators grow as the product of the distinct gaps. Past these sizes, floats take over.
_MAX_EXACT_BITS = 6_000
_MAX_EXACT_SETS = 2_000
_SMALLEST_TAIL = 1e-12
_MAX_TAIL_LEVEL = 4_096
_MAX_TAIL_WORK = 5_000_000

Weights = dict[int, Any]  # By set: all fractions, or all floats.


def solve_fcfm(problem: Problem, budget: Budget) -> Solution:
    meter = Meter(budget)
    sets = independent_sets(problem, meter)
    size = sum(gap.bit_length() for gap in set(sets.gaps.values()))
    meter.spend(SECONDS_PER_MEMBER * sum(map(len, sets.members.values())))
    is_exact = size <= _MAX_EXACT_BITS and len(sets.gaps) <= _MAX_EXACT_SETS
    ratio: Callable[[int, int], Any] = Fraction if is_exact else truediv
    before, after = _weights(sets, ratio, meter)
    queues, rates = _means(problem, sets, ratio, before, after, meter)
    regret = -sum(
        reward * rate for reward, rate in zip(optimum_of(problem).reduced_rewards, rates, strict=True)
    )
    delay = sum(queues) / problem.total_rate
    delays = [queue / rate for queue, rate in zip(queues, problem.rates, strict=True)]
    return Solution(
        delay=float(delay),
        regret=abs(float(regret)),
        rates=tuple(map(float, rates)),
        class_delays=tuple(map(float, delays)),
        tails=_tails(sets, {mask: float(weight / after[0]) for mask, weight in before.items()}, meter),
        # Nothing is subtracted in floats, so each term adds one rounding at most.
        error=0.0 if is_exact else 2.0**-52 * (len(sets.gaps) + problem.m),
        states=len(before),
        method="product form",
        empty=float(1 / after[0]),
        fractions=Fractions(delay, Fraction(regret), tuple(rates), tuple(delays)) if is_exact else None,
    )


def _weights(
    sets: IndependentSets, ratio: Callable[[int, int], Any], meter: Meter
) -> tuple[Weights, Weights]:
    """The weight of the lists whose classes are exactly I, and that of all the ways to go on from one."""
    before = {0: ratio(1, 1)}
    for mask, members in sets.members.items():
        meter.check()
        before[mask] = sum(ratio(sets.rates[i], sets.gaps[mask]) * before[mask ^ 1 << i] for i in members)
    after = dict.fromkeys(before, before[0])
    for mask, members in reversed(sets.members.items()):
        meter.check()
        for i in members:
            after[mask ^ 1 << i] += ratio(sets.rates[i], sets.gaps[mask]) * after[mask]
    return before, after


def _means(
    problem: Problem,
    sets: IndependentSets,
    ratio: Callable[[int, int], Any],
    before: Weights,
    after: Weights,
    meter: Meter,
) -> tuple[list[Any], list[Any]]:
    """Each class's mean queue, and each edge's rate."""
    queues = [ratio(0, 1)] * problem.n
    takes = {pair: ratio(0, 1) for i, j in problem.edges for pair in ((i, j), (j, i))}
    for mask, members in sets.members.items():
        meter.check()
        for j in members:
            older = mask ^ 1 << j
            onward = ratio(sets.rates[j], sets.gaps[mask]) * after[mask]
            # The oldest j comes just after the classes `older`; more follow while the set stays the same.
            first = before[older] * onward
            queues[j] += first + before[mask] * onward
            for i in bits(sets.adjacent[j] & ~sets.neighbours[older]):
                takes[i, j] += first
    arrivals = [ratio(rate, sets.scale) / after[0] for rate in sets.rates]
    rates = [arrivals[i] * takes[i, j] + arrivals[j] * takes[j, i] for i, j in problem.edges]
    return [queue / after[0] for queue in queues], rates


def _tails(sets: IndependentSets, chances: dict[int, float], meter: Meter) -> Tails:
    """With t(I, k) = P(the classes are I, and Q_i ≥ k), the youngest item gives, level after level,

    (g(I) + λ_i) t(I, k) = Σ_{j ≠ i} λ_j t(I∖j, k) + λ_i t(I, k − 1) + λ_i t(I∖i, k − 1).
    """
    pairs = [(mask, i) for mask, members in sets.members.items() for i in members]
    place = {pair: row for row, pair in enumerate(pairs)}
    rows, columns, values, own = [], [], [], []
    for row, (mask, i) in enumerate(pairs):
        meter.check()
        total = sets.gaps[mask] + sets.rates[i]
        own.append(sets.rates[i] / total)
        for j in sets.members[mask]:
            rows.append(row)
            columns.append(row if j == i else place[mask ^ 1 << j, i])
            values.append(1.0 if j == i else -sets.rates[j] / total)
    # The system is triangular, so its factors are no larger than itself.
    factors = splu(csc_array((values, (rows, columns))), permc_spec="NATURAL", diag_pivot_thresh=0)
    classes, shares = np.array([i for _, i in pairs]), np.array(own)
    level = np.array([chances[mask] + chances[mask ^ 1 << i] for mask, i in pairs])
    at_least = []
    for _ in range(min(max(_MAX_TAIL_WORK // len(values), 16), _MAX_TAIL_LEVEL)):
        meter.check()
        level = factors.solve(shares * level)
        at_least.append(np.bincount(classes, level))
        if at_least[-1].max() < _SMALLEST_TAIL:
            break
    return tails_from(np.array(at_least, dtype=float).T)
