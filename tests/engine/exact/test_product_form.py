from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from engine import Problem, analyze
from engine.exact import Budget, Unsolvable, solve
from tests import known


@pytest.mark.parametrize(("name", "answer"), known.answers("fcfm").items())
def test_known_answers_exactly(name, answer):
    problem = known.problem(name)
    solution = solve(problem, "fcfm")
    exact = solution.fractions
    assert (str(exact.delay), list(map(str, exact.rates))) == (answer["delay"], answer["rates"])
    earned = sum(map(Fraction.__mul__, problem.rewards, exact.rates))
    assert exact.regret == analyze(problem).optimum.reward - earned
    assert (solution.delay, solution.error) == (float(exact.delay), 0)


def test_each_class_agrees_with_a_sum_over_all_short_queues():
    problem = Problem.build({1: 2, 2: 9, 3: 9, 4: 1}, [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4)])
    neighbours = [{j for edge in problem.edges if i in edge for j in edge} - {i} for i in range(4)]
    weights, layer = {(0, 0, 0, 0): 1.0}, {(0, 0, 0, 0): 1.0}
    for _ in range(200):
        longer = {}
        for queues, weight in layer.items():
            barred = set().union(*(neighbours[i] for i in range(4) if queues[i]))
            for i in set(range(4)) - barred:
                grown = tuple(count + (j == i) for j, count in enumerate(queues))
                served = sum(problem.rates[j] for j in barred | neighbours[i])
                longer[grown] = longer.get(grown, 0) + weight * float(problem.rates[i] / served)
        layer = {queues: weight for queues, weight in longer.items() if weight > 1e-40}
        weights |= layer
    queues, chances = np.array(list(weights)), np.array(list(weights.values())) / sum(weights.values())
    solution = solve(problem, "fcfm")
    assert solution.class_delays == pytest.approx(chances @ queues / [2, 9, 9, 1], rel=1e-12)
    tails = np.array([chances @ (queues >= level) for level in solution.tails.levels[:20]]).T
    assert solution.tails.probabilities[:, :20] == pytest.approx(tails, rel=1e-10, abs=0)


def test_floats_take_over_from_huge_fractions():
    rates = {i: 1 + Fraction(i * i, 10**25 + i) for i in range(15)}
    cycle = [(i, (i + 1) % 15) for i in range(15)]
    rounded = solve(Problem.build(rates, cycle), "fcfm")
    exact = solve(Problem.build(dict.fromkeys(rates, 1), cycle), "fcfm")
    assert rounded.fractions is None and 0 < rounded.error < 1e-11
    assert exact.fractions.rates == (Fraction(1, 2),) * 15
    assert (rounded.delay, *rounded.rates) == pytest.approx((exact.delay, *exact.rates), rel=rounded.error)


def test_a_dense_graph_has_few_independent_sets():
    complete = Problem.build(dict.fromkeys(range(40), 1), combinations(range(40), 2))
    assert solve(complete, "fcfm").fractions.rates == (Fraction(1, 39),) * 780


@pytest.mark.parametrize(("size", "budget"), [(101, Budget()), (15, Budget(states=1000))])
def test_too_many_independent_sets(size, budget):
    cycle = Problem.build(dict.fromkeys(range(size), 1), [(i, (i + 1) % size) for i in range(size)])
    with pytest.raises(Unsolvable, match="states"):
        solve(cycle, "fcfm", budget)
