"""Lines above and below a table's data, and its totals."""

import re
from math import isclose

from engine.errors import quoted
from engine.formats.attributes import word
from engine.formats.cell_marks import is_mark, is_nothing
from engine.formats.cell_numbers import is_number
from engine.formats.frame.parts import NAME_THE_COLUMNS, Frame
from engine.formats.rows import TITLE_ROWS, Row, is_total
from engine.formats.vocabulary import measure, says

_MENTIONS = {"edges": "edge list", "adjacency": "adjacency matrix", "incidence": "incidence matrix"}
# These words also describe tables of other kinds, so they count only as a whole comment.
_COMMENTS = {
    "edges": "edges",
    "adjacency": "adjacency",
    "adjacency-list": "adjacency[- ]lists?",
    "incidence": "incidence",
    "compatibility": "compatibility( table| matrix)?|biadjacency matrix",
}
_COUNT = re.compile(r"[0-9]{1,7}")


def declared_kind(frame: Frame, in_title: bool = False) -> str | None:
    """The kind that a comment or a title above the data names."""
    top = frame.rows[0].line
    said = [" ".join(row.cells[:50]).lower() for row in frame.comments[:100] if row.line < top]
    kinds = {kind for kind, name in _MENTIONS.items() for line in said if re.search(rf"\b{name}", line)}
    if not in_title:
        kinds |= {kind for kind, name in _COMMENTS.items() for line in said if re.fullmatch(name, line)}
    if not kinds and any(re.match(r"gmt \w{3} \w{3} ", line) for line in said):
        return "adjacency-list"  # networkx's write_adjlist writes the time in a comment.
    return kinds.pop() if len(kinds) == 1 else None


def drop_title(frame: Frame) -> None:
    if frame.kind == "adjacency-list":
        return
    count = _title_rows(frame.rows)
    if count and _counts(frame, count - 1):
        count -= 1
    frame.skip(count)


