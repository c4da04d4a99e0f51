"""The one CSV writer."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction

from engine.inputs.checks import each
from engine.inputs.numbers import to_text

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[+-]?\d+)?", re.ASCII)


def csv_text(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """A `header` and `rows` as CSV: no text can become a spreadsheet formula, and numbers stay numbers.

    None is an empty cell. A `Fraction` is its exact decimal if it has one, otherwise the nearest float:
    a spreadsheet would take `1/3` for a date.

    >>> print(csv_text(["class", "reward"], [["=1+1", Fraction(-3, 2)]]), end="")
    class,reward
    '=1+1,-1.5
    """
    return "".join(_line(row) for row in (header, *each(rows, "The rows")))


def _line(row: Iterable[object]) -> str:
    line = io.StringIO()
    # The default line end makes the writer quote both kinds of line break.
    csv.writer(line).writerow(map(_cell, each(row, "A row")))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _cell(value: object) -> object:
    if isinstance(value, Fraction):
        text = to_text(value)
        return float(value) if "/" in text else text
    if not isinstance(value, str) or _NUMBER.fullmatch(value):
        return value
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
    text = re.sub(r"([;\t\n\r])(?=[ \"]*[=+\-@])", r"\1'", value)
    return "'" + text if _FORMULA.match(text) else text
