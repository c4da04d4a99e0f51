import random
from itertools import combinations

import numpy as np
import pytest

from engine import Policy, Problem, Run, analyze
from engine.exact import Budget, Unsolvable, solvable, solve
from tests import known

# Time is left out, so that a slow machine gives the same answers.
PATIENT = Budget(seconds=600)
PUBLISHED = [
    point
    for point in known.answers("curves")
    if point["scenario"].startswith("diamond")
    and (
        point["policy"] == "filter"
        or (point["policy"] == "k-filter" and point["param"] <= 32)
        or (point["policy"] == "epsilon-filter" and point["param"] >= 0.1)
    )
]


@pytest.mark.parametrize("point", PUBLISHED, ids=lambda point: "{scenario} {policy} {param}".format(**point))
def test_the_published_points_of_the_diamond(point):
    solution = solve(known.problem(point["scenario"]), Policy(point["policy"], point["param"]), PATIENT)
    assert solution.delay == pytest.approx(point["delay"], rel=0.005)
    assert solution.regret == pytest.approx(point["regret"], rel=0.005, abs=1e-6)


@pytest.mark.parametrize("rates", [(3, 4, 5), (1, 1, 1.9), (1, 1, 1, 1e-9), (1e12, 2e12, 2e12, 3e12, 4e12)])
@pytest.mark.parametrize("policy", ["longest", "priority"])
def test_complete_graphs_meet_their_formula_within_the_reported_error(rates, policy):
    problem = Problem.build(dict(enumerate(rates)), combinations(range(len(rates)), 2))
    arrivals = np.array(rates, dtype=float)
    loads = arrivals / (arrivals.sum() - arrivals)
    busy = loads / (1 - loads) / (1 + (loads / (1 - loads)).sum())
    solution = solve(problem, policy, PATIENT)
    assert 0 < solution.error < 2e-7
    within = {"rel": solution.error, "abs": 0}
    assert solution.class_delays == pytest.approx(busy / (1 - loads) / arrivals, **within)
    assert solution.rates == pytest.approx(
        [rates[i] * busy[j] + rates[j] * busy[i] for i, j in problem.edges], **within
    )
    tails = busy[:, None] * loads[:, None] ** (solution.tails.levels - 1)
    assert solution.tails.probabilities == pytest.approx(tails, rel=0, abs=solution.error)


def regret_by_state_reduction(problem, k, cap):
    """k-filter from its definition, solved with no subtraction (Grassmann, Taksar and Heyman)."""
    optimum, shares = analyze(problem).optimum, [float(rate / problem.total_rate) for rate in problem.rates]
    states, moves, costs = {(0,) * problem.n: 0}, [], []
    for queues in (queue := list(states)):
        costs.append(0.0)
        for i, share in enumerate(shares):
            after = [count + (j == i) for j, count in enumerate(queues)]
            allowed = range(problem.m) if max(after) >= k else sorted(optimum.support)
            offers = [(e, sum(problem.edges[e]) - i) for e in allowed if i in problem.edges[e]]
            edge, partner = max(offers, key=lambda offer: queues[offer[1]])
            if queues[partner]:
                after[i], after[partner] = after[i] - 1, after[partner] - 1
                costs[-1] -= float(problem.rates[i] * optimum.reduced_rewards[edge])
            if max(after) <= cap:
                if tuple(after) not in states:
                    states[tuple(after)] = len(states)
                    queue.append(tuple(after))
                moves.append((states[queues], states[tuple(after)], share))
    matrix = np.zeros((len(states), len(states)))
    for source, target, share in moves:
        matrix[source, target] += share
    for last in range(len(states) - 1, 0, -1):
        matrix[:last, last] /= matrix[last, :last].sum()
        sources = np.flatnonzero(matrix[:last, last])
        matrix[sources, :last] += np.outer(matrix[sources, last], matrix[last, :last])
    weights = np.ones(len(states))
    for state in range(1, len(states)):
        weights[state] = weights[:state] @ matrix[:state, state]
    return weights @ costs / weights.sum()


