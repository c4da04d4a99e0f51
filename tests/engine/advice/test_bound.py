import json
import random
from dataclasses import replace
from math import inf

import numpy as np
import pytest

from dashboard.cli import main
from engine import Policy, Problem, analyze, bound, frontier, recommend, simulate, solve
from engine.advice.bounds import verdict_on
from engine.bounding.program import Program
from engine.bounding.relaxation import Relaxation
from engine.formats.arguments import as_problem
from engine.work.budget import Budget, Unsolvable
from engine.work.cancel import Cancelled, cancellable
from tests.engine.advice.test_goals import KNOWN, MARKET


@pytest.mark.parametrize(
    "name, best_known, prototype",
    [
        ("ride-hailing", 57.56, 59.39),
        ("matchmaking", 54.51, 54.516),
        ("assemble-to-order", 1228.2, 1236.95),
        ("kidney-exchange", 59.30, 59.35),
    ],
)
@pytest.mark.slow
def test_it_lies_between_a_known_policy_and_an_independent_program(name, best_known, prototype):
    assert best_known <= bound(name).reward <= prototype


@pytest.mark.parametrize(
    "name, delay, prototype, least",
    [("diamond-injective", 0.522, 0.01195, 0.0124), ("codomino-injective", 0.187, 0.715, 0.98)],
)
def test_it_accounts_for_most_of_the_frontiers_regret(name, delay, prototype, least):
    assert prototype <= analyze(name).optimum.reward - bound(name, max_delay=delay).reward <= least


@pytest.mark.parametrize("case", KNOWN["cases"], ids=lambda case: str(case["goal"]))
def test_it_is_above_each_known_optimum_under_a_goal_and_closes_half_the_gap_that_balance_leaves(case):
    # By balance alone, Basic gets the supply that its goal needs, or what Premium leaves of 2.
    basic = max(0.5, 1 - int(case["goal"][-3:-1]) / 100) if case["goal"] else 0.5
    balanced, best = 2 * basic + 10 * (2 - basic), case["reward"]
    assert best - 1e-4 <= bound(MARKET, goals=case["goal"] or ()).reward <= (best + balanced) / 2


def small_problem(seed):
    """Pairs, self-pairs, discards and triples; some classes give up, and some problems have a clock."""
    rng = random.Random(seed)
    while True:
        names = "abcd"[: rng.randint(2, 4)]
        edges = {
            tuple(sorted(rng.choices(names, k=rng.choice([1, 2, 2, 2, 2, 3]))))
            for _ in range(rng.randint(2, 6))
        }
        problem = Problem.build(
            {name: rng.choice([0.3, 1, 1.4, 2, 5]) for name in names},
            sorted(edges),
            [rng.randint(-1, 10) * (len(edge) > 1) for edge in sorted(edges)],
            patience=[rng.choice([None, 0.3, 1, 4]) if seed % 3 else None for _ in names],
            penalties=[rng.choice([0, 0, 3]) for _ in names],
        )
        if analyze(problem).stabilizable:
            return problem


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(18))
def test_no_point_of_the_frontier_is_above_it(seed):
    problem, checked = small_problem(seed), 0
    optimum = float(analyze(problem).optimum.reward)
    for weight in 3, 0.3:
        try:
            (point,) = frontier(problem, weight, budget=Budget(states=20_000, seconds=0.5)).points
        except Unsolvable:
            continue
        doubt = 2 * point.error * point.cost + 1e-9
        assert bound(problem, max_delay=point.delay + doubt / weight).reward >= optimum - point.regret - doubt
        checked += 1
    if not checked:
        pytest.skip("The frontier is out of reach.")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 118))
