"""The values that a sweep covers until the user types others."""

import math
from fractions import Fraction

from engine.problem import Problem

Band = tuple[Fraction, Fraction | None]
Ends = tuple[Fraction, Fraction]


def around_band(band: Band | None, rate: Fraction) -> Ends:
    """The stabilizable band with a margin, and the present rate unless that would crush the band.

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
    return start if start > 0 else min(Fraction(f"{float(end / 50):.1g}"), rate), end


def around_reward(problem: Problem, edge: int) -> Ends:
    reach = max(abs(reward) for reward in problem.rewards) or Fraction(1)
    return problem.rewards[edge] - reach, problem.rewards[edge] + reach
