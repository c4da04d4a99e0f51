"""Which sheet of a workbook holds the graph, and which hold its rates."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.cell_numbers import is_number
from engine.formats.choices import Choices, Reading, Unreadable
from engine.formats.draft import NO_RATE, Imported
from engine.formats.rate_table import MEANINGS, RatesOnly, apply_rate_table, rate_header
from engine.formats.rows import Row, Table
from engine.formats.tables import read_table
from engine.formats.workbooks.sheets import Sheet, read_sheets
from engine.formats.workbooks.template import is_template, read_template
from engine.scenario import Scenario

_GRAPH = re.compile(r"edge|graph|link|arcs|matri|adjacen|inciden|compatib|network|pair|match|reward")
_PROSE = re.compile(r"read ?me|note|about|info|instruction|cover|legend|summary|help", re.IGNORECASE)
_NAMED_FOR = {
    "rate": re.compile(r"(arrival|class|node)?rates?|arrivals?|lambdas?"),
    "patience": re.compile(r"(mean)?patience"),
    "penalty": re.compile(r"penalt(y|ies)"),
}
_LINES = re.compile(r"“[^”]*”|\b[Ll]ine(?=s? \d)")
_UNRATED = "The table has no rate for"
_SAMPLE = 50


def read_workbook(data: bytes, choices: Choices) -> Imported:
    sheets = read_sheets(data)
    if is_template(sheets) and choices.kind is None:
        return read_template(sheets)
    graph = _graph_sheet(sheets, choices)
    others = [sheet for sheet in sheets if sheet is not graph]
    names = tuple(sheet.name for sheet in sheets)
    cure = " To read another sheet, choose it on the page, or make it the one named “Edges”."
    reading = Reading("edges", 0, (), (), ())
    try:
        with _in(graph):
            try:
                imported = read_table(graph.table(), choices)
            except Unreadable as error:
                reading = error.reading
                raise
            reading = imported.reading or reading
            imported = replace(imported, notes=_checked(imported, graph))
        cure = ""
        imported = _with_rates(imported, others)
    except InputError as error:
        if isinstance(error, RatesOnly) and (choices.sheet is None or not others):
            raise
        reading = replace(reading, sheets=names, sheet=graph.name)
        raise Unreadable(f"{error}{cure if others else ''}", reading) from None
    doubts = tuple(_placed(doubt, graph) for doubt in reading.doubts)
    return replace(imported, reading=replace(reading, doubts=doubts, sheets=names, sheet=graph.name))


def apply_workbook_rates(scenario: Scenario, data: bytes) -> Imported:
    """The `scenario` with the rates, patience and penalties on the workbook's sheets."""
    sheets = read_sheets(data)
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    first = None if any(map(_gives, shown)) else min(shown, key=lambda sheet: bool(_PROSE.search(sheet.name)))
    return _with_rates(Imported(scenario, "table of rates"), sheets, first)


def _graph_sheet(sheets: list[Sheet], choices: Choices) -> Sheet:
    if (chosen := choices.sheet) is not None:
        if named := [sheet for sheet in sheets if sheet.name == chosen]:
            return named[0]
        raise InputError(f"The workbook has no cells on a sheet {quoted(chosen)}, only on {_listed(sheets)}.")
    graph = min(sheets, key=_unlikeliness)
    is_rates = _gives(graph) or (_is_prose(graph) and any(map(_gives, sheets)))
    if is_rates and len(sheets) > 1 and choices.kind is None:
        raise RatesOnly("This workbook has rates, but no edges. Open a graph first, then add its rates.")
    return graph


def _unlikeliness(sheet: Sheet) -> tuple[bool, ...]:
    """A sort key: the sheet that most likely holds the graph comes first."""
    name = word(sheet.name)
    words = {word(cell) for row in sheet.rows[:5] for cell in row.cells[:_SAMPLE]}
    headed = {"source", "target"} <= words or {"from", "to"} <= words
    return (
        bool(_gives(sheet)),
        name != "edges",
        sheet.hidden,
        _is_prose(sheet),
        not _GRAPH.search(name),
        not headed,
    )


def _is_prose(sheet: Sheet) -> bool:
    narrow = all(sum(map(bool, row.cells)) < 2 for row in sheet.rows[:_SAMPLE])
    return not sheet.refusal and (narrow or bool(_PROSE.match(sheet.name)))


