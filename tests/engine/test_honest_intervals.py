"""An interval is in the units of its measure, and holds the true value as often as it says."""

import numpy as np
import pytest

from engine import Policy, Problem, simulate, solve
from engine.simulation import Run
from tests import known


@pytest.mark.parametrize("k", [2, 8192], ids=["regret seen", "none seen"])
def test_a_change_of_units_scales_every_estimate_and_interval(k):
    problem, policy = known.problem("diamond-bijective"), Policy("k-filter", k)
    scaled = problem.with_rates(4 * r for r in problem.rates).with_rewards(8 * r for r in problem.rewards)
    before, after = (simulate(each, policy, 100_000, 1) for each in (problem, scaled))
    assert (before.off_target > 0, before.regret_ci[1] > 0) == (k == 2, True)
    assert [after.delay, *after.delay_ci] == pytest.approx(np.array([before.delay, *before.delay_ci]) / 4)
    assert [after.regret, *after.regret_ci] == pytest.approx(
        32 * np.array([before.regret, *before.regret_ci])
    )
    assert after.rates == pytest.approx(4 * np.array(before.rates))
    assert after.status == before.status


@pytest.mark.slow
def test_intervals_hold_the_published_delay_although_the_batches_are_correlated():
    # At this threshold the queues remember for longer than a batch of so short a run.
    case = {"scenario": "diamond-injective", "policy": "k-filter", "param": 32}
    (delay,) = (point["delay"] for point in known.answers("curves") if case.items() <= point.items())
    problem, policy = known.problem("diamond-injective"), Policy("k-filter", 32)
    intervals = (simulate(problem, policy, 20_000, seed).delay_ci for seed in range(1500))
    assert 0.95 <= np.mean([low <= delay <= high for low, high in intervals]) <= 0.99


@pytest.mark.parametrize(
    "problem",
    [
        Problem.build({"a": 3, "b": 4, "c": 5, "r": 0.05, "s": 0.1}, ["ab", "ac", "bc", "ar", "cs"]),
        Problem.build({"a": 3, "r": 0.006, "s": 0.05}, ["aa", "rr", "ss"]),
        Problem.build(
            {"a": 2, "b": 1.5, "r": 0.01, "s": 0.04},
            ["ab", "ar", "bs"],
            patience={"a": 2, "b": 3, "r": 1, "s": 5},
        ),
    ],
    ids=["rare", "rare and slow", "impatient"],
)
def test_each_class_has_intervals_that_hold_its_exact_figures(problem):
    exact = solve(problem, "longest")
    shares = np.array(exact.abandonment or [0] * problem.n) / np.array(problem.rates, dtype=float)
    runs = [simulate(problem, "longest", 50_000, seed).by_class for seed in range(300)]
    for i, measured in enumerate(zip(*runs, strict=True)):
        for name, true in (("wait_ci", exact.class_delays[i]), ("share_lost_ci", shares[i])):
            held = [ends[0] <= true <= ends[1] for each in measured if (ends := getattr(each, name))]
            assert len(held) > 250
            assert 0.92 <= np.mean(held) <= (0.995 if true else 1)


def test_a_class_that_was_hardly_seen_has_no_interval():
    problem = Problem.build({"a": 1, "b": 1, "r": 1e-4}, ["ab", "ar"], patience={"a": 1, "b": 1, "r": 1})
    common, _, rare = simulate(problem, "longest", 100_000).by_class
    assert common.wait_ci and common.share_lost_ci
    assert (rare.name, rare.wait_ci, rare.share_lost_ci) == ("r", None, None)


@pytest.mark.parametrize("arrivals", [10**5, 10**6, 10**7])
def test_a_long_queue_does_not_hide_a_slow_one(arrivals):
    # An x leaves only when a y and a z are both there, which happens at a rate of about 2 × 0.003² < 3e-5.
    rates, patience = (
        {"a": 2, "b": 1, "x": 3e-5, "y": 0.003, "z": 0.003},
        {"a": 1000, "b": 1000, "y": 1, "z": 1},
    )
    problem = Problem.build(rates, ["ab", "xyz"], patience=patience)
    for seed in range(3):
        estimate = simulate(problem, "longest", arrivals, seed)
        assert estimate.status in (("growing",) if arrivals == 10**7 else ("growing", "unconverged"))
        assert estimate.by_class[2].wait_ci is None


@pytest.mark.parametrize(
    ("name", "policy"),
    [
        ("diamond-injective", Policy("k-filter", 256)),
        ("diamond-injective", Policy("epsilon-filter")),
        ("codomino-injective", Policy("egpd")),
        ("kidney-small", Policy("longest")),
        ("ride-hailing", Policy("priority")),
    ],
)
def test_the_classes_batches_add_up_on_every_path(name, policy):
    fast, plain = (Run(name, policy, fast=fast).advance(2**19) for fast in (True, False))
    assert fast.estimate().by_class == plain.estimate().by_class
    last, n = fast._simulator.counters.batches[32], fast.problem.n
    assert last[2 : 2 + n].sum() == last[0] == fast._simulator.counters.area


def test_the_reward_is_that_of_the_exact_rates():
    problem, policy = known.problem("diamond-bijective"), Policy("k-filter", 2)
    exact = np.dot(solve(problem, policy).rates, np.array(problem.rewards, dtype=float))
    low, high = simulate(problem, policy, 10**6).reward_ci
    assert low < exact < high < low + 0.02 * abs(exact)
