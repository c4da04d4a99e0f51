"""The states that a chain keeps on a hypergraph, or where items give up.

Turning arrivals away would not do here: with an edge of three items, a full state may have no way out but
one more item. And the queues may stay far from empty. So any move may leave the truncation, and the chain
then restarts from a common state.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import connected_components

from engine.exact.balance import steady_flows
from engine.exact.transitions import BATCH, EMPTY, Transitions
from engine.jit import Indices, Reals
from engine.work.budget import Meter, Unsolvable


@dataclass(frozen=True, eq=False)
class Steady:
    """One truncation's stationary law. `spills` has the flow into each state of `beyond`, per arrival."""

    states: Indices
    matched: Indices
    probabilities: Reals
    rounding: float
    restart: int
    beyond: Indices
    spills: Reals


class OpenTruncation:
    """It grows wherever enough flow leaves it. Rates are per arrival."""

    def __init__(self, transitions: Transitions, meter: Meter) -> None:
        self._transitions, self._meter = transitions, meter
        self._batches: list[tuple[Indices, Indices, Indices, Reals, Reals]] = []
        self._size = self._restart = 0
        self._place, self._inflow = np.full(1, -1, dtype=np.int32), np.ones(1)
        self._offered = np.array([EMPTY], dtype=np.int32)

    def grow(self, floor: float, layers: int, room: float = 1) -> None:
        """Add the states that seem to get more flow than `floor`, at most this many moves further out.

        It gives up as soon as the budget would not hold a truncation that is `room` times as large.
        """
        offered = self._offered
        for _ in range(layers):
            layer = offered[(self._inflow[offered] > floor) & (self._place[offered] < 0)]
            if not len(layer):
                break
            self._meter.check(states=room * (self._size + len(layer)))
            parts = [self._keep(layer[start : start + BATCH], room) for start in range(0, len(layer), BATCH)]
            offered = np.unique(np.concatenate(parts))

    def _keep(self, states: Indices, room: float) -> Indices:
        """Returns the states outside that these lead to."""
        transitions = self._transitions
        numbered, kept = transitions.count + len(states) * transitions.moves, self._size + len(states)
        memory = numbered * (12 * transitions.slots + 96) + kept * 100 * transitions.moves
        self._meter.check(memory=room * memory)
        self._meter.spend(1e-4 + 1e-7 * len(states) * transitions.moves)
        (following, matched), rates = transitions.follow(states), transitions.rates(states)
        if transitions.count > len(self._place):
            self._place = np.pad(self._place, (0, transitions.count), constant_values=-1)
            self._inflow = np.pad(self._inflow, (0, transitions.count))
        rates[following == states[:, None]] = 0
        # As if the flow back into the truncation balanced the flow out. Some states have no direct way back.
        back = np.maximum((rates * (self._place[following] >= 0)).sum(axis=1), rates.sum(axis=1) / 2)
        guess = np.minimum(self._inflow[states] / np.maximum(back, 1e-300), 1)
        self._place[states] = np.arange(self._size, kept)
        self._size = kept
        self._batches.append((states, following, matched, rates, guess))
        out = self._place[following] < 0
        np.add.at(self._inflow, following[out], (guess[:, None] * rates)[out])
        return following[out]

    def settle(self, floor: float) -> Steady:
        """Solve the truncation as it is. The next growth and restarts go by this answer."""
        self._meter.spend(1e-3 + 1e-7 * self._size * self._transitions.moves)
        states, following, matched, rates, guess = map(np.concatenate, zip(*self._batches, strict=True))
        targets, restart = self._place[following], self._restart
        out = targets < 0
        targets[out] = restart
        moves = (rates > 0) & (targets != np.arange(self._size)[:, None])
        leaving = np.maximum((rates * moves).sum(axis=1), 1e-300)
        jumps = csc_array(
            ((rates * moves / leaving[:, None])[moves], (targets[moves], np.nonzero(moves)[0])),
            shape=(self._size, self._size),
        )
        totals, lasting = self._transitions.totals(states), _recurrent(jumps)
        lasting = lasting[np.argsort(totals[lasting], kind="stable")]
        anchor = int((lasting == restart).argmax())
        flows, rounding = steady_flows(
            jumps[:, lasting][lasting],
            totals[lasting],
            (guess * leaving)[lasting],
            anchor,
            floor,
            self._meter,
        )
        probabilities = np.zeros(self._size)
        probabilities[lasting] = flows / flows.sum() / leaving[lasting]
        probabilities /= probabilities.sum()
        self._batches = [(states, following, matched, rates, probabilities)]
        self._restart = int(lasting[flows.argmax()])
        self._inflow[:] = np.bincount(following[out], (probabilities[:, None] * rates)[out], len(self._place))
        beyond = self._offered = np.flatnonzero(self._inflow).astype(np.int32)
        return Steady(states, matched, probabilities, rounding, states[restart], beyond, self._inflow[beyond])


def _recurrent(jumps: csc_array) -> Indices:
    """The states that the chain keeps coming back to. A policy that holds a stock never empties again."""
    count, labels = connected_components(jumps.T, connection="strong")
    sources = np.repeat(labels, np.diff(jumps.indptr))
    closed = np.setdiff1d(np.arange(count), sources[sources != labels[jumps.indices]])
    if len(closed) > 1:
        raise Unsolvable("The long run depends on the first arrivals, so there is no one stationary answer.")
    return np.flatnonzero(labels == closed[0]).astype(np.int32)
