"""The proved bounds, against the published curves and the exact solver."""

import pytest

from engine import Policy, solve
from engine.analysis import bounds
from tests import known

FILTERED = [
    point
    for point in known.answers("curves")
    if point["policy"] == "epsilon-filter"
    and point["param"] < 0.5
    and known.problem(point["scenario"]).is_simple
]


@pytest.mark.parametrize("point", FILTERED, ids=lambda point: f"{point['scenario']}-{point['param']:.3f}")
def test_the_published_epsilon_filter_points_are_within_their_bounds(point):
    proved = bounds(known.problem(point["scenario"]))
    assert point["delay"] <= proved.epsilon_delay(point["param"])
    assert point["regret"] <= proved.epsilon_regret(point["param"])


@pytest.mark.parametrize("name", ["triangle", "paw", "diamond-injective", "k4", "pentagon"])
def test_longest_is_within_its_bound(name):
    problem = known.problem(name)
    assert solve(problem, Policy("longest")).delay <= bounds(problem).longest_delay
