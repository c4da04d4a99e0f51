"""What the two simplex methods share."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, Self

# After this many pivots without progress, Bland's rule takes over, which cannot cycle.
MOST_STALLED_PIVOTS = 30


@dataclass(frozen=True)
class Corner:
    """An optimal basic solution: its positive entries, the dual values, and the columns that would lose."""

    point: Mapping[int, Fraction]
    prices: Sequence[Fraction]
    losing: frozenset[int]


class Simplex(Protocol):
    """A feasible basis of `Mx = b, x ≥ 0`. The last columns of `M` are the identity, where it starts."""

    def copy(self) -> Self: ...

    def maximize(self, costs: Sequence[int], barred: Collection[int]) -> Corner:
        """Move to a best basis. Barred columns are zero now and stay so. The maximum must be finite."""


def entering(gains: Sequence[int], barred: Collection[int], stalled: int) -> int | None:
    """The column to bring into the basis, or None at an optimum."""
    candidates = [j for j, gain in enumerate(gains) if gain > 0 and j not in barred]
    if not candidates:
        return None
    return candidates[0] if stalled > MOST_STALLED_PIVOTS else max(candidates, key=gains.__getitem__)
