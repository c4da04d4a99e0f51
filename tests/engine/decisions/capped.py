"""The least cost by plain value iteration under a cap on the total queue, sharing no code with the solver."""

from itertools import combinations

import numpy as np

from engine import analyze


def least_cost(problem, weight, cap):
    """At the cap an arrival is matched if it can be, and otherwise everybody leaves, at a fine."""
    n, rate = problem.n, float(problem.total_rate)
    shares = np.array(problem.rates, dtype=float) / rate
    losses = [-float(reward) for reward in analyze(problem).optimum.reduced_rewards]
    # Stars and bars: every vector whose total is at most cap + 1, as it is just after an arrival.
    states = np.diff(np.array(list(combinations(range(cap + 1 + n), n))), prepend=-1) - 1
    digits = (cap + 2) ** np.arange(n)[::-1]
    keys, totals = states @ digits, states.sum(axis=1)
    inside = np.flatnonzero(totals <= cap)
    arrived = [np.searchsorted(keys, keys[inside] + digit) for digit in digits]
    matches = []
    for loss, items in zip(losses, problem.incidence().T, strict=True):
        ready = np.flatnonzero((states >= items).all(axis=1))
        matches.append((loss, ready, np.searchsorted(keys, keys[ready] - items @ digits)))
    holding = weight / rate**2 * totals[inside]
    fine = cap * max(losses) + weight / rate**2 * cap**3 / 4
    values = np.where(totals <= cap, 0, np.inf)
    for _ in range(20_000):
        best = values.copy()
        for loss, ready, rest in matches:
            best[ready] = np.minimum(best[ready], loss + values[rest])
        gains = holding - values[inside]
        for share, after in zip(shares, arrived, strict=True):
            gains += share * np.where(np.isinf(best[after]), fine, best[after])
        if np.ptp(gains) <= 1e-6 * gains.max():
            return rate * gains.mean()
        # With whole steps, a periodic chain never settles.
        values[inside] += 0.9 * (gains - gains[0])
    raise AssertionError("Value iteration did not settle.")
