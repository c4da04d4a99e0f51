"""95% intervals from batch means. Plain floats: a few dozen numbers are not worth NumPy's overhead."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf, sqrt
from operator import mul
from typing import NamedTuple

WARM_UP = 8  # One batch in this many is left out, from the start.
MIN_BATCHES = 32
GROWTH = 1.25


class Interval(NamedTuple):
    """`correlation` is between neighbouring batches: near 0 once they outlast the queues' memory."""

    low: float
    high: float
    correlation: float


def batch_means(totals: Sequence[float], length: float) -> list[float]:
    return [(after - before) / length for before, after in pairwise(totals)]


def interval(means: Sequence[float], overall: float) -> Interval:
    """Student's interval for the long-run mean of a non-negative measure, stretched to hold `overall`.

    Correlated batches count as fewer, as in a first-order autoregression. The upper side is the longer, since
    a run that has missed the rare large values underestimates both the mean and the spread.
    """
    if len(means) < MIN_BATCHES:
        return Interval(0.0, inf, 1.0)
    kept = means[len(means) // WARM_UP :]
    count = len(kept)
    mean = sum(kept) / count
    deviations = [value - mean for value in kept]
    squares = sum(map(mul, deviations, deviations))
    if squares == 0:
        return Interval(min(mean, overall), max(mean, overall), 0.0)
    sample = sum(map(mul, deviations, deviations[1:])) / squares
    correlation = min(max(sample + (1 + 3 * sample) / count, 0.0), 1.0)  # Less the small-sample bias.
    independent = max(count * (1 - correlation) / (1 + correlation), 3.0)
    margin = student(independent - 1) * sqrt(squares / count / (independent - 1))
    high = mean + margin * (1 + min(margin / mean, 2))
    return Interval(min(max(mean - margin, 0.0), overall), max(high, overall), correlation)


def student(freedom: float) -> float:
    """The 97.5% point of Student's distribution, within 0.3% from 2 degrees of freedom up.

    >>> round(student(2), 2), round(student(30), 3)
    (4.3, 2.042)
    """
    return 1.959964 + 2.37227 / freedom + 2.8225 / freedom**2 + 2.5559 / freedom**3 + 2.1 / freedom**4


def is_growing(means: Sequence[float]) -> bool:
    """Whether the second half stands well above the first, with each of its quarters above theirs."""
    quarter = len(means) // 4
    first, second, third, fourth = (sum(means[k * quarter : (k + 1) * quarter]) for k in range(4))
    return third + fourth > GROWTH * (first + second) and min(third, fourth) > max(first, second)
