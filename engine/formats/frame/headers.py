"""Finds a table's header."""

import re
from collections.abc import Sequence

from engine.errors import InputError
from engine.formats.attributes import word
from engine.formats.cell_marks import is_entry, is_nothing
from engine.formats.cell_numbers import MISSING, is_number, is_quantity, whole
from engine.formats.frame.index import DEFAULT_NAME, NO_NAME, counts_up, distinct, is_default, names_classes
from engine.formats.frame.lists import holds_lists, unpacked
from engine.formats.frame.parts import NAME_THE_COLUMNS, SAMPLE, Frame
from engine.formats.rows import TITLE_ROWS, Row
from engine.formats.vocabulary import measure, says

_NUMBERED = re.compile(r"(node|class|vertex|item|id|name)(\d+|[ab])")


def named_ends(row: Row, rows: list[Row]) -> tuple[int, ...]:
    """The columns that `row` calls source and target, or node1, node2 and so on."""
    words = [word(cell) for cell in row.cells[:SAMPLE]]
    if any(map(is_number, row.cells[:SAMPLE])):
        return ()  # "source,target,5" is an edge of a flow network.
    sources, targets = ([i for i, w in enumerate(words) if says(w, end)] for end in ("source", "target"))
    if sources and targets:
        return sources[0], targets[0]
    ends = tuple(i for i, name in enumerate(words) if _NUMBERED.fullmatch(name))
    others = [other.cell(i) for other in rows[:SAMPLE] if other is not row for i in (0, *ends[:2])]
    # The classes themselves may have such names.
    return ends if len(ends) > 1 and others and not any(_NUMBERED.fullmatch(word(c)) for c in others) else ()


def given_line(frame: Frame) -> int:
    """The header's line, if the user chose it or named one of its cells, or if it is underlined."""
    if frame.choices.header is not None:
        return frame.choices.header
    named = [pick for pick in frame.choices.picks if isinstance(pick.column, str)]
    for line, cells in frame.rows[:TITLE_ROWS]:
        if line == frame.ruled or (cells[1:] and any(p.names(cell, 0) for p in named for cell in cells)):
            return line
    return 0


def take_given(frame: Frame, line: int) -> None:
    header = next((row for row in (*frame.rows, *frame.comments) if row.line == line), None)
    if header is None:
        raise InputError(f"Line {line} is blank or past the end, so it can't be the header.")
    frame.skip(sum(row.line < line for row in frame.rows))
    frame.take_header(header)
    if len(header.cells) == 2 and says(header.cells[1], "list"):
        frame.kind = frame.kind or "adjacency-list"
    elif ends := named_ends(header, frame.rows):
        take_ends(frame, header, ends)


def take_named(frame: Frame) -> bool:
    """Take a header that names the ends of an edge, and any title above it."""
    rows = frame.rows
    for count, row in enumerate(rows[:TITLE_ROWS]):
        if ends := named_ends(row, rows):
            below = rows[count + 1 : count + 2]
            if below and len(row.cells) > len(below[0].cells) and named_ends(below[0], rows):
                continue  # A title such as "Edges from A to B".
            frame.skip(count)
            take_ends(frame, row, ends)
            return True
    # NumPy and SNAP write the header as a comment.
    above = [row for row in frame.comments if row.line < rows[0].line]
    if above and len(above[-1].cells) == max(len(row.cells) for row in rows):
        frame.ends = named_ends(above[-1], rows)
        frame.header = above[-1] if frame.ends else None
    return bool(frame.ends)


def take_ends(frame: Frame, header: Row, ends: tuple[int, ...]) -> None:
    # Files joined end to end repeat their header.
    frame.rows = [row for row in frame.rows if row.cells != header.cells]
    frame.header, frame.ends = header, ends


def take_guessed(frame: Frame) -> None:
    top, *rest = frame.rows
    if not rest:
        return
    if len(top.cells) == 2 and says(top.cells[1], "list"):
        take_given(frame, top.line)
    elif frame.kind == "adjacency-list":
        return
    elif any(rule(top.cells, rest) for rule in _RULES) or (_numbers_over_square(top.cells, rest, frame.kind)):
        frame.take_header(top)
    elif len(top.cells) > 1 and _never_recur(top.cells[:2], rest) and not any(map(is_number, top.cells)):
        _weigh_words(frame, top, rest)
    elif frame.printed or frame.separator == " ":
        return
    elif top.cells in (["0", "1"], ["0", "1", "2"]) and len(rest[0].cells) < 4:
        doubtful = len(top.cells) == 3 or _never_recur(["0"], rest)
        frame.note(f"Line {top.line} was read as data. If it only numbers the columns, delete it.", doubtful)


def _labels_columns(top: list[str], rest: list[Row]) -> bool:
    """Labels over a matrix whose rows have labels too, or any header over an index."""
    starts = [whole(row.cells[0]) for row in rest]
    labels = [whole(cell) for cell in top]
    fractional = any(is_number(cell) and not cell.isdigit() for cell in {*labels, *starts})
    if NO_NAME.fullmatch(top[0]):
        # A matrix with no labels may leave its diagonal blank.
        has_words = not all(map(is_entry, top[:SAMPLE])) or not all(map(is_entry, starts[:SAMPLE]))
        return has_words or (not fractional and distinct(labels) and distinct(starts))
    if fractional or not distinct(starts) or not distinct(labels):
        return False
    if all(len(row.cells) == len(top) + 1 for row in rest):
        if sorted(labels) == sorted(starts) and (len(starts) > 2 or not is_number(top[0])):
            return all(map(is_entry, rest[0].cells[1:SAMPLE]))
        if counts_up(labels) and counts_up(starts) and len(rest) > 2:
            return labels[0] == "0" or len(top) > 2
    if is_number(top[0]) or len(top) < 3 or top[0] in starts:
        return False
    over_entries = all(is_entry(cell) for cell in rest[0].cells[1:SAMPLE])
    over_entries &= any(len(row.cells) > 1 for row in rest)
    said = names_classes(top[0]) or (len(top) > 3 and counts_up(labels[1:]))
    return over_entries and (said or sorted(labels[1:]) == sorted(starts))


