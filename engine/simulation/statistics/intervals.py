"""95% intervals by batch means, for many measures at once: a row is a batch, a column a measure."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.jit import Reals

WARM_UP = 8  # One batch in this many is left out, from the start.
MIN_BATCHES = 32
# A run's second half over its first: 1 for a steady queue, and 2√2 − 1 ≈ 1.83 for one that grows like √t.
GROWTH = 1.25
NORMAL = 1.959964  # The 97.5% point of the normal law.


class Intervals(NamedTuple):
    """`correlation` is between neighbouring batches: near 0 once they outlast the queues' memory."""

    low: Reals
    high: Reals
    correlation: Reals


def ratio_intervals(sums: Reals, counts: ArrayLike) -> Intervals:
    """For the long-run ratio R of two non-negative sums, such as time waited over items arrived.

    The estimate's error is the mean of the residuals `(sums − R counts) / mean(counts)`, to first order, so
    Student's interval applies to them. If their correlation ρ decays geometrically, the mean of k of them has
    the variance of `k (1 − ρ) / (1 + ρ)` independent ones.
    """
    if len(sums) < MIN_BATCHES:
        return Intervals(*np.outer([0, np.inf, 1], np.ones(sums.shape[1])))
    start = len(sums) // WARM_UP
    sums, counts = sums[start:], np.broadcast_to(counts, sums.shape)[start:]
    batches, total = len(sums), _or_one(counts.sum(axis=0))
    ratio = sums.sum(axis=0) / total
    residuals = (sums - ratio * counts) * (batches / total)
    squares = (residuals * residuals).sum(axis=0)
    sample = (residuals[1:] * residuals[:-1]).sum(axis=0) / _or_one(squares)
    # A sample's correlation is too low by (1 + 3ρ) / k on average: Kendall's bias for an autoregression.
    correlation = (sample + (1 + 3 * sample) / batches).clip(0, 1)
    # At least 2 degrees of freedom, where `student` starts to hold.
    freedom = np.maximum(batches * (1 - correlation) / (1 + correlation), 3) - 1
    margin = student(freedom) * np.sqrt(squares / batches / freedom)
    # A run that misses the rare large values underestimates both R and the spread. If the spread is in
    # proportion to R, the upper end is R / (1 − margin / R): this is its second order, kept within 3 margins.
    high = ratio + margin * (1 + np.minimum(margin / _or_one(ratio), 2))
    return Intervals(np.maximum(ratio - margin, 0), high, correlation)


def student(freedom: Reals) -> Reals:
    """The 97.5% point of Student's distribution, within 0.3% from 2 degrees of freedom up.

    It is the Cornish–Fisher series in 1 / freedom. The last coefficient, 1.59 in the series, is raised to
    stand for the terms left out.

    >>> round(student(2), 2), round(student(30), 3)
    (4.3, 2.042)
    """
    return NORMAL + (2.37227 + (2.8225 + (2.5559 + 2.1 / freedom) / freedom) / freedom) / freedom


def is_growing(sums: Reals) -> NDArray[np.bool_]:
    """Whether the second half stands well above the first, with each of its quarters above theirs."""
    quarter = len(sums) // 4
    first, second = sums[: 4 * quarter].reshape(2, 2, quarter, -1).sum(axis=2)
    return (second.sum(axis=0) > GROWTH * first.sum(axis=0)) & (second.min(axis=0) > first.max(axis=0))


def _or_one(divisors: Reals) -> Reals:
    return divisors + (divisors == 0)