def _title_rows(rows: list[Row]) -> int:
    """How many rows at the top are text that fits neither the table below nor its header."""
    widths = sorted(len(row.cells) for row in rows[-5:])
    width = widths[len(widths) // 2]
    for count, row in enumerate(rows[:TITLE_ROWS]):
        filled = [cell for cell in row.cells if cell]
        below = rows[count + 1 : count + TITLE_ROWS]
        lone = len(filled) == 1 and len(row.cells) != 2 and width > 1
        is_edge = len(filled) == 2 or (len(filled) == 3 and is_number(filled[2]))
        # Rows of marks end early, so a header may be wider than most of them.
        marks = {cell for other in below for cell in other.cells[1:100] if cell}
        over_marks = count == 0 and bool(marks) and all(map(is_mark, marks))
        widest = max(width, *(len(other.cells) for other in below), 0)
        misfit = (len(row.cells) > widest and not over_marks) or len(row.cells) < width - 1
        prose = sum(map(is_number, filled[:100])) < len(filled[:100]) / 2
        if not below or not (lone or (misfit and prose and row.cells[0] and not (is_edge and width <= 3))):
            return count
        if not lone and any(other.cells[0] in row.cells for other in below):
            return count  # It shares a name with the rows below, so it is data or a header.
    return 0


def drop_counts(frame: Frame) -> None:
    """A first line that counts the classes and the edges, or a matrix's rows and columns."""
    if not _counts(frame, 0):
        return
    line, cells = frame.rows.pop(0)
    like_an_edge = all(len(row.cells) == len(cells) > 1 for row in frame.rows)
    advice = f" If it is an edge, {NAME_THE_COLUMNS}." * (like_an_edge and len(cells) == 2)
    doubtful = like_an_edge and cells[0] != cells[1] and cells[1] in _names(frame.rows)
    frame.note(f"Skipped line {line}, {quoted(' '.join(cells))}, as counts.{advice}", doubtful)


def _counts(frame: Frame, place: int) -> bool:
    cells, rest = frame.rows[place].cells, frame.rows[place + 1 :]
    if len(rest) < 2 or len(cells) > 3 or not all(map(_COUNT.fullmatch, cells)):
        return False
    n, m = int(cells[0]), int(cells[-1])
    widths = {len(row.cells) for row in rest}
    if frame.kind == "adjacency-list":
        arcs = sum(len(row.cells) - 1 for row in rest)
        return n == len(rest) and (len(cells) == 1 or (len(cells) == 2 and m in (arcs, arcs / 2) and m > n))
    if n == len(rest) and widths == {m} and len(cells) < min(m, 3):
        return True
    if frame.kind not in (None, "edges"):
        return False
    if m != len(rest) or max(widths) > 3 or (len(cells) == 3 and (cells[0] != cells[1] or n < 3)):
        return False
    names = set(_names(rest))
    numbers = [int(name) for name in names if _COUNT.fullmatch(name)]
    needed = max(len(names), max(numbers, default=0) + (0 in numbers))
    # A count may include classes with no edge, but then the line must not look like an edge.
    no_edge = len(cells) not in widths or cells[-1] not in names or n == m
    return len(cells) == 1 or n in (len(names), needed) or (n > needed and no_edge)


def drop_end_marker(frame: Frame) -> None:
    *rest, (line, cells) = frame.rows
    if not rest or len(cells) > 3 or len(set(cells)) > 1:
        return
    mark, names = cells[0], set(_names(rest))
    if mark in ("-1", "0"):
        is_list = frame.kind in (None, "edges") and len(names) > 2 and all(len(r.cells) <= 3 for r in rest)
        is_marker = is_list and (mark == "-1" or (len(cells) > 1 and all(map(str.isdigit, names))))
    else:
        is_marker = word(mark) in ("end", "eof") and (len(cells) == 1 or mark.isupper())
    if is_marker and mark not in names and not (len(cells) == 1 and any(mark in row.cells for row in rest)):
        frame.note(f"Skipped line {line}, {quoted(' '.join(cells))}, as an end marker.", mark == "0")
        frame.rows = rest


def _names(rows: list[Row]) -> list[str]:
    return [cell for row in rows for cell in row.cells[:2]]


def drop_totals(frame: Frame) -> None:
    """A row and a column of totals. A class may be called Total or All, but then the numbers don't add up."""
    rows = frame.rows
    place = len(rows) - 1
    while place > 0 and measure(rows[place].cells[0]):
        place -= 1
    if place < 1:
        return
    last, label = rows[place], word(rows[place].cells[0])
    headings = [] if frame.ends or not frame.header else [word(cell) for cell in frame.header.cells]
    column = next(
        (j for j, name in enumerate(headings) if j > 1 and (name == "all" or says(name, "total"))), None
    )
    if column is not None:
        paired = label == headings[column]
        may_be_class = headings[column] == "all" or (paired and not last.cell(column))
        sums = (_adds_up(row.cells[1:column], row.cell(column)) for row in rows[: min(place, 20)])
        hollow = paired and is_number(last.cell(column)) and is_nothing(last.cell(column))
        if hollow or (may_be_class and not all(sums)):
            return
        frame.total = column
        frame.note(f"Skipped the column {quoted(frame.heading(column))} as totals.")
    elif paired := label == "all" and bool(headings) and place > 1 and len(last.cells) > 2:
        # A class named All in a 0/1 matrix could add up by chance, so a total must also hold more than 1.
        columns = range(1, min(len(last.cells), 20))
        paired = any(last.cell(j) not in ("0", "1") for j in columns) and all(
            _adds_up([row.cell(j) for row in rows[:place]], last.cell(j)) for j in columns
        )
    if paired or (place + bool(frame.header) > 1 and is_total(last, rows[:place])):
        frame.note(f"Skipped line {rows.pop(place).line} as a total.")


def _adds_up(cells: list[str], total: str) -> bool:
    try:
        *values, expected = (0 if is_nothing(c) else float(c.replace(",", ".")) for c in (*cells, total))
    except ValueError:
        return False
    return isclose(sum(values), expected, rel_tol=1e-3)
