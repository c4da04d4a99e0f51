"""Finds the columns that only number or label a table's rows."""

import re
from collections.abc import Sequence

from engine.formats.attributes import word
from engine.formats.cell_marks import is_entry
from engine.formats.cell_numbers import is_number, whole
from engine.formats.frame.parts import SAMPLE, Frame
from engine.formats.rows import Row
from engine.formats.vocabulary import measure, says

DEFAULT_NAME = re.compile(r"(?:(?-i:V|X)|var|col|column|field|unnamed:)[ _.]?(\d+)", re.IGNORECASE)
NO_NAME = re.compile(r"|Unnamed: ?0(\.\d+)?|\.\.\.1|Row")


def restore_corner(frame: Frame) -> None:
    """R, and any file separated by spaces, has no heading over the rows' labels."""
    if not frame.header or not frame.rows or frame.kind == "adjacency-list":
        return
    line, top = frame.header
    starts = frame.column(0)
    if max(len(row.cells) for row in frame.rows) != len(top) + 1 or not top[0] or not distinct(starts):
        return
    full = all(len(row.cells) == len(top) + 1 for row in frame.rows)
    over_entries = all(is_entry(cell) for row in frame.rows[:3] for cell in row.cells[1:SAMPLE])
    labelled = not frame.ends and over_entries and (set(starts) == set(top) or not is_number(starts[0]))
    numbered = all(map(str.isdigit, starts)) and (
        counts_up(starts) or is_default(top) or not is_number(frame.rows[0].cell(1))
    )
    # "1,2,0,5" under "from,to,weight" has a decimal comma.
    if frame.separator == "," and measure(top[-1]) == "reward" and over_entries:
        numbered &= not all(row.cells[-1].isdigit() for row in frame.rows)
    if (labelled and (full or len(frame.rows[0].cells) > len(top))) or (full and numbered):
        frame.header = Row(line, ["", *top])
        frame.ends = tuple(column + 1 for column in frame.ends)
        if not labelled and len(top) == 2 and over_entries and not is_default(top):
            note = f"Line {line} has a heading too few. If the last column is the reward, name it weight."
            frame.note(note, doubtful=True)


def index_columns(frame: Frame) -> int:
    """A table that is saved, opened and saved again has more than one."""
    count = 0
    while count < min(frame.width - 2, 3) and count not in frame.ends and _is_index(frame, count):
        count += 1
    return count


def _is_index(frame: Frame, column: int) -> bool:
    cells = frame.column(column)
    if frame.header:
        heading = frame.heading(column)
        if word(heading) == "id" and frame.width == 4 and measure(frame.heading(3)) == "reward":
            return distinct(cells)  # Two classes and their reward follow.
        is_id = says(heading, "index") or says(heading, "match")
        return bool(NO_NAME.fullmatch(heading)) or (is_id and counts_up(cells))
    if column or len(cells) < 2 or not counts_up(cells) or frame.kind == "adjacency-list":
        return False
    if not any(map(is_entry, frame.sample(2))) and len({len(row.cells) for row in frame.rows}) <= 2:
        return not any(map(is_number, frame.sample(1)))
    if any(len(row.cells) != frame.width for row in frame.rows):
        return False
    if frame.width == 4 and cells[0] == "0" and frame.separator != " ":
        return (len(cells) > 2 or frame.kind == "edges") and frame.rows[0].cells != cells
    # Row numbers beside a matrix, whose rows repeat their zeros where an adjacency list repeats nothing.
    top = frame.rows[0].cells
    return frame.width > 4 and len(cells) > 3 and top != cells and top.count("0") + top.count("0.0") > 1


def names_classes(heading: str) -> bool:
    return says(heading, "class") or word(heading) == "id"


def is_default(labels: Sequence[str]) -> bool:
    """Whether labels only count: V1, V2, … or 0, 1, …"""
    return counts_up([match[1] if (match := DEFAULT_NAME.fullmatch(label)) else label for label in labels])


def counts_up(cells: Sequence[str]) -> bool:
    return any(all(whole(cell) == str(i) for i, cell in enumerate(cells, start)) for start in (0, 1))


def distinct(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)
