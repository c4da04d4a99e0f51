"""What became of each item of a run with a clock, summed as it leaves, so that memory stays flat.

Times here are counted in mean gaps between arrivals, as the steps of a run without a clock are.
"""

import numpy as np

from engine.jit import Counts, Indices, Mutable, Reals, bits_of, compiled, inlined, keep_loops_plain
from engine.problem import Problem
from engine.simulation.statistics.counters import AREA, CLASS_SUMS, COST, LEVELS, SAMPLES_PER_BATCH, Counters

# Waits are binned on a logarithmic scale over these powers of 2. A shorter one counts as none.
LEAST_POWER, OCTAVES = -10, 40
COARSE_BINS = 1 + OCTAVES // 2  # For each batch's own histogram, which tells how batches differ.
_FINE_BITS, _MANY_CLASSES, _FINE_BITS_FOR_MANY = 6, 128, 3
_LEAST_WAIT_BITS = 1023 + LEAST_POWER << 52
_TOP = int(LEVELS[-1])
_FLOORS = np.searchsorted(LEVELS, np.arange(_TOP + 1), side="right").astype(np.int32)
PHASES = 48  # The parts of the period.
# The blocks of `totals`, of a number for each class. The coarse histograms follow them.
WAITED, LOST, ARRIVED, HISTOGRAMS = range(4)


class Records(Counters):
    """`crossings` counts the looks at the queues that found each at each level."""

    rate: float  # Of all arrivals.
    tick: float  # The time between two samples, for each unit of `spacing`.
    totals: Reals
    ages: Reals  # By class, of its waiting items together, as last measured.
    floors: Indices  # For each length of a queue, the row of the last level that it reaches.
    fine_bits: int
    bins: int
    histograms: Counts  # By class: the waits of its matched items.
    counts_at_samples: Counts  # The arrivals at each entry of `history`.
    phases_per_time: float  # 0 without a profile.
    looks: Mutable
    phase_looks: Counts
    phase_queues: Counts
    phase_losses: Counts

    def __init__(self, problem: Problem, arrived: Indices, matched: Indices) -> None:
        super().__init__(problem.with_exits, arrived, matched, False)
        n, self.rate = problem.n, float(problem.total_rate)
        period = float(problem.period or 0) * bool(problem.profiles)
        # A batch holds whole periods, or else its mean would depend on the hours that it covers.
        self.tick = np.ceil(SAMPLES_PER_BATCH / (period * self.rate)) * period if period else 4 / self.rate
        self.tick /= SAMPLES_PER_BATCH
        self.totals, self.can_lose = np.zeros(n * (HISTOGRAMS + COARSE_BINS)), True
        self.ages, self.floors = np.zeros(n), _FLOORS
        self.columns = CLASS_SUMS + len(self.totals)
        self.batches = np.zeros((len(self.batches), self.columns))
        self.fine_bits = _FINE_BITS if n <= _MANY_CLASSES else _FINE_BITS_FOR_MANY
        self.bins = 1 + (OCTAVES << self.fine_bits)
        self.histograms, self.counts_at_samples = (
            np.zeros((n, self.bins), np.int64),
            np.zeros(len(self.history), np.int64),
        )
        self.phases_per_time, self.phase_looks = period and PHASES / period, np.zeros(PHASES, np.int64)
        self.phase_queues, self.phase_losses = np.zeros((2, PHASES, n), np.int64)

    def waited(self) -> Reals:
        """By class, with the `ages` of those that still wait."""
        return self.totals[: self.n] + self.ages

    def seen(self) -> Reals:
        return self.totals[ARRIVED * self.n :][: self.n]

    def lost(self) -> Reals:
        return self.totals[LOST * self.n :][: self.n]

    def wait_edges(self) -> Reals:
        """Where the bins of `histograms` begin, and the last one ends, in the problem's time."""
        bits = _LEAST_WAIT_BITS + (np.arange(self.bins, dtype=np.int64) << 52 - self.fine_bits)
        return np.append(0, bits.view(np.float64)) / self.rate

    @inlined
    def arrive(self, i: int) -> None:
        self.queues[i] += 1
        self.totals[ARRIVED * self.n + i] += 1
        self.time += 1

    @inlined
    def match(self, i: int, wait: float) -> None:
        self.queues[i] -= 1
        self.totals[i] += wait * self.rate
        above = bits_of(wait * self.rate) - _LEAST_WAIT_BITS
        fine = min(max((above >> 52 - self.fine_bits) + 1, 0), self.bins - 1)
        self.histograms[i * self.bins + fine] += 1
        self.totals[HISTOGRAMS * self.n + i * COARSE_BINS + (fine - 1 >> self.fine_bits + 1) + 1] += 1

    @inlined
    def lose(self, i: int, wait: float, now: float) -> None:
        """It gives up, or is discarded."""
        self.queues[i] -= 1
        self.totals[i] += wait * self.rate
        self.totals[LOST * self.n + i] += 1
        self.phase_losses[self._phase(now) * self.n + i] += 1

    @compiled
    def look(self, now: float) -> None:
        keep_loops_plain()
        phase, self.looks = self._phase(now), self.looks + 1
        self.phase_looks[phase] += 1
        for i in range(self.n):
            self.phase_queues[phase * self.n + i] += self.queues[i]
            self.crossings[self.floors[min(self.queues[i], _TOP)] * (self.n + self.width) + i] += 1

    @inlined
    def _phase(self, now: float) -> int:
        phases = now * self.phases_per_time
        return min(int(phases - np.floor(phases / PHASES) * PHASES), PHASES - 1)

    @inlined
    def _end_batch(self, row: int) -> None:
        keep_loops_plain()
        area, cost = 0.0, 0.0
        for edge in range(self.m):
            cost += self.costs[edge] * self.matches[edge]
        for k in range(self.columns - CLASS_SUMS):
            self.batches[row + CLASS_SUMS + k] = self.totals[k]
        for i in range(self.n):
            self.batches[row + CLASS_SUMS + i] += self.ages[i]
            area += self.totals[i] + self.ages[i]
        self.batches[row + AREA], self.batches[row + COST] = area, cost
