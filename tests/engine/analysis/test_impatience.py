"""The theory of items that give up, against known answers and brute force on the problem with exits."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import (
    analyze,
    bounds,
    coordinates,
    fair_point,
    inside,
    kernel_basis,
    nearest_point,
    rate_map,
    repairs,
    scan,
    target_rewards,
)
from engine.analysis.second_moment import least_second_moment
from engine.errors import InputError
from engine.problem import Problem
from tests import known
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import problems, seeded

EDGE = Problem.build({"a": 2, "b": 1}, ["ab"], [3], patience=1, penalties={"a": 1})
TRIO = Problem.build({"a": 1, "b": 2, "c": 2}, ["abc"], patience={"b": 1, "c": 1})


@st.composite
def impatient_problems(draw, **options):
    problem = draw(problems(most_edges=5, **options))
    chance = draw(st.randoms(use_true_random=True))
    hasty = chance.sample(problem.names, chance.randint(1, min(problem.n, 4)))
    return problem.with_patience(dict.fromkeys(hasty, 2), [chance.choice([0, 1, 3]) for _ in problem.names])


def larger(problem):
    """The exits written out from their definition."""
    hasty = [i for i in range(problem.n) if problem.patience[i]]
    edges = (*problem.edges, *((i,) for i in hasty))
    rewards = (*problem.rewards, *(-(problem.penalties or [0] * problem.n)[i] for i in hasty))
    return SimpleNamespace(n=problem.n, m=len(edges), rates=problem.rates, edges=edges, rewards=rewards)


def best_vertices(problem):
    whole = larger(problem)
    rewards = {tuple(vertex): oracle.dot(whole.rewards, vertex) for vertex in oracle.vertices(whole)}
    best = max(rewards.values())
    return best, [vertex for vertex, reward in rewards.items() if reward == best]


@pytest.mark.parametrize("case", list(known.impatient_cases()), ids=lambda case: case["name"])
def test_the_known_optimal_rewards(case):
    analysis = analyze(case["problem"])
    assert analysis.stabilizable is True
    assert float(analysis.optimum.reward) == pytest.approx(float(case["optimal_reward"]), abs=1e-6)


@seeded(60)
@given(impatient_problems(kinds=("simple", "discards")))
def test_a_graph_is_stabilizable_if_each_independent_set_of_patient_classes_has_faster_neighbours(problem):
    patient = [i for i in range(problem.n) if not problem.patience[i]]
    groups = (set(group) for size in range(1, problem.n) for group in combinations(patient, size))
    independent = (group for group in groups if not any(set(edge) <= group for edge in problem.edges))
    assert analyze(problem).stabilizable is all(oracle.spare(problem, group) > 0 for group in independent)


@seeded(40)
@given(impatient_problems())
def test_the_optimum_is_there_unless_no_policy_is_stable(problem):
    analysis = analyze(problem)
    assert (analysis.stabilizable is not False) == oracle.is_stabilizable(larger(problem))
    if analysis.stabilizable is False:
        assert analysis.optimum is None
    else:
        assert analysis.optimum.reward == best_vertices(problem)[0]


@pytest.mark.parametrize(
    ("edges", "hasty", "verdict"),
    [
        (["abc"], "abc", True),
        (["abc"], "bc", None),
        (["abc", "a"], "bc", True),
        (["abc", "aa"], "bc", True),
        (["ab", "bb", "bc"], "c", True),
        (["ab", "bcc"], "bc", True),
        (["abc"], "a", False),
        (["aab", "abb", "bb"], "c", True),
    ],
)
def test_a_hypergraphs_verdict_is_not_known_where_a_patient_class_depends_on_large_matches(
    edges, hasty, verdict
):
    problem = Problem.build({"a": 1, "b": 2, "c": 2}, edges, patience=dict.fromkeys(hasty, 1))
    assert analyze(problem).stabilizable is verdict


def test_what_is_not_known_says_why_and_keeps_its_theory():
    analysis = analyze(TRIO)
    assert "class a waits for ever" in analysis.stability.reason
    assert analysis.optimum.rates == analysis.maximin == fair_point(TRIO) == (1, 1, 1)
    assert analysis.rate_range(0) == (0, 2)
    assert [point.stabilizable for point in scan(TRIO, "rate", 0, [1, 2])] == [None, False]
    assert [cell.stabilizable for cell in next(rate_map(TRIO, 0, 1, [1, "3/2", 3], [2]))] == [
        None,
        None,
        False,
    ]
    (repair,) = repairs(TRIO, giving_up=True)
    assert repair.problem.patience == (6, 1, 1)


@seeded(15)
@given(impatient_problems(balanced=False))
def test_repairs_keep_patience_and_penalties(problem):
    for repair in repairs(problem, giving_up=True):
        mended = repair.problem
        assert oracle.is_stabilizable(larger(mended))
        assert mended.penalties == problem.penalties
        if repair.kind == "patience":
            assert replace(mended, patience=problem.patience) == problem
            assert all(mended.patience[i] == 2 for i in problem.impatient)
        else:
            assert mended.patience == problem.patience


@pytest.mark.parametrize(("rates", "mean"), [((1, 1), 10), ((300, 100), Fraction(1, 20))])
def test_giving_up_is_the_first_repair_on_the_problems_own_time_scale(rates, mean):
    first = repairs(Problem.build(dict(zip("ab", rates, strict=True)), ["ab"]), giving_up=True)[0]
    assert (first.label, first.problem.patience) == ("Let items give up", (mean, mean))


@seeded(15)
@given(impatient_problems(balanced=True), st.sampled_from(["aligned", "adversarial"]))
def test_aiming_makes_a_vertex_the_only_optimum_with_the_same_penalties(problem, style):
    for vertex in sorted(oracle.vertices(larger(problem)))[:3]:
        try:
            rewards = target_rewards(problem, vertex, style)
        except InputError as error:
            assert style == "adversarial" and "No prices" in str(error)
            continue
        assert best_vertices(problem.with_rewards(rewards))[1] == [tuple(vertex)]
        used, unused = (
            [r for r, rate in zip(rewards, vertex, strict=False) if bool(rate) is u] for u in (True, False)
        )
        if style == "adversarial" and used and unused:
            assert max(unused) > max(used)


def test_points_and_coordinates_end_with_the_exits():
    # The polytope is (μ, 2 − μ, 1 − μ) for μ from 0 to 1.
    frame = coordinates(EDGE)
    assert [frame.formula(e) for e in range(3)] == ["0.5 + α₁", "1.5 − α₁", "0.5 − α₁"]
    assert kernel_basis(EDGE).vectors[0].coefficients == {0: 1, 1: -1, 2: -1}
    assert analyze(EDGE).edge_ranges == ((0, 1), (1, 2), (0, 1))
    assert nearest_point(EDGE, [5, 0, 0]) == (1, 1, 0)
    assert inside(EDGE, [0, 2, 1])
    assert list(analyze(EDGE).to_frame()["edge"]) == ["a–b", "a gives up", "b gives up"]


def test_scans_and_maps_keep_the_patience():
    points = list(scan(EDGE, "reward", 0, [-2, 3]))
    assert [point.reward for point in points] == [-2, 2]
    assert points[1].problem == EDGE
    assert [cell.support for cell in next(rate_map(EDGE, 0, 1, [1, 3], [2]))] == [(0, 2), (0, 1)]


def test_no_bound_of_the_patient_theory_is_given():
    diamond = known.problem("diamond-injective")
    near = [float(rate) or 0.001 for rate in analyze(diamond).optimum.rates]
    assert bounds(diamond).longest_delay and least_second_moment(diamond, near)
    hasty = diamond.with_patience(1)
    assert bounds(hasty).longest_delay is bounds(hasty).epsilon_regret(0.1) is None
    assert least_second_moment(hasty, near) is None
