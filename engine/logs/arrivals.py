"""A class's profile, with as few steps as its arrivals support, and how far they are from Poisson."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.logs.times import Reals

HOUR, HOURS_A_DAY, HOURS_A_WEEK = 3600, 24, 168
_MONDAY = 72  # Hours from a Monday's start to that of 1970, which was a Thursday.
_LEAST_PERIODS = 1.9  # Fewer can't tell a rhythm from one day's chance.
_STEPS_A_DAY = (2, 3, 4, 6, 8, 12, 24)
_BURSTY, _SURE = 1.5, 1e-3  # The dispersion worth a warning, and the chance that Poisson arrivals give one.
_SHORT_LOG_PARTS = 48
FEW_ITEMS = 30


@dataclass(frozen=True, eq=False)
class ArrivalsFit:
    """`profile` is empty for steady arrivals. It repeats after `hours`, from a midnight, or a Monday's.

    `seen` has the arrivals an hour, in each hour of that period or else of the day; NaN for one not observed.
    `dispersion` is the variance of the counts about the fit, over their mean: 1 for Poisson arrivals.
    """

    profile: tuple[float, ...]
    hours: int
    seen: Reals
    dispersion: float | None
    is_bursty: bool


def fit_arrivals(wall: Reals, start: float, end: float, has_calendar: bool) -> ArrivalsFit:
    """`wall` has the arrivals on the local clock, which was watched from `start` to `end`."""
    first, last = start / HOUR + _MONDAY, end / HOUR + _MONDAY
    hours = np.clip(np.floor(wall / HOUR + _MONDAY), np.floor(first), np.ceil(last) - 1).astype(np.int64)
    week = np.arange(HOURS_A_WEEK)
    counts = np.bincount(hours % HOURS_A_WEEK, minlength=HOURS_A_WEEK)
    watched = _watched(last, week) - _watched(first, week)
    models = [(HOURS_A_DAY, 1)]
    has_calendar &= len(wall) >= FEW_ITEMS
    if has_calendar and last - first >= _LEAST_PERIODS * HOURS_A_DAY:
        models += [(HOURS_A_DAY, steps) for steps in _STEPS_A_DAY]
    if has_calendar and last - first >= _LEAST_PERIODS * HOURS_A_WEEK:
        models += [(HOURS_A_WEEK, 7 * steps) for steps in (1, *_STEPS_A_DAY)]

    def rates(period: int, steps: int) -> Reals:
        part = week % period * steps // period
        with np.errstate(invalid="ignore"):
            return np.bincount(part, counts) / np.bincount(part, watched)

    def by_hour(period: int, steps: int) -> Reals:
        return np.nan_to_num(rates(period, steps))[week % period * steps // period]

    busy, found = np.unique(hours, return_counts=True)

    def dispersion(period: int, steps: int) -> float:
        """Σ(count − mean)² over all the hours, from those in which something arrived."""
        means = by_hour(period, steps)
        squares = found @ found - 2 * found @ means[busy % HOURS_A_WEEK] + watched @ means**2
        return float(squares / len(wall) * (last - first) / (last - first - steps))

    if len(models) == 1:
        parts = np.histogram(wall, _SHORT_LOG_PARTS, (start, end))[0]
        chosen, spread, freedom = (
            models[0],
            float(parts.var(ddof=1) / max(parts.mean(), 1e-300)),
            _SHORT_LOG_PARTS - 1.0,
        )
    else:
        # Schwarz's criterion, on a likelihood that is discounted as much as the counts are overdispersed.
        noise = max(dispersion(*models[-1]), 1)
        chosen = max(
            models,
            key=lambda model: (
                2 * special.xlogy(counts, by_hour(*model)).sum() / noise
                - model[1] * np.log(min(len(wall), last - first) + 7)
            ),
        )
        spread, freedom = dispersion(*chosen), last - first - chosen[1]
    fitted = np.nan_to_num(rates(*chosen))
    profile = tuple(float(f"{value:.3g}") for value in fitted / fitted.mean()) if chosen[1] > 1 else ()
    is_bursty = spread > _BURSTY and special.chdtrc(freedom, spread * freedom) < _SURE
    return ArrivalsFit(
        profile,
        chosen[0],
        rates(chosen[0], chosen[0]),
        spread if len(wall) >= FEW_ITEMS else None,
        bool(is_bursty and len(wall) >= FEW_ITEMS),
    )


def _watched(until: float, week: np.ndarray) -> Reals:
    """How much of each hour of the week has passed, from the start of time."""
    weeks, rest = divmod(until, HOURS_A_WEEK)
    return weeks + np.clip(rest - week, 0, 1)  # type: ignore[no-any-return]
