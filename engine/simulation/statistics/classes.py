"""Each class's figures with their intervals, from sums over batches. It knows nothing of the simulator."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.jit import Reals
from engine.simulation.results import ClassEstimate
from engine.simulation.statistics.intervals import NORMAL, WARM_UP, Intervals, ratio_intervals

# Student's interval needs nearly normal batch sums. These least counts, of a class's items and of the batches
# in which any waited, are rules of thumb. tests/engine/test_honest_intervals.py checks the coverage.
MIN_ITEMS, MIN_BUSY_BATCHES = 50, 16
SLOW_CORRELATION = 0.5
# A queue that wanders within this relative error is steady, however slowly it does so.
STEADY_ERROR = 0.025


def slow_queues(waits: Intervals, batches: int) -> NDArray[np.bool_]:
    """Which queues remember for longer than a batch.

    Of k independent batches, a sample's correlation passes r with a chance below `exp(−k r² / 2)`. The bar is
    high enough that chance takes none of the n queues over it in 99 runs of 100.
    """
    kept = max(batches - batches // WARM_UP, 1)
    bar = max(SLOW_CORRELATION, min(np.sqrt(2 * np.log(100 * max(len(waits.low), 1)) / kept), 0.9))
    return (waits.correlation > bar) & (waits.high - waits.low > STEADY_ERROR * (waits.high + waits.low))


def wait_intervals(waits: Reals, seen: Reals, waited: Reals, items: ArrayLike, gaps: Reals) -> Reals:
    """Both ends for each class's mean wait, or NaN. `waited` and `items` are by batch, `seen` is in all.

    Where no item has waited, under 3 in `seen` would (the rule of three), and such an item is taken to wait
    as long as the slowest class does, or as the `gaps` between its own class's arrivals.
    """
    found = ratio_intervals(waited, items)
    unseen = 3 / np.maximum(seen, 1) * np.maximum(gaps, waits.max(initial=0))
    ends = np.array([np.minimum(found.low, waits), np.maximum(found.high, np.where(waits, waits, unseen))])
    enough = (np.count_nonzero(waited, axis=0) >= MIN_BUSY_BATCHES) | (waits == 0)
    return np.where(enough & (seen >= MIN_ITEMS), ends, np.nan)


def share_intervals(shares: Reals, seen: Reals, lost: Reals, items: Reals) -> Reals:
    """The same for a share of items. It is never narrower than Wilson's interval for independent items."""
    found, pull = ratio_intervals(lost, items), NORMAL**2 / np.maximum(seen, 1)
    centre, margin = shares + pull / 2, np.sqrt(pull * (shares * (1 - shares) + pull / 4))
    low = np.minimum(found.low, (centre - margin) / (1 + pull))
    high = np.maximum(found.high, (centre + margin) / (1 + pull))
    return np.where(seen >= MIN_ITEMS, [low.clip(0, shares), high.clip(shares, 1)], np.nan)


def class_estimates(
    names: Sequence[str], shares: Reals, share_ends: Reals, waits: Reals, wait_ends: Reals
) -> tuple[ClassEstimate, ...]:
    share_cis, wait_cis = (
        [(low, high) if high < np.inf else None for low, high in ends.T.tolist()]
        for ends in (share_ends, wait_ends)
    )
    return tuple(map(ClassEstimate, names, shares.tolist(), share_cis, waits.tolist(), wait_cis))
