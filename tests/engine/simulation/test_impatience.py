from math import e

import numpy as np
import pytest

from engine import InputError, Policy, Problem, Run, simulate
from engine.policies import claim
from engine.policies.builtin import BUILT_IN
from engine.simulation import Stepper
from tests import known
from tests.engine.simulation.deadlines import simulate_with_deadlines
from tests.engine.simulation.test_rules import everything

CASES = {case["name"]: case for case in known.impatient_cases()}
EDGE = Problem.build({"a": 1, "b": 1}, ["ab"], [1], patience=1)
# Two long queues compete for one class, so it matters which of their items give up.
RIVALS = Problem.build(
    {"hub": 4, "a": 6, "b": 3}, [("hub", "a"), ("hub", "b")], [1, 2], patience=[None, 1, 12]
)
TANGLE = Problem.build(
    {"a": 3, "b": 2, "c": 2},
    ["aa", "ab", "abc", "c"],
    [1, 3, 5, -1],
    patience=[2, 0.5, 4],
    penalties=[1, 0, 2],
)
RUNNABLE = [
    *(Policy(kind.name) for kind in BUILT_IN if not (kind.experimental or kind.fitted or kind.timed)),
    Policy("crpd", prices="observed"),
    Policy("k-filter", 3, trigger="total"),
    Policy("mixture", first=Policy("epsilon-filter", 0.4), second="fcfm"),
]


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_known_answers(case):
    estimate = simulate(case["problem"], case["policy"], 2 * 10**6)
    assert estimate.status == "settled"
    for name in ("delay", "regret", "rates", "abandonment"):
        assert getattr(estimate, name) == pytest.approx(case[name], rel=0.015), name


def test_one_edge_is_empty_as_often_as_its_formula_says():
    busy = Run(EDGE, "fcfm").advance(2 * 10**6).details().tails.probabilities[:, 0].sum()
    assert 1 - busy == pytest.approx(1 / (2 * e - 3), rel=0.005)


@pytest.mark.parametrize(
    ("problem", "policy"),
    [
        (RIVALS, Policy("fcfm")),
        (TANGLE, Policy("fcfm")),
        (RIVALS, Policy("vqml")),
        (TANGLE, Policy("egpd", 0.5)),
    ],
)
@pytest.mark.slow
def test_items_with_deadlines_of_their_own_fare_the_same(problem, policy):
    weights = [float(reward) / policy.param if policy.param else 0 for reward in problem.rewards]
    rule = "fcfm" if policy.name == "fcfm" else "virtual"
    waits, rates, lost = simulate_with_deadlines(problem, rule, 200_000, 1, weights)
    run, noise = Run(problem, policy).advance(10**6), 0.003 * float(problem.total_rate)
    assert run.estimate().rates == pytest.approx(rates, abs=noise)
    assert run.estimate().abandonment == pytest.approx(lost, abs=noise)
    assert run.details().class_delays == pytest.approx(waits, rel=0.05, abs=0.002)


@pytest.mark.parametrize("problem", [RIVALS, TANGLE], ids=["rivals", "tangle"])
@pytest.mark.parametrize("policy", RUNNABLE, ids=str)
def test_every_item_is_matched_lost_or_waiting_whatever_the_chunks(problem, policy):
    steps, stepper = 256, Stepper(problem, policy, 3)
    story = [stepper.step() for _ in range(steps)]
    arrived = np.bincount([step.arrived for step in story], minlength=problem.n)
    lost = np.bincount([i for step in story for i in step.left], minlength=problem.n)
    matches = np.bincount([step.matched for step in story if step.matched is not None], minlength=problem.m)
    assert (problem.incidence() @ matches + lost + story[-1].queues == arrived).all()
    assert lost.any() or policy.name != "egpd"

    run, scale = Run(problem, policy, 3).advance(steps), float(problem.total_rate) / steps
    assert run.estimate().rates == pytest.approx(matches * scale)
    assert run.estimate().abandonment == pytest.approx(lost * scale)
    # What each arrival found: the queues after the step before, less those who left.
    found = sum(sum(step.queues) for step in story[:-1]) - sum(len(step.left) for step in story)
    assert run.estimate().delay * steps * float(problem.total_rate) == pytest.approx(found)
    assert np.dot(run.details().class_delays, np.array(problem.rates, float)) * steps == pytest.approx(found)

    for count in (1, 777, 50_000):
        run.advance(count)
    assert everything(run) == everything(Run(problem, policy, 3, fast=False).advance(run.arrivals))


@pytest.mark.parametrize("policy", ["longest", "fcfm", "egpd", "epsilon-filter"])
def test_rates_and_abandonment_add_up_and_follow_the_queues(policy):
    run = Run(TANGLE, policy).advance(2 * 10**6)
    estimate, rates = run.estimate(), np.array(TANGLE.rates, dtype=float)
    assert TANGLE.incidence() @ estimate.rates + estimate.abandonment == pytest.approx(rates, rel=0.005)
    queues = run.details().class_delays * rates
    assert estimate.abandonment == pytest.approx(queues / np.array(TANGLE.patience, dtype=float), rel=0.02)


@pytest.mark.parametrize("policy", ["longest", "fcfm", "k-filter", "egpd"])
def test_very_long_patience_gives_the_patient_answer(policy):
    patient = known.problem("diamond-flat-reward" if policy != "k-filter" else "triangle")
    theirs, mine = (simulate(p, policy, 10**5) for p in (patient, patient.with_patience("1e30")))
    assert (mine.rates, any(mine.abandonment)) == (theirs.rates, False)
    assert mine.delay == pytest.approx(theirs.delay, rel=1e-3)


def test_very_short_patience_loses_everyone_and_claims_no_zero_wait():
    estimate = simulate(EDGE.with_patience("1e-30"), "fcfm", 10**5)
    assert estimate.abandonment == pytest.approx([1, 1], rel=0.02)
    assert estimate.delay_ci[0] < 1e-30 < estimate.delay_ci[1]


def test_a_huge_queue_settles_where_giving_up_balances_the_excess():
    overloaded = Problem.build({"a": 3, "b": 1}, ["ab"], patience=50_000)
    queues = Run(overloaded, "fcfm").advance(2**21).details().history.queues
    assert queues[0, -1] == pytest.approx((3 - 1) * 50_000, rel=0.02)


@pytest.mark.parametrize("name", ["edge", "path"])
def test_intervals_cover_known_answers(name):
    case = CASES[name]
    runs = [simulate(case["problem"], "longest", 30_000, seed) for seed in range(200)]
    for measure in ("delay", "regret"):
        ends = [getattr(run, f"{measure}_ci") for run in runs]
        assert sum(low <= case[measure] <= high for low, high in ends) >= 180


def test_no_claim_of_the_patient_theory_carries_over():
    diamond = known.problem("diamond-bijective")
    everyone, one = diamond.with_patience(1), diamond.with_patience({"1": 1})
    assert (claim(everyone, "filter").stable, claim(everyone, "filter").zero_regret) == (True, False)
    assert [claim(one, name).stable for name in ("longest", "filter", "vqml")] == [True, None, None]
    with pytest.raises(InputError, match="needs patient items"):
        simulate(everyone, "steer", 10)


@pytest.mark.parametrize("patience", [0, -1, "soon", float("nan"), [1], {"c": 1}])
def test_a_bad_patience_is_named(patience):
    with pytest.raises(InputError, match="patience"):
        EDGE.with_patience(patience)
