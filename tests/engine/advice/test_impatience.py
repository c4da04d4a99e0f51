from math import e

import pytest

from engine import Policy, Problem, recommend, simulate
from engine.advice import rule_table

EDGE = Problem.build({"a": 1, "b": 1}, ["ab"], [1], patience=1)
# Holding out for ab pays for a while, and then loses more items than it is worth.
BANDS = Problem.build({"a": 1, "b": 1}, ["aa", "ab", "bb"], [2, 3, 2], patience=5)
PARTLY = Problem.build({"a": 1, "b": 3, "c": 2}, ["ab", "bc", "ac"], [1, 4, 2], patience={"b": 1, "c": 2})


def test_the_answer_has_the_shares_lost():
    answer = recommend(EDGE, max_delay=1, policies=["longest"], arrivals=2**20)
    assert answer.shares_lost == pytest.approx([1 / (2 * e - 3)] * 2, rel=0.01)
    assert "41.0% of the items give up" in answer.sentence
    assert "give up" in answer.rule().steps[-1]


def test_the_best_point_may_lie_well_inside_the_limit():
    answer = recommend(BANDS, max_delay=1000, policies=["k-filter"], arrivals=2**20)
    for k in (1, 1000):
        assert answer.regret_ci[1] < simulate(BANDS, Policy("k-filter", k), 2**19, seed=1).regret_ci[0]
    assert answer.delay < 5


def test_policies_without_a_proof_take_part():
    answer = recommend(PARTLY, max_delay=5, arrivals=2**16)
    names = {answer.policy.name, *(point.policy.name for point, _ in answer.others)}
    assert names >= {"longest", "fcfm", "k-filter", "priced", "optimal"}
    assert answer.shares_lost[0] == 0 < answer.shares_lost[1]


def test_priced_has_a_guard_only_while_some_class_is_patient():
    guarded = [
        any("or more items wait" in step for step in rule_table(problem, Policy("priced", 16)).steps)
        for problem in (EDGE, PARTLY)
    ]
    assert guarded == [False, True]
