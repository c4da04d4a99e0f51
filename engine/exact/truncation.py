"""The states that the truncated chain keeps.

One cap for all queues would list millions of states in which several unlikely things happen at once. The
truncation grows instead by likelihood: outward from its edge, until a guess at the probability is below a
floor. A poor guess costs states or rounds, never accuracy, since each round solves the truncation afresh.
"""

from dataclasses import dataclass

import numpy as np

from engine.exact.transitions import BATCH, EMPTY, Transitions
from engine.jit import Indices, Reals
from engine.work.budget import Meter


@dataclass(frozen=True, eq=False)
class Chain:
    """State 0 is the empty one. `following[state, slot]` is -1 where the arrival is turned away."""

    following: Indices
    matched: Indices
    shares: Reals
    totals: Indices
    guess: Reals


class Truncation:
    """It always holds the state after any match, so only an arrival that would wait can be turned away."""

    def __init__(self, transitions: Transitions, no_edge: int, threshold: int, meter: Meter) -> None:
        self.transitions = transitions
        self._no_edge, self._threshold, self._meter = no_edge, threshold, meter
        self._batches: list[tuple[Indices, Indices, Indices, Reals]] = []
        self._size = 0
        self._decays = self._decays_until = np.zeros(transitions.slots)
        self._place = np.full(4 * BATCH, -1, dtype=np.int32)
        self._keep(np.array([EMPTY], dtype=np.int32), np.ones(1))

    @property
    def states(self) -> Indices:
        return self._whole()[0]

    def grow(self, probabilities: Reals, floor: float, longest: int) -> Chain:
        """Add the states that seem likelier than `floor`, with at most `longest` items waiting."""
        states, following, matched, _ = self._whole()
        self._batches = [(states, following, matched, probabilities)]
        queues = self.transitions.slot_queues(states)
        self._decays = _decays(queues, probabilities)
        # What was seen below a threshold says nothing of the queues past it.
        self._decays_until = np.where(queues.max(axis=0) // 2 < self._threshold, self._threshold, np.inf)
        edge = np.flatnonzero((self._place[following] < 0).any(axis=1))
        layer = [(states[edge], following[edge], matched[edge], probabilities[edge])]
        while layer:
            offers = [self._offers(*batch, floor, longest) for batch in layer]
            targets, guesses = map(np.concatenate, zip(*offers, strict=True))
            order = np.lexsort((-guesses, targets))
            best = order[np.diff(targets[order], prepend=-1) > 0]
            self._meter.check(states=self._size + len(best))
            parts = (best[start : start + BATCH] for start in range(0, len(best), BATCH))
            layer = [self._keep(targets[part], guesses[part]) for part in parts]
        self._meter.spend(5e-4 + 6e-8 * self._size * self.transitions.slots)  # For what each round reads off.
        states, following, matched, guess = self._whole()
        totals = self.transitions.totals(states)
        return Chain(self._place[following], matched, self.transitions.shares, totals, guess)

    def _offers(
        self, states: Indices, following: Indices, matched: Indices, guess: Reals, floor: float, longest: int
    ) -> tuple[Indices, Reals]:
        """The new states that these lead to, with a guess for each."""
        waits = matched == self._no_edge
        rising = waits * self.transitions.shares
        up = rising.sum(axis=1)
        # As in a birth-death chain, with the rarer kinds of arrival discounted.
        step = np.minimum(up / np.maximum(1 - up, 1e-300), 1) / np.maximum(rising.max(axis=1), 1e-300)
        seen = self._decays * (self.transitions.slot_queues(states) < self._decays_until)
        guesses = np.where(waits, np.maximum(rising * step[:, None], seen), 1) * guess[:, None]
        room = self.transitions.totals(states) < longest
        wanted = (~waits | ((guesses > floor) & room[:, None])) & (self._place[following] < 0)
        return following[wanted], guesses[wanted]

    def _keep(self, states: Indices, guess: Reals) -> tuple[Indices, Indices, Indices, Reals]:
        transitions = self.transitions
        self._meter.check(memory=transitions.bytes_for(transitions.count + len(states) * transitions.slots))
        self._meter.spend(1.5e-4 + 1.2e-7 * len(states) * transitions.slots)
        self._batches.append((states, *transitions.follow(states), guess))
        if transitions.count > len(self._place):
            self._place = np.pad(self._place, (0, transitions.count), constant_values=-1)
        self._place[states] = np.arange(self._size, self._size + len(states))
        self._size += len(states)
        return self._batches[-1]

    def _whole(self) -> tuple[Indices, Indices, Indices, Reals]:
        if len(self._batches) > 1:
            states, following, matched, guess = map(np.concatenate, zip(*self._batches, strict=True))
            self._batches = [(states, following, matched, guess)]
        return self._batches[0]


def _decays(queues: Indices, probabilities: Reals) -> Reals:
    """For each slot, how much less likely one more item is, seen well inside the truncation's edge."""
    decays = np.zeros(queues.shape[1])
    for slot, queue in enumerate(queues.T):
        chances = np.bincount(queue, probabilities)
        low, high = len(chances) // 2, len(chances) * 3 // 4
        if 0 < low < high and chances[low] > 0:
            decays[slot] = min(chances[high] / chances[low], 1) ** (1 / (high - low))
    return decays
