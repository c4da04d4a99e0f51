"""Small helpers on exact vectors."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm

Exact = int | Fraction
Column = Mapping[int, int]
Sparse = dict[int, Exact]

ZERO = Fraction(0)


def integers(values: Iterable[Exact]) -> tuple[list[int], int]:
    """Numerators over one denominator, since integers are far quicker than fractions.

    >>> integers([Fraction(1, 2), Fraction(2, 3), 1])
    ([3, 4, 6], 6)
    """
    values = list(values)
    scale = lcm(*{value.denominator for value in values})
    return [value.numerator * (scale // value.denominator) for value in values], scale


def primitive(values: list[int]) -> list[int]:
    """The same direction, without a common factor."""
    common = gcd(*values)
    return [value // common for value in values] if common > 1 else values


def divide(top: Exact, bottom: Exact) -> Exact:
    """The quotient, as an integer when it is one."""
    if bottom == 1:
        return top
    if bottom == -1:
        return -top
    quotient = Fraction(top, bottom)
    return quotient.numerator if quotient.denominator == 1 else quotient


def dense(entries: Mapping[int, Exact], size: int) -> tuple[Fraction, ...]:
    """The first `size` coordinates of a sparse vector."""
    return tuple(Fraction(entries[j]) if j in entries else ZERO for j in range(size))


def dot(left: Iterable[Exact], right: Iterable[Exact]) -> Fraction:
    """Reduced once, at the end: that is most of the cost of adding fractions."""
    top, bottom = 0, 1
    for a, b in zip(left, right, strict=True):
        if product := a.numerator * b.numerator:
            scale = a.denominator * b.denominator
            common = lcm(bottom, scale)
            top, bottom = top * (common // bottom) + product * (common // scale), common
    return Fraction(top, bottom)


def add_multiple(target: Sparse, factor: Exact, entries: Mapping[int, Exact]) -> None:
    """`target += factor · entries`, dropping what cancels."""
    for j, entry in entries.items():
        if value := target.get(j, 0) + factor * entry:
            target[j] = value
        else:
            target.pop(j, None)


def weigh(columns: Iterable[Column], weights: Sequence[int]) -> list[int]:
    """Each column's product with `weights`."""
    return [sum([weights[i] * entry for i, entry in column.items()]) for column in columns]
