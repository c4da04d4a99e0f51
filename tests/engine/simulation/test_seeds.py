"""A seed keeps its numbers from release to release. `cases/seeds.json` is what version 0.1.0 gave."""

import pytest

from engine import Policy, simulate
from tests import known

ARRIVALS, SEED = 100_000, 11


@pytest.mark.parametrize("name", known.answers("seeds"))
def test_a_seed_keeps_its_released_numbers(name):
    problem = known.problem(name)
    for policy, param, options, area, matches in known.answers("seeds")[name]:
        estimate = simulate(problem, Policy(policy, param, **options), ARRIVALS, SEED)
        steps = ARRIVALS / float(problem.total_rate)
        assert round(estimate.delay * ARRIVALS * float(problem.total_rate)) == area, policy
        assert [round(rate * steps) for rate in estimate.rates] == matches, policy
