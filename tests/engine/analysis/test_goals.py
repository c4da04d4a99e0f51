from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import (
    analyze,
    fair_point,
    inside,
    interior_near,
    nearest_point,
    projection,
    target_rewards,
)
from engine.errors import InputError
from engine.problem import Problem
from tests import known
from tests.benchmarks.theory import random_problem
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import dot, problems, seeded, stabilizable_problems

wishes = st.lists(st.integers(-3, 6), min_size=8, max_size=8)


@seeded(120)
@given(problems(balanced=True).filter(oracle.vertices), wishes, st.booleans())
def test_no_vertex_lies_beyond_the_nearest_point(problem, wished, floats_fail):
    wished = wished[: problem.m]
    guess = (lambda *_: ([], (Fraction(0),) * problem.n)) if floats_fail else projection._guess
    with patch.object(projection, "_guess", guess):
        point = nearest_point(problem, wished)
    assert min(point) >= 0 and oracle.consumed(problem, point) == problem.rates
    away = [wish - rate for wish, rate in zip(wished, point, strict=True)]
    assert all(dot(away, vertex) <= dot(away, point) for vertex in oracle.vertices(problem))


@seeded(60)
@given(stabilizable_problems(), wishes)
def test_interior_and_fair_points(problem, wished):
    fair = fair_point(problem)
    for point in (fair, interior_near(problem, wished[: problem.m])):
        assert min(point) > 0 and oracle.consumed(problem, point) == problem.rates
    # Proportional fairness: no other point gains in the sum of relative changes.
    for vertex in oracle.vertices(problem):
        assert dot(vertex, [1 / rate for rate in fair]) == pytest.approx(problem.m, abs=1e-8)


@pytest.mark.parametrize("name", ["diamond-tiny-rates", "diamond-huge-rates"])
def test_the_symmetric_diamond_is_fair_at_its_centre_on_any_scale(name):
    problem = known.problem(name)
    assert fair_point(problem) == (problem.rates[0] / 2,) * 5


def test_goals_of_a_larger_problem():
    problem = random_problem(40, 300)
    wished, fair = [e % 3 for e in range(problem.m)], fair_point(problem)
    point = nearest_point(problem, wished)
    assert inside(problem, point) and inside(problem, fair)
    away = [wish - rate for wish, rate in zip(wished, point, strict=True)]
    assert analyze(problem).program().maximize(dict(enumerate(away))).value == dot(away, point)
    vertex = analyze(problem).optimum.rates
    assert dot(vertex, [1 / rate for rate in fair]) == pytest.approx(problem.m, abs=1e-6)


def test_inside_takes_the_boundary_and_nothing_beyond():
    problem = known.problem("diamond-injective")
    points = ([2, 0, 1, 0, 2], [3, -1, 1, -1, 3], [1, 1, "1.000000001", 1, 1])
    assert [inside(problem, point) for point in points] == [True, False, False]


def test_goals_that_do_not_exist_are_refused():
    with pytest.raises(InputError, match="empty"):
        nearest_point(known.problem("triangle-overloaded"), [1, 1, 1])
    with pytest.raises(InputError, match="not stabilizable"):
        fair_point(known.problem("square"))
    with pytest.raises(InputError, match="not a vertex"):
        target_rewards(known.problem("diamond-injective"), [1] * 5)


@seeded(80)
@given(
    stabilizable_problems(kinds=("simple", "discards")),
    st.integers(0, 20),
    st.sampled_from(["aligned", "adversarial"]),
)
def test_target_rewards_make_the_vertex_the_only_optimum(problem, choice, style):
    vertices = oracle.vertices(problem)
    target = vertices[choice % len(vertices)]
    rewards = target_rewards(problem, target, style)
    assert [v for v in vertices if dot(rewards, v) >= dot(rewards, target)] == [target]
    top_on_target = max(reward for reward, rate in zip(rewards, target, strict=True) if rate)
    assert (max(rewards) > top_on_target) == (style == "adversarial" and not all(target))


def test_an_edge_that_is_a_mean_of_the_target_cannot_pay_most():
    problem = Problem.build({"a": 2, "b": 2}, ["aa", "bb", "ab"])
    with pytest.raises(InputError, match="No prices"):
        target_rewards(problem, [1, 1, 0], "adversarial")
