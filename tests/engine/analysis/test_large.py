"""The paths that only large problems take, checked by certificates and against the exact table."""

import random
from contextlib import ExitStack
from fractions import Fraction
from itertools import count
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import Analysis
from engine.analysis.graph import Graph
from engine.analysis.linear import program, revised, span
from engine.analysis.linear.lifting import lift
from engine.catalogue import family
from engine.problem import Problem
from engine.work.cancel import Cancelled, cancellable
from tests import known
from tests.benchmarks.theory import random_problem
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import dot, problems, seeded


def answers(problem):
    analysis = Analysis(problem)
    best = analysis.optimum
    ranges = [analysis.rate_range(i) for i in range(problem.n)]
    return analysis.usable_edges, analysis.maximin, ranges, best and (best.reward, best.face, best.prices)


def assert_optimal(problem, optimum):
    """Weak duality, and strict complementarity."""
    assert min(optimum.rates) >= 0 and oracle.consumed(problem, optimum.rates) == problem.rates
    assert optimum.reward == dot(optimum.rates, problem.rewards) == dot(optimum.prices, problem.rates)
    losses = [
        sum(optimum.prices[i] for i in e) - r for e, r in zip(problem.edges, problem.rewards, strict=True)
    ]
    assert min(losses) >= 0 and optimum.face == tuple(e for e, loss in enumerate(losses) if not loss)


@pytest.mark.parametrize("search", ["real", "silent", "wrong"])
@seeded(30)
@given(problems())
def test_certified_search_agrees_with_the_table_however_badly_floats_do(search, problem):
    expected, chance = answers(problem), random.Random(0)

    def wrong(columns, target, *_):
        return chance.sample(range(len(columns)), len(target))

    with ExitStack() as stack:
        stack.enter_context(patch.object(program, "LARGEST_TABLEAU", 0))
        if search != "real":
            stack.enter_context(
                patch.object(revised, "propose_basis", wrong if search == "wrong" else lambda *_: None)
            )
        assert answers(problem) == expected


@pytest.mark.parametrize("name", ["diamond-tiny-rates", "diamond-huge-rates", "diamond-nearly-degenerate"])
def test_certified_search_on_extreme_rates(name):
    problem = known.problem(name).with_rewards([1, "1.000000000000000001", 1, 1, 1])
    expected = answers(problem)
    with patch.object(program, "LARGEST_TABLEAU", 0):
        assert answers(problem) == expected


@pytest.mark.parametrize("size", [2, 3])
def test_optimum_of_a_hundred_classes(size):
    problem = random_problem(100, 1000, size)
    assert_optimal(problem, Analysis(problem).optimum)


def test_optimum_with_many_ties():
    edges, chance = random_problem(100, 600).edges, random.Random(1)
    problem = Problem.build(dict.fromkeys(range(100)), edges, [chance.randrange(4) for _ in edges])
    assert_optimal(problem, Analysis(problem).optimum)


def test_optimum_with_rates_and_rewards_far_beyond_float_precision():
    edges, chance = random_problem(60, 200).edges, random.Random(2)
    shape = Problem.build(dict.fromkeys(range(60)), edges)
    rates = oracle.consumed(shape, [Fraction(10) ** chance.choice([-25, -9, 0, 20]) for _ in edges])
    problem = shape.with_rates(rates).with_rewards(1 + Fraction(chance.randrange(99), 10**25) for _ in edges)
    assert_optimal(problem, Analysis(problem).optimum)


@seeded(60)
@given(problems(kinds=("hyper", "simple")))
def test_rank_proved_from_floats(problem):
    with patch.object(span, "FILL_BUDGET", -1):
        found = span.Span(Graph(problem.n, problem.edges).columns, problem.n)
    kernel = [[weights.get(i, 0) for i in range(problem.n)] for weights in found.left_kernel()]
    assert found.rank == oracle.rank(oracle.columns(problem)) == problem.n - oracle.rank(kernel)
    assert not any(dot(weights, column) for weights in kernel for column in oracle.columns(problem))


@seeded(20)
@given(st.randoms(use_true_random=True))
def test_lifting_recovers_the_solution(chance):
    size = chance.randint(1, 40)
    columns = [{i: chance.randint(-3, 3) for i in range(size)} | {j: 200} for j in range(size)]
    target = {i: Fraction(chance.randint(-(10**30), 10**30), 7) for i in range(size)}
    solution = lift(columns, target)
    assert {i: sum(columns[j][i] * x for j, x in solution.items()) for i in range(size)} == target


def test_k7_has_717_vertices():
    vertices = Analysis(family("complete", classes=7).problem).vertices
    assert vertices.complete and len({vertex.rates for vertex in vertices.items}) == 717


def test_k12_lists_some_vertices_and_says_so():
    problem = family("complete", classes=12).problem
    analysis = Analysis(problem)
    assert not analysis.vertices.complete and analysis.inequalities is None
    assert analysis.edge_ranges == ((0, 11),) * 66 and analysis.gap.value == 110
    assert len(analysis.vertices.items) > 50
    for vertex in analysis.vertices.items:
        assert oracle.consumed(problem, vertex.rates) == problem.rates
        assert oracle.rank(oracle.columns(problem, vertex.support)) == len(vertex.support)


@pytest.mark.parametrize("part", ["gap", "optimum", "vertices", "maximin"])
def test_slow_parts_can_be_cancelled_midway(part):
    analysis, calls = Analysis(random_problem(100, 1000)), count()
    assert analysis.stabilizable
    with pytest.raises(Cancelled), cancellable(lambda: next(calls) > 50):
        getattr(analysis, part)
