"""Names and numbers as they read in a sentence."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from engine.inputs.numbers import to_text
from engine.problem import Problem

_MOST_NAMES = 5
_LONGEST_NAME = 24


def number(value: Fraction) -> str:
    """The exact value if it is short, otherwise six digits."""
    text = to_text(value) if max(abs(value.numerator), value.denominator) < 10**12 else ""
    return (text if 0 < len(text) <= 12 else f"{float(value):.6g}").replace("-", "−")


def exact_text(value: Fraction) -> str:
    """`3/2`, at any length: `str` refuses integers of more than 4,300 digits."""
    top = f"{Decimal(value.numerator):f}"
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator):f}"


def listed(words: Sequence[str]) -> str:
    """
    >>> listed(["a", "b", "c"]), listed("abcdefgh")
    ('a, b and c', 'a, b, c, d and 4 more')
    """
    shown = [short(word) for word in words]
    if len(shown) > _MOST_NAMES:
        shown[_MOST_NAMES - 1 :] = [f"{len(shown) - _MOST_NAMES + 1:,} more"]
    return joined(shown)


def joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def classes(problem: Problem, indices: Sequence[int]) -> str:
    """`class 1`, or `classes 1 and 2`."""
    return f"{'class' if len(indices) == 1 else 'classes'} {listed([problem.names[i] for i in indices])}"
