"""A class's patience, from waits that are mostly cut short.

An item that was matched, or still waits, shows only that its patience was longer than its wait. So the law is
fitted by censored maximum likelihood, and drawn beside the Kaplan–Meier curve, which assumes no law.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from engine.inputs.limits import MAX_SPREAD
from engine.logs.times import Reals

FEW_DEPARTURES = 5  # With fewer, the data give only a lower limit.
_ENOUGH_FOR_A_SPREAD = 20
_LIKELIHOOD_RATIO = (
    6.63  # χ² with one degree of freedom, at 1%: what a spread must gain over the exponential.
)
_LEAST_SPREAD = 0.03  # A smaller one is taken for a fixed patience.
_CURVE_POINTS = 80
_FEW_AT_RISK = 10


@dataclass(frozen=True, eq=False)
class Survival:
    """The share of items that would wait longer than each of the `times`: as `seen`, and as `fitted`."""

    times: Reals
    seen: Reals
    fitted: Reals | None


@dataclass(frozen=True, eq=False)
class PatienceFit:
    """`at_once` gave up with no wait at all, which no patience explains."""

    departures: int
    at_once: int
    at_least: float
    mean: float | None = None
    mean_ci: tuple[float, float] | None = None
    spread: float | None = None
    survival: Survival | None = None

    @property
    def is_extrapolated(self) -> bool:
        """Whether most items outlast the longest waits seen often, so that the law decides the mean."""
        return bool(
            self.mean
            and self.survival
            and (self.survival.seen[-1] > 0.5 or self.survival.times[-1] < self.mean)
        )


def fit_patience(waits: Reals, gave_up: NDArray[np.bool_]) -> PatienceFit:
    """From the items whose wait is known."""
    waits, at_once = _without_balking(waits, gave_up)
    waits, gave_up = waits[waits > 0], gave_up[waits > 0]
    total, count = float(waits.sum()), int(gave_up.sum())
    # With exponential patience, departures are a Poisson count over the time waited.
    at_least = total / special.gammaincinv(count + 1, 0.95)
    if count < FEW_DEPARTURES:
        return PatienceFit(
            count, at_once, at_least, survival=_survival(waits, gave_up, None, None) if total else None
        )
    mean, spread = total / count, 1.0
    ends = tuple(total / special.gammaincinv(count, [0.975, 0.025]))
    if count >= _ENOUGH_FOR_A_SPREAD:
        gain, *gamma = _fit_gamma(waits / mean, gave_up)
        if gain > _LIKELIHOOD_RATIO:
            mean, spread, error = mean * gamma[0], gamma[1], gamma[2]
            ends = mean * np.exp(-1.96 * error), mean * np.exp(1.96 * error)
    if spread < _LEAST_SPREAD:
        mean, spread = float(np.median(waits[gave_up])), 0.0
        ends = tuple(np.quantile(waits[gave_up], [0.025, 0.975]))
    return PatienceFit(
        count,
        at_once,
        at_least,
        mean,
        (float(ends[0]), float(ends[1])),
        spread,
        _survival(waits, gave_up, mean, spread),
    )


def staying(times: Reals, mean: float, spread: float) -> Reals:
    """The chance that a patience is longer than each time."""
    if not spread:
        return (times < mean).astype(float)
    return special.gammaincc(1 / spread**2, times / (mean * spread**2))  # type: ignore[no-any-return]


def _without_balking(waits: Reals, gave_up: NDArray[np.bool_]) -> tuple[Reals, int]:
    """Departures at 0 are rounded short waits if they are no more than those of the next steps suggest."""
    zeros, positive = gave_up & (waits == 0), waits[waits > 0]
    if not (zeros.any() and len(positive)):
        return waits, int(zeros.sum())
    step = positive.min()
    if zeros.sum() <= 2 * np.count_nonzero(gave_up & (waits == step)) + 3:
        return np.where(zeros, step / 4, waits), 0
    return waits, int(zeros.sum())


def _fit_gamma(waits: Reals, gave_up: NDArray[np.bool_]) -> tuple[float, float, float, float]:
    """Twice the gain in log-likelihood over an exponential law of mean 1; the mean; the spread; and the
    standard error of the mean's logarithm.

    It is what `scipy.stats.gamma.fit` finds on `CensoredData`, but close waits are pooled, so that the cost
    does not grow with the log.
    """
    left, others = waits[gave_up], waits[~gave_up]
    count, total, logs = len(left), left.sum(), np.log(left).sum()
    bins = np.unique(np.floor(np.log(others) * 100), return_inverse=True)[1]
    weights = np.bincount(bins)
    pooled = np.bincount(bins, others) / np.maximum(weights, 1)

    def cost(point: Reals) -> float:
        mean, spread = np.exp(point)
        shape, scale = 1 / spread**2, mean * spread**2
        exact = (shape - 1) * logs - total / scale - count * (special.gammaln(shape) + shape * np.log(scale))
        return -float(exact + weights @ np.log(np.maximum(staying(pooled, mean, spread), 1e-300)))

    bounds = [(-30, 30), (np.log(_LEAST_SPREAD / 2), np.log(MAX_SPREAD))]
    starts = np.zeros(2), np.log([left.mean(), np.clip(left.std() / left.mean(), _LEAST_SPREAD, 2)])
    start = min(starts, key=cost)
    options = {
        "initial_simplex": start + np.array([[0, 0], [0.2, 0], [0, 0.2]]),
        "xatol": 1e-5,
        "fatol": 1e-5,
    }
    best = optimize.minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options)
    steps = 1e-3 * np.eye(2)
    curvature = [
        [
            (cost(best.x + a + b) - cost(best.x + a - b) - cost(best.x - a + b) + cost(best.x - a - b)) / 4e-6
            for a in steps
        ]
        for b in steps
    ]
    error = np.sqrt(abs(np.linalg.pinv(curvature)[0, 0]))
    mean, spread = np.exp(best.x).tolist()
    return 2 * (cost(np.zeros(2)) - best.fun), mean, spread, float(error)


def _survival(waits: Reals, gave_up: NDArray[np.bool_], mean: float | None, spread: float | None) -> Survival:
    """Kaplan and Meier's product, as far as enough items are still waiting."""
    ordered = np.sort(waits)
    moments, counts = np.unique(waits[gave_up], return_counts=True)
    products = np.append(1, np.cumprod(1 - counts / (len(ordered) - np.searchsorted(ordered, moments))))
    times = np.linspace(0, ordered[-min(_FEW_AT_RISK, 1 + len(ordered) // 10)], _CURVE_POINTS)
    fitted = None if mean is None or spread is None else staying(times, mean, spread)
    return Survival(times, products[np.searchsorted(moments, times, side="right")], fitted)
