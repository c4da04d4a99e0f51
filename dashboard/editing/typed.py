"""Numbers as people type them into a field: plain, as arithmetic, as a change, or in a list."""

import re
from collections import deque
from collections.abc import Sequence
from fractions import Fraction

from engine.errors import InputError, quoted
from engine.inputs.limits import MAX_NESTING
from engine.inputs.numbers import Number, exact, to_text
from engine.inputs.quantities import Kind, Units
from engine.inputs.units import SPELLINGS

_LONGEST_SUM = 200
_SIGNS = str.maketrans("−×÷", "-*/")
_NUMBER = r"[\d.,]+(?:[eE][+-]?\d+)?"
_PLAIN = re.compile(rf"[+-]?{_NUMBER}(?:\s*/\s*[+-]?{_NUMBER})?")
_TOKEN = re.compile(rf"{_NUMBER}|\S")
_SPACED_UNIT = re.compile(rf"(?<=\d) ({'|'.join(SPELLINGS)})\b", re.IGNORECASE)
_CHANGE = re.compile(rf"[*/].*|[+-]\s*{_NUMBER}\s*%")


def read_number(typed: Number, what: str, current: Number | None = None) -> Fraction:
    """The exact value of a number, of arithmetic, or of a change to `current`: `+20%`, `*2` or `/3`.

    >>> [str(read_number(text, "The reward", 5)) for text in ("5*1.2", "-20%", "/3", "-2")]
    ['6', '4', '5/3', '-2']
    """
    text = str(typed).translate(_SIGNS).strip()
    if not isinstance(typed, str) or _PLAIN.fullmatch(text):
        return exact(typed, what)
    if len(text) > _LONGEST_SUM or text.count("(") > MAX_NESTING:
        raise InputError(f"{what} is too long: up to {_LONGEST_SUM} characters and {MAX_NESTING} brackets.")
    if _CHANGE.fullmatch(text):
        if current is None:
            raise InputError(f"{what} has no value yet for {quoted(typed)} to change. Type a number.")
        text = f"({to_text(exact(current, what))}){text}"
    return _Arithmetic(text, typed, what).value()


def read_quantity(
    typed: Number, kind: Kind, units: Units, what: str, current: Number | None = None
) -> Fraction:
    """As `read_number`, and also with a unit, such as `5 min`."""
    if kind != "share" and str(typed).rstrip().endswith("%"):
        return read_number(typed, what, current)  # In `+20%`, the sign is arithmetic and not a unit.
    return units.read(typed, kind, what, lambda text, what: read_number(text, what, current))


def is_change(typed: Number) -> bool:
    """Whether it needs a value to change, as `*2` does."""
    return bool(_CHANGE.fullmatch(str(typed).translate(_SIGNS).strip()))


def read_numbers(
    text: str, what: str, current: Sequence[Number] = (), times: Units | None = None
) -> list[str]:
    """Exact numbers apart by spaces, semicolons or commas. A lone comma between digits is a decimal one.

    A change alone, such as `*2`, applies to each of `current`. With `times`, each may have a time unit.

    >>> read_numbers("0,5; 1/3, 2*3", "Each value"), read_numbers("1,2,4", "Each value")
    (['0.5', '1/3', '6'], ['1', '2', '4'])
    """
    if current and is_change(text):
        return [to_text(read_number(text, what, value)) for value in current]
    if times:
        text = _SPACED_UNIT.sub(r"\1", text)
    words = [word.strip(",") for word in re.split(r"[\s;]+", _unbracketed(text.strip()))]
    parts = [part for word in words for part in (word.split(",") if _is_list(word) else [word]) if part]
    return [
        to_text(read_quantity(part, "time", times, what) if times else read_number(part, what))
        for part in parts
    ]


def _unbracketed(text: str) -> str:
    return text[1:-1] if re.fullmatch(r"\[.*\]|\([^()]*\)", text, re.DOTALL) else text


def _is_list(word: str) -> bool:
    return word.count(",") > 1 or ("," in word and ("." in word or "/" in word))


class _Arithmetic:
    """Reads `+ - * /`, brackets and percentages. Every step is held to the limits of `exact`."""

    def __init__(self, text: str, typed: str, what: str) -> None:
        self._tokens = deque(_TOKEN.findall(text))
        self._typed, self._what = quoted(typed), what

    def value(self) -> Fraction:
        value = self._sum()
        if self._take("%"):
            raise InputError(f"{self._what} is ambiguous: write +20% or -20%, not {self._typed}.")
        if self._tokens:
            raise self._unreadable()
        return value

    def _sum(self) -> Fraction:
        value = self._product()
        while sign := self._take("+-"):
            term = self._product()
            if self._take("%"):
                term *= value / 100
            value = exact(value + term if sign == "+" else value - term, self._what)
        return value

    def _product(self) -> Fraction:
        value = self._factor()
        while sign := self._take("*/"):
            factor = self._factor() / (100 if self._take("%") else 1)
            if sign == "/" and not factor:
                raise InputError(f"{self._what} divides by zero: {self._typed}.")
            value = exact(value * factor if sign == "*" else value / factor, self._what)
        return value

    def _factor(self) -> Fraction:
        sign = -1 if self._take("+-") == "-" else 1
        if self._take("("):
            value = self._sum()
            if self._take(")"):
                return sign * value
        elif self._tokens and re.fullmatch(_NUMBER, self._tokens[0]):
            return sign * exact(self._tokens.popleft(), self._what)
        raise self._unreadable()

    def _take(self, signs: str) -> str:
        return self._tokens.popleft() if self._tokens and self._tokens[0] in signs else ""

    def _unreadable(self) -> InputError:
        return InputError(f"{self._what} must be a number such as 2, 1/3, 5*1.2 or +20%, not {self._typed}.")
