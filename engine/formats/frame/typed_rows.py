"""Rows that people type with more than one separator."""

import re

from engine.formats.cell_numbers import is_number, whole
from engine.formats.frame.parts import Frame
from engine.formats.rows import Row, Table

_DASHED = re.compile(r"([^-–]+)[-–]+>?([^-–]+)")
_COLON = re.compile(r":(?=\s|$)")


def split_dashes(frame: Frame) -> None:
    """One edge to a line, as `a-b`."""
    rows = []
    for line, cells in frame.rows:
        if len(cells) > 1 or not (pair := _DASHED.fullmatch(cells[0])):
            return
        rows.append(Row(line, [name.strip() for name in pair.groups()]))
    frame.rows, frame.kind = rows, frame.kind or "edges"


def looks_like_rates(table: Table) -> bool:
    """Whether rows with no header are each a different name and a number that is no name."""
    rows = table.rows
    if any(len(row.cells) != 2 or not is_number(row.cells[1]) for row in rows):
        return False
    if all(whole(cell) != cell for row in rows for cell in row.cells):
        return False  # NumPy writes even the names of an edge list as floats.
    names = {row.cells[0] for row in rows}
    if len(names) < len(rows) or any(not row.cells[1].isdigit() for row in rows if row.cells[1] in names):
        return False
    return not any(map(is_number, names)) or not all(row.cells[1].isdigit() for row in rows)


def split_colons(frame: Frame) -> None:
    """A class and its neighbours, as `a: b c` or `a: b, c`."""
    if frame.kind not in (None, "adjacency-list") or (not frame.kind and looks_like_rates(frame)):
        return
    colon = re.compile(":") if frame.kind else _COLON
    spaced = frame.separator == " "
    parts = []
    for count, (line, cells) in enumerate(frame.rows):
        # A tab stands between cells, since a name in quotes may hold a space.
        head, *tail = colon.split("\t".join(cells), 1)
        if tail and (spaced or "\t" not in head.strip()):
            parts.append((line, " ".join(head.split()), tail[0]))
        elif count or len(frame.rows) < 3:
            return  # Only the first line may be a title.
    if not frame.kind and not any(tail for _, _, tail in parts):
        return
    marks = "[,;]" if spaced and any("," in tail or ";" in tail for _, _, tail in parts) else "[,;\t]"
    frame.skip(len(frame.rows) - len(parts))
    frame.rows = [Row(line, [head, *_listed(tail, marks)]) for line, head, tail in parts]
    frame.kind = "adjacency-list"


def _listed(text: str, marks: str) -> list[str]:
    names = (" ".join(name.split()) for name in re.split(marks, text.strip("[]{} \t")))
    return [name for name in names if name]


def close_gaps(frame: Frame) -> None:
    """Typed lists of edges line their columns up with runs of tabs, or with spaces here and there."""
    if frame.separator != "\t" or frame.kind not in (None, "edges") or frame.ends:
        return
    if frame.header and all(frame.header.cells):
        return
    rows = []
    for line, cells in [frame.header, *frame.rows] if frame.header else frame.rows:
        filled = [cell for cell in cells if cell]
        if not cells[0] or len(filled) > 3:
            return
        rows.append(Row(line, filled[0].split() if len(filled) == 1 else filled))
    frame.header, frame.rows = (rows[0], rows[1:]) if frame.header else (None, rows)
