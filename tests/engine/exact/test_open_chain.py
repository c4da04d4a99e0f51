"""Hypergraphs, and items that give up."""

import random
from itertools import combinations_with_replacement
from math import e
from unittest.mock import patch

import numpy as np
import pytest

from engine import Policy, Problem, Run, analyze
from engine.exact import Budget, Unsolvable, solvable, solve
from engine.policies.pricing.prices import Prices
from tests import known
from tests.engine.exact.plain_chain import by_reward, longest, plain_answer

# Time is left out, so that a slow machine gives the same answers.
UNHURRIED = Budget(seconds=600)
DIAMOND = known.problem("diamond-injective")


def edge(rates, patience):
    return Problem.build(dict(enumerate(rates)), [(0, 1)], [1], patience=patience)


def assert_conserved(problem, solution):
    used = problem.incidence() @ solution.rates + np.array(solution.abandonment or 0)
    assert used == pytest.approx(np.array(problem.rates, float), rel=solution.error + 1e-12)


def assert_plain(problem, solution, choose, cap):
    queues, rates = plain_answer(problem, choose, cap)
    within = {"rel": solution.error + 1e-7, "abs": 1e-8}
    assert solution.class_delays == pytest.approx(queues / np.array(problem.rates, float), **within)
    assert solution.rates == pytest.approx(rates, **within)
    assert_conserved(problem, solution)


@pytest.mark.parametrize("case", list(known.impatient_cases()), ids=lambda case: case["name"])
def test_the_known_cases(case):
    solution = solve(case["problem"], case["policy"], UNHURRIED)
    for name in ("delay", "regret", "rates", "abandonment"):
        assert getattr(solution, name) == pytest.approx(case[name], abs=1e-6)
    assert_conserved(case["problem"], solution)


def test_one_edge_is_empty_with_probability_one_over_2e_minus_3():
    solution, empty = solve(edge((1, 1), 1), "longest", UNHURRIED), 1 / (2 * e - 3)
    assert 0 < solution.error < 2e-7
    assert 1 - solution.tails.probabilities[:, 0].sum() == pytest.approx(empty, rel=solution.error)
    assert solution.rates == pytest.approx([1 - empty], rel=solution.error)


@pytest.mark.parametrize(
    ("rates", "patience"),
    [
        ((1, 1), 1e-30),
        ((1, 1), 1e-6),
        ((1, 1), 1e4),
        ((2, 1), 300),
        ((1, 1e-6), (1e-7, 1e7)),
        ((3, 2), (1e-2, 50)),
    ],
)
def test_one_edge_meets_its_birth_and_death_formula_within_the_reported_error(rates, patience):
    problem = edge(rates, patience)
    means, sizes = np.array(problem.patience, float), np.arange(1, 5000)
    weights = np.array([np.cumprod(rates[i] / (rates[1 - i] + sizes / means[i])) for i in (0, 1)])
    lost = weights @ sizes / (1 + weights.sum()) / means
    solution = solve(problem, "longest", UNHURRIED)
    within = {"rel": solution.error + 1e-13, "abs": 0}
    assert solution.abandonment == pytest.approx(lost, **within)
    # The scarcer side's lost items are the matches missed.
    assert solution.regret == pytest.approx(lost[1], **within)


def test_regret_counts_the_penalties():
    problem = DIAMOND.with_patience([1, 2, None, 0.5], [3, 0, 0, 1])
    solution = solve(problem, "longest", UNHURRIED)
    earned = np.dot(solution.rates, problem.rewards) - np.dot(solution.abandonment, problem.penalties)
    assert solution.regret == pytest.approx(float(analyze(problem).optimum.reward) - earned, rel=1e-6)


@pytest.mark.parametrize(
    "policy", ["longest", "priority", Policy("k-filter", 4), Policy("epsilon-filter", 0.5)]
)
def test_very_long_patience_gives_the_patient_answer(policy):
    # The penalty keeps the exits out of the optimum, so that the filters keep their edges.
    patient, nearly = (solve(p, policy, UNHURRIED) for p in (DIAMOND, DIAMOND.with_patience(1e12, 100)))
    assert patient.abandonment == () and 0 < max(nearly.abandonment) < 1e-10
    for name in ("delay", "regret", "rates", "class_delays"):
        assert getattr(nearly, name) == pytest.approx(
            getattr(patient, name), rel=patient.error + nearly.error
        )


@pytest.mark.parametrize("rates", [(1, 1), (2, 1)])
def test_queues_too_long_to_list_are_refused(rates):
    with pytest.raises(Unsolvable, match=r"grows with the patience.*1,000 states"):
        solve(edge(rates, 1e30), "longest", Budget(states=1000, seconds=600))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("policy", "choice"), [("longest", longest), ("priority", by_reward)])
