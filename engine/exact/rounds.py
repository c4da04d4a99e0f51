"""Judges one truncation against the one before: the error that is left, and how far to go next."""

from dataclasses import dataclass
from math import inf, log, log2

import numpy as np

from engine.exact.solution import Solution
from engine.jit import Indices
from engine.work.budget import Budget, Unsolvable

# Relative errors: for a chain that uses little of the budget, and for a larger one.
_FINE, _COARSE = 1e-7, 1e-4
_SMALL_SHARE = 1 / 40
_LOWEST_FLOOR = 1e-280
_SAFETY = 4  # A margin on the estimate of the error, which the tests set against closed forms.


@dataclass(frozen=True)
class Round:
    """`totals` has each state's number of waiting items. `rarest` is the chance, at one arrival, of the
    rarest event that the answer must get right: a class's arrival, or a match that costs regret."""

    solution: Solution
    totals: Indices
    rarest: float
    threshold: int

    @property
    def reach(self) -> int:
        return int(self.totals.max())

    @property
    def lost(self) -> float:
        return max(self.solution.lost, 1e-300)

    def states_at(self, reach: float) -> float:
        """The size of a truncation with this reach, if it keeps the dimension that it has now."""
        dimension = log2(len(self.totals) / np.count_nonzero(self.totals <= self.reach / 2))
        return float(len(self.totals) * max(reach / self.reach, 1) ** max(dimension, 1))


def aim_for(states: int, budget: Budget, worst: float) -> float:
    return _FINE if states <= _SMALL_SHARE * budget.states else min(_COARSE, worst / 2)


def check_floor(floor: float) -> None:
    if floor < _LOWEST_FLOOR:
        raise Unsolvable("The regret is too small to compute in floating point.")


def remaining_error(now: Round, last: Round | None, least_delay: float = 0) -> float:
    """Turned-away arrivals cause all of the error, so the last change shows what those left are worth.

    One counts for more the longer the queues that it meets: at worst as their square, which is the time
    that they take to drain. So the error shrinks by about ρ = (ratio of shares lost) × (ratio of reaches)²
    a round, and a change Δ leaves the geometric tail Δρ/(1 − ρ). A class's delay is judged against
    `least_delay` where it is shorter.
    """
    if last is None or now.rarest == 0:
        return inf
    shrink = now.lost / last.lost * (now.reach / last.reach) ** 2
    if shrink > 0.5:
        return inf
    new, old = (np.array([r.solution.regret, *r.solution.class_delays]) for r in (now, last))
    scale = np.append(new[0], np.maximum(new[1:], least_delay))
    change = float((abs(new - old)[scale > 0] / scale[scale > 0]).max(initial=0))
    return _SAFETY * max(change * shrink / (1 - shrink), now.lost / now.rarest)


def reach_for(lost: float, now: Round, last: Round | None) -> float:
    """The reach at which only `lost` is turned away, if that share keeps falling geometrically."""
    # Probabilities may stay level all the way to a threshold, and only then fall.
    slope = -log(now.lost) / max(now.reach - now.threshold, min(now.reach, 16))
    if last and now.reach > last.reach > 2 * now.threshold and now.lost < last.lost:
        slope = log(last.lost / now.lost) / (now.reach - last.reach)
    return now.reach + max(log(now.lost / lost), 0) / max(slope, 1e-9)


def is_stuck(now: Round, last: Round | None) -> bool:
    """Whether much longer queues, past any threshold, turned hardly fewer arrivals away."""
    if last is None or last.reach < 2 * now.threshold + 24:
        return False
    return now.reach > 1.4 * last.reach and now.lost > 0.8 * last.lost


def lost_for(error: float, now: Round, known_error: float) -> float:
    """The share of turned-away arrivals that would leave this error."""
    if known_error < inf:
        return now.lost * error / known_error
    # Until the rarest event is well inside the truncation, its measured chance is far too low.
    return error * max(now.rarest, now.lost / 100) / _SAFETY
