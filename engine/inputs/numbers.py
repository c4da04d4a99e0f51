"""Exact numbers, read as people write them and written back without loss."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from engine.errors import InputError, quoted
from engine.inputs.limits import MAX_DIGITS, MAX_EXPONENT

Number = int | float | str | Fraction | Decimal

_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_LARGEST = 10**MAX_EXPONENT
_LONGEST = 10**MAX_DIGITS


def exact(value: object, what: str = "The number") -> Fraction:
    """The exact value of `0.1`, `"0,5"`, `"1/3"` or `"1e-3"`. `what` names it in an error.

    A float means the decimal that it prints as.

    >>> exact(0.1), exact("0,5"), exact("1/3")
    (Fraction(1, 10), Fraction(1, 2), Fraction(1, 3))
    """
    if isinstance(value, Fraction):
        number = value
    elif isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{what} must be a number, not {quoted(value)}.")
    elif isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _parse(str(value), what)
    top, bottom = abs(number.numerator), number.denominator
    if top > _LARGEST * bottom or 0 < top * _LARGEST < bottom:
        raise _out_of_range(what)
    if top >= _LONGEST or bottom >= _LONGEST:
        raise _too_long(what)
    return number


def whole(value: object, what: str, least: int, most: int) -> int:
    """A whole number in `[least, most]`, which may be written as `1e8`."""
    number = exact(value, what)
    if number.denominator != 1 or not least <= number <= most:
        raise InputError(f"{what} must be a whole number from {least:,} to {most:,}, not {quoted(value)}.")
    return int(number)


def to_text(number: Fraction) -> str:
    """Text that `exact` reads back: a decimal if one ends soon enough, otherwise a fraction."""
    for places in range(0 if _LARGEST % number.denominator else MAX_EXPONENT + 1):
        if 10**places % number.denominator == 0:
            digits = str(abs(number.numerator) * 10**places // number.denominator).zfill(places + 1)
            sign = "-" if number < 0 else ""
            return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits
    return str(number)


def _parse(text: str, what: str) -> Fraction:
    if len(text) > 2 * MAX_DIGITS + 20:
        raise _too_long(what)
    top, slash, bottom = text.replace("−", "-").partition("/")
    numerator = _parse_decimal(top.strip(), text, what)
    denominator = _parse_decimal(bottom.strip(), text, what) if slash else 1
    if denominator == 0:
        raise InputError(f"{what} divides by zero: {quoted(text)}.")
    return numerator / denominator


def _parse_decimal(part: str, text: str, what: str) -> Fraction:
    if _THOUSANDS.fullmatch(part):
        readings = f"{part.replace(',', '')} or {part.replace(',', '.')}"
        raise InputError(f"{what} is ambiguous: write {quoted(part)} as {readings}.")
    match = _DECIMAL.fullmatch(part.replace(",", "."))
    if not match:
        raise InputError(f"{what} must be a number such as 2, 0.5 or 1/3, not {quoted(text)}.")
    # Checked before the power is built: 1e999999999 would take minutes.
    if abs(int(match["exponent"] or 0)) > MAX_EXPONENT + MAX_DIGITS:
        raise _out_of_range(what)
    return Fraction(match[0])


def _out_of_range(what: str) -> InputError:
    return InputError(f"{what} is out of range: sizes run from 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}.")


def _too_long(what: str) -> InputError:
    return InputError(f"{what} has too many digits: the limit is {MAX_DIGITS}.")
