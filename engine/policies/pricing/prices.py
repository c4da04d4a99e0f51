"""What `priced` knows of each edge, and the family of such prices that the fit searches."""

from dataclasses import dataclass

import numpy as np

from engine.jit import Counts, Indices, Reals
from engine.policies.planners import float_reduced_rewards
from engine.problem import Problem

UNIT = 100  # Prices are whole hundredths of a waiting item, so that ties are exact.
MOST_COUPLED = 24  # With more classes, an edge looks at its own queues alone.
MOST_DETAILED = 8  # With more classes, the search moves the broad knobs alone.
_MOST_SCANNED_PAIRS, _MOST_SCANNED_HYPEREDGES = 16, 128

_BROAD = 7
_COUPLING, _DAMPING, _RARITY, _LEVEL, _POWER, _OWN_SHARE, _PER_ITEM = range(_BROAD)


@dataclass(frozen=True, eq=False)
class Prices:
    """Edge e may match once its pressure, `weights[e] @ queues[classes[e]]`, is above `tolls[e]`."""

    classes: Indices
    weights: Counts
    tolls: Counts
    anywhere: bool  # Whether an edge that does not hold the arrival may match.
    guard: int = 2**62  # The total queue from which the prices are set aside.


class Family:
    """Prices from a vector of knobs, which are of order 1 and mean the same at every patience θ.

    The pressures are the gradient of ½QᵀHQ. H starts as the inverse square root of A diag(μ) Aᵀ, which is
    what linear-quadratic control gives if edge e's rate can be nudged at a cost of 1/μₑ: an imbalance that
    the busy edges cannot work off weighs most.
    """

    def __init__(self, problem: Problem) -> None:
        n, m = self.n, self.m = problem.n, problem.m
        losses = -float_reduced_rewards(problem)
        self.losses: Reals = losses / losses[losses > 0].mean() if losses.any() else np.zeros(m)
        self.shares = np.array([rate / problem.total_rate for rate in problem.rates], dtype=float)
        self.sizes = np.array([len(edge) for edge in problem.edges])
        self.anywhere = m <= (_MOST_SCANNED_PAIRS if problem.is_simple else _MOST_SCANNED_HYPEREDGES)
        self.is_coupled, self.is_detailed = n <= MOST_COUPLED, n <= MOST_DETAILED
        if self.is_coupled:
            self.classes = np.tile(np.arange(n, dtype=np.int32), (m, 1))
            self.takes = problem.incidence().T.astype(float, order="C")
        else:
            self.classes, self.takes = _own_classes(problem)
        self._pairs = np.triu_indices(n if self.is_detailed else 0, 1)
        self.knobs = _BROAD + (2 * n + m + len(self._pairs[0])) * self.is_detailed
        # How far the search first moves each knob.
        self.strides = np.where(np.arange(self.knobs) < _BROAD, 0.5, 0.3)

    def couple(self, matches: Counts) -> None:
        """Learn from a run's count of matches which edges are busy. It comes before any call of `at`."""
        if self.is_coupled:
            gram = (self.takes.T * (matches + 1)) @ self.takes
            norms = np.sqrt(gram.diagonal())
            self._spectrum, self._modes = np.linalg.eigh(gram / np.outer(norms, norms))

    def plain(self, patience: float) -> Prices:
        """H = I, and tolls that go as the square root of the loss."""
        return self._rounded(self.takes, usual_toll(patience) * np.sqrt(self.losses))

    def at(self, knobs: Reals, patience: float) -> Prices:
        n, toll = self.n, usual_toll(patience)
        scales = (n * self.shares) ** (-(knobs[_RARITY] + 0.5) / 2)
        tolls = (
            toll * np.exp(knobs[_LEVEL]) * self.losses ** np.clip(0.65 + 0.3 * knobs[_POWER], 0.1, 1.5)
            + (knobs[_PER_ITEM] - 0.5) * self.sizes
        )
        if self.is_detailed:
            by_class, by_item, by_edge, by_pair = np.split(knobs[_BROAD:], [n, 2 * n, 2 * n + self.m])
            scales *= np.exp(by_class / 2)
            tolls += (self.takes @ by_item + by_edge) * (1 + toll / 4)
        if self.is_coupled:
            gains = (self._spectrum.clip(0) + np.exp(knobs[_DAMPING] - 4)) ** -(0.5 + 0.7 * knobs[_COUPLING])
            form = (self._modes * gains) @ self._modes.T * np.outer(scales, scales)
            if self.is_detailed:
                (i, j), norms = self._pairs, np.sqrt(form.diagonal())
                form[i, j] = form[j, i] = form[i, j] + 0.4 * by_pair * norms[i] * norms[j]
            weights = self.takes @ form / (self.shares @ form.diagonal())
        else:
            weights = self.takes * (scales**2 / (self.shares @ scales**2))[self.classes]
        # A match lowers the quadratic by its pressure, less half of what its own items add to that.
        return self._rounded(
            weights, tolls + (1 + knobs[_OWN_SHARE]) / 2 * (weights * self.takes).sum(axis=1)
        )

    def _rounded(self, weights: Reals, tolls: Reals) -> Prices:
        whole = [np.rint(UNIT * values).astype(np.int64) for values in (weights, tolls)]
        return Prices(self.classes, whole[0], whole[1], self.anywhere)


def usual_toll(patience: float) -> float:
    """A queue held near k costs k in waiting and about 1/k in losses, so the best k goes as √θ."""
    return 2 * patience**0.5


def _own_classes(problem: Problem) -> tuple[Indices, Reals]:
    """Each edge's classes, and how many items it takes of each. Spare places take none."""
    width = max(len(set(edge)) for edge in problem.edges)
    rows = [sorted(set(edge)) for edge in problem.edges]
    takes = [
        [*map(edge.count, row), *[0] * width][:width] for edge, row in zip(problem.edges, rows, strict=True)
    ]
    return np.array([(row * width)[:width] for row in rows], dtype=np.int32), np.array(takes, dtype=float)
