"""The one reader of numbers with units: `5 min`, `12/h`, `$14`, `10,50 €`, `5%`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from engine.errors import InputError, quoted
from engine.inputs.numbers import exact
from engine.inputs.units import SPELLINGS, is_currency_sign, length_in

Kind = Literal["time", "rate", "reward", "reward rate", "share"]
Reader = Callable[[Any, str], Fraction]

_LONGEST = 200
_QUANTITY = re.compile(
    r"(?P<sign>[-−+]?)(?P<before>[A-Z]{0,2}[^\w\s.,()*/×÷+−-])?\s*"
    r"(?P<number>[-−+]?[\d.,(](?:[\d.,'’eE+*/()\s-]*[\d)])?)\s*(?P<after>.*?)"
    r"(?:\s*(?:/|(?<![^\W\d])(?:per|an?)\s)\s*(?P<per>[^\W\d]+))?"
)
_CURRENCIES = {"usd": "$", "dollar": "$", "eur": "€", "euro": "€", "gbp": "£", "jpy": "¥", "chf": "CHF"}
_EXAMPLES = {"time": "5 min", "rate": "12/h", "reward": "$14", "reward rate": "$14/h", "share": "5%"}


@dataclass
class Units:
    """The units that quantities are converted to. With `adopts`, a missing one is the first that is read.

    >>> units = Units("minute", "$")
    >>> [str(units.read(*given)) for given in (("30 s", "time"), ("12/h", "rate"), ("$14", "reward"))]
    ['1/2', '1/5', '14']
    """

    time: str = ""
    reward: str = ""
    adopts: bool = False

    def read(self, value: object, kind: Kind, what: str = "The number", number: Reader = exact) -> Fraction:
        """The exact `value` in these units. A bare number is in them already. `number` reads the digits."""
        is_text = isinstance(value, str) and len(value) <= _LONGEST
        match = _QUANTITY.fullmatch(str(value).strip()) if is_text else None
        if not match or not (found := self._kind_of(match)):
            return number(value, what)
        if found != kind and (found, kind) != ("reward", "reward rate"):
            raise InputError(
                f"{what} must be a {kind}, such as {_EXAMPLES[kind]}, but {quoted(value)} is a {found}."
            )
        amount = number(match["sign"].replace("−", "-") + match["number"], what)
        if found == "share":
            amount /= 100
        elif found == "time":
            amount *= self._length(match["after"], value, what)
        elif found != "rate":
            self._check_reward(match["before"] or match["after"], value, what)
        if match["per"]:
            amount /= self._length(match["per"], value, what)
        return exact(amount, what)

    def reader(self, kind: Kind) -> Reader:
        """`read` for one `kind`, to stand in for `exact`."""
        return lambda value, what: self.read(value, kind, what)

    def _kind_of(self, match: re.Match[str]) -> Kind | None:
        """None for a bare number, and for words that are no unit."""
        before, after, per = match["before"], match["after"], match["per"]
        if (per and per.lower() not in SPELLINGS) or (before and after):
            return None
        if currency(unit := before or after) or (unit and _same(unit, self.reward)):
            return "reward rate" if per else "reward"
        if per:
            return None if unit else "rate"
        return "share" if after == "%" else "time" if after.lower() in SPELLINGS else None

    def _length(self, word: str, value: object, what: str) -> Fraction:
        unit = SPELLINGS[word.lower()]
        if not self.time and not self.adopts:
            raise InputError(f"{what} is {quoted(value)}, but the problem has no time unit to convert it to.")
        self.time = self.time or unit
        return length_in(unit, self.time)

    def _check_reward(self, unit: str, value: object, what: str) -> None:
        if self.adopts:
            self.reward = self.reward or currency(unit) or unit
        if not _same(unit, self.reward):
            own = f"are in {self.reward}" if self.reward else "have no unit"
            raise InputError(f"{what} is {quoted(value)}, but the problem's rewards {own}.")


def _same(unit: str, other: str) -> bool:
    first, second = ((currency(each) or each).casefold().removesuffix("s") for each in (unit, other))
    return first == second and bool(other)


def currency(word: str) -> str:
    """The sign of a currency that is given by its sign, its code or its name, or else nothing."""
    return word if is_currency_sign(word) else _CURRENCIES.get(word.casefold().removesuffix("s"), "")


class Quantity(NamedTuple):
    number: str
    kind: Kind
    unit: str  # Of time, or else of money.
    suffix: str  # What to put after the number to write it again.


def quantity(text: str) -> Quantity | None:
    """The parts of a number that is written with a unit.

    >>> quantity("-$1,200"), quantity("12 per h").unit, quantity("12")
    (Quantity(number='-1,200', kind='reward', unit='$', suffix=' $'), 'hour', None)
    """
    match = _QUANTITY.fullmatch(text) if len(text) <= _LONGEST else None
    if not match or not (kind := Units()._kind_of(match)):
        return None
    unit, per = match["before"] or match["after"], match["per"] or ""
    suffix = f" {unit}" * bool(unit) + f"/{per}" * bool(per)
    named = SPELLINGS.get((per or unit).lower()) or currency(unit)
    return Quantity(match["sign"] + match["number"], kind, named, suffix)
