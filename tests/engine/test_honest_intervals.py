"""An interval is in the units of its measure, and holds the true value as often as it says."""

import numpy as np
import pytest

from engine import Policy, simulate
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


def test_intervals_hold_the_published_delay_although_the_batches_are_correlated():
    # At this threshold the queues remember for longer than a batch of so short a run.
    case = {"scenario": "diamond-injective", "policy": "k-filter", "param": 32}
    (delay,) = (point["delay"] for point in known.answers("curves") if case.items() <= point.items())
    problem, policy = known.problem("diamond-injective"), Policy("k-filter", 32)
    intervals = (simulate(problem, policy, 20_000, seed).delay_ci for seed in range(1500))
    assert 0.95 <= np.mean([low <= delay <= high for low, high in intervals]) <= 0.99
