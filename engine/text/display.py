"""How results look at a prompt and in a notebook: short, and with users' text kept as text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.inputs.numbers import to_text

if TYPE_CHECKING:
    import pandas as pd

MOST_ROWS = 12
MOST_COLUMNS = 12
_MOST_ITEMS = 10
_LONGEST_TEXT = 240
_LONGEST_FRACTION = 12
_FOUR_DIGITS = Context(prec=4)  # An exact result may be too large or too small for a float.
_TABLE = '<table style="margin: 0.5em 0">'


def brief(value: object, show_text: Callable[[str], str] = str) -> str:
    """A value in a few characters. A fraction is exact unless it is marked with ≈.

    >>> brief((Fraction(1, 3), 0.123456, 10**6, Fraction(1, 3**40)))
    '(1/3, 0.1235, 1,000,000, ≈8.225e-20)'
    """
    if isinstance(value, str):
        line = "".join(c if c.isprintable() else " " for c in value[:_LONGEST_TEXT])
        return show_text(line + "…" * (len(value) > _LONGEST_TEXT))
    if isinstance(value, Fraction):
        short = abs(value.numerator) * value.denominator < 10**_LONGEST_FRACTION
        return (
            min(to_text(value), str(value), key=len)
            if short
            else f"≈{_FOUR_DIGITS.divide(value.numerator, value.denominator):g}"
        )
    if isinstance(value, float):
        return f"{value:.4g}"
    if type(value) is int:
        return f"{value:,}" if abs(value) >= 10_000 else str(value)
    if isinstance(value, np.ndarray):
        return f"<{' × '.join(map(str, value.shape))} array>"
    if isinstance(value, Mapping):
        pairs = (f"{brief(key, show_text)}: {brief(item, show_text)}" for key, item in value.items())
        return f"{{{_some(pairs, len(value))}}}"
    if isinstance(value, tuple | list):
        return f"({_some((brief(item, show_text) for item in value), len(value))})"
    return repr(value)


def _some(texts: Iterable[str], count: int) -> str:
    more = [f"… {count:,} in all"] if count > _MOST_ITEMS else []
    return ", ".join([*islice(texts, _MOST_ITEMS), *more])


def call_text(name: str, **values: object) -> str:
    """A one-line repr.

    >>> call_text("Gap", value=Fraction(3, 2), note="tight")
    "Gap(value=1.5, note='tight')"
    """
    return f"{name}({', '.join(f'{key}={brief(value, repr)}' for key, value in values.items())})"


def aligned(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


@dataclass(frozen=True)
class Table:
    """`row(k)` gives one of `count` rows. It is called only for the rows that are shown."""

    header: Sequence[str]
    count: int
    row: Callable[[int], Sequence[object]]
    most_rows: int = MOST_ROWS

    def cells(self) -> list[list[str]]:
        """The header and the first rows as text, with … for what is left out."""
        rows = [self.header, *map(self.row, range(min(self.count, self.most_rows)))]
        more = ["…"] * (len(self.header) > MOST_COLUMNS)
        cells = [["" if cell is None else brief(cell) for cell in row[:MOST_COLUMNS]] + more for row in rows]
        if self.count > self.most_rows:
            cells.append([f"… {self.count:,} in all", *[""] * (len(cells[0]) - 1)])
        return cells

    def text(self) -> str:
        return aligned(self.cells())

    def html(self) -> str:
        header, *rows = self.cells()
        body = "".join(f"<tr>{_tags('td', row)}</tr>" for row in rows)
        return f"{_TABLE}<thead><tr>{_tags('th', header)}</tr></thead><tbody>{body}</tbody></table>"

    def frame(self) -> "pd.DataFrame":
        """Every row. Fractions become floats, which pandas can plot and sum."""
        import pandas as pd

        rows = ([float(c) if isinstance(c, Fraction) else c for c in self.row(k)] for k in range(self.count))
        return pd.DataFrame(rows, columns=list(self.header))


@dataclass(frozen=True)
class Card:
    """A title, named facts, and tables."""

    title: str
    facts: Mapping[str, Any] = field(default_factory=dict)
    tables: Sequence[Table] = ()

    def text(self) -> str:
        width = max(map(len, self.facts), default=0)
        facts = [f"{name:>{width}}: {brief(value)}" for name, value in self.facts.items()]
        tables = [f"\n{table.text()}" for table in self.tables if table.count]
        return "\n".join([brief(self.title), *facts, *tables])

    def html(self) -> str:
        facts = "".join(
            f"<tr>{_tags('th', [name])}{_tags('td', [brief(value)])}</tr>"
            for name, value in self.facts.items()
        )
        tables = "".join(table.html() for table in self.tables if table.count)
        # The classes stop a notebook from reading the text between two dollar signs as TeX.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><strong>{escape(brief(self.title))}</strong>'
            f"{facts and f'{_TABLE}{facts}</table>'}{tables}</div>"
        )


def _tags(tag: str, texts: Iterable[str]) -> str:
    return "".join(f'<{tag} style="text-align: left">{escape(text)}</{tag}>' for text in texts)


class Shown:
    """A result with a one-line repr, and a card for `print` and notebooks. Neither may take long.

    Both show `_facts`: by default, the fields of a dataclass, which must be declared with `repr=False`.
    """

    def _facts(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in getattr(self, "__dataclass_fields__", ())}

    def _card(self) -> Card:
        return Card(type(self).__name__, self._facts())

    def __repr__(self) -> str:
        return call_text(type(self).__name__, **self._facts())

    def __str__(self) -> str:
        return self._card().text()

    def _repr_html_(self) -> str:
        return self._card().html()
