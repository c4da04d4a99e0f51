"""Fits the prices by trying them on simulated arrivals: the same ones for all that are compared.

The cost of a step is its loss, in mean losses, plus the waiting items over nθ. An item that gives up
loses as its exit does. The knobs of `PriceFamily` are searched only at the anchors, where θ is a power of 4,
each from its neighbour's result. Any other θ takes them from the nearest anchors.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import ceil, floor, log
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from engine.jit import Counts, Indices, Reals
from engine.policies.pricing.prices import NO_GUARD, PriceFamily, Prices
from engine.problem import Problem
from engine.work.cancel import checkpoint
from engine.work.forks import no_fork
from engine.work.kept import kept

_SPACING = 4  # Anchor k, from 0, is at θ = 4ᵏ.
# The search starts at θ = 16: from a small θ, it would miss the items that are worth keeping in stock.
_FIRST_ANCHOR = 2
_SHORT_TRIAL, _LONG_TRIAL, _LONGEST_TRIAL = 2**14, 2**16, 2**19  # Arrivals.
# The largest nθ of an anchor. Queues forget their start in about 4nθ arrivals, which a trial must outlast.
_MOST_MIXING_TIME = 2**11
_HIGHEST_IMPATIENT = 5  # The last anchor, at least, where every class gives up soon.
_MIXING_TIMES = 256  # A long trial lasts this many times nθ.
POPULATION, _ELITE = 16, 4
_DETAILED_ROUNDS, _BROAD_ROUNDS = 12, 5
_MOST_EDGE_VISITS = 200  # For each arrival, over the rounds of one anchor: dense graphs get fewer rounds.


class Played(NamedTuple):
    matches: Counts  # By edge, and last the steps without one.
    waiting: float  # The total queue, summed over the steps.
    peak: int  # Of the total queue.
    departures: Reals | None = None  # By class, as expected from the queues.


# Runs up to `POPULATION` sets of prices over these arrivals, always from the same queues.
Player = Callable[[list[Prices], Indices], list[Played]]


class Outcome(NamedTuple):
    cost: float
    prices: Prices
    played: Played


class Anchor(NamedTuple):
    knobs: Reals
    best: Outcome  # At the anchor's own θ.


_by_cost = attrgetter("cost")


@kept
def fitted(problem: Problem, theta: float, player: Callable[[Problem], Player]) -> Prices:
    """It depends on the problem and θ alone: on no run's seed, and on nothing fitted before."""
    return _shared_fit(problem, player).prices(theta, player(problem))


