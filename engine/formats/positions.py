"""Positions as a file gives them, and places for the classes that it leaves out."""

import math
from collections import deque
from collections.abc import Mapping
from fractions import Fraction

from engine.errors import InputError, quoted
from engine.inputs.limits import MAX_EXPONENT
from engine.inputs.numbers import exact
from engine.problem import Problem
from engine.scenario import Point

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def coordinate(value: object, what: str) -> float:
    try:
        # Layout programs write rounding noise such as 1e-200, which `exact` would refuse.
        number = float(value if isinstance(value, Fraction) else str(value))
    except (ValueError, OverflowError):
        number = float(exact(value, what))
    if not abs(number) <= 10.0**MAX_EXPONENT:
        raise InputError(f"{what} must be finite and at most 1e{MAX_EXPONENT} in size, not {quoted(value)}.")
    return number


def complete(problem: Problem, given: Mapping[int, Point]) -> tuple[Point, ...]:
    """The given points as they are; other classes go beside a neighbour, or in rows under the drawing."""
    placed = dict(given)
    xs, ys = zip(*given.values(), strict=True)
    step = max(max(xs) - min(xs), max(ys) - min(ys)) / math.sqrt(len(given)) or 1.0
    neighbours: list[list[int]] = [[] for _ in range(problem.n)]
    for edge in problem.edges:
        for i in edge:
            neighbours[i].extend(edge)

    def spread(sources: deque[int]) -> None:
        while sources:
            i = sources.popleft()
            x, y = placed[i]
            fresh = [j for j in dict.fromkeys(neighbours[i]) if j not in placed]
            for rank, j in enumerate(fresh):
                radius, angle = step * math.sqrt(0.5 + rank / 4), _GOLDEN_ANGLE * len(placed)
                placed[j] = (x + radius * math.cos(angle), y + radius * math.sin(angle))
            sources.extend(fresh)

    spread(deque(given))
    width = math.isqrt(problem.n) + 1
    floor = max(y for _, y in placed.values())
    for rank, i in enumerate(i for i in range(problem.n) if i not in placed):
        placed[i] = (min(xs) + step * (rank % width), floor + step * (1 + rank // width))
        spread(deque([i]))
    return tuple(placed[i] for i in range(problem.n))
