"""The estimates of a run with a clock, in which waits are measured on the items themselves."""

from dataclasses import replace
from typing import Any

import numpy as np

from engine.jit import Reals
from engine.simulation.results import PERCENTILES, ClassEstimate, Cycle, Waits
from engine.simulation.statistics import classes
from engine.simulation.statistics.counters import CLASS_SUMS, SAMPLES_PER_BATCH
from engine.simulation.statistics.estimate import Estimator
from engine.simulation.statistics.intervals import MIN_BATCHES, NORMAL, ratio_intervals
from engine.simulation.statistics.records import COARSE_BINS, PHASES, Records

_LEAST_BEYOND = 10  # A percentile has an interval once this many items are on each side of it.


class TimedEstimator(Estimator):
    """The records' `ages` must be up to date."""

    _counters: Records

    def _area(self) -> float:
        return float(self._counters.waited().sum())

    def _batch_length(self) -> float:
        return self._counters.spacing * SAMPLES_PER_BATCH * self._counters.tick * self._total_rate

    def _too_short(self) -> str:
        is_early = self._problem.profiles and self._counters.samples < MIN_BATCHES * SAMPLES_PER_BATCH
        return f"intervals need at least {MIN_BATCHES} whole periods" if is_early else super()._too_short()

    def by_item(self) -> tuple[ClassEstimate, ...]:
        records, n = self._counters, self._counters.n
        lost, seen = records.lost(), records.seen()
        *sums, histograms = np.split(self._sums()[:, CLASS_SUMS:], [n, 2 * n, 3 * n], axis=1)
        waits = records.waited() / self._total_rate / np.maximum(seen, 1)
        wait_ends = classes.wait_intervals(waits, seen, sums[0] / self._total_rate, sums[2], 1 / self._rates)
        shares = lost / np.maximum(seen, 1)
        share_ends = classes.share_intervals(shares, seen, sums[1], sums[2])
        wait_ends[:, self._growing] = share_ends[:, self._growing] = np.nan
        can_lose = np.isin(np.arange(n), records.members[records.sizes == 1, 0]) | (lost > 0)
        found = classes.class_estimates(
            self._problem.names, shares, np.where(can_lose, share_ends, 0), waits, wait_ends
        )
        edges, factors = (
            records.wait_edges(),
            _design_factors(histograms.reshape(len(histograms), n, COARSE_BINS)),
        )
        factors[self._growing] = np.inf
        return tuple(
            replace(each, **_percentiles(counts, edges, factor, 2 << records.fine_bits))
            for each, counts, factor in zip(found, records.histograms, factors, strict=True)
        )

    def waits(self) -> Waits:
        counts = self._counters.histograms
        used = np.flatnonzero(counts[:, 1:].any(axis=0)) + 1
        first, last = (used[0], used[-1] + 1) if len(used) else (1, 1)
        return Waits(
            counts[:, 0].copy(), self._counters.wait_edges()[first : last + 1], counts[:, first:last].copy()
        )

    def cycle(self, now: float) -> Cycle | None:
        records = self._counters
        if not records.phases_per_time:
            return None
        width = 1 / records.phases_per_time
        starts = np.arange(PHASES, dtype=np.float64) * width
        periods, rest = divmod(now, PHASES * width)
        with np.errstate(invalid="ignore", divide="ignore"):
            queues = records.phase_queues.T / records.phase_looks
            return Cycle(
                starts, queues, records.phase_losses.T / (periods * width + (rest - starts).clip(0, width))
            )


def _design_factors(histograms: Reals) -> Reals:
    """By class and coarse bin: the standard error of the share of waits up to the bin's end, over what it
    would be for independent items. It is at least 1."""
    batches, n, bins = histograms.shape
    above = histograms[:, :, ::-1].cumsum(axis=2)[:, :, ::-1]
    matched, longer = np.broadcast_to(above[:, :, :1], above.shape), above - histograms
    found = ratio_intervals(longer.reshape(batches, n * bins), matched.reshape(batches, n * bins))
    total = np.maximum(matched.sum(axis=0), 1)
    share = longer.sum(axis=0) / total
    independent = NORMAL * np.sqrt(np.maximum(share * (1 - share), 1 / total) / total)
    return np.maximum((found.high - found.low).reshape(n, bins) / 2 / independent, 1)


def percentile(counts: Reals, edges: Reals, share: float) -> float:
    """From one class's histogram."""
    sums = counts.cumsum()
    k = int(np.searchsorted(sums, share * sums[-1]))
    return (
        float(edges[k + 1] - (sums[k] - share * sums[-1]) / counts[k] * (edges[k + 1] - edges[k]))
        if k
        else 0.0
    )


def _percentiles(counts: Reals, edges: Reals, factors: Reals, fine_per_coarse: int) -> dict[str, Any]:
    """Woodruff's method (1952): an interval for the share of waits below the percentile, read back through
    their distribution. Its ends are rounded outward to the bins'."""
    total, figures = counts.sum(), dict[str, Any]()
    shares = counts.cumsum() / max(total, 1)
    for percent in PERCENTILES if total else ():
        share = percent / 100
        k = int(np.searchsorted(shares, share))
        figures[f"wait_p{percent}"] = percentile(counts, edges, share)
        coarse = (k - 1) // fine_per_coarse + 1
        factor = factors[max(coarse - 1, 0) : coarse + 1].max()
        margin = NORMAL * factor * np.sqrt(share * (1 - share) / total)
        if (1 - share) * total >= _LEAST_BEYOND and share + margin < 1:
            low, high = np.searchsorted(shares, [share - margin, share + margin])
            figures[f"wait_p{percent}_ci"] = float(edges[low]), float(edges[high + 1]) if high else 0.0
    return figures
