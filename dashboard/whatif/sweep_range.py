"""The values that a sweep covers until the user types others."""

import math
from fractions import Fraction
from statistics import median_low

from engine.problem import Problem

Band = tuple[Fraction, Fraction | None]
Ends = tuple[Fraction, Fraction]


def around_band(band: Band | None, rate: Fraction) -> Ends:
    """The stabilizable band with a margin, and the present rate unless the band would then look tiny.

    >>> [float(end) for end in around_band((Fraction(4), Fraction(7)), Fraction(5))]
    [3.5, 7.5]
    """
    low, high = band or (rate / 2, 3 * rate / 2)
    if high is None:
        high = 2 * max(low, rate)
    width = high - low
    if low - 2 * width <= rate <= high + 2 * width:
        low, high = min(low, rate), max(high, rate)
    margin = (high - low) / 6
    step = Fraction(10) ** math.floor(math.log10(margin))
    start, end = step * math.floor((low - margin) / step), step * math.ceil((high + margin) / step)
    # A rate is above 0.
    return start if start > 0 else min(_rounded(end / 50, 1), rate), end


def around_reward(problem: Problem, value: Fraction) -> Ends:
    """For a reward, or a penalty."""
    reach = max(abs(reward) for reward in problem.rewards) or Fraction(1)
    return value - reach, value + reach


def around_patience(problem: Problem, mean: Fraction | None) -> Ends:
    """A tenth to ten times the `mean`, or else a typical one."""
    others = [other for other in problem.patience if other]
    # With none, the time in which ten items of an average class arrive.
    middle = mean or (median_low(others) if others else _rounded(10 * problem.n / problem.total_rate, 1))
    return middle / 10, middle * 10


def spread(ends: Ends, count: int, logarithmic: bool) -> list[Fraction]:
    """
    >>> [float(value) for value in spread((Fraction(1), Fraction(100)), 5, logarithmic=True)]
    [1.0, 3.16228, 10.0, 31.6228, 100.0]
    """
    low, high = ends
    if not logarithmic:
        return [low + (high - low) * k / (count - 1) for k in range(count)]
    between = (_rounded(low * float(high / low) ** (k / (count - 1)), 6) for k in range(1, count - 1))
    return [low, *(min(max(value, low), high) for value in between), high]


def _rounded(value: Fraction | float, digits: int) -> Fraction:
    return Fraction(f"{float(value):.{digits}g}")
