"""Policies that are planned for some rates and run on others."""

import json
import random

import numpy as np
import pytest

from dashboard.cli import main
from engine.analysis import analyze
from engine.errors import InputError
from engine.exact import Unsolvable, solve
from engine.policies import Policy, claim, register_policy
from engine.policies.builtin import BUILT_IN
from engine.policies.kinds import POLICIES
from engine.problem import Problem
from engine.simulation import Run, Stepper, simulate
from tests.engine.simulation.rules import random_problem


def diamond(*rates):
    """Edges 1–2 and 3–4 pay. With λ₂ − λ₁ > λ₃ − λ₄ the best plan adds 2–3 and 2–4; otherwise 1–3 and 2–3."""
    edges = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4)]
    return Problem.build(dict(enumerate(rates, 1)), edges, [1, 0, 0, 0, 1])


PLANNED = (2, 6, 5, 3)
# The planned edges leave class 1 with class 2 alone. Here that is enough, and there it is not.
NEAR, FAR = diamond(2, 7, 5, 3), diamond(5, 4, 6, 1)


def planned(name, param=None, **options):
    return Policy(name, param, planned_rates=PLANNED, **options)


@pytest.mark.parametrize("name", [kind.name for kind in BUILT_IN if not kind.timed])
def test_the_same_arrivals_meet_the_same_decisions_as_at_the_planned_rates(name):
    wrong, right = Stepper(FAR, planned(name), 3), Stepper(diamond(*PLANNED), name, 3)
    for _ in range(300):
        step = wrong.step()
        assert step == right.step(step.arrived)


def test_a_policy_of_ones_own_sees_the_planned_reduced_rewards(monkeypatch):
    monkeypatch.setitem(POLICIES, "thrifty", POLICIES["longest"])

    @register_policy("thrifty")
    def thrifty(now):
        for edge in now.candidates:
            if now.reduced_rewards[edge] == 0:
                return edge
        return -1

    assert simulate(FAR, planned("thrifty"), 5000).rates[1] == 0 < simulate(FAR, "thrifty", 5000).rates[1]


@pytest.mark.parametrize(
    "policy, stable",
    [
        (planned("filter"), False),
        (planned("crpd", 0.5), False),
        (planned("crpd", 0), True),
        (planned("crpd", 0.5, prices="observed"), True),
        (planned("k-filter", 4), True),
        (planned("egpd-plus", 1), True),
        (planned("epsilon-filter", 0.02), False),
        (planned("epsilon-filter", 0.5), True),
        (planned("mixture", first="filter"), False),
        (planned("mixture", first="k-filter"), True),
    ],
    ids=repr,
)
def test_claims_at_wrong_rates_are_what_runs_show(policy, stable):
    assert claim(FAR, policy).stable is stable
    run = Run(FAR, policy)
    early, late = run.advance(20_000).estimate().delay, run.advance(300_000).estimate().delay
    assert (late < 2 * early) is stable


def test_marks_must_cover_the_shortfall():
    # The unmarked items of classes 1 and 3 have classes 2 and 4 and the marked ones: 11(1 − ε) < 5 + 11ε.
    assert claim(FAR, planned("epsilon-filter", 0.272)).stable is False
    assert claim(FAR, planned("epsilon-filter", 0.273)).stable is True


def test_a_filter_that_stays_stable_stays_optimal():
    assert solve(NEAR, planned("filter")).regret == 0
    assert not claim(FAR, planned("filter")).zero_regret
    with pytest.raises(Unsolvable, match="not stabilizable at the true rates"):
        solve(FAR, planned("filter"))
    verdicts = set()
    for seed in range(40):
        problem, rng = random_problem(seed, hyper=seed % 2 == 1), random.Random(seed)
        rates = problem.incidence() @ [rng.randint(1, 9) for _ in problem.edges]
        found = claim(problem, Policy("filter", planned_rates=rates))
        verdicts.add(found.stable)
        assert found.zero_regret or not found.stable
    assert verdicts == {True, False}


@pytest.mark.parametrize("policy", [planned("k-filter", 3), planned("epsilon-filter", 0.7)], ids=repr)
def test_regret_is_measured_from_the_true_optimum(policy):
    solution, run = solve(FAR, policy), simulate(FAR, policy, 2 * 10**6)
    best = analyze(FAR).optimum.reward
    assert solution.regret == pytest.approx(float(best) - solution.rates[0] - solution.rates[4], rel=1e-3)
    assert run.delay == pytest.approx(solution.delay, rel=0.02)
    assert run.regret == pytest.approx(solution.regret, rel=0.02)


@pytest.mark.parametrize("k", [40, 128])
def test_queues_that_are_hardly_ever_empty_are_solved(k):
    policy = planned("k-filter", k)
    assert solve(FAR, policy).delay == pytest.approx(simulate(FAR, policy, 4 * 10**6).delay, rel=1e-3)


def test_observed_prices_find_the_optimum_whatever_was_planned():
    run = Run(FAR, planned("crpd", 0.5, prices="observed")).advance(2**17)
    start_up = run.estimate().off_target
    later = run.advance(2**19).estimate()
    assert later.off_target == start_up
    assert later.rates == pytest.approx(np.array(analyze(FAR).optimum.rates, dtype=float), abs=0.05)


@pytest.mark.parametrize(
    "rates, message",
    [
        ((1, 2, 3), "3 values for 4 classes"),
        ((1, 0, 1, 1), "must be above 0, not 0"),
        ("1234", "one number per class"),
        ((9, 1, 1, 1), "can't be set up for the planned rates.*not stabilizable"),
    ],
)
def test_bad_planned_rates_are_named(rates, message):
    with pytest.raises(InputError, match=message):
        Run(FAR, Policy("filter", planned_rates=rates))


def test_a_trigger_needs_a_threshold():
    with pytest.raises(InputError, match="no trigger unless second_weights"):
        Policy("priority", trigger="total")


def test_a_sweep_gives_each_flag_to_the_curves_that_take_it(capsys):
    def options(flags):
        main(f"sweep paw --policy priority --policy k-filter:2 --arrivals 100 --json {flags}".split())
        points = json.loads(capsys.readouterr().out)["points"]
        return points[0]["options"], points[-1]["options"]

    rates, total, second = (
        {"planned_rates": [4, 4, 3, 2]},
        {"trigger": "total"},
        {"second_weights": [1, 2, 3, 4]},
    )
    assert options("--planned-rates 4,4,3,2 --trigger total") == (rates, rates | total)
    assert options("--second-weights 1,2,3,4 --trigger total") == (second, total)
    assert options("--second-weights 1,2,3,4 --trigger imbalance") == (second, {"trigger": "imbalance"})
