"""The values that each parameter may take, from the hasty end to the patient one.

Every other value is a rung, which about doubles the delay; those between fill wide gaps. They are round
numbers, so that points stay the same while a slider moves.
"""

from functools import lru_cache
from typing import NamedTuple

from engine.policies.optimal import weight_unit
from engine.problem import Problem

_LENGTH = 50
_JUST_ABOVE = 1.01


class Ladder(NamedTuple):
    """At first it is climbed for `rungs` at most. They are fewer where each takes a fit or a solver."""

    values: tuple[float, ...]
    rungs: int = 10


def ladder_for(name: str, problem: Problem) -> Ladder | None:
    """None for a policy whose declared grid suits every problem, or that the user wrote.

    >>> from engine.catalogue import example
    >>> ladder_for("egpd", example("diamond-injective").problem).values[:8]
    (5.0, 3.0, 2.0, 1.5, 1.0, 0.7, 0.5, 0.3)
    """
    match name:
        case "k-filter" | "priority":
            return Ladder(tuple(int((1 + k % 2 / 2) * 2 ** (k // 2)) for k in range(_LENGTH)))
        case "priced":
            return Ladder(tuple(2.0**k for k in range(-2, 29)), rungs=6)
        case "crpd":
            return Ladder(tuple(k / 8 for k in range(9)))
        case "epsilon-filter":
            return Ladder(_falling(1))
        case "egpd-plus":
            return Ladder(_falling(10))
        case "egpd":
            # Above the largest reward, one waiting item outweighs them all.
            largest = float(max(map(abs, problem.rewards), default=0)) or 1
            return Ladder(_falling(largest * _JUST_ABOVE))
        case "optimal":
            return Ladder(_falling(weight_unit(problem), (1, 0.5, 0.3, 0.2), decades=29), rungs=8)
    return None


@lru_cache(maxsize=64)
def _falling(
    start: float, marks: tuple[float, ...] = (1, 0.7, 0.5, 0.3, 0.2, 0.15), decades: int = 12
) -> tuple[float, ...]:
    """Down from the least rung that is `start` or more, within so many `decades` of 1."""
    values = [float(f"{mark}e{power}") for power in range(decades, -decades, -1) for mark in marks]
    first = max((k for k in range(0, len(values), 2) if values[k] >= start), default=0)
    return tuple(values[first : first + _LENGTH])
