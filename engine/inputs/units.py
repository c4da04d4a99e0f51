"""The units that a problem may name for its time and its reward."""

from fractions import Fraction
from unicodedata import category

from engine.errors import InputError, quoted

# A year is 365.25 days, and a month a twelfth of that.
SECONDS = {
    "second": 1,
    "minute": 60,
    "hour": 3600,
    "day": 86_400,
    "week": 604_800,
    "month": 2_629_800,
    "year": 31_557_600,
}
_SHORT = {
    "second": "s sec secs",
    "minute": "min mins mn",
    "hour": "h hr hrs",
    "day": "d",
    "week": "w wk wks",
    "month": "mo",
    "year": "y yr yrs",
}
SPELLINGS = {word: unit for unit, short in _SHORT.items() for word in (unit, f"{unit}s", *short.split())}
_LONGEST_REWARD_UNIT = 30


def read_time_unit(given: object) -> str:
    """One of `SECONDS` from any of its spellings, or "" for none."""
    word = "" if given is None else str(given).strip().lower()
    if word and word not in SPELLINGS:
        raise InputError(f"The time unit must be one of {', '.join(SECONDS)}, not {quoted(given)}.")
    return SPELLINGS.get(word, "")


def read_reward_unit(given: object) -> str:
    unit = " ".join(given.split()) if isinstance(given, str) else "" if given is None else None
    if (
        unit is None
        or len(unit) > _LONGEST_REWARD_UNIT
        or not unit.isprintable()
        or unit[:1].isdigit()
        or "#" in unit
    ):
        raise InputError(
            f"The reward's unit must be a sign or a word of at most {_LONGEST_REWARD_UNIT} characters, "
            f"such as $ or transplants, not {quoted(given)}."
        )
    return unit


def is_currency_sign(unit: str) -> bool:
    """Whether the `unit` stands before its number, as `$` and `R$` do."""
    return 0 < len(unit) <= 3 and category(unit[-1]) == "Sc"


def length_in(unit: str, other: str) -> Fraction:
    """How many of the `other` time unit make one `unit`."""
    return Fraction(SECONDS[unit], SECONDS[other])
