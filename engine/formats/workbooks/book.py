"""Which sheet of a workbook holds the graph, and which hold its rates."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.choices import RATES, Choices, Reading, Unreadable
from engine.formats.draft import NO_RATE, Imported
from engine.formats.rate_table import RatesOnly, apply_rate_table, measures_in, rate_header
from engine.formats.readings.common import MARGINS
from engine.formats.rows import Row
from engine.formats.tables import read_table
from engine.formats.vocabulary import measure
from engine.formats.workbooks.sheets import Sheet, read_sheets
from engine.formats.workbooks.template import is_template, read_template
from engine.scenario import Scenario

_GRAPH = re.compile(r"edge|graph|link|arcs|matri|adjacen|inciden|compatib|network|pair|match|reward")
_PROSE = re.compile(r"read ?me|note|about|info|instruction|cover|legend|summary|help", re.IGNORECASE)
_LINES = re.compile(r"“[^”]*”|\b[Ll]ine(?=s? \d)")
_UNRATED = "The table has no rate for"
_SAMPLE = 50
_BLANK = Reading("edges", 0, (), (), ())


def read_workbook(data: bytes, choices: Choices) -> Imported:
    sheets = read_sheets(data)
    if is_template(sheets) and choices.kind is None:
        return read_template(sheets)
    graph = _graph_sheet(sheets, choices)
    others = [sheet for sheet in sheets if sheet is not graph]
    cure = " To read another sheet, choose it on the page, or make it the one named “Edges”."
    try:
        with _in(graph, sheets):
            imported = _checked(read_table(graph.table(), choices), graph, sheets)
    except RatesOnly as error:
        if choices.sheet is None or choices.kind == RATES or not others:
            raise
        raise Unreadable(f"{error}{cure}", _on(_BLANK, graph, sheets)) from None
    except Unreadable as error:
        raise Unreadable(f"{error}{cure if others else ''}", error.reading) from None
    return _with_rates(imported, others, choices)


def apply_workbook_rates(scenario: Scenario, data: bytes, choices: Choices) -> Imported:
    """The `scenario` with the rates, patience and penalties on the workbook's sheets."""
    sheets = read_sheets(data)
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    first = next((sheet for sheet in sheets if sheet.name == choices.sheet), None)
    if not first and not any(_gives(sheet, choices) for sheet in shown if not sheet.hidden):
        first = min(shown, key=lambda sheet: bool(_PROSE.search(sheet.name)))
    return _with_rates(Imported(scenario, "table of rates"), sheets, choices, first)


def _graph_sheet(sheets: list[Sheet], choices: Choices) -> Sheet:
    if (chosen := choices.sheet) is not None:
        if named := [sheet for sheet in sheets if sheet.name == chosen]:
            return named[0]
        raise InputError(f"The workbook has no cells on a sheet {quoted(chosen)}, only on {_listed(sheets)}.")
    graph = min(sheets, key=lambda sheet: _unlikeliness(sheet, choices))
    is_rates = _gives(graph, choices) or (_is_prose(graph) and any(_gives(each, choices) for each in sheets))
    if is_rates and len(sheets) > 1 and choices.kind is None:
        raise RatesOnly("This workbook has rates, but no edges. Open a graph first, then add its rates.")
    return graph


def _unlikeliness(sheet: Sheet, choices: Choices) -> tuple[bool, ...]:
    """A sort key: the sheet that most likely holds the graph comes first."""
    name = word(sheet.name)
    words = {word(cell) for row in sheet.rows[:5] for cell in row.cells[:_SAMPLE]}
    headed = {"source", "target"} <= words or {"from", "to"} <= words
    return (
        bool(_gives(sheet, choices)),
        name != "edges",
        sheet.hidden,
        _is_prose(sheet),
        not _GRAPH.search(name),
        not headed,
    )


def _is_prose(sheet: Sheet) -> bool:
    narrow = all(sum(map(bool, row.cells)) < 2 for row in sheet.rows[:_SAMPLE])
    return not sheet.refusal and (narrow or bool(_PROSE.match(sheet.name)))