@pytest.mark.parametrize(("k", "below"), [(8, 1e-3), (24, 1e-9), (40, 1e-15)])
@pytest.mark.slow
def test_tiny_regrets_keep_their_digits(k, below):
    diamond = known.problem("diamond-bijective").with_rates([9, 10, 8, 2])
    solution = solve(diamond, Policy("k-filter", k), PATIENT)
    assert 0 < solution.regret < below
    assert solution.regret == pytest.approx(regret_by_state_reduction(diamond, k, k + 45), rel=1e-6, abs=0)


def test_iteration_and_elimination_agree_on_a_tiny_regret(monkeypatch):
    arguments = known.problem("diamond-bijective"), Policy("k-filter", 64), PATIENT
    eliminated = solve(*arguments)
    monkeypatch.setattr("engine.exact.balance._MAX_ELIMINATION_SECONDS", 0)
    iterated = solve(*arguments)
    assert iterated.regret < 1e-15
    assert iterated.regret == pytest.approx(eliminated.regret, rel=iterated.error + eliminated.error, abs=0)


def test_priority_reaches_the_diamonds_greedy_extreme():
    point = known.answers("greedy")["diamond"][8]
    middle = 0.25 + point["beta"]
    diamond = known.problem("diamond-injective").with_rates([0.25, middle, middle, 0.25])
    rates = solve(diamond, Policy("priority", weights=[1, 0, 0, 0, 1]), PATIENT).rates
    assert (rates[0] + rates[4] - rates[1] - rates[3]) / 4 == pytest.approx(point["alpha_max"], rel=0.005)


def test_priority_with_a_threshold_meets_the_fishs_curve():
    point = known.answers("greedy")["fish"][2]
    policy = Policy(
        "priority", point["k"], weights=[0, 3, 3, 2, 0, 0, 2], second_weights=[0, 1, 1, 2, 0, 0, 2]
    )
    solution = solve(known.problem("fish"), policy, PATIENT)
    assert (solution.delay, solution.regret) == pytest.approx((point["delay"], point["regret"]), rel=0.005)


def random_problem(chance):
    while True:
        size = chance.randint(4, 5)
        edges = [pair for pair in combinations(range(size), 2) if chance.random() < 0.75]
        flows = [chance.randint(1, 3) for _ in edges]
        rates = {
            i: sum(flow for edge, flow in zip(edges, flows, strict=True) if i in edge) or 1
            for i in range(size)
        }
        problem = Problem.build(rates, edges, [chance.randint(0, 9) for _ in edges])
        if analyze(problem).stabilizable:
            return problem


@pytest.mark.parametrize(
    "policy",
    [
        *map(Policy, ("fcfm", "longest", "priority", "filter")),
        *(Policy("k-filter", 5, trigger=trigger) for trigger in ("longest", "total")),
        Policy("epsilon-filter", 0.5),
    ],
    ids=lambda policy: policy.label,
)
@pytest.mark.slow
def test_agreement_with_the_simulator_on_random_problems(policy):
    chance, covered, solved = random.Random(policy.label), [], 0
    for seed in range(14):
        problem = random_problem(chance)
        try:
            solution = solve(problem, policy, Budget(states=60_000, seconds=600))
        except Unsolvable as refusal:
            assert not solvable(problem, policy) or "states" in str(refusal)
            continue
        solved += 1
        run = Run(problem, policy, seed).advance(4 * 10**6)
        estimate, tails = run.estimate(), run.details().tails
        for value, (low, high) in [
            (solution.delay, estimate.delay_ci),
            (solution.regret, estimate.regret_ci),
        ]:
            covered.append(low <= value <= high)
            assert abs(value - (low + high) / 2) <= 1.25 * (high - low)
        assert problem.incidence() @ solution.rates == pytest.approx(
            np.array(problem.rates, float), rel=solution.error + 1e-12
        )
        assert list(solution.tails.levels[:3]) == list(tails.levels[:3])
        assert solution.tails.probabilities[:, :3] == pytest.approx(tails.probabilities[:, :3], abs=0.01)
    assert solved >= 5 and np.mean(covered) >= 0.8
