"""Edge lists, and edge tables with a header."""

import re
from dataclasses import dataclass

from engine.errors import InputError, quoted
from engine.formats.attributes import REWARD_WORDS, word
from engine.formats.cell_numbers import MISSING, CellNumbers, is_number
from engine.formats.draft import Draft, Imported, at
from engine.formats.rows import Row, Table

TITLE_ROWS = 20

_SOURCE = re.compile(r"(source|src|from)(node)?(id|name)?")
_TARGET = re.compile(r"(target|dst|dest|destination|to)(node)?(id|name)?")
_NUMBERED = re.compile(r"(node|class|vertex|item|id|name)(\d+|[ab])")


@dataclass(frozen=True)
class Columns:
    members: tuple[int, ...] = (0, 1)
    reward: int | None = 2
    header: Row | None = None


def find_edge_header(table: Table) -> Columns | None:
    """The columns, if a header names the ends. The header and any title above it leave the table."""
    for count, row in enumerate(table.rows[:TITLE_ROWS]):
        below = table.rows[count + 1 : count + 2]
        if columns := _columns(row, table.rows):
            if below and len(row.cells) > len(below[0].cells) and _columns(below[0], table.rows):
                continue  # A title such as "Edges from A to B".
            table.skip(count)
            # Files joined end to end repeat their header.
            table.rows = [other for other in table.rows if other.cells != row.cells]
            return columns
    # numpy and SNAP write the header as a comment.
    above = [row for row in table.comments if table.rows and row.line < table.rows[0].line]
    if above and len(above[-1].cells) == max(len(row.cells) for row in table.rows):
        return _columns(above[-1], table.rows)
    return None


def read_edges(table: Table, columns: Columns | None) -> Imported:
    named = columns is not None
    columns = columns or _guess_columns(table)
    draft = Draft()
    reward = columns.reward
    number = CellNumbers(table, () if reward is None else (row.cell(reward) for row in table.rows))
    kinds = [word(cell) for cell in columns.header.cells] if columns.header else []
    kind = kinds.index("type") if "type" in kinds else None
    for row in table.rows:
        names = _names(row, columns, table.separator)
        with at(f"Line {row.line}"):
            draft.add_edge(names, None if reward is None else number(row.cell(reward)))
        draft.directed |= kind is not None and row.cell(kind).lower() == "directed"
    if columns.header:
        used = {*columns.members, reward, kind}
        if ignored := [quoted(cell) for i, cell in enumerate(columns.header.cells) if cell and i not in used]:
            table.notes.append(f"Ignored columns: {', '.join(ignored[:8])}{'…' * (len(ignored) > 8)}.")
    if tag := next((row for row in table.rows if row.cell(0).startswith("#")), None):
        table.notes.append(f"Line {tag.line} was read as an edge; a comment needs a space after its “#”.")
    draft.notes += table.notes
    return draft.finish("edge table" if named else "edge list")


def _columns(row: Row, rows: list[Row]) -> Columns | None:
    words = [word(cell) for cell in row.cells[:200]]
    sources, targets = ([i for i, w in enumerate(words) if end.fullmatch(w)] for end in (_SOURCE, _TARGET))
    members = (sources[0], targets[0]) if sources and targets else _numbered_columns(row, words, rows)
    # "source,target,5" is an edge of a flow network.
    if not members or any(map(is_number, row.cells)):
        return None
    rewards = [words.index(name) for name in REWARD_WORDS if name in words]
    for column in (*members, *rewards[:1]):
        if words.count(words[column]) > 1:
            raise InputError(f"Line {row.line} has two columns named {quoted(row.cells[column])}.")
    return Columns(members, rewards[0] if rewards else None, row)


def _numbered_columns(row: Row, words: list[str], rows: list[Row]) -> tuple[int, ...]:
    """Columns such as node1, node2, unless the classes themselves have such names."""
    members = tuple(i for i, name in enumerate(words) if _NUMBERED.fullmatch(name))
    if len(members) < 2 or len(rows) < 2:
        return ()
    others = (other.cell(i) for other in rows[:200] if other is not row for i in (0, *members[:2]))
    return () if any(_NUMBERED.fullmatch(word(cell)) for cell in others) else members


def _guess_columns(table: Table) -> Columns:
    """With no known header, a row is two classes and perhaps a reward."""
    table.rows = [_aligned(row, table.separator) for row in table.rows]
    top, *rest = table.rows
    words = [word(cell) for cell in top.cells[:3]]
    if words[-1] in REWARD_WORDS and (_SOURCE.fullmatch(words[0]) or _TARGET.fullmatch(words[0])):
        raise InputError(f"Line {top.line} is a header that lacks a source or a target column.")
    if not rest:
        return Columns()
    if all(len(row.cells) == 2 and is_number(row.cells[1]) for row in rest) and (
        odd := next((row for row in rest if not row.cells[1].isdigit() and not is_number(row.cells[0])), None)
    ):
        raise InputError(f"Line {odd.line} is ambiguous: is {quoted(odd.cells[1])} a class? Add a header.")
    names = {cell for row in rest for cell in row.cells[:2]}
    if not names.isdisjoint(top.cells[:2]):
        return Columns()
    numbered = all(map(is_number, names)) and not any(map(is_number, top.cells))
    weighted = top.cell(2) not in MISSING and not is_number(top.cell(2))
    if numbered or (weighted and any(is_number(row.cell(2)) for row in rest)):
        del table.rows[0]
        table.notes.append(f"Line {top.line} was read as a header: two classes, then any reward.")
    else:
        table.notes.append(f"Line {top.line} was read as an edge. A header would say source, target.")
    return Columns()


def _aligned(row: Row, separator: str) -> Row:
    """Typed lists line their columns up with runs of tabs, or with spaces here and there."""
    if separator != "\t":
        return row
    cells = [cell for cell in row.cells if cell]
    return Row(row.line, cells[0].split() if len(cells) == 1 else cells)


def _names(row: Row, columns: Columns, separator: str) -> list[str]:
    line, cells = row
    if columns.header and len(cells) > len(columns.header.cells):
        cure = "Put quotes round a value that holds " + (
            "a space." if separator == " " else f"“{separator}”."
        )
        raise InputError(f"Line {line} has {len(cells):,} values under a shorter header. {cure}")
    if not columns.header and (len(cells) > 3 or not (row.cell(2) in MISSING or is_number(row.cell(2)))):
        raise InputError(
            f"Line {line} is ambiguous: {quoted(' '.join(cells[:20]))} is not two classes and a reward. "
            "Add a header such as source, target, weight; or list hyperedges under a line [edges]."
        )
    names = [row.cell(column) for column in columns.members if row.cell(column)]
    if len(names) < 2 and (len(columns.members) == 2 or not names):
        raise InputError(f"Line {line} needs two classes, but holds {quoted(' '.join(cells[:20]).strip())}.")
    return names
