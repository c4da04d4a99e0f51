import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from engine import Policy, Problem, analyze, simulate, solve
from engine.advice import recommend
from engine.errors import InputError
from engine.formats.arguments import as_problem
from engine.policies import expand
from engine.policies.plan import Plan
from engine.policies.policy import plan_for
from engine.policies.pricing import fit
from engine.policies.pricing.prices import PriceFamily
from engine.simulation import Stepper
from engine.simulation.rules import new_rule
from engine.simulation.rules.priced import prices_for
from engine.simulation.rules.priced_probes import player_for
from engine.simulation.rules.priced_trials import PricedTrials
from engine.work.cancel import Cancelled, cancellable
from tests.engine.simulation.rules import PlainPriced, random_problem

KNOWN = json.loads((Path(__file__).parents[2] / "cases" / "frontier.json").read_text(encoding="utf-8"))


def forget_fits():
    fit.fitted.cache_clear()
    fit._shared_fit.cache_clear()


def played(problem, prices, steps):
    """The rule with these prices, the arrivals, and each step's edge."""
    rule = new_rule(problem, Plan("priced", {"fitted_for": problem, "prices": prices}), 0)
    arrivals = random.Random(1).choices(range(problem.n), list(map(float, problem.rates)), k=steps)
    rule.arrived, rule.matched = np.array(arrivals, dtype=np.int32), np.empty(steps, dtype=np.int32)
    rule.run(steps)
    return rule, arrivals, [edge if edge < problem.m else None for edge in rule.matched.tolist()]


def prohibitive(problem, guard):
    prices = PriceFamily(problem).plain(1)
    return replace(prices, tolls=prices.tolls + 10**12, guard=guard)


@pytest.mark.parametrize("name", ["diamond-injective", "diamond-bijective", "ns19-a", "abandonment"])
def test_it_is_near_the_least_cost_of_any_policy(name):
    runs = [simulate(name, policy, 2 * 10**6, seed=3) for policy in expand("priced")]
    for case in (case for case in KNOWN if case["scenario"] == name):
        cost = min(run.regret + case["weight"] * run.delay for run in runs)
        assert 0.98 < cost / case["cost"] < 1.05, case


@pytest.mark.parametrize("name", ["diamond-injective", "diamond-bijective"])
@pytest.mark.parametrize("theta", [1, 16])
def test_the_exact_solver_agrees_with_a_run(name, theta):
    policy = Policy("priced", theta)
    exact, run = solve(name, policy), simulate(name, policy, 10**7)
    assert (run.delay, run.regret) == pytest.approx((exact.delay, exact.regret), rel=0.02)


@pytest.mark.parametrize(("hyper", "sizes"), [(False, None), (True, None), (True, (1, 2))])
@pytest.mark.parametrize("classes", [(4, 6), (9, 12), (26, 28)])
@pytest.mark.parametrize("anywhere", [False, True])
def test_pressures_and_the_guard_follow_the_plain_rule(hyper, sizes, classes, anywhere):
    problem = random_problem(5, hyper, classes, sizes=sizes)
    family = PriceFamily(problem)
    family.couple(np.arange(problem.m))
    for guard in (4, 12, 10**6):
        [prices] = family.at(np.random.default_rng(guard).normal(size=(1, family.knobs)), 4)
        prices = replace(prices, guard=guard)
        prices = replace(prices, anywhere=anywhere)
        _, arrivals, edges = played(problem, prices, 200)
        plain = PlainPriced(problem, None, 0, prices)
        assert edges == [plain.step(i, t) for t, i in enumerate(arrivals)]


@pytest.mark.parametrize("hyper", [False, True])
@pytest.mark.parametrize("classes", [(4, 6), (9, 12), (26, 28)])
def test_each_lane_of_a_trial_plays_as_the_rule_does(hyper, classes):
    problem = random_problem(5, hyper, classes)
    family = PriceFamily(problem)
    family.couple(np.arange(problem.m))
    rivals = family.at(np.random.default_rng(0).normal(size=(5, family.knobs)), 4)
    runs = [played(problem, prices, 3000) for prices in rivals]
    arrivals = np.array(runs[0][1], dtype=np.int32)
    trials = PricedTrials(problem)(rivals, arrivals) + player_for(problem)(rivals, arrivals)
    for (_, _, edges), trial in zip(runs * 2, trials, strict=True):
        totals = np.cumsum([1 if edge is None else 1 - len(problem.edges[edge]) for edge in edges])
        assert trial.matches.tolist() == [edges.count(edge) for edge in (*range(problem.m), None)]
        assert (trial.waiting, trial.peak) == (totals.sum(), totals.max())