def _words_over_entries(top: list[str], rest: list[Row]) -> bool:
    """Words over the columns of numbers or marks, and no class's name over the others."""
    if any(map(is_number, top)):
        return False
    shift = all(len(row.cells) == len(top) + 1 for row in rest) and not is_entry(rest[0].cells[0])
    shift = shift and all(is_entry(cell) for row in rest[:3] for cell in row.cells[1:SAMPLE])
    found, names = False, []
    for j, heading in enumerate(top[:SAMPLE]):
        cells = [cell for row in rest[:20] if (cell := row.cell(j + shift))]
        if 2 * sum(map(is_number, cells)) > len(cells) or _is_timed(heading, cells):
            found |= heading not in MISSING and not heading.startswith("#")
        elif len(top) + shift > 2 and all(map(is_entry, cells)):
            found |= bool(cells) and not is_entry(heading)
        elif holds_lists(heading, cells):
            found |= not any(heading in cell for cell in cells) and len(unpacked(heading)) == 1
        else:
            names.append(heading)
    return found and _never_recur(names, rest)


def _default_names(top: list[str], rest: list[Row]) -> bool:
    """What R, pandas and spreadsheets write when the columns have no names."""
    if not is_default(top) or len(top) < 2:
        return False
    names = {cell for row in rest for cell in row.cells[:2]}
    if not is_number(top[0]):
        return not any(map(DEFAULT_NAME.fullmatch, names))
    if any(len(row.cells) > len(top) for row in rest):
        return False
    if not any(map(is_number, names)):
        return True
    square = [Row(0, top), *rest]
    if len(top) > 3:
        # A weighted matrix or an adjacency list may also start 0 1 2 3.
        is_list = distinct([row.cells[0] for row in square]) and all(distinct(r.cells) for r in rest[:20])
        is_matrix = len(square) == len(top) and _no_diagonal(square)
        return not is_list and not is_matrix and 2 * sum(len(r.cells) == len(top) for r in rest) > len(rest)
    if len(top) == 3 == len(rest) and _no_diagonal(rest):
        return True
    if top[0] != "0":
        return False
    if len(top) == 3 and len(rest) > 2 and all(cell in ("0", "1") for row in rest for cell in row.cells):
        return True
    # pandas writes a column of floats with their points, and no list gives its first edge twice.
    floats = all("." in row.cell(len(top) - 1) for row in rest) and any(
        whole(row.cells[-1]) != row.cells[-1] for row in rest
    )
    return floats or (any(row.cells[:2] == top[:2] for row in rest) and len(names) > 2)


def _names_parties(top: list[str], rest: list[Row]) -> bool:
    """Words such as `rider, driver`, or `product, part`."""
    known = [cell for cell in top[:SAMPLE] if any(says(cell, title) for title in ("side", "product", "part"))]
    return len(known) > 1 and not any(map(is_number, top[:SAMPLE])) and _never_recur(top, rest)


_RULES = (_names_parties, _labels_columns, _words_over_entries, _default_names)


def _is_timed(heading: str, cells: list[str]) -> bool:
    return measure(heading) == "patience" and any(map(is_quantity, cells))


def _numbers_over_square(top: list[str], rest: list[Row], kind: str | None) -> bool:
    """Classes that are numbered in any order, over their adjacency matrix."""
    if len(rest) != len(top) or any(len(row.cells) != len(top) for row in rest):
        return False
    if not distinct(top) or not all(map(str.isdigit, top)):
        return False
    if kind or len(top) < 3:
        return kind == "adjacency"
    return _no_diagonal(rest) and all(
        row.cells[:i] == [r.cells[i] for r in rest[:i]] for i, row in enumerate(rest)
    )


def _weigh_words(frame: Frame, top: Row, rest: list[Row]) -> None:
    """Two words that never recur are a header, unless they are of a kind with the names below."""
    names = [cell for row in rest for cell in row.cells[:2]]
    stems = {_stem(name) for name in names[:SAMPLE]}
    if any(_stem(cell) in stems for cell in top.cells[:2]) and top.cells not in (["u", "v"], ["i", "j"]):
        is_header = unlike = False
    else:
        unlike = all(name[-1:].isdigit() or len(name) < 2 for name in names[:SAMPLE])
        unlike &= all(len(cell) > 1 and not cell[-1].isdigit() for cell in top.cells[:2])
        is_header = unlike or (len(top.cells) == 2 and not distinct(names))
    if is_header and frame.kind in (None, "edges"):
        frame.take_header(top)
        if not unlike:
            note = f"Line {top.line} may be an edge, though its words never recur. If so, {NAME_THE_COLUMNS}."
            frame.note(note, doubtful=True)
    elif len(top.cells) == 2:
        frame.note(f"Line {top.line} was read as an edge. A header would say source, target.")


def _stem(name: str) -> str:
    """What a series of names shares: d1 and d2 have one stem, and so have single letters."""
    return "" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name[:SAMPLE])


def _never_recur(words: Sequence[str], rest: list[Row]) -> bool:
    return set(words).isdisjoint(cell for row in rest for cell in row.cells[:3] if cell)


def _no_diagonal(rows: list[Row]) -> bool:
    return all(is_nothing(row.cell(i)) for i, row in enumerate(rows))
