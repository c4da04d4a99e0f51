"""The values to try along a policy's curve, from the shortest wait to the longest.

They suit the problem's scale, and are round numbers, so that points stay the same while a slider moves.
"""

from functools import lru_cache
from typing import NamedTuple

from engine.problem import Problem

_LENGTH = 50
_JUST_ABOVE = 1.01


class Progression(NamedTuple):
    """Every other value about doubles the delay, and those between fill wide gaps.

    Only the first `doublings` are tried unasked. They are fewer where each takes a fit or a solver.
    """

    values: tuple[float, ...]
    doublings: int = 10

    @property
    def coarse(self) -> tuple[float, ...]:
        return self.values[::2][: self.doublings]


def thresholds(problem: Problem) -> Progression:
    return Progression(tuple(int((1 + k % 2 / 2) * 2 ** (k // 2)) for k in range(_LENGTH)))


def below_rewards(problem: Problem) -> Progression:
    """Above the largest reward, one waiting item outweighs them all.

    >>> from engine.catalogue import example
    >>> below_rewards(example("diamond-injective").problem).values[:8]
    (5.0, 3.0, 2.0, 1.5, 1.0, 0.7, 0.5, 0.3)
    """
    return Progression(falling((float(max(map(abs, problem.rewards), default=0)) or 1) * _JUST_ABOVE))


@lru_cache(maxsize=64)
def falling(
    start: float, marks: tuple[float, ...] = (1, 0.7, 0.5, 0.3, 0.2, 0.15), decades: int = 12
) -> tuple[float, ...]:
    """Down from the least coarse value that is `start` or more, within so many `decades` of 1."""
    values = [float(f"{mark}e{power}") for power in range(decades, -decades, -1) for mark in marks]
    first = max((k for k in range(0, len(values), 2) if values[k] >= start), default=0)
    return tuple(values[first : first + _LENGTH])
