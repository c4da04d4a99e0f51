"""A mixture of two solved policies.

Both start afresh whenever the system is empty, so by the renewal-reward theorem every long-run mean of the
mixture is the mean of theirs, weighted by their shares of the time.
"""

import numpy as np

from engine.exact.solution import Solution
from engine.simulation import Tails
from engine.work.budget import Unsolvable

_LEAST_EMPTY = 1e-4  # With rarer draws than this, no real market lives to see the long run.


def mixed(first: Solution, second: Solution, share: float) -> Solution:
    if min(first.empty, second.empty) < _LEAST_EMPTY:
        raise Unsolvable("The queues are hardly ever all empty, so the mixture seldom changes its policy.")

    def mean(name: str) -> np.ndarray:
        return share * np.array(getattr(first, name)) + (1 - share) * np.array(getattr(second, name))

    longer = max(first.tails, second.tails, key=lambda tails: len(tails.levels))
    chances = np.zeros_like(longer.probabilities)
    for tails, weight in (first.tails, share), (second.tails, 1 - share):
        chances[:, : len(tails.levels)] += weight * tails.probabilities
    return Solution(
        **{name: float(mean(name)) for name in ("delay", "regret", "lost", "empty")},  # type: ignore[arg-type]
        **{name: tuple(mean(name).tolist()) for name in ("rates", "class_delays", "abandonment")},  # type: ignore[arg-type]
        tails=Tails(longer.levels, chances),
        error=max(first.error, second.error),
        states=first.states + second.states,
        method=" and the ".join(dict.fromkeys((first.method, second.method))),
    )
