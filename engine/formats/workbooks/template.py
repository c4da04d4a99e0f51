"""The template: a whole scenario as a workbook to fill in, which is read back with no guess."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from engine.errors import InputError, quoted
from engine.formats.draft import Draft, Imported, at, counted
from engine.formats.json_values import expect, parse
from engine.formats.scenario_file import dumps, read_settings
from engine.formats.workbooks.archive import unpack
from engine.formats.workbooks.sheets import Sheet
from engine.formats.workbooks.writer import sheets_bytes
from engine.inputs.limits import MAX_EDGE_SIZE
from engine.inputs.numbers import to_text
from engine.inputs.units import read_reward_unit, read_time_unit
from engine.scenario import Scenario

FORMAT = "template workbook"
_MARK, _VERSION = "Matchscope template", "1"
_CLASS_COLUMNS = ("class", "rate", "patience", "penalty", "spread", "profile", "placeholder rate", "x", "y")
_MEMBERS = tuple(f"class {k + 1}" for k in range(MAX_EDGE_SIZE))
_SETTINGS = ("title", "notes", "time unit", "reward unit", "period", "page")
_HELP = (
    ("Classes", "A row for each class. Only its name is needed."),
    ("rate", "Arrivals per time unit, or with a unit: 12/h. While it is empty, a placeholder stands in."),
    ("patience", "The mean wait before giving up, in time units or as 5 min. Empty waits for ever."),
    ("penalty", "What an item that gives up costs."),
    ("spread", "Of the patience: fixed, random, or its deviation over its mean. Empty is random."),
    ("profile", "Multipliers of the rate through the period, apart by spaces. Empty is steady."),
    ("Matches", "A row for each kind of match, with a class for each item. Add class 4 for a fourth."),
    ("page", "The policies, seed and view. Leave this row as it is, or delete it."),
    ("fractions", "Type '1/3, with the apostrophe, so that it does not become a date."),
)
_REMARK = re.compile(r"#|(notes?|comments?)$")
_LONGEST_CELL = 32_767
# What a spreadsheet would change: its own escapes, and characters that XML drops or rewrites.
_FRAGILE = re.compile(r"x[0-9A-Fa-f]{4}_|[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_Cell = str | float | None


def template_bytes(scenario: Scenario) -> bytes:
    sheets = {"Classes": _class_rows(scenario), "Matches": _match_rows(scenario), "Settings": _rest(scenario)}
    with at("This scenario is too large for a workbook; save it as JSON"):
        if any(len(str(cell)) > _LONGEST_CELL for rows in sheets.values() for row in rows for cell in row):
            raise InputError(f"A cell holds at most {_LONGEST_CELL:,} characters.")
        data = sheets_bytes(sheets, text_columns=("class", "profile", *_MEMBERS))
        unpack(data)  # Never write what could not be opened.
    return data


def _class_rows(scenario: Scenario) -> list[Sequence[_Cell]]:
    problem = scenario.problem
    rows: list[Sequence[_Cell]] = [_CLASS_COLUMNS]
    for i, name in enumerate(problem.names):
        made_up = scenario.placeholders.get(name)
        patience, penalty, spread = (
            _number(values[i]) if values else None
            for values in (problem.patience, problem.penalties, problem.spreads)
        )
        profile = " ".join(map(to_text, problem.profiles[i])) if problem.profiles else ""
        point = map(_coordinate, scenario.positions[i]) if scenario.positions else ()
        rate = None if made_up else _number(problem.rates[i])
        spread = "fixed" if spread == 0 else None if spread == 1 else spread
        rows.append(
            [_written(name), rate, patience, penalty, spread, profile or None, _number(made_up), *point]
        )
    return rows


def _match_rows(scenario: Scenario) -> list[Sequence[_Cell]]:
    problem = scenario.problem
    names, width = list(map(_written, problem.names)), max([3, *map(len, problem.edges)])
    rows = (
        [*(names[i] for i in edge), *[None] * (width - len(edge)), _number(reward)]
        for edge, reward in zip(problem.edges, problem.rewards, strict=True)
    )
    return [[*_MEMBERS[:width], "reward"], *rows]


def _rest(scenario: Scenario) -> list[Sequence[_Cell]]:
    problem, saved = scenario.problem, json.loads(dumps(scenario))
    page = {key: saved[key] for key in ("policies", "seed", "budget", "view") if key in saved}
    # With no space, it can be cut anywhere into cells, whose ends are trimmed when they are read.
    packed = json.dumps(page, separators=(",", ":")).replace(" ", r"\u0020").replace("_", r"\u005f")
    texts = (scenario.title, scenario.notes, problem.time_unit, problem.reward_unit)
    return [
        [_MARK, _VERSION],
        *([key, _written(text) or None] for key, text in zip(_SETTINGS, texts, strict=False)),
        ["period", _number(problem.period)],
        ["page", *(packed[k : k + _LONGEST_CELL] for k in range(0, len(packed), _LONGEST_CELL))],
        [],
        *([f"# {topic}", text] for topic, text in _HELP),
    ]


def _number(value: Fraction | None) -> _Cell:
    """As a number where a spreadsheet's 15 digits hold it exactly, and otherwise as text."""
    if value is None:
        return None
    return float(value) if Fraction(f"{float(value):.15g}") == value else to_text(value)


def _coordinate(value: float) -> _Cell:
    return value if float(f"{value:.15g}") == value else repr(value)


