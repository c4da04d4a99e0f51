import json
from pathlib import Path

import pytest

from engine import Policy, Problem, Sweep, load, simulate, solve
from engine.exact import solvable
from engine.policies import claim, expand
from engine.simulation import Stepper
from engine.simulation.rules import optimal
from engine.work.cancel import Cancelled, cancellable

CASES = json.loads((Path(__file__).parents[2] / "cases" / "frontier.json").read_text(encoding="utf-8"))
DIAMOND = load("diamond-injective").problem
WITH_A_TRIPLE = Problem.build(
    {1: 3, 2: 4, 3: 4, 4: 3}, [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (1, 2, 4)], [1, 1, 1, 0, 1, 2]
)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['scenario']}-{case['weight']}")
@pytest.mark.slow
def test_its_cost_is_the_least(case):
    problem, weight = load(case["scenario"]).problem, case["weight"]
    run = simulate(problem, policy := Policy("optimal", weight), 4_000_000, seed=1)
    low, high = (regret + weight * delay for regret, delay in zip(run.regret_ci, run.delay_ci, strict=True))
    # Twice the 95% interval, as there are 19 cases.
    assert abs(run.regret + weight * run.delay - case["cost"]) <= high - low < 0.15 * case["cost"]
    if problem.is_simple:
        solution = solve(problem, policy)
        assert solution.regret + weight * solution.delay == pytest.approx(case["cost"], rel=0.003)


def test_planning_solves_nothing_and_solving_can_be_cancelled(monkeypatch):
    policy = Policy("optimal", 0.01234)
    with monkeypatch.context() as patch:
        patch.delattr(optimal, "best_decisions")
        assert solvable(DIAMOND, policy) and claim(DIAMOND, policy).stable
    with cancellable(lambda: True), pytest.raises(Cancelled):
        Stepper(DIAMOND, policy)


def test_the_default_grid_follows_the_units_of_time_and_reward():
    grid = [policy.param for policy in expand("optimal", DIAMOND)]
    faster = DIAMOND.with_rates([10 * rate for rate in DIAMOND.rates])
    richer = DIAMOND.with_rewards([1000 * reward + 10**6 for reward in DIAMOND.rewards])
    for problem, factor in ((faster, 100), (richer, 1000)):
        points = Sweep(problem, "optimal").snapshot().points
        assert [point.policy.param for point in points] == pytest.approx([factor * w for w in grid])


@pytest.mark.parametrize(("problem", "fallback"), [(DIAMOND, "longest"), (WITH_A_TRIPLE, "virtual")])
def test_it_comes_back_to_its_table_after_a_flood(problem, fallback):
    stepper = Stepper(problem, Policy("optimal", 1))
    flood = [stepper.step(i) for i in [0] * 200]
    assert any(fallback in step.why for step in flood)
    last = [stepper.step() for _ in range(4000)][-50:]
    assert sum(last[-1].queues) < 40 and not any(fallback in step.why for step in last)
    assert any("the table's best choice" in step.why for step in last)