def test_impatient_hypergraphs_agree_with_a_plain_generator(seed, policy, choice):
    chance = random.Random(seed)
    edges = chance.sample(
        [edge for size in (2, 3) for edge in combinations_with_replacement(range(3), size)], 4
    )
    rates = {i: chance.randint(1, 3) for i in range(3)}
    problem = Problem.build(rates, edges, chance.sample(range(9), 4), patience=[0.2, 0.3, 0.1])
    assert_plain(problem, solve(problem, policy, UNHURRIED), choice(problem), 11)


def triple(rate):
    """While b waits, a and c are both absent half of the time, and greedy triples come at the rate 1/2."""
    return Problem.build({"a": 1, "b": rate, "c": 1}, ["abc", "aa", "cc"], [5, 1, 1])


@pytest.mark.parametrize(
    "problem", [known.problem("abandonment"), known.problem("repeated-class"), triple(0.3)], ids=range(3)
)
@pytest.mark.parametrize(("policy", "choice"), [("longest", longest), ("priority", by_reward)])
def test_patient_hypergraphs_agree_with_a_plain_generator(problem, policy, choice):
    solution = solve(problem, policy, UNHURRIED)
    assert solution.abandonment == ()
    assert_plain(problem, solution, choice(problem), 80)


def test_a_finite_chain_is_solved_whole():
    pairs = solve(Problem.build({"a": 3}, ["aa"]), "longest")
    assert (pairs.states, pairs.lost, pairs.rates, pairs.delay) == (2, 0, (1.5,), pytest.approx(1 / 6))
    discards = solve(Problem.build({"a": 1, "b": 2}, ["ab", "a", "b"], [1, 0, 0]), "longest")
    assert (discards.states, discards.delay, discards.regret) == (1, 0, pytest.approx(1))


@pytest.mark.parametrize(
    "problem",
    [
        *map(triple, (0.5, 0.501, 0.9)),
        triple(0.6).with_patience({"a": 100}),
        # Each a is discarded at once, so b is never served, however rare it is.
        *(Problem.build({"a": 1, "b": rate}, ["aab", "a"]) for rate in (0.1, 1e-9)),
    ],
    ids=range(6),
)
@pytest.mark.parametrize("policy", ["longest", "priority"])
@pytest.mark.slow
def test_an_unstable_greedy_policy_gets_no_number(problem, policy):
    assert solvable(problem, policy)
    with pytest.raises(Unsolvable, match="unstable"):
        solve(problem, policy, Budget(states=4000, seconds=600))


def test_a_rare_way_into_long_queues_is_followed_or_refused():
    # These prices hold the queues short for millions of arrivals. Once past the guard, they stay long.
    weights = np.array([[87, 30, 44], [257, -95, 13], [13, -58, 134]])
    prices = Prices(
        np.tile(np.arange(3, dtype=np.int32), (3, 1)), weights, np.array([63, 707, 323]), True, 45
    )
    problem, policy = triple(0.7), Policy("priced", 0.1)
    with patch("engine.simulation.rules.priced.prices_for", return_value=prices):
        for states in (1100, 3000):
            with pytest.raises(Unsolvable, match="states"):
                solve(problem, policy, Budget(states, seconds=600))
        # Simulated, over 1.1e8 arrivals that passed the guard within the first million: 167.4.
        assert solve(problem, policy, UNHURRIED).delay == pytest.approx(167.4, rel=0.02)


def test_sweeps_and_elimination_agree(monkeypatch):
    arguments = DIAMOND.with_patience(2), Policy("k-filter", 4), UNHURRIED
    eliminated = solve(*arguments)
    monkeypatch.setattr("engine.exact.balance._MAX_ELIMINATION_SECONDS", 0)
    assert solve(*arguments).class_delays == pytest.approx(eliminated.class_delays, rel=1e-8)


@pytest.mark.parametrize(
    ("problem", "policy"),
    [
        (DIAMOND.with_patience([2, 1, 3, 0.5]), Policy("epsilon-filter", 0.3)),
        (DIAMOND.with_patience({"1": 2, "4": 1}), Policy("k-filter", 3, trigger="total")),
        # Greedy policies are unstable here. This one keeps a stock.
        (Problem.build({"a": 1, "b": 0.2}, ["aab", "a"], [5, 0]), Policy("priced", 0.1)),
    ],
    ids=["marks", "threshold", "stock"],
)
def test_agreement_with_the_simulator(problem, policy):
    solution, estimate = (
        solve(problem, policy, UNHURRIED),
        Run(problem, policy, 1).advance(2 * 10**6).estimate(),
    )
    assert_conserved(problem, solution)
    low, high = estimate.delay_ci
    assert abs(solution.delay - estimate.delay) <= high - low < 0.05 * solution.delay
    assert solution.rates == pytest.approx(estimate.rates, abs=0.01)
    assert solution.abandonment == pytest.approx(estimate.abandonment, abs=0.01)


def test_fcfm_has_no_product_form_with_impatience():
    assert not solvable(edge((1, 1), 1), "fcfm")
    with pytest.raises(Unsolvable, match="product form of fcfm does not hold where items give up"):
        solve(edge((1, 1), 1), "fcfm")