def _written(text: str) -> str:
    """The text itself, or a JSON string in the rare case that a cell would not keep it."""
    if text != text.strip() or _FRAGILE.search(text) or _meant(text) != text:
        return json.dumps(text).replace("_", r"\u005f")
    return text


def _meant(cell: str) -> str:
    with suppress(ValueError):
        if cell.startswith('"') and _written(text := json.loads(cell)) == cell:
            return str(text)
    return cell


def is_template(sheets: list[Sheet]) -> bool:
    return any(map(_is_marked, sheets))


def _is_marked(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0].cells[0] == _MARK


def read_template(sheets: list[Sheet]) -> Imported:
    draft, rest = Draft(native=True), next(filter(_is_marked, sheets))
    given = _read_rest(rest)
    classes, matches = _named(sheets, "Classes"), _named(sheets, "Matches")
    with at(f"Sheet {quoted(rest.name)}"):
        draft.units.time = read_time_unit(given.get("time unit"))
        draft.units.reward = read_reward_unit(given.get("reward unit"))
        page = expect(parse(given.get("page", "{}")), dict, "The row “page”")
        settings = read_settings(page | {key: given.get(key, "") for key in ("title", "notes")}, {})
    settings["placeholders"] = _add_classes(draft, classes)
    _add_matches(draft, matches)
    with at(f"Sheet {quoted(rest.name)}"):
        draft.set_period(given.get("period"))
    for sheet in sheets:
        is_read = any(sheet is each for each in (classes, matches, rest))
        notes = sheet.notes if is_read else ["Ignored, since it is not one of the template's."]
        draft.notes += [f"Sheet {quoted(sheet.name)}: {note}" for note in notes]
    return draft.finish(FORMAT, **settings)


def _read_rest(sheet: Sheet) -> dict[str, str]:
    if sheet.rows[0].cell(1) != _VERSION:
        raise InputError(f"This template is not of version {_VERSION}, which this Matchscope reads. Upgrade.")
    given: dict[str, str] = {}
    for row in sheet.rows[1:]:
        key = row.cells[0].lower()
        with at(_place(sheet, row.line)):
            if key in given:
                raise InputError(f"The {key} is given twice.")
            if key in _SETTINGS:
                given[key] = "".join(row.cells[1:]) if key == "page" else _value(sheet, row.cell(1))
            elif not key.startswith("#"):
                raise InputError(f"There is no setting {quoted(key)}, only {', '.join(_SETTINGS)}.")
    return {key: value for key, value in given.items() if value}


def _add_classes(draft: Draft, sheet: Sheet) -> dict[str, str]:
    """Returns the placeholders."""
    made_up = {}
    for place, row in _records(sheet, _CLASS_COLUMNS, ", ".join(_CLASS_COLUMNS)):
        with at(place):
            name, spread, profile = row.get("class", ""), row.get("spread"), row.get("profile")
            if "rate" not in row and "placeholder rate" in row:
                row["rate"] = made_up[name] = row["placeholder rate"]
            draft.add_class(name, row.get("rate"), row.get("x"), row.get("y"))
            draft.add_impatience(name, row.get("patience"), row.get("penalty"))
            draft.add_clock(name, spread and spread.lower(), profile and re.split(r"[,;]?\s+|;", profile))
    return made_up


def _add_matches(draft: Draft, sheet: Sheet) -> None:
    unpaid = 0
    for place, row in _records(sheet, (*_MEMBERS, "reward"), "class 1, class 2, class 3…, reward"):
        with at(place):
            members = [row[column] for column in _MEMBERS if column in row]
            if unknown := [name for name in members if name not in draft.index]:
                raise InputError(f"There is no class {quoted(unknown[0])} on the sheet “Classes”.")
            draft.add_edge(members, row.get("reward"))
            unpaid += "reward" not in row
    if unpaid:
        draft.notes.append(f"No reward for {counted(unpaid, 'edge')}: the number of items matched stands in.")


def _records(sheet: Sheet, known: Sequence[str], listed: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each row's place, and its filled cells by column. No cell goes unread, except in a column of notes."""
    header = [" ".join(cell.lower().split()) for cell in sheet.rows[0].cells]
    with at(_place(sheet, sheet.rows[0].line)):
        for j, column in enumerate(header):
            if column in known and column in header[:j]:
                raise InputError(f"There are two columns {quoted(column)}.")
            if column and column not in known and not _REMARK.match(column):
                raise InputError(f"The column {quoted(column)} is not one of: {listed}, notes.")
    for line, cells in sheet.rows[1:]:
        with at(place := _place(sheet, line)):
            filled = [(header[j] if j < len(header) else "", cell) for j, cell in enumerate(cells) if cell]
            if stray := [cell for column, cell in filled if not column]:
                raise InputError(f"{quoted(stray[0])} is in a column with no heading.")
            record = {column: _value(sheet, cell) for column, cell in filled if column in known}
        if record:
            yield place, record


def _value(sheet: Sheet, cell: str) -> str:
    if fault := sheet.faults.get(cell) or sheet.dates.get(cell):
        raise InputError(fault)
    return _meant(cell)


def _named(sheets: list[Sheet], name: str) -> Sheet:
    sheet = next((sheet for sheet in sheets if sheet.name.strip().lower() == name.lower()), None)
    if sheet is None:
        raise InputError(f"This template needs its sheet “{name}”, with the header.")
    if sheet.refusal:
        raise InputError(f"Sheet “{name}”: {sheet.refusal}")
    return sheet


def _place(sheet: Sheet, line: int) -> str:
    return f"Sheet {quoted(sheet.name)}, row {line}"
