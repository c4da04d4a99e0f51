"""What `priced` knows of each edge, and the family of such prices that the fit searches."""

from dataclasses import dataclass

import numpy as np

from engine.analysis.hazards import at_exits, backlogs_of, hazards_of
from engine.jit import Counts, Indices, Reals
from engine.policies.planners import float_reduced_rewards
from engine.problem import Problem

UNIT = 100  # Prices are whole hundredths of a waiting item, so that ties are exact.
NO_GUARD = 2**62
MOST_COUPLED = 24  # With more classes, an edge looks at its own queues alone.
MOST_DETAILED = 8  # With more classes, the search moves only the knobs that all classes and edges share.
_MOST_SCANNED_PAIRS, _MOST_SCANNED_HYPEREDGES = 16, 128

_BROAD = 7
_COUPLING, _DAMPING, _RARITY, _LEVEL, _POWER, _OWN_SHARE, _PER_ITEM = range(_BROAD)
_URGENCY, _SURPLUS, _EAGERNESS = _IMPATIENT = range(-3, 0)  # Last, and only where items give up.


@dataclass(frozen=True, eq=False)
class Prices:
    """Edge e may match once its pressure, `weights[e] @ queues[classes[e]]`, is above `tolls[e]`."""

    classes: Indices
    weights: Counts
    tolls: Counts
    anywhere: bool  # Whether an edge that does not hold the arrival may match.
    guard: int = NO_GUARD  # The total queue from which the prices are set aside.


class PriceFamily:
    """Prices from a vector of *knobs*: the numbers that the fit tunes, of order 1 at every θ.

    The pressures are the gradient of ½QᵀHQ. H starts as the inverse square root of A diag(μ) Aᵀ, which is
    what linear-quadratic control gives if edge e's rate can be nudged at a cost of 1/μₑ: an imbalance that
    the busy edges cannot work off weighs most.
    """

    def __init__(self, problem: Problem) -> None:
        n, m = self.n, self.m = problem.n, problem.m
        losses = -float_reduced_rewards(problem.with_exits)
        typical = losses[:m] if losses[:m].any() else losses
        self.has_losses = losses.any()
        losses = losses / typical[typical > 0].mean() if self.has_losses else np.zeros(len(losses))
        self.losses: Reals = losses[:m]
        self.exit_losses, self.hazards = at_exits(problem, losses), hazards_of(problem)
        self.backlogs = backlogs_of(problem)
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
        if problem.patience:
            self.knobs += len(_IMPATIENT)
            self.strides = np.append(self.strides, [0.7] * len(_IMPATIENT))

    def toll(self, theta: float) -> float:
        """A queue held near k costs k in waiting and about 1/k in losses, so the best k goes as √θ.

        Departures add to the cost of waiting, so that past some θ the tolls rise no more.
        """
        if loss_rate := float(self.hazards @ self.exit_losses):
            theta = 1 / (1 / theta + min(loss_rate, 1))
        return 2 * float(theta**0.5)

    def couple(self, matches: Counts) -> None:
        """Learn from a run's count of matches which edges are busy. It comes before any call of `at`."""
        if self.is_coupled:
            gram = (self.takes.T * (matches + 1)) @ self.takes
            norms = np.sqrt(gram.diagonal())
            self._spectrum, self._modes = np.linalg.eigh(gram / np.outer(norms, norms))

    def plain(self, theta: float) -> Prices:
        """H = I, and tolls that go as the square root of the loss."""
        return self._rounded(self.takes, self.toll(theta) * np.sqrt(self.losses))

    def at(self, rows: Reals, theta: float) -> list[Prices]:
        """The prices for each row of knobs. Every array here has that row as its first axis."""
        n, toll, knobs = self.n, self.toll(theta), rows.T[:, :, None]
        scales = (n * self.shares) ** (-(knobs[_RARITY] + 0.5) / 2)
        power = np.clip(0.65 + 0.3 * knobs[_POWER], 0.1, 1.5)
        losses = self.losses**power
        if self.hazards.any():
            losses = self._net_losses(knobs, power)
            # One more item matters little in a queue that is long by design.
            scales /= np.sqrt(1 + np.exp(knobs[_SURPLUS]) * self.backlogs / toll)
        tolls = toll * np.exp(knobs[_LEVEL]) * losses + (knobs[_PER_ITEM] - 0.5) * self.sizes
        if self.hazards.any():
            tolls += (2 * theta**0.5 - toll) * np.exp(knobs[_LEVEL]) * self._waste() ** power
        if self.is_detailed:
            by_class, by_item, by_edge, by_pair, _ = np.split(
                rows[:, _BROAD:], np.cumsum([n, n, self.m, len(self._pairs[0])]), axis=1
            )
            scales *= np.exp(by_class / 2)
            tolls += (by_item @ self.takes.T + by_edge) * (1 + toll / 4)
        if self.is_coupled:
            gains = (self._spectrum.clip(0) + np.exp(knobs[_DAMPING] - 4)) ** -(0.5 + 0.7 * knobs[_COUPLING])
            form = (self._modes * gains[:, None]) @ self._modes.T * (scales[:, :, None] * scales[:, None])
            diagonal = form.diagonal(axis1=1, axis2=2)
            if self.is_detailed:
                (i, j), norms = self._pairs, np.sqrt(diagonal)
                form[:, i, j] = form[:, j, i] = form[:, i, j] + 0.4 * by_pair * norms[:, i] * norms[:, j]
            weights = self.takes @ form / (diagonal @ self.shares)[:, None, None]
        else:
            weights = self.takes * (scales**2 / (scales**2 @ self.shares)[:, None])[:, self.classes]
        # A match lowers the quadratic by its pressure, less half of what its own items add to that.
        tolls += (1 + knobs[_OWN_SHARE]) / 2 * (weights * self.takes).sum(axis=2)
        return list(map(self._rounded, weights, tolls))

    def _net_losses(self, knobs: Reals, power: Reals) -> Reals:
        """Each edge's loss, less what its items risk by waiting, to this power. It may be below 0."""
        risks = self.hazards / (self.hazards + np.exp(-knobs[_URGENCY]) * self.shares)
        net = self.losses - (self.takes * (risks * self.exit_losses)[:, self.classes]).sum(axis=2)
        return np.where(net < 0, -np.exp(knobs[_EAGERNESS]), 1) * abs(net) ** power  # type: ignore[no-any-return]

    def _waste(self) -> Reals:
        """How much worse each match is than losing its items. Only the cost of delay can justify that."""
        can_leave = ((self.hazards[self.classes] > 0) | (self.takes == 0)).all(axis=1)
        waste: Reals = self.losses - (self.takes * self.exit_losses[self.classes]).sum(axis=1)
        return can_leave * waste.round(9).clip(0)  # type: ignore[no-any-return]

    def _rounded(self, weights: Reals, tolls: Reals) -> Prices:
        whole = [np.rint(UNIT * values).astype(np.int64, order="C") for values in (weights, tolls)]
        return Prices(self.classes, whole[0], whole[1], self.anywhere)


def _own_classes(problem: Problem) -> tuple[Indices, Reals]:
    """Each edge's classes, and how many items it takes of each. Spare places take none."""
    width = max(len(set(edge)) for edge in problem.edges)
    rows = [sorted(set(edge)) for edge in problem.edges]
    takes = [
        [*map(edge.count, row), *[0] * width][:width] for edge, row in zip(problem.edges, rows, strict=True)
    ]
    return np.array([(row * width)[:width] for row in rows], dtype=np.int32), np.array(takes, dtype=float)
