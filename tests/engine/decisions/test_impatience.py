from math import e

import pytest

from engine import Policy, Problem, Sweep, frontier, simulate
from engine.policies import claim
from engine.simulation import Stepper
from tests import known
from tests.engine.decisions.uniformized import least_cost

KNOWN = {case["name"]: case["problem"] for case in known.impatient_cases()}
# Class b is worth keeping for c, while a is overloaded.
CROWDED = Problem.build(
    {"a": 3, "b": 1, "c": 1}, ["ab", "bc", "ac"], [1, 5, 1], patience=2, penalties={"b": 1}
)
PARTLY = Problem.build({"a": 1, "b": 3, "c": 2}, ["ab", "bc", "ac"], [1, 4, 2], patience={"b": 1, "c": 2})
BANDS = Problem.build({"a": 1, "b": 2}, ["aa", "ab", "bb"], [2, 3, 2])
TRIPLE = Problem.build({"a": 1, "b": 3, "c": 3}, ["abc", "bb", "a"], [6, 1, -1], patience={"b": 1, "c": 0.5})


def test_one_edge_has_a_formula():
    # The system is empty with probability 1/(2e − 3), which is then both the delay and the regret.
    found = frontier(KNOWN["edge"])
    (point,) = found.points
    assert (point.delay, point.regret) == pytest.approx([1 / (2 * e - 3)] * 2, rel=point.error)
    assert found.complete and found.levels_off and "0.41" in found.note
    assert found.excess(50, 1.5 * point.regret) == pytest.approx(0.5)


@pytest.mark.parametrize("weight", [5, 0.2])
@pytest.mark.parametrize(
    ("problem", "caps"),
    [
        (CROWDED, [24, 10, 10]),
        (PARTLY, [18, 16, 16]),
        (TRIPLE, [14, 14, 12]),
        (KNOWN["three items"], [14] * 3),
    ],
)
@pytest.mark.slow
def test_the_error_covers_the_distance_to_plain_value_iteration(problem, caps, weight):
    (point,) = frontier(problem, weight).points
    assert abs(point.cost / least_cost(problem, weight, caps) - 1) <= point.error + 1e-5


@pytest.mark.parametrize(
    ("problem", "caps"), [(CROWDED, [24, 10, 10]), (BANDS.with_patience({"b": 5}), [40, 25])]
)
def test_it_ends_at_the_least_regret_and_priced_gets_there(problem, caps):
    found, least = frontier(problem), least_cost(problem, 0, caps)
    assert found.complete and found.points[-1].regret == pytest.approx(least, rel=3e-3)
    run = simulate(problem, Policy("priced", 1024), 400_000, seed=2)
    assert run.regret_ci[0] < 1.05 * least < simulate(problem, "longest", 400_000, seed=2).regret_ci[0]


@pytest.mark.parametrize("problem", [CROWDED, TRIPLE, KNOWN["three items"]])
def test_optimal_is_on_it_and_no_settled_run_is_under_it(problem):
    points = frontier(problem).points
    best = points[-1]
    run = simulate(problem, Policy("optimal", best.weight), 400_000, seed=3)
    low, high = (r + best.weight * d for r, d in zip(run.regret_ci, run.delay_ci, strict=True))
    assert abs(run.regret + best.weight * run.delay - best.cost) <= high - low < 0.06 * best.cost
    policies = ["longest", "vqml", "k-filter", Policy("priced", 16)]
    runs = Sweep(problem, policies, seed=5, budget=50_000).run().snapshot().points
    settled = [run.estimate for run in runs if run.estimate and run.estimate.status == "settled"]
    assert len(settled) >= 5
    for run in settled:
        # Twice the 95% interval, since many runs are tried.
        delay, regret = 2 * run.delay_ci[1] - run.delay, 2 * run.regret_ci[1] - run.regret
        assert all(regret + p.weight * delay >= p.cost * (1 - p.error) for p in points)


def test_a_very_long_patience_gives_the_patient_answer():
    case = next(case for case in known.answers("frontier") if case["scenario"] == "diamond-injective")
    # The penalty keeps the exits out of the optimum.
    (point,) = frontier(known.problem("diamond-injective").with_patience(10**9, 5), case["weight"]).points
    assert point.cost == pytest.approx(case["cost"], rel=3e-3)


def test_with_a_very_short_patience_everybody_is_lost():
    (point,) = frontier(KNOWN["edge"].with_patience(1e-9)).points
    assert (point.delay, point.regret) == pytest.approx((1e-9, 1), rel=1e-3)


def test_optimal_comes_back_to_its_table_after_a_flood():
    problem = Problem.build({"a": 1, "b": 3, "c": 3}, ["abc", "bc"], [6, 1], patience={"b": 2, "c": 2})
    stepper = Stepper(problem, Policy("optimal", 1))
    assert "virtual" in [stepper.step(0) for _ in range(100)][-1].why
    last = [stepper.step() for _ in range(2000)][-200:]
    assert min(min(step.queues) for step in last) >= 0
    assert sum("virtual" in step.why for step in last) < 5


@pytest.mark.parametrize("policy", [Policy("priced", 4), Policy("optimal", 1)])
def test_stability_is_claimed_only_where_it_is_proved(policy):
    assert claim(PARTLY, policy).stable and claim(KNOWN["three items"], policy).stable
    assert claim(TRIPLE, policy).stable is None