def test_trials_lose_items_as_the_exact_chain_does():
    problem, policy = as_problem("matchmaking"), Policy("priced", 16)
    exact, rates = solve(problem, policy), np.array(problem.rates, dtype=float)
    arrivals = np.random.default_rng(0).choice(problem.n, 400_000, p=rates / rates.sum()).astype(np.int32)
    [trial] = PricedTrials(problem)([prices_for(problem, 16)], arrivals)
    assert trial.departures / len(arrivals) * rates.sum() == pytest.approx(exact.abandonment, rel=0.05)
    assert trial.waiting / len(arrivals) / rates.sum() == pytest.approx(exact.delay, rel=0.03)


@pytest.mark.parametrize("hyper", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_the_guard_holds_the_queues_under_prices_that_never_match(hyper, seed):
    problem = random_problem(seed, hyper)
    rule, _, _ = played(problem, prohibitive(problem, 1000), 200_000)
    assert rule.queues.lengths.sum() < 1200


def test_the_guard_keeps_a_stock_where_greedy_matching_is_unstable():
    # Class 4 leaves only with two items of class 1, which a greedy policy spends on the triangle.
    problem = Problem.build({1: 21, 2: 3, 3: 3, 4: 8}, [(1, 2), (1, 3), (2, 3), (1,), (1, 1, 4)])
    greedy = simulate(problem, "longest", 200_000)
    assert greedy.delay * 35 > 5000
    rule, _, _ = played(problem, prohibitive(problem, 1), 200_000)
    assert rule.queues.lengths.sum() < 1000


def test_a_run_that_a_rare_long_queue_could_trap_is_never_settled():
    # Its exact delay is 169, and this run never meets the trap.
    problem = Problem.build({"a": 1, "b": 0.7, "c": 1}, ["abc", "aa", "cc"], [5, 1, 1])
    run = simulate(problem, Policy("priced", 0.1), 10**5)
    assert run.delay_ci[1] < 2 and run.status == "unconverged" and "stay long" in run.note
    with pytest.raises(InputError, match=r"No policy was found .* with a delay of 16[89]"):
        recommend(problem, max_delay=2, policies=Policy("priced", 0.1), arrivals=10**5)
    assert simulate("ns19-a", Policy("priced", 2), 10**5).status == "settled"


def test_the_fit_depends_on_neither_units_nor_earlier_fits():
    problem = as_problem("diamond-injective")
    first = prices_for(problem, 8)
    forget_fits()
    rates = {i: 10 * rate for i, rate in enumerate(problem.rates)}
    scaled = Problem.build(rates, problem.edges, [1024 * reward for reward in problem.rewards])
    prices_for(scaled, 1)
    second = prices_for(scaled, 8)
    assert (first.weights == second.weights).all() and (first.tolls == second.tolls).all()
    assert first.guard == second.guard


def test_planning_fits_nothing_and_fitting_can_be_cancelled():
    forget_fits()
    problem = as_problem("diamond-injective")
    assert analyze(problem).optimum
    with cancellable(lambda: True):
        plan = plan_for(problem, Policy("priced"))
        with pytest.raises(Cancelled):
            new_rule(problem, plan, 0)


@pytest.mark.parametrize("theta", [1e-3, 1e9])
def test_the_ends_of_the_range_run(theta):
    regret = simulate("diamond-injective", Policy("priced", theta), 10**5).regret
    assert regret == 0 if theta > 1 else regret > 0.05


def test_watch_gives_the_numbers_that_decided():
    stepper, outcomes = Stepper("diamond-injective", Policy("priced", 16), 0), set()
    for step in (stepper.step() for _ in range(300)):
        if "toll of" in step.why:
            words = step.why.replace("−", "-").replace(",", "").split()
            pressure, toll = float(words[words.index("press") + 1]), float(words[words.index("toll") + 2])
            assert (pressure > toll) == (step.matched is not None) == step.why.endswith("matches")
            outcomes.add(pressure > toll)
    assert outcomes == {True, False}