def _gives(sheet: Sheet, choices: Choices) -> set[str]:
    """Which of rate, patience and penalty the sheet holds, by its header or else its name."""
    if sheet.refusal:
        return _named_for(sheet)
    sample = replace(sheet, rows=[Row(line, cells[:_SAMPLE]) for line, cells in sheet.rows[:_SAMPLE]])
    by_header = choices.beside()
    try:
        if header := rate_header(sample.table(), by_header):
            read_table(sample.table(), by_header)
    except RatesOnly:
        return set(measures_in(header, by_header).values()) if header else set()
    except InputError:
        pass
    return _named_for(sheet)


def _named_for(sheet: Sheet) -> set[str]:
    """A sheet named Supply may be anything, so its name alone is not believed."""
    name = re.sub(r"^(class|node)(?=rate)", "", word(sheet.name))
    return {
        what for what in MARGINS if measure(name) == what and name not in ("supply", "demand", "requests")
    }


def _with_rates(
    imported: Imported, sheets: list[Sheet], choices: Choices, chosen: Sheet | None = None
) -> Imported:
    """Each of rate, patience and penalty comes from the first sheet that has it."""
    scenario, notes, readings = imported.scenario, list(imported.notes), imported.readings
    given: set[str] = set()
    ignored = []
    offers = [(sheet, set() if sheet.hidden else _gives(sheet, choices)) for sheet in sheets]
    offers = [(sheet, what or ({"rate"} if sheet is chosen else set())) for sheet, what in offers]
    # Rates come first, since they may add a class.
    for sheet, what in sorted(offers, key=lambda offer: (offer[0] is not chosen, "rate" not in offer[1])):
        if not what or what & given:
            ignored.append(sheet)
            continue
        own = choices.beside(sheet.name) if readings else replace(choices, sheet=sheet.name)
        with _in(sheet, sheets, readings):
            default = next(name for name in MARGINS if name in what)
            rated = _checked(apply_rate_table(scenario, sheet.table(), own, default), sheet, sheets)
        what = {column.role for column in rated.columns} & set(MARGINS)
        said = [note for note in rated.notes if "rate" in what or not note.startswith(_UNRATED)]
        if "rate" in what:
            notes = [note for note in notes if not note.startswith(NO_RATE)]
        columns = " and ".join(name for name in MARGINS if name in what)
        notes += [f"Read each class's {columns} from the sheet {quoted(sheet.name)}.", *said]
        scenario, given, readings = rated.scenario, given | what, readings + rated.readings
    if ignored:
        hint = "" if "rate" in given else " A sheet of rates is named “Rates”, or has the header class, rate."
        notes.append(f"Ignored the sheet{'s' * (len(ignored) > 1)} {_listed(ignored)}.{hint}")
    return replace(
        imported,
        scenario=scenario,
        notes=tuple(dict.fromkeys(notes)),
        reading=readings[0],
        beside=readings[1:],
    )


def _checked(imported: Imported, sheet: Sheet, sheets: list[Sheet]) -> Imported:
    """In the sheet's terms. A cell in error must not become a class."""
    names = imported.scenario.problem.names
    if fault := next((sheet.faults[name] for name in names if name in sheet.faults), None):
        raise Unreadable(fault, *imported.readings)
    dates = [sheet.dates[name] for name in names if name in sheet.dates][:1]
    notes = tuple(_placed(note, sheet) for note in (*imported.notes, *dates))
    return replace(imported, notes=notes, reading=_on(imported.readings[0], sheet, sheets))


def _on(reading: Reading, sheet: Sheet, sheets: list[Sheet]) -> Reading:
    doubts = tuple(_placed(doubt, sheet) for doubt in reading.doubts)
    return replace(reading, doubts=doubts, sheet=sheet.name, sheets=tuple(each.name for each in sheets))


@contextmanager
def _in(sheet: Sheet, sheets: list[Sheet], before: tuple[Reading, ...] = ()) -> Iterator[None]:
    try:
        yield
    except RatesOnly as error:
        raise RatesOnly(_placed(str(error), sheet)) from None
    except InputError as error:
        causes = (cause for text, cause in (sheet.faults | sheet.dates).items() if quoted(text) in str(error))
        cause = next((cause for cause in causes if cause != str(error)), "")
        reading = _on(error.reading if isinstance(error, Unreadable) else _BLANK, sheet, sheets)
        message = f"Sheet {quoted(sheet.name)}: {_in_rows(str(error))} {cause}".rstrip()
        raise Unreadable(message, *before, reading) from None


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
