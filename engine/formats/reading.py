"""Recognises a file's format by its content."""

import re
from dataclasses import replace
from typing import Any
from urllib.parse import unquote

from engine.errors import InputError, quoted
from engine.formats.attributes import by_word
from engine.formats.choices import Choices, ColumnRoles, picks_of
from engine.formats.decoding import decode
from engine.formats.dot import DOT, read_dot
from engine.formats.draft import NO_RATE, Imported, at, check_listed, keeping_two_way
from engine.formats.gexf import GEXF, read_gexf
from engine.formats.gml import read_gml
from engine.formats.graphml import read_graphml
from engine.formats.json_values import parse
from engine.formats.link import from_link
from engine.formats.node_link import is_node_link, read_node_link
from engine.formats.pajek import PAJEK, read_pajek
from engine.formats.prints import printed_table
from engine.formats.rate_table import apply_rate_table
from engine.formats.rows import split
from engine.formats.scenario_file import check_version, read_scenario
from engine.formats.tables import read_table
from engine.formats.text_form import SECTION, read_text_form
from engine.formats.workbooks.archive import is_workbook
from engine.formats.workbooks.book import apply_workbook_rates, read_workbook
from engine.scenario import Scenario

_COMMENTS = re.compile(r"(?:\s*+(?:#|//).*+)*+\s*+")
_XML = re.compile(r"<(\?xml|!|(\w+:)?(graphml|gexf|graph|html|svg)[\s>])", re.IGNORECASE)
_JSON = re.compile(r'\{\s*+(["\'}/]|\w+\s*:|$)|\[\s*+[\[{\]]')
_GML = re.compile(r'(?:\w++\s++(?:"[^"]*+"|[\w.]++)\s++){0,20}?graph\s*+\[', re.IGNORECASE)
_LINK = re.compile(r"\s*+(https?://[^\s#]*+#|#)?v\d+\.eJ[\w-]*+\s*+")
_REPORT, _SAVED_IN_REPORT = 'content="Matchscope report"', re.compile(r'href="data:application/json,([^"]*)"')
_MATRIX_MARKET = re.compile(r"%%MatrixMarket", re.IGNORECASE)


def read(
    data: bytes | str,
    rates: bytes | str | None = None,
    *,
    as_: str | None = None,
    two_way: bool = False,
    columns: ColumnRoles | None = None,
) -> Imported:
    """The graph in a file's `data`, in any supported format, with a table of `rates` if one is given.

    `as_`, `two_way` and `columns` are those of `load`.

    >>> imported = read("a b 2\\nb c 1/3\\nb a 1", rates="a,1\\nb,2\\nc,0.5")
    >>> imported.format, imported.scenario.problem.names, imported.notes[0]
    ('edge list', ('a', 'b', 'c'), 'Merged 1 reciprocal or duplicate edge, such as “a–b”.')
    """
    choices = Choices(as_, two_way=two_way, picks=picks_of(columns))
    imported = read_with(data, choices)
    if rates is not None:
        with at("In the table of rates"):
            rated = apply_rates_with(
                imported.scenario, rates, choices.beside() if imported.reading else choices
            )
        notes = [note for note in imported.notes if not note.startswith(NO_RATE)] + list(rated.notes)
        beside = imported.beside + rated.readings
        imported = replace(
            imported, scenario=rated.scenario, notes=tuple(dict.fromkeys(notes)), beside=beside
        )
    return _with_picks_used(imported, choices)


def apply_rates(scenario: Scenario, data: bytes | str, *, columns: ColumnRoles | None = None) -> Imported:
    """The `scenario` with the rates, patience and penalties of the table in `data`. The rest is kept.

    `columns` is that of `load`.
    """
    choices = Choices(picks=picks_of(columns))
    return _with_picks_used(apply_rates_with(scenario, data, choices), choices)


def apply_rates_with(scenario: Scenario, data: bytes | str, choices: Choices) -> Imported:
    if is_workbook(data):
        return apply_workbook_rates(scenario, data, choices)
    text, encoding_notes = decode(data)
    table = printed_table(text) or split(text)
    table.notes[:0] = encoding_notes
    return apply_rate_table(scenario, table, choices)


def _with_picks_used(imported: Imported, choices: Choices) -> Imported:
    """A misspelt header must not pass for a choice that was followed."""
    for pick in choices.picks:
        tables = imported.readings[: 1 if isinstance(pick.column, int) else None]
        if not any(pick.names(each.heading, j) for table in tables for j, each in enumerate(table.columns)):
            headings = [quoted(column.heading) for column in imported.columns if column.heading]
            known = f" The headers are {', '.join(headings[:30])}." if headings else ""
            raise InputError(f"No table has a column {quoted(pick.column)}.{known}")
    return imported


def read_with(data: bytes | str, choices: Choices) -> Imported:
    """The graph in `data`, read as the user chose. A table that is refused raises `Unreadable`."""
    with keeping_two_way(choices.two_way):
        if is_workbook(data):
            return read_workbook(data, choices)
        text, encoding_notes = decode(data)
        imported = _read_text(text, choices)
    if choices.kind and imported.reading is None:
        raise InputError(
            f"Only a table can be read as “{choices.kind}”, and this file's format is {imported.format}. "
            "Open it without that choice."
        )
    return replace(imported, notes=tuple(dict.fromkeys((*encoding_notes, *imported.notes))))


def _read_text(text: str, choices: Choices) -> Imported:
    if _LINK.fullmatch(text):
        return Imported(from_link(text), "link")
    if _REPORT in text[:500] and (saved := _SAVED_IN_REPORT.search(text)):
        return _read_json(parse(unquote(saved[1])))
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    if SECTION.match(text, start):
        return read_text_form(text)
    if _XML.match(text, start):
        return read_gexf(text) if GEXF.match(text, start) else read_graphml(text)
    if _GML.match(text, start):
        return read_gml(text)
    if DOT.match(text, start):
        return read_dot(text)
    if PAJEK.match(text, start):
        return read_pajek(text)
    if _MATRIX_MARKET.match(text, start):
        raise InputError("This is a Matrix Market file. Export the graph as GraphML, GML or a list of edges.")
    if table := printed_table(text):
        return read_table(table, choices)
    if _JSON.match(text, start):
        return _read_json(parse("\n" * text.count("\n", 0, start) + text[start:]))
    return read_table(split(text), choices)


def _read_json(document: Any) -> Imported:
    if isinstance(document, list):
        check_listed(0, len(document))
        return read_node_link({"links": document})
    fields = by_word(document)
    # A later version may lay everything else out differently. Other programs have versions of their own.
    if type(fields.get("version")) is int and fields.keys().isdisjoint(("links", "directed")):
        check_version(fields["version"], "file")
    if is_node_link(document):
        return read_node_link(document)
    if "nodes" not in fields and "version" not in fields:
        raise InputError("This JSON is neither a scenario nor a node-link graph: it has no “nodes”.")
    return read_scenario(document)
