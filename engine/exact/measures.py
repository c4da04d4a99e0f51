"""Reads the answers off a chain's stationary law."""

from math import inf

import numpy as np

from engine.exact.solution import Solution, tails_from
from engine.jit import Counts, Indices, Reals
from engine.policies.planners import float_reduced_rewards
from engine.problem import Problem


def measure(
    problem: Problem, matched: Indices, shares: Reals, queues: Counts, probabilities: Reals, lost: float
) -> Solution:
    """`matched` is by state and arriving slot. The error is left for the rounds to judge."""
    flows = probabilities[:, None] * shares
    total_rate = float(problem.total_rate)
    rates = total_rate * np.bincount(matched.ravel(), flows.ravel(), problem.m + 1)[:-1]
    top = int(queues.max())
    exactly = np.array([np.bincount(queue, probabilities, top + 1) for queue in queues.T])
    at_least = np.cumsum(exactly[:, :0:-1], axis=1)[:, ::-1]
    means = at_least.sum(axis=1)
    abandonment = [float(means[i]) / float(mean) if mean else 0.0 for i, mean in enumerate(problem.patience)]
    with_exits = np.append(rates, [abandonment[i] for i in problem.impatient])
    return Solution(
        delay=float(means.sum()) / total_rate,
        regret=abs(float((float_reduced_rewards(problem.with_exits) * with_exits).sum())),
        rates=tuple(rates.tolist()),
        class_delays=tuple((means / np.array(problem.rates, dtype=float)).tolist()),
        tails=tails_from(at_least),
        error=inf,
        states=len(probabilities),
        method="truncated chain",
        lost=lost,
        abandonment=tuple(abandonment),
        empty=float(probabilities[~queues.any(axis=1)].sum()),
    )
