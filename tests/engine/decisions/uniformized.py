"""The least cost with impatience, by plain value iteration on a box, sharing no code with the solver.

It counts rewards and penalties as they are paid, and so uses no reduced rewards either.
"""

from itertools import product

import numpy as np

from engine import analyze


def least_cost(problem, weight, caps):
    """An arrival that would overfill its queue must be matched, or else is lost at a fine."""
    rates, caps = np.array(problem.rates, dtype=float), np.array(caps)
    hazards = np.array([1 / mean if mean else 0 for mean in problem.patience], dtype=float)
    penalties = np.array(problem.penalties or [0] * problem.n, dtype=float)
    states = np.array(list(product(*(range(cap + 1) for cap in caps))))

    def rows(queues):
        return np.ravel_multi_index(queues.T, caps + 1, mode="clip")

    units, rewards = np.eye(problem.n, dtype=int), np.array(problem.rewards, dtype=float)
    options = []
    for unit in units:
        after = [states + unit - items for items in (0 * unit, *problem.incidence().T.astype(int))]
        costs = [
            np.where((queues < 0).any(axis=1), np.inf, 50 * (queues > caps).any(axis=1) - reward)
            for queues, reward in zip(after, (0, *rewards), strict=True)
        ]
        options.append((np.array(costs), np.array([rows(queues) for queues in after])))
    lower, leaving = np.array([rows(states - unit) for unit in units]).T, states * hazards
    running = weight * states.sum(axis=1) / rates.sum() + leaving @ penalties
    running += float(analyze(problem).optimum.reward)
    values, pace = np.zeros(len(states)), 1.1 * (rates.sum() + caps @ hazards)
    for _ in range(50_000):
        gains = running + (leaving * (values[lower] - values[:, None])).sum(axis=1)
        for rate, (costs, targets) in zip(rates, options, strict=True):
            gains += rate * ((costs + values[targets]).min(axis=0) - values)
        if np.ptp(gains) <= 1e-6 * gains.max():
            return gains.mean()
        values += (gains - gains[0]) / pace
    raise AssertionError("Value iteration did not settle.")
