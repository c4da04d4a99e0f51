"""A table of classes with their arrival rates, and perhaps their patience and penalties."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from engine.errors import InputError, quoted
from engine.formats.attributes import word
from engine.formats.cell_numbers import is_quantity, whole
from engine.formats.choices import RATES, Choices, Reading, Unreadable, how_to_assign
from engine.formats.draft import Imported, at, counted, loose
from engine.formats.frame.headers import given_line, take_given
from engine.formats.frame.index import names_classes
from engine.formats.frame.parts import SAMPLE, Frame
from engine.formats.gauge import Gauge
from engine.formats.impatience import is_for_ever, mean_patience, penalty
from engine.formats.positions import complete
from engine.formats.rate_sides import Sides
from engine.formats.readings.common import MARGINS, OF_RECORDS, check_roles, columns_of
from engine.formats.rows import TITLE_ROWS, Row, Table, is_total
from engine.formats.vocabulary import EXACT, heading, measure
from engine.problem import Problem, check_size
from engine.scenario import Scenario, confirm_rates

_NOTHING = "The table holds no rate. Each row takes a class and its rate."


class _Entry(NamedTuple):
    line: int
    name: str
    what: str
    value: Fraction | None


class RatesOnly(InputError):
    """The file is a table of rates with no edges: `apply_rates` can put it on an existing graph."""


def rate_header(table: Table, choices: Choices) -> Row | None:
    """The row that names a column of rates, patience or penalties."""
    rows = table.rows
    places = reversed(range(min(TITLE_ROWS, len(rows))))
    return next((rows[i] for i in places if _heads_rates(rows[i], rows[i + 1 : i + 2], choices)), None)


def measures_in(row: Row, choices: Choices) -> dict[int, str]:
    """The columns of rates, patience and penalties that the `row` would head."""
    found = {}
    for j, cell in enumerate(row.cells[:SAMPLE]):
        picked = [p.role for p in choices.picks if isinstance(p.column, str) and p.names(cell, j)]
        if (role := picked[-1] if picked else measure(cell)) in MARGINS:
            found[j] = str(role)
    return found


def apply_rate_table(scenario: Scenario, table: Table, choices: Choices, default: str = "rate") -> Imported:
    """The `scenario` with the numbers of the `table`. Any that no header names have the `default` role."""
    if not table.rows:
        raise InputError(_NOTHING)
    frame, roles, sides = Frame.of(table, choices), list[str](), None

    def reading() -> Reading:
        read = frame.reading(table, RATES, roles)
        return sides.shown_in(read) if sides else read

    try:
        _take_header(frame, scenario.problem)
        roles = _roles(frame, scenario.problem, default)
        check_roles(roles, "a table of rates", absent=["entry", *OF_RECORDS], single=["class"])
        if "class" not in roles:
            raise InputError(f"Line {(frame.header or table.rows[0]).line} has no column of classes.")
        sides = Sides(frame, roles, scenario.problem)
        roles = _without_rivals(frame, roles) if not sides.names else roles
        frame.note_ignored(roles)
        scenario, notes = _applied(scenario, frame, roles, sides)
    except InputError as error:
        raise Unreadable(str(error), reading()) from None
    return Imported(scenario, "table of rates", (*frame.notes, *notes), reading())


def _applied(scenario: Scenario, frame: Frame, roles: list[str], sides: Sides) -> tuple[Scenario, list[str]]:
    old = scenario.problem
    units = Gauge(old.time_unit, old.reward_unit, adopts=True)
    given = _match(_entries(frame, roles, sides, units, old), old)
    rates = dict(zip(old.names, old.rates, strict=True)) | given["rate"]
    patience = dict(zip(old.names, old.patience, strict=False)) | given["patience"]
    penalties = dict(zip(old.names, old.penalties, strict=False)) | given["penalty"]
    by_class: dict[str, Any] = {"patience": patience, "penalties": penalties}
    for field in ("spreads", "profiles"):
        by_class[field] = dict(zip(old.names, getattr(old, field), strict=False))
    problem = replace(old, names=tuple(rates), rates=tuple(rates.values()), **by_class)
    problem = problem.with_units(units.time, units.reward)
    for doubt in (*units.doubts, *_kept_without_unit(scenario, given, units)):
        frame.note(doubt, doubtful=True)
    notes = [*units.notes, *units.conversions, *_notes(old, given)]
    positions = complete(problem, dict(enumerate(scenario.positions))) if scenario.positions else None
    return replace(confirm_rates(scenario, given["rate"]), problem=problem, positions=positions), notes


def _kept_without_unit(scenario: Scenario, given: dict[str, dict[str, Any]], units: Gauge) -> Iterator[str]:
    """The table's unit becomes that of the numbers that were there already."""
    old = scenario.problem
    rated = [name for name in old.names if name not in scenario.placeholders]
    had = {"rate": rated, "patience": [old.names[i] for i in old.impatient]}
    for what, names in had.items() if units.time != old.time_unit else ():
        if name := next((name for name in names if name not in given[what]), None):
            said = f"The {what} of class {quoted(name)} had no unit"
            yield f"{said}, so it and any like it are now {units.phrase(what)}."


