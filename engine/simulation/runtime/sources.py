"""Where the items of a run with a clock come from: each with its time, its class and its patience."""

from fractions import Fraction
from math import cos, floor, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.jit import Indices, Kernel, Mutable, Reals, compiled, inlined, keep_loops_plain, rarely
from engine.problem import Problem
from engine.simulation.runtime.chance import Chance
from engine.work.kept import kept

_MOST_CELLS = 4_000_000
_DRAWS_AN_ITEM = 256  # For its patience. A gamma law takes 3 a try, and 19 tries in 20 succeed.


class Source(Kernel):
    """Its kernel refills the arrays with up to `count` items, in order of time, and returns how many.

    This one gives the items that it was made with, once.
    """

    times: Reals
    classes: Indices
    patiences: Reals  # Infinity for an item that waits for ever.
    left: Mutable

    def __init__(self, times: Reals, classes: Indices, patiences: Reals) -> None:
        self.times, self.classes, self.patiences, self.left = times, classes, patiences, len(times)

    def kernel(self, count: int) -> int:
        given, self.left = self.left, 0
        return given


class Poisson(Source):
    """The problem's own arrivals. Every policy meets the same items, with the same deadlines.

    The period is cut into segments in which no rate changes. Arrivals are drawn at rate 1 on the scale of
    expected arrivals, and mapped to time, so that no profile wastes a draw.
    """

    n: int
    gaps: Chance
    kinds: Chance
    tempers: Chance
    drawn: Mutable
    forced: int  # A class that arrives in place of the one drawn, or −1.
    period: float
    segments: int
    starts: Reals  # By segment: its time; the arrivals expected before it; and the time from one to the next.
    expected: Reals
    paces: Reals
    shares: Reals  # By segment and class, the chance of that class or an earlier one.
    guides: Indices  # By segment, where to start looking in `shares` (Chen and Asau, 1974).
    segment: Mutable
    position: Reals  # Whole periods, and then expected arrivals within this one.
    means: Reals
    spreads: Reals

    def __init__(self, problem: Problem, seed: int | str, block: int) -> None:
        super().__init__(np.empty(block), np.empty(block, np.int32), np.empty(block))
        self.gaps, self.kinds, self.tempers = (Chance(seed, s, None) for s in ("gaps", "classes", "patience"))
        self.n, self.forced, self.position = problem.n, -1, np.zeros(2)
        self.period, self.starts, self.expected, self.paces, self.shares, self.guides = _segments(problem)
        self.segments = len(self.paces)
        self.means = np.array([mean or np.inf for mean in problem.patience or [None] * problem.n], float)
        self.spreads = np.array(problem.spreads or [1] * problem.n, float) * (self.means < np.inf)

    def kernel(self, count: int) -> int:
        keep_loops_plain()
        n, segment, whole = self.n, self.segment, self.expected[self.segments]
        periods, within = self.position[0], self.position[1]
        for k in range(count):
            step = self.drawn + k
            within -= log(1 - self.gaps.uniform(step))
            if rarely(within >= self.expected[segment + 1]):
                turns = floor(within / whole)
                periods, within = periods + turns, min(max(within - turns * whole, 0.0), whole * (1 - 1e-15))
                segment = self._segment_at(within)
            start = periods * self.period + self.starts[segment]
            self.times[k] = start + (within - self.expected[segment]) * self.paces[segment]
            spot = self.kinds.uniform(step)
            i = self.guides[segment * 4 * n + int(spot * 4 * n)]
            i += spot >= self.shares[segment * n + i]
            while rarely(spot >= self.shares[segment * n + i]):
                i += 1
            i = i if self.forced < 0 else self.forced
            self.classes[k], self.patiences[k] = i, self.means[i]
            if self.spreads[i] > 0:
                self.patiences[k] *= self._gamma(self.spreads[i], step * _DRAWS_AN_ITEM)
        self.position[0], self.position[1], self.segment = periods, within, segment
        self.drawn += count
        return count

    @inlined
    def _segment_at(self, within: float) -> int:
        low, high = 0, self.segments
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if self.expected[middle] <= within else (low, middle)
        return low

    @compiled
    def _gamma(self, spread: float, draw: int) -> float:
        """Of mean 1, by Marsaglia and Tsang's method (2000)."""
        if spread == 1:
            return -log(1 - self.tempers.uniform(draw))
        shape, scale = 1 / (spread * spread), spread * spread
        if shape < 1:
            scale *= (1 - self.tempers.uniform(draw)) ** (1 / shape)
            shape += 1
        d = shape - 1 / 3
        while True:
            radius = sqrt(-2 * log(1 - self.tempers.uniform(draw + 1)))
            normal = radius * cos(2 * pi * self.tempers.uniform(draw + 2))
            root = 1 + normal / sqrt(9 * d)
            cube, spot = root * root * root, 1 - self.tempers.uniform(draw + 3)
            draw += 3
            if root > 0 and log(spot) < normal * normal / 2 + d * (1 - cube + log(cube)):
                return scale * d * cube


class _Segments(NamedTuple):
    period: float
    starts: Reals
    expected: Reals
    paces: Reals
    shares: Reals
    guides: Indices


@kept
def _segments(problem: Problem) -> _Segments:
    """Those in which nothing arrives are left out. With no profile, one long segment repeats."""
    profiles = [profile or (1,) for profile in problem.profiles or [()] * problem.n]
    lengths = set(map(len, profiles))
    if sum(lengths) * problem.n > _MOST_CELLS:
        raise InputError("The profiles have too many different lengths for so many classes. Use fewer.")
    cuts = sorted({Fraction(k, length) for length in lengths for k in range(length)})
    places = {length: [int(cut * length) for cut in cuts] for length in lengths}
    scaled = {
        each: np.array(each, float)[places[len(each)]] / float(sum(each) / len(each))
        for each in set(profiles)
    }
    rates = np.array([scaled[profile] for profile in profiles]).T * np.array(problem.rates, float)
    period = float(problem.period if problem.profiles and problem.period else 2**20 / problem.total_rate)
    times, totals = np.array([*cuts, 1], float) * period, rates.sum(axis=1)
    busy = totals > 0
    sums = rates[busy].cumsum(axis=1)
    shares, spots = sums / sums[:, -1:], np.arange(4 * problem.n) / (4 * problem.n)
    guides = np.array([np.searchsorted(row, spots, side="right") for row in shares], np.int32)
    expected = np.append(0, (totals * np.diff(times))[busy].cumsum())
    return _Segments(
        period, times[:-1][busy], expected, 1 / totals[busy], np.ascontiguousarray(shares), guides
    )