class Fit:
    """What the points of a curve share."""

    def __init__(self, problem: Problem, player: Callable[[Problem], Player]) -> None:
        family = self.family = PriceFamily(problem)
        # NumPy promises that this generator's numbers never change.
        draws = np.random.RandomState(0).choice(problem.n, _LONGEST_TRIAL, p=family.shares)
        self.arrivals = draws.astype(np.int32)
        self.losses = np.append(family.losses, 0)
        self.highest = max(floor(log(_MOST_MIXING_TIME / problem.n, _SPACING)), 0)
        if family.hazards.min() * _MOST_MIXING_TIME > 1:
            # Items give up so soon that the queues forget their start within a trial, whatever θ.
            self.highest = max(self.highest, _HIGHEST_IMPATIENT)
        self.first = min(_FIRST_ANCHOR, self.highest)
        visits = (family.shares[family.classes] * (family.takes > 0)).sum() + len(problem.impatient) / 2
        affordable = int(_MOST_EDGE_VISITS / visits)
        self.rounds = min(_DETAILED_ROUNDS if family.is_detailed else _BROAD_ROUNDS, affordable)
        self.anchors: dict[int, Anchor] = {}
        self._searching = threading.Lock()
        first = _SPACING**self.first
        family.couple(player(problem)([family.plain(first)], self.arrivals[:_SHORT_TRIAL])[0].matches[:-1])

    def prices(self, theta: float, play: Player) -> Prices:
        """The best of the plain tolls, the nearest anchors' knobs and their blend, with its guard."""
        family = self.family
        theta = theta if family.has_losses else _SPACING**self.first  # With no loss, θ has no effect.
        place = min(max(log(theta) / log(_SPACING), 0), self.highest)
        with self._turn():
            anchors = [self._anchor(k, play) for k in sorted({floor(place), ceil(place)})]
        knobs = [anchor.knobs for anchor in anchors]
        if len(knobs) == 2:
            knobs.insert(0, knobs[0] + place % 1 * (knobs[1] - knobs[0]))
        if len(knobs) == 1 and theta == _SPACING**place:
            best = anchors[0].best
        else:
            best = min(self._long_trials(knobs, theta, play), key=_by_cost)
        if family.hazards.all():
            return replace(best.prices, guard=NO_GUARD)
        # The prices may get stuck in states that the trial never met, so the guard starts just above its
        # peak queue. A trial cut short by `_LONGEST_TRIAL` also missed usual states, so it gets more margin.
        missed = min(max(_MIXING_TIMES * family.n * theta / _LONGEST_TRIAL, 1), family.n)
        guard = ceil(1.1 * best.played.peak + 2 + missed * family.toll(theta))
        return replace(best.prices, guard=guard)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """A thread waits for an anchor that another is searching, rather than search it too."""
        with no_fork():
            while not self._searching.acquire(timeout=0.02):
                checkpoint()
            try:
                yield
            finally:
                self._searching.release()

    def _anchor(self, k: int, play: Player) -> Anchor:
        if k not in self.anchors:
            if k == self.first:
                start = np.zeros(self.family.knobs)
            else:
                start = self._anchor(k + 1 if k < self.first else k - 1, play).knobs
            found = self._search(start, k, play)
            outcomes = _, before, after = self._long_trials([start, found], _SPACING**k, play)
            self.anchors[k] = Anchor(
                found if after.cost < before.cost else start, min(outcomes, key=_by_cost)
            )
        return self.anchors[k]

    def _search(self, knobs: Reals, k: int, play: Player) -> Reals:
        """An evolution strategy: try mirrored random steps, and move to a weighted mean of the best few."""
        family, theta, random = self.family, _SPACING**k, np.random.RandomState(1 + k)
        weights = np.log((_ELITE + 0.5) / np.arange(1, _ELITE + 1))
        weights, strides = weights / weights.sum(), family.strides
        for turn in range(1, self.rounds + 1):
            # From the end, so that the long trials, which take the start, judge on other arrivals.
            arrivals = self.arrivals[-turn * _SHORT_TRIAL :][:_SHORT_TRIAL]
            steps = random.standard_normal((POPULATION // 2, family.knobs))
            steps = np.vstack([steps, -steps])
            candidates = family.at(knobs + strides * steps, theta)
            costs = [outcome.cost for outcome in self._try(candidates, theta, arrivals, play)]
            elite = steps[np.argsort(costs, kind="stable")[:_ELITE]]
            knobs = knobs + strides * (weights @ elite)
            strides = strides * np.sqrt(0.75 + 0.25 * (weights @ elite**2)) * 0.5 ** (1 / self.rounds)
        return knobs

    def _long_trials(self, knobs: list[Reals], theta: float, play: Player) -> list[Outcome]:
        """Long trials of the plain tolls, then of these knobs."""
        family = self.family
        length = int(min(max(_MIXING_TIMES * family.n * theta, _LONG_TRIAL), _LONGEST_TRIAL))
        candidates = [family.plain(theta), *family.at(np.array(knobs), theta)]
        return self._try(candidates, theta, self.arrivals[:length], play)

    def _try(self, candidates: list[Prices], theta: float, arrivals: Indices, play: Player) -> list[Outcome]:
        return [
            Outcome(self._cost(played, theta) / len(arrivals), prices, played)
            for prices, played in zip(candidates, play(candidates, arrivals), strict=True)
        ]

    def _cost(self, played: Played, theta: float) -> float:
        cost = played.matches @ self.losses + played.waiting / (self.family.n * theta)
        if played.departures is not None:
            cost += played.departures @ self.family.exit_losses
        return float(cost)


_shared_fit = kept(Fit)