def test_no_policy_with_several_matches_at_once_is_above_it_with_or_without_a_clock(seed):
    problem, checked = small_problem(seed), 0
    if seed % 2 and len(problem.impatient):
        problem = problem.with_patience(problem.patience, spreads=[0, 1, 0.5, 2][: problem.n])
    if seed % 4 > 1:
        problem = problem.with_profiles({"a": [1, 4], "b": [2, 3]}, 20)
    for policy in Policy("batch", 0.4), Policy("widening", 0.5), Policy("batch", 3), Policy("egpd", 1):
        run = simulate(problem, policy, 4e5, seed)
        if run.status == "settled":
            slack = 2 * (run.reward_ci[1] - run.reward_ci[0]) + 1e-9
            goals = [f"a: lost <= {min(run.by_class[0].share_lost * 1.05 + 0.005, 1)}"]
            assert bound(problem, max_delay=1.05 * run.delay_ci[1], goals=goals).reward >= run.reward - slack
            checked += 1
    if not checked:
        pytest.skip("No run settles.")


def test_it_holds_where_several_matches_at_once_beat_the_frontier():
    problem = Problem.build(
        {"a": 5, "b": 0.1, "c": 0.1}, ["a", "abc"], [0, 100], patience={"b": 0.01, "c": 1}
    )
    # Keeping plenty of a, a match is made whenever b finds c waiting, or c finds b.
    pair = Problem.build({"b": 0.1, "c": 0.1}, ["bc"], [100], patience={"b": 0.01, "c": 1})
    earned = 100 * solve(pair, "longest").rates[0]
    assert earned <= bound(problem).reward <= 1.1 * earned


def test_wrong_multipliers_only_loosen_a_ceiling():
    program = Program()
    x = program.variables(2, total=10)
    program.add(program.rows(1, -inf, 4), x, [1, 2])
    gains, rng = np.array([1.0, 3.0]), np.random.RandomState(0)
    assert program.ceiling(gains, program.solve(gains).multipliers) == pytest.approx(6)
    assert all(program.ceiling(gains, np.array([y])) >= 6 for y in [*rng.normal(1.5, 1, 200), np.nan, inf])


def test_a_failed_solve_keeps_the_last_bound_and_says_so(monkeypatch):
    solves, solved = iter([True]), Program.solve
    monkeypatch.setattr(Program, "solve", lambda *given: solved(*given) if next(solves, False) else None)
    found = bound("ride-hailing")
    assert found.reward == pytest.approx(64.67, abs=0.005) and "A solve failed" in found.sentence


def test_its_region_and_its_tangents_hold_real_runs():
    problem = as_problem("diamond-injective")
    relaxation, exact = (
        Relaxation(problem, max_delay=1),
        [solve(problem, Policy("k-filter", k)) for k in (1, 4, 8)],
    )
    list(relaxation.rounds())
    for weights in np.random.RandomState(0).normal(size=(8, problem.m)):
        assert max(weights @ each.rates for each in exact) <= relaxation.most(weights) < inf
    reward, slope = relaxation.tangent(0.3)
    assert reward < 4.99 and all(5 - each.regret <= reward + slope * (each.delay - 0.3) for each in exact)


def test_a_class_whose_partners_are_too_seldom_together_is_not_stabilizable():
    def market(rate):
        return Problem.build({"x": rate, "y": 0.003, "z": 0.003}, ["xyz"], patience={"y": 1, "z": 1})

    # y and z meet about 2 × 0.003² times a unit of time.
    assert [verdict_on(market(rate)).stabilizable for rate in (3e-5, 1e-5)] == [False, None]
    assert bound(market(3e-5)).reward is None


@pytest.mark.slow
def test_a_recommendation_says_how_much_is_left_and_a_clock_that_it_is_looser():
    answer = recommend(MARKET, policies="priority")
    assert "No policy can earn more than 12." in answer.sentence and "is left to gain" in answer.sentence
    timed = bound(replace(MARKET, spreads=(0, 0, 0)))
    assert "looser" in timed.sentence and timed.reward > answer.bound.reward


def test_it_stops_when_cancelled():
    looks = iter(range(10**6))
    with pytest.raises(Cancelled), cancellable(lambda: next(looks) > 30):
        bound("ride-hailing")


def test_the_command_gives_the_reward(capsys):
    assert main(["bound", "diamond-injective", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["reward"] == 5
