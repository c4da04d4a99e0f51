from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.inputs.limits import MAX_CLASSES
from engine.problem import Problem

MIXED = Problem.build({"a": None, "b": "1/3", "c": None}, [("b", "a"), ("a", "a"), ("b",)], [None, 0.1, None])


def test_defaults_are_the_degree_and_the_item_count():
    assert MIXED.rates == (3, Fraction(1, 3), 1)
    assert MIXED.rewards == (2, Fraction(1, 10), 1)


def test_structure():
    assert MIXED.edges == ((0, 1), (0, 0), (1,))
    assert MIXED.incidence().tolist() == [[1, 2, 0], [1, 0, 1], [0, 0, 0]]
    assert (MIXED.n, MIXED.m, MIXED.degrees, MIXED.total_rate) == (3, 3, (3, 2, 0), Fraction(13, 3))
    assert [MIXED.edge_label(e) for e in range(3)] == ["a–b", "a–a", "b–∅"]


@pytest.mark.parametrize(("edge", "simple"), [("ab", True), ("aa", False), ("a", False), ("abc", False)])
def test_is_simple(edge, simple):
    assert Problem.build(dict.fromkeys("abc"), [edge]).is_simple is simple


def test_equal_problems_share_a_cache_key():
    again = MIXED.with_rates(["3.0", "2/6", 1.0]).with_rewards(["2", "0,1", 1])
    assert len({MIXED, again, MIXED.with_rates([1, 1, 1])}) == 2


@pytest.mark.parametrize(
    ("rates", "edges", "rewards", "cause"),
    [
        ({"a": 0}, [], None, "rate of class “a” must be above 0"),
        ({"a": "x"}, [], None, "rate of class “a” must be a number"),
        ({" ": 1}, [], None, "needs a name"),
        ({"a\nb": 1}, [], None, "line break"),
        ({"a" * 201: 1}, [], None, "longer than 200"),
        ({1: 1, "1": 1}, [], None, "Two classes"),
        ({"a": 1}, ["ab"], None, "“b”, which is not listed"),
        ({"a": 1, "b": 1}, ["ab", "ba"], None, "already an edge"),
        ({"a": 1}, [""], None, "has 0 items"),
        ({"a": 1}, ["a" * 17], None, "has 17 items"),
        ({"a": 1}, ["a"], [1, 2], "2 rewards for 1 edges"),
        ({"a": 1}, ["aa"], ["x"], "reward of edge “a–a”"),
        (dict.fromkeys(range(MAX_CLASSES + 1)), [], None, "Too many classes"),
    ],
)
def test_refusals(rates, edges, rewards, cause):
    with pytest.raises(InputError, match=cause):
        Problem.build(rates, edges, rewards)