def _gives(sheet: Sheet) -> set[str]:
    """Which of rate, patience and penalty the sheet holds, by its header or else its name."""
    if sheet.refusal:
        return _named_for(sheet)
    sample = replace(sheet, rows=[Row(line, cells[:_SAMPLE]) for line, cells in sheet.rows[:_SAMPLE]])
    try:
        if columns := _headings(sample.table()):
            read_table(sample.table(), Choices())
    except RatesOnly:
        return columns
    except InputError:
        pass
    return _named_for(sheet)


def _headings(table: Table) -> set[str]:
    place = rate_header(table)
    words = () if place is None else map(word, table.rows[place].cells)
    return {MEANINGS[name] for name in words if name in MEANINGS}


def _named_for(sheet: Sheet) -> set[str]:
    return {what for what, names in _NAMED_FOR.items() if names.fullmatch(word(sheet.name))}


def _with_rates(imported: Imported, sheets: list[Sheet], chosen: Sheet | None = None) -> Imported:
    """Each of rate, patience and penalty comes from the first sheet that has it."""
    scenario, notes = imported.scenario, list(imported.notes)
    given: set[str] = set()
    ignored = []
    offers = [
        (sheet, {"rate"} if sheet is chosen else set() if sheet.hidden else _gives(sheet)) for sheet in sheets
    ]
    # Rates come first, since they may add a class.
    for sheet, what in sorted(offers, key=lambda offer: "rate" not in offer[1]):
        if not what or what & given:
            ignored.append(sheet)
            continue
        with _in(sheet):
            rated = apply_rate_table(scenario, _headed(sheet.table(), what))
            said = [note for note in rated.notes if "rate" in what or not note.startswith(_UNRATED)]
            said = list(_checked(replace(rated, notes=tuple(said)), sheet))
        if "rate" in what:
            notes = [note for note in notes if not note.startswith(NO_RATE)]
        columns = " and ".join(name for name in _NAMED_FOR if name in what)
        notes += [f"Read each class's {columns} from the sheet {quoted(sheet.name)}.", *said]
        scenario, given = rated.scenario, given | what
    if ignored:
        hint = "" if "rate" in given else " A sheet of rates is named “Rates”, or has the header class, rate."
        notes.append(f"Ignored the sheet{'s' * (len(ignored) > 1)} {_listed(ignored)}.{hint}")
    return replace(imported, scenario=scenario, notes=tuple(dict.fromkeys(notes)))


def _headed(table: Table, what: set[str]) -> Table:
    """Without a header that says otherwise, the numbers on a sheet named Patience would pass for rates."""
    if table.rows and "rate" not in what and not _headings(table):
        if not is_number(first := table.rows[0].cell(1)) and word(first) not in ("never", "inf"):
            table.skip(1)
        table.rows.insert(0, Row(0, ["class", *what]))
    return table


def _checked(imported: Imported, sheet: Sheet) -> tuple[str, ...]:
    """The notes, in the sheet's terms. A cell in error must not become a class."""
    names = imported.scenario.problem.names
    if fault := next((sheet.faults[name] for name in names if name in sheet.faults), None):
        raise InputError(fault)
    dates = [sheet.dates[name] for name in names if name in sheet.dates][:1]
    return tuple(_placed(note, sheet) for note in (*imported.notes, *dates))


@contextmanager
def _in(sheet: Sheet) -> Iterator[None]:
    try:
        yield
    except RatesOnly as error:
        raise RatesOnly(_placed(str(error), sheet)) from None
    except InputError as error:
        causes = (cause for text, cause in (sheet.faults | sheet.dates).items() if quoted(text) in str(error))
        cause = next((cause for cause in causes if cause != str(error)), "")
        raise InputError(f"Sheet {quoted(sheet.name)}: {_in_rows(str(error))} {cause}".rstrip()) from None


def _placed(note: str, sheet: Sheet) -> str:
    in_rows = _in_rows(note)
    return (
        note if in_rows == note and not note.startswith("Cell ") else f"Sheet {quoted(sheet.name)}: {in_rows}"
    )


def _in_rows(message: str) -> str:
    return _LINES.sub(lambda found: {"Line": "Row", "line": "row"}.get(found[0], found[0]), message)


def _listed(sheets: Sequence[Sheet]) -> str:
    names = [quoted(sheet.name) + " (hidden)" * sheet.hidden for sheet in sheets[:8]]
    return ", ".join(names) + "…" * (len(sheets) > 8)