def _notes(old: Problem, given: dict[str, dict[str, Any]]) -> Iterator[str]:
    if kept := [name for name in old.names if name not in given["rate"]]:
        yield f"The table has no rate for {counted(len(kept), 'class')}, such as {quoted(kept[0])}."
    if added := [name for name in given["rate"] if name not in old.names]:
        yield f"Added {counted(len(added), 'class')} with no edge, such as {quoted(added[0])}."
    if impatient := sum(map(bool, given["patience"].values())):
        yield f"Read a mean patience for {counted(impatient, 'class')}, whose items give up."
    unmentioned = [old.names[i] for i in old.impatient if old.names[i] not in given["patience"]]
    if given["patience"] and unmentioned:
        some = f"{counted(len(unmentioned), 'class')}, such as {quoted(unmentioned[0])}"
        yield f"Kept the patience of {some}. Write “never” in a cell to remove one."


def _heads_rates(row: Row, below: list[Row], choices: Choices) -> bool:
    if len(row.cells) < 2 or any(map(is_quantity, row.cells)):
        return False
    columns = measures_in(row, choices)
    if set(columns.values()) - {"rate"} and any(map(names_classes, row.cells[:SAMPLE])):
        return True  # The first class may well have no patience.
    cells = [other.cell(j) for j in columns for other in below]
    return any(not cell or is_quantity(cell) or is_for_ever(cell) for cell in cells)


def _take_header(frame: Frame, problem: Problem) -> None:
    rows = frame.rows
    if len(rows) > 2 and rows[-1].cells[0] not in problem.names and is_total(rows[-1], rows[:-1]):
        frame.note(f"Skipped line {rows.pop().line} as a total.")
    named = rate_header(frame, frame.choices) if frame.choices.header is None else None
    if line := named.line if named else given_line(frame):
        take_given(frame, line)
        return
    frame.rows = rows = [Row(line, [cell for cell in cells if cell != "="]) for line, cells in rows]
    known = set(map(loose, problem.names))
    start = next((i for i, row in enumerate(rows[:TITLE_ROWS]) if _is_entry(row, known)), 0)
    if start and frame.choices.header is None and len(rows[start - 1].cells) == len(rows[start].cells) > 1:
        take_given(frame, rows[start - 1].line)
    else:
        frame.skip(start)


def _is_entry(row: Row, known: set[str]) -> bool:
    return loose(row.cell(0)) in known or any(map(is_quantity, row.cells[1:SAMPLE]))


def _roles(frame: Frame, problem: Problem, default: str) -> list[str]:
    if not frame.header:
        return frame.with_chosen(["class", default, *["ignored"] * (frame.width - 2)])
    said = measures_in(frame.header, frame.choices)
    roles = frame.with_chosen([said.get(j, "ignored") for j in range(len(frame.header.cells))])
    free = [j for j in columns_of(roles, "ignored")[:SAMPLE] if j not in frame.chosen]
    known = set(map(loose, problem.names))

    def fit(j: int) -> tuple[bool, int, bool, bool]:
        # A column with no heading is a spreadsheet's row numbers, which may look like class names.
        found = known.intersection(map(loose, frame.sample(j)))
        is_text = not any(map(is_quantity, frame.sample(j)))
        return bool(frame.heading(j)) or is_text, len(found), names_classes(frame.heading(j)), is_text

    if "class" not in roles and free:
        roles[best := max(free, key=fit)] = "class"
        free.remove(best)
    # A time, such as "wait (min)", is no rate.
    lone = len(free) == 1 and (default != "rate" or not heading(frame.heading(free[0])).unit)
    if lone and not columns_of(roles, *MARGINS):
        roles[j := free[0]] = default
        took = f"Took the column {frame.title(j)} for the {default}"
        frame.note(
            f"{took}. If it is not, give its role {how_to_assign(frame.heading(j), j)}.", default == "rate"
        )
    return roles


