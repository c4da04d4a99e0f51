"""What `priced` charges for each edge."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from engine.policies.kinds import Settings
from engine.policies.plan import Plan
from engine.policies.planners import float_reduced_rewards
from engine.problem import Problem


def priced(problem: Problem, policy: Settings) -> Plan:
    tolls = (policy.param or 0) * unit_tolls(problem)
    return Plan("priced", {"tolls": tolls}) if problem.is_simple else Plan("virtual", {"weights": -tolls})


@lru_cache(maxsize=32)
def unit_tolls(problem: Problem) -> NDArray[np.float64]:
    """The square root of each edge's loss, over the median of the positive ones."""
    losses = -float_reduced_rewards(problem)
    return np.sqrt(losses / np.median(losses[losses > 0])) if losses.any() else np.zeros(problem.m)
