"""Times, rates and rewards as people write them. The page's twin is assets/js/core/units.js."""

from decimal import Decimal
from math import isfinite

from engine.inputs.units import SECONDS, is_currency_sign

_SYMBOLS = {"second": "s", "minute": "min", "hour": "h"}
# The least time, in seconds, that each unit is used for.
_LADDER = (("year", 2 * SECONDS["year"]), ("day", 2 * SECONDS["day"]), ("hour", 7200), ("minute", 60))
_MOST_IN_OWN_UNIT = 120


def time_text(time: float, unit: str, digits: int = 3) -> str:
    """A `time` given in `unit`, in that unit or in one that reads better.

    >>> time_text(0.41, "minute", 2), time_text(35, "day"), time_text(0.5, "day"), time_text(0.41, "")
    ('25 s', '35 days', '12 h', '0.41')
    """
    if not unit or not isfinite(time):
        return f"{time:.{digits}g}"
    shown = unit
    if time and not 1 <= abs(time) < _MOST_IN_OWN_UNIT:
        seconds = abs(time) * SECONDS[unit]
        best = next((name for name, least in _LADDER if seconds >= least), "second")
        shown = best if abs(time) < 1 or SECONDS[best] > SECONDS[unit] else unit
    figure = _figure(time * SECONDS[unit] / SECONDS[shown], digits)
    return f"{figure} {_SYMBOLS.get(shown, shown if figure == '1' else f'{shown}s')}"


def per_text(unit: str) -> str:
    """`a minute`, `an hour`, or `per unit of time` if there is no `unit`."""
    return f"{'an' if unit == 'hour' else 'a'} {unit}" if unit else "per unit of time"


def rate_text(rate: float, unit: str, digits: int = 3) -> str:
    """
    >>> rate_text(12, "hour"), rate_text(12, "")
    ('12 an hour', '12')
    """
    return reward_text(rate, "", unit, digits)


def reward_text(reward: float, unit: str, time_unit: str = "", digits: int = 3) -> str:
    """An amount of reward or, with a `time_unit`, a rate of it.

    >>> reward_text(57, "$", "minute"), reward_text(3.2, "transplants", "day"), reward_text(-1400, "€")
    ('$57 a minute', '3.2 transplants a day', '-€1,400')
    """
    figure = _figure(abs(reward), digits)
    amount = f"{unit}{figure}" if is_currency_sign(unit) else f"{figure} {unit}".rstrip()
    return "-" * (reward < 0) + amount + (f" {per_text(time_unit)}" if time_unit else "")


def unit_of(kind: str, time_unit: str, reward_unit: str = "") -> str:
    """What follows the title of a column or an axis of this `kind`.

    >>> unit_of("time", "day"), unit_of("reward rate", "hour", "$"), unit_of("rate", "")
    (', in days', ', $ an hour', '')
    """
    per = f"per {time_unit}" if time_unit else ""
    words = {
        "time": f"in {time_unit}s" if time_unit else "",
        "rate": per,
        "reward": f"in {reward_unit}" if reward_unit else "",
        "reward rate": f"{reward_unit} {per_text(time_unit)}" if per and reward_unit else reward_unit or per,
    }.get(kind)
    return f", {words}" if words else ""


def _figure(value: float, digits: int) -> str:
    text = f"{value:.{digits}g}"
    return f"{Decimal(text):,f}" if 1e-6 <= abs(value) < 1e15 else text
