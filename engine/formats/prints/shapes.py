"""What lists and dictionaries of each shape mean, as rows."""

import re

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.draft import counted
from engine.formats.prints.brackets import Group, Numbers, Value, Word, not_evaluated
from engine.formats.prints.refusals import check_shape
from engine.formats.rows import Row, Table

# Calls that only wrap their first argument.
_WRAPPER = re.compile(
    r"(as)?array|[mM]atrix|tensor|DataFrame|list|tuple|(frozen)?set|(default)?dict|dict_(items|keys)|Decimal"
    r"|(u?int|float|str|bool)(\d*|_)|\w*(View|Graph)|add_(weighted_)?edges_from"
)
_CONSTANTS = {"None": "", "null": "", "np.nan": "nan", "np.True_": "True", "np.False_": "False"}
_CONSTANTS |= {"true": "True", "false": "False"}
_MAX_ATTRIBUTES = 30

_Record = tuple[int, list[str], dict[str, str]]


def unwrapped(value: Value) -> Value:
    while isinstance(value, Group) and value.call not in ("", "c", "Fraction"):
        call = value.call
        if call == "set" and not value.items:
            return Group("[", value.line)
        if not value.items or not _WRAPPER.fullmatch(call):
            raise not_evaluated(value.line, f"{value.opener}…)")
        value = value.items[-1 if call == "defaultdict" else 0]
    return value


def cell(value: Value) -> str:
    """A name or a number. A tuple is a name too, as in networkx's grids."""
    value = unwrapped(value)
    if isinstance(value, Word):
        return _CONSTANTS.get(value.text, value.text)
    if isinstance(value, Group) and value.call == "Fraction":
        return "/".join(map(cell, value.items))
    return ("({})" if isinstance(value, Group) and value.opener == "(" else "[{}]").format(
        ", ".join(cells(value))
    )


def cells(value: Value) -> list[str]:
    value = unwrapped(value)
    if isinstance(value, Group) and value.keyed:
        raise InputError(f"Line {value.line} has named values where a list was expected.")
    if isinstance(value, Word):
        return [cell(value)]
    return value.cells if isinstance(value, Numbers) else list(map(cell, value.items))


def rows_table(outer: Group, edges: bool) -> Table:
    """A list of rows, of edges that may end in their attributes, or of records."""
    items = [unwrapped(item) for item in outer.items]
    check_shape(outer.line, len(items), 0)
    if stray := next((item for item in items if isinstance(item, Word)), None):
        raise InputError(f"Line {stray.line} has {quoted(stray.text)} where a row in brackets was expected.")
    records = list(map(_record, items))
    if any(attributes for _, _, attributes in records):
        return _headed(records)
    rows = [Row(line, members) for line, members, _ in records]
    openers = {getattr(item, "opener", "[") for item in items}
    # Mathematica also puts a matrix's rows in braces, but then they repeat an entry.
    if openers == {"{"} and all(len(set(row.cells)) == len(row.cells) for row in rows):
        return _headed(records)
    pairs = openers == {"("} and all(len(row.cells) == 2 for row in rows)
    return _declared(rows, "edge list") if edges or pairs else Table(rows)


def mapping_table(mapping: Group) -> Table:
    """A dictionary of neighbours, of columns, or of a number for each edge or class."""
    entries = [(key, unwrapped(value)) for key, value in mapping.keyed]
    check_shape(mapping.line, len(entries), 0)
    if all(isinstance(value, Word) or getattr(value, "call", "") == "Fraction" for _, value in entries):
        return Table([Row(key.line, [*cells(key), cell(value)]) for key, value in entries])
    if any(isinstance(value, Group) and value.keyed for _, value in entries):
        return _weighted_neighbours(entries)
    rows = [Row(key.line, [cell(key), *cells(value)]) for key, value in entries]
    if {word(row.cells[0]) for row in rows[:2]} not in ({"source", "target"}, {"from", "to"}):
        return _declared(rows, "adjacency list")
    if uneven := next((row for row in rows if len(row.cells) != len(rows[0].cells)), None):
        raise InputError(f"Line {uneven.line} has a column of another length than the first.")
    return Table([Row(mapping.line, list(row)) for row in zip(*(row.cells for row in rows), strict=True)])


def _weighted_neighbours(entries: list[tuple[Value, Value]]) -> Table:
    around = {cell(key): (key.line, _neighbours(value)) for key, value in entries}
    names = list(around)
    if all(
        list(others) == names and all(isinstance(x, Word) for x in others.values())
        for _, others in around.values()
    ):
        rows = [Row(line, [name, *map(cell, others.values())]) for name, (line, others) in around.items()]
        return Table([Row(rows[0].line, ["", *names]), *rows])
    records = [
        (value.line, [name, other], _attributes(value) if _is_mapping(value) else {"weight": cell(value)})
        for name, (_, others) in around.items()
        for other, value in others.items()
    ]
    if not any(attributes for _, _, attributes in records):
        return _declared(
            [Row(line, [name, *others]) for name, (line, others) in around.items()], "adjacency list"
        )
    table = _headed(records)
    joined = {name for _, ends, _ in records for name in ends}
    if alone := [name for name in names if name not in joined]:
        table.notes.append(
            f"Left out {counted(len(alone), 'class')} with no edge, such as {quoted(alone[0])}."
        )
    return table


def _neighbours(value: Value) -> dict[str, Value]:
    if not isinstance(value, Group) or value.items:
        raise InputError(f"Line {value.line} has no dictionary of neighbours, unlike the other classes.")
    return {cell(key): unwrapped(attributes) for key, attributes in value.keyed}


def _is_mapping(value: Value) -> bool:
    return isinstance(value, Group) and value.opener == "{" and not value.items


def _attributes(value: Value) -> dict[str, str]:
    pairs = value.keyed if isinstance(value, Group) else []
    return {cell(key): "…" if _is_mapping(item) else cell(item) for key, item in pairs}


def _record(value: Value) -> _Record:
    if _is_mapping(value):
        return value.line, [], _attributes(value)
    if isinstance(value, Group) and value.items and _is_mapping(value.items[-1]):
        return value.line, list(map(cell, value.items[:-1])), _attributes(value.items[-1])
    return value.line, cells(value), {}


def _headed(records: list[_Record]) -> Table:
    """Under a header that names the ends and the attributes, so that those which go unused are named."""
    top, size = records[0][0], max(len(members) for _, members, _ in records)
    keys = list(dict.fromkeys(key for _, _, attributes in records for key in attributes))
    if size + len(keys) > _MAX_ATTRIBUTES:
        raise InputError(
            f"Line {top}: Too many classes and attributes to an edge: the limit is {_MAX_ATTRIBUTES}."
        )
    # Beside attributes, a third value is a multigraph's key.
    ends = (
        ["source", "target", "key"][:size]
        if size <= 2 + bool(keys)
        else [f"node{i + 1}" for i in range(size)]
    )
    rows = [
        Row(line, [*members, *[""] * (size - len(members)), *(attributes.get(key, "") for key in keys)])
        for line, members, attributes in records
    ]
    return Table([Row(top, [*ends, *keys]), *rows])


def _declared(rows: list[Row], kind: str) -> Table:
    """The syntax tells the kind as surely as a comment above it would."""
    return Table(rows, comments=[Row(0, kind.split())])
