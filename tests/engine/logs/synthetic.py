"""An invented town's taxis, with known figures. `python -m tests.engine.logs.synthetic` writes the
shipped log."""

import numpy as np
import pandas as pd

from engine.logs.cells import SYNTHETIC

RUSH = np.array([0.2, 0.2, 1.8, 1.2, 1.0, 1.0, 1.8, 0.8])  # In steps of three hours.
# By class: arrivals an hour, whether they follow the rush hours, and the mean and spread of patience in
# minutes.
MARKET = {
    "North riders": (10, True, 12, 0.5),
    "South riders": (7, True, 12, 0.5),
    "North drivers": (9, False, 30, 1),
    "South drivers": (9, False, 30, 1),
}
PARTNERS = [(2, 3), (3, 2), (0, 1), (1, 0)]  # Nearest first.


def synthetic(days, seed=0):
    """Each arrival takes the nearest waiting partner."""
    random, items = np.random.RandomState(seed), []
    for i, (rate, has_rush, mean, spread) in enumerate(MARKET.values()):
        times = random.uniform(0, days * 1440, random.poisson(2 * rate * 24 * days))
        times = times[
            random.uniform(0, 2, len(times)) < (RUSH[(times // 180 % 8).astype(int)] if has_rush else 1)
        ]
        patiences = random.gamma(1 / spread**2, mean * spread**2, len(times))
        items += [[time, i, patience, "gave up"] for time, patience in zip(times, patiences, strict=True)]
    items.sort()
    queues = [[] for _ in MARKET]
    for item in items:
        now, i = item[:2]
        queues = [[other for other in queue if other[0] + other[2] >= now] for queue in queues]
        if partners := next((queues[j] for j in PARTNERS[i] if queues[j]), None):
            other = partners.pop(0)
            other[2:], item[2:] = (now - other[0], "matched"), (0, "matched")
        else:
            queues[i].append(item)
    for item in (item for queue in queues for item in queue):
        item[2:] = np.nan, "waiting"
    times, classes, waits, outcomes = zip(*items, strict=True)
    arrived = pd.Timestamp("2026-03-02") + pd.to_timedelta(np.round(np.array(times) * 60), unit="s")
    columns = {
        "arrived": arrived,
        "class": np.array(list(MARKET))[list(classes)],
        "wait (min)": np.round(waits, 2),
    }
    return pd.DataFrame(columns | {"outcome": outcomes})


if __name__ == "__main__":
    synthetic(5).to_csv(SYNTHETIC, index=False, lineterminator="\n")
