"""A matrix's entries, labels and margins, before anything is said of what they mean."""

import re
from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from engine.errors import InputError
from engine.formats.attributes import word
from engine.formats.cell_marks import spelled
from engine.formats.frame.index import is_default
from engine.formats.rows import Row
from engine.inputs.numbers import exact

_EDGE_NAME = re.compile(r"(e|edge|match)[ _]?\d+|.+\s?[-–+]\s?.+|\(.+,.+\)", re.IGNORECASE)


@dataclass
class Grid:
    """`entries` holds, row by row, the cells that are not zero, by their place in `columns`."""

    lines: list[int]
    entries: list[dict[int, str]]
    columns: list[int]
    row_labels: list[str] | None
    column_labels: list[str] | None
    margin_rows: dict[str, Row] = field(default_factory=dict)  # By what they hold, such as "rate".
    margin_columns: dict[str, tuple[int, list[str]]] = field(default_factory=dict)  # Place and cells.
    fault: str | None = None  # The first reason why no reading can take it.

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def is_square(self) -> bool:
        return len(self.entries) == self.width

    @cached_property
    def is_symmetric(self) -> bool:
        rows = self.entries
        return self.is_square and all(
            rows[j].get(i) == x for i, row in enumerate(rows) for j, x in row.items()
        )

    @cached_property
    def has_diagonal(self) -> bool:
        return any(i in row for i, row in enumerate(self.entries))

    @cached_property
    def values(self) -> set[str]:
        return {cell for row in self.entries for cell in row.values()}

    @cached_property
    def sizes(self) -> set[int] | None:
        """The column sums, if every column could well be an edge."""
        if any(item_count(cell) not in (-1, 1, 2) for cell in self.values):
            return None
        return set(self.sums.values()) if len(self.sums) == self.width else None

    @cached_property
    def sums(self) -> Counter[int]:
        counts = {cell: abs(int(item_count(cell))) for cell in self.values}
        sums: Counter[int] = Counter()
        for row in self.entries:
            for j, cell in row.items():
                sums[j] += counts[cell]
        return sums

    @cached_property
    def names_columns(self) -> bool:
        """Whether the columns have labels that do more than count."""
        return self.column_labels is not None and not is_default(self.column_labels)

    @cached_property
    def names_edges(self) -> bool:
        labels = self.column_labels
        return "reward" in self.margin_rows or bool(
            labels and all(_EDGE_NAME.fullmatch(label[:200]) for label in labels) and not self.shared
        )

    @cached_property
    def shared(self) -> int:
        """How many rows have a column of their name."""
        columns = {label_key(label) for label in self.column_labels or ()}
        return sum(label_key(label) in columns for label in self.row_labels or ())

    @property
    def same_labels(self) -> bool:
        return self.is_square and self.shared == self.width

    @property
    def alike_labels(self) -> bool:
        """Whether the labels are the same on both sides, or would be but for a slip."""
        return self.same_labels or (self.shared > 0 and not all(map(str.isdigit, self.column_labels or ())))

    @property
    def is_simple(self) -> bool:
        """Whether it has the form of a simple graph's adjacency matrix."""
        return self.is_symmetric and not self.has_diagonal

    @property
    def may_be_indexed_edges(self) -> bool:
        """Whether it is two or three columns beside row numbers, with more in them than marks."""
        numbered = bool(self.row_labels) and all(map(str.isdigit, self.row_labels or ()))
        return numbered and self.width <= 3 and any(item_count(cell) not in (0, 1) for cell in self.values)


def label_key(label: str) -> str:
    """A label without case, and as R rewrites it for a heading: “New York” becomes “New.York”."""
    return re.sub(r"[\s.]", ".", label.casefold()) if word(label) else label


def item_count(cell: str) -> Fraction:
    """A cell's value, or 0 if it has none."""
    return _value(cell[:200])


@lru_cache(maxsize=64)
def _value(cell: str) -> Fraction:
    try:
        return Fraction(1) if spelled(cell) == "true" else exact(cell)
    except InputError:
        return Fraction(0)
