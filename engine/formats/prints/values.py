"""From a value in brackets to rows: nested lists, dictionaries, networkx's views, and R's constructors."""

import re

from engine.errors import InputError, quoted
from engine.formats.prints.brackets import Group, Parser, Value, Word, not_evaluated
from engine.formats.prints.refusals import check_shape
from engine.formats.prints.shapes import cell, cells, mapping_table, rows_table, unwrapped
from engine.formats.rows import Row, Table

_START = re.compile(
    r"(?:\s*+(?:(?:#|import ).*+|\w++ *+(?:=|<-) *+\d++;?(?=\n)))*+\s*+"
    r"(?P<name>[A-Za-z_][\w.]*+[ \t]*+(?:=|<-)\s*+)?"
    r"(?=(?:[A-Za-z_][\w.]*+)?\(|[\[{])"
)
_SURE = re.compile(r"[\w.]*+[\[({]\s*+(?:[\[({]|c\()|\[[-\d.,\t ]++[;\n]|\{\s*+(?:'|\d++:)|defaultdict\(")
_JSON_DOCUMENT = re.compile(r"""["'{,\s](?:nodes|links|edges|version)["']?\s*+:""", re.IGNORECASE)
_JSON_RECORDS = re.compile(r'\[\s*+\{\s*+"[^"]*+"\s*+:|\{\s*+(?:\}|"[^"]*+"\s*+:\s*+[^\[{(\s])')
_BETWEEN = re.compile(r"[ \t]*+(?:,|(?:[#%].*+)?(?=\n))\s*+(?=[\[({])")
_END = re.compile(r"[ \t;,]*+(?:[#%].*+)?(?:\n|\Z)(?:\s*+[#%].*+)*+\s*+")


def literal_table(text: str) -> Table | None:
    start = _START.match(text)
    if not start or _JSON_RECORDS.match(text, start.end()):
        return None
    if text[start.end()] == "{" and _JSON_DOCUMENT.search(text):
        return None
    parser = Parser(text)
    parser.skip_to(start.end())
    sure = bool(start["name"] or _SURE.match(text, start.end()))
    try:
        return _read(parser, sure)
    except InputError:
        if sure:
            raise
        return None  # A title or a class's name may also start with a bracket.


def _read(parser: Parser, sure: bool) -> Table:
    text, groups = parser.text, [parser.group()]
    while between := _BETWEEN.match(text, parser.offset):
        parser.skip_to(between.end())
        groups.append(parser.group())
        check_shape(parser.line, len(groups), 0)
    end = _END.match(text, parser.offset)
    if not end or (end.end() < len(text) and not sure):
        raise not_evaluated(parser.line, text[parser.offset :].partition("\n")[0].strip())
    table = _table(groups[0] if len(groups) == 1 else Group("[", groups[0].line, list(groups)))
    check_shape(parser.line, len(table.rows), max((len(row.cells) for row in table.rows), default=0))
    parser.skip_to(end.end())
    if rest := text[parser.offset :].partition("\n")[0]:
        table.notes.append(f"Ignored what follows the first value, from line {parser.line}: {quoted(rest)}.")
    return table


def _table(outer: Group) -> Table:
    if outer.call in ("rbind", "cbind", "data.frame"):
        return _bound(outer)
    if outer.call == "matrix" and outer.items and getattr(outer.items[0], "call", "") == "c":
        return _r_matrix(outer)
    value = unwrapped(outer)
    if not isinstance(value, Group):
        return Table([Row(value.line, cells(value))])
    if value.keyed:
        return mapping_table(value)
    if all(isinstance(item, Word) for item in value.items):
        cuts = zip([0, *value.breaks], [*value.breaks, len(value.items)], strict=True)
        rows = [value.items[start:end] for start, end in cuts if start < end]
        return Table([Row(row[0].line, list(map(cell, row))) for row in rows])
    table = rows_table(value, edges="edge" in outer.call.lower() or outer.call.endswith("Graph"))
    if outer.call.endswith("MultiEdgeView"):
        # The third value is a key, which would pass for a reward.
        table.rows = [Row(line, row[:2]) for line, row in table.rows]
    named = {cell(key): labels for key, labels in outer.keyed}
    return _labelled(table, named.get("index"), named.get("columns"))


def _bound(call: Group) -> Table:
    """R's vectors, one below the other for `rbind` and otherwise side by side."""
    options = ("stringsAsFactors", "check.names")
    named = [(key, vector) for key, vector in call.keyed if cell(key) not in options]
    vectors = [Row(vector.line, cells(vector)) for vector in (*call.items, *(v for _, v in named))]
    if named and not call.items:
        vectors = [Row(line, [cell(key), *row]) for (key, _), (line, row) in zip(named, vectors, strict=True)]
    if uneven := next((row for row in vectors if len(row.cells) != len(vectors[0].cells)), None):
        raise InputError(f"Line {uneven.line} has a vector of another length than the first.")
    if call.call == "rbind":
        return Table(vectors)
    return Table([Row(call.line, list(row)) for row in zip(*(row.cells for row in vectors), strict=True)])


def _r_matrix(call: Group) -> Table:
    given = {cell(key): value for key, value in call.keyed}
    free = [name for name in ("nrow", "ncol", "byrow", "dimnames") if name not in given]
    given |= zip(free, call.items[1:], strict=False)
    entries = call.items[0].items if isinstance(call.items[0], Group) else []
    height, width = (_size(given[name]) if name in given else 0 for name in ("nrow", "ncol"))
    height = height or len(entries) // (width or 1)
    width = width or len(entries) // (height or 1)
    if height * width != len(entries) or not entries:
        raise InputError(
            f"Line {call.line}: the matrix's {len(entries):,} entries do not fill its rows evenly."
        )
    by_row = "byrow" in given and cell(given["byrow"]) in ("TRUE", "T", "1")
    rows = [entries[i * width : (i + 1) * width] if by_row else entries[i::height] for i in range(height)]
    table = Table([Row(row[0].line, list(map(cell, row))) for row in rows])
    names = given.get("dimnames")
    labels = [*names.items, *(value for _, value in names.keyed)] if isinstance(names, Group) else []
    return _labelled(table, *[None if isinstance(value, Word) else value for value in labels[:2]])


def _size(value: Value) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text := cell(value)):
        raise not_evaluated(value.line, text)
    return int(text)


def _labelled(table: Table, rows: Value | None = None, columns: Value | None = None) -> Table:
    if rows is not None:
        if len(labels := cells(rows)) != len(table.rows):
            raise InputError(f"Line {rows.line} has {len(labels):,} labels for {len(table.rows):,} rows.")
        table.rows = [Row(row.line, [name, *row.cells]) for name, row in zip(labels, table.rows, strict=True)]
    if columns is not None:
        table.rows.insert(0, Row(columns.line, [""] * (rows is not None) + cells(columns)))
    return table