def _without_rivals(frame: Frame, roles: list[str]) -> list[str]:
    """Beside a column that is plainly the rate, "calls per day" is some other fact."""
    kept = list(roles)
    for what in MARGINS:
        columns = columns_of(roles, what)
        words = [word(frame.heading(j)) for j in columns]
        if frame.header and len(set(words)) < len(words) and frame.chosen.keys().isdisjoint(columns):
            raise InputError(
                f"Line {frame.header.line} has two columns of {'rates' if what == 'rate' else what}."
            )
        plain = [j for j in columns if j in frame.chosen] or [
            j for j, name in zip(columns, words, strict=True) if name in EXACT[what]
        ]
        for j in set(columns) - set(plain or columns):
            kept[j] = "ignored"
    return kept


def _entries(frame: Frame, roles: list[str], sides: Sides, units: Gauge, problem: Problem) -> list[_Entry]:
    check_size(len(frame.rows), 0)
    names, width = roles.index("class"), len(frame.header.cells) if frame.header else 2
    # Rates come first, so that theirs is the unit of time.
    columns = [j for what in MARGINS for j in columns_of(roles, what)]
    if not columns:
        j = next(iter(columns_of(roles, "ignored")), 1)
        advice = how_to_assign(frame.heading(j), j)
        raise InputError(f"No header names a rate, a patience or a penalty. Give a column its role {advice}.")
    for line, cells in frame.rows:
        if len(cells) > width and (frame.header or not frame.chosen):
            raise InputError(
                f"Line {line}: There are {len(cells):,} values, not {width}. Is a quote missing?"
            )
        if width == 2 and len(cells) == 1 and loose(cells[0]) not in map(loose, problem.names):
            raise InputError(f"Line {line}: {quoted(cells[0])} is not a class and its {roles[columns[0]]}.")
    entries = []
    for j in columns:
        number = frame.numbers(j, roles[j])
        for row in frame.rows:
            with at(f"Line {row.line}"):
                if (cell := number(row.cell(j))) is not None:
                    for name in sides.classes(row.cell(names), j):
                        entries.append(_Entry(row.line, name, roles[j], _value(name, roles[j], cell, units)))
    if not entries:
        raise InputError(_NOTHING)
    return entries


def _value(name: str, what: str, cell: str, units: Gauge) -> Fraction | None:
    said = f"The {what} of class {quoted(name)}"
    if what == "rate":
        return Problem.build({name: units.read(cell, "rate", said)}, ()).rates[0]
    if what == "penalty":
        return penalty(name, units.read(cell, "reward", said))
    return None if is_for_ever(cell) else mean_patience(name, units.read(cell, "time", said))


def _match(entries: list[_Entry], problem: Problem) -> dict[str, dict[str, Any]]:
    """Each column's values, by the name that the class has in the problem."""
    spellings = Counter(map(loose, problem.names))
    by_spelling = {loose(name): name for name in problem.names if spellings[loose(name)] == 1}
    known = set(problem.names)
    given: dict[str, dict[str, Any]] = {what: {} for what in MARGINS}
    unknown: dict[str, str] = {}
    for line, written, what, value in entries:
        name = (
            written
            if written in known
            else by_spelling.get(loose(written), by_spelling.get(whole(written), written))
        )
        if given[what].setdefault(name, value) != value:
            raise InputError(f"Line {line} gives the class {quoted(name)} a second, different {what}.")
        if name not in known:
            unknown.setdefault(name, f"Line {line} names {quoted(name)}, which is not in the graph")
    missing = [name for name in problem.names if name not in given["rate"]]
    for name, slip in unknown.items():
        if name not in given["rate"]:
            raise InputError(f"{slip}, and gives it no rate.")
        # With one name over and another missing, a slip is likelier than a class with no edge.
        if missing:
            raise InputError(f"{slip}, while {quoted(missing[0])} has no rate.")
    return given
