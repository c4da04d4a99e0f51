"""Reads what gives a market a clock: the spread of each class's patience, and profiles of its rate."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Number as Numeric
from typing import Any

from engine.errors import InputError, quoted
from engine.inputs.checks import as_tuple
from engine.inputs.limits import LEAST_ARRIVALS_A_PERIOD, MAX_PROFILE_VALUES, MAX_SPREAD
from engine.inputs.numbers import exact, to_text
from engine.inputs.patience import by_class
from engine.inputs.quantities import Reader

Profile = tuple[Fraction, ...]
SPREAD_WORDS = {"fixed": 0, "random": 1}


def read_spreads(
    names: Sequence[str], patience: Sequence[Fraction | None], given: Any
) -> tuple[Fraction, ...]:
    """One for each class, or nothing at all if they are all 1. So is that of a class that waits for ever."""
    spreads = []
    for i, (name, value) in enumerate(by_class(names, given, "spreads")):
        what = f"The spread of the patience of class {quoted(name)}"
        spread = (
            Fraction(1)
            if value is None
            else exact(SPREAD_WORDS.get(value, value) if isinstance(value, str) else value, what)
        )
        if not 0 <= spread <= MAX_SPREAD:
            raise InputError(f"{what} must be from 0 to {MAX_SPREAD}, not {to_text(spread)}.")
        spreads.append(spread if patience and patience[i] else Fraction(1))
    return tuple(spreads) if any(spread != 1 for spread in spreads) else ()


def read_profiles(names: Sequence[str], given: Any) -> tuple[Profile, ...]:
    """One for each class, empty for a steady one, or nothing at all if all are steady.

    `given` is one list of numbers for all classes, a dict of lists by name, or a list of lists in order.
    """
    if given is not None and not isinstance(given, Mapping):
        given = as_tuple(given, "The profiles", "a list of numbers, or a dict of lists by class name")
        if given and all(isinstance(value, str | Numeric) for value in given):
            given = [given] * len(names)
    profiles = tuple(_profile(name, values) for name, values in by_class(names, given, "profiles"))
    return profiles if any(profiles) else ()


def read_period(given: Any, has_profile: bool, total_rate: Fraction, read: Reader = exact) -> Fraction | None:
    if given is None:
        if has_profile:
            raise InputError("A profile needs a period: the time after which it repeats, such as a day.")
        return None
    period = read(given, "The period")
    if period <= 0:
        raise InputError(f"The period must be above 0, not {to_text(period)}.")
    if has_profile and period * total_rate < LEAST_ARRIVALS_A_PERIOD:
        raise InputError(
            f"The period of {float(period):g} is too short: over a million would pass between two arrivals."
        )
    return period


def _profile(name: str, given: Any) -> Profile:
    what = f"The profile of class {quoted(name)}"
    values = () if given is None else as_tuple(given, what, "a list of numbers")
    if len(values) > MAX_PROFILE_VALUES:
        raise InputError(f"{what} has too many values: the limit is {MAX_PROFILE_VALUES:,}.")
    profile = tuple(exact(value, f"Each value of the profile of class {quoted(name)}") for value in values)
    if profile and (min(profile) < 0 or not any(profile)):
        raise InputError(f"{what} needs values of 0 or more, and at least one above 0.")
    return profile
