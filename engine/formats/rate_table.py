"""A table of classes and their arrival rates."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

from engine.arguments import ProblemLike, as_scenario
from engine.errors import InputError, quoted
from engine.formats.attributes import RATE_WORDS, word
from engine.formats.cell_numbers import MISSING, CellNumbers, is_number
from engine.formats.decoding import decode
from engine.formats.draft import Imported, at, counted, loose
from engine.formats.edge_table import TITLE_ROWS
from engine.formats.positions import complete
from engine.formats.rows import Row, Table, split
from engine.numbers import exact
from engine.problem import Problem, check_size

CLASS_WORDS = ("class", "classes", "node", "nodes", "id", "name", "label", "vertex", "type")


class RatesOnly(InputError):
    """The file is a table of rates with no edges: `apply_rates` can put it on an existing graph."""


def rate_header(table: Table) -> int | None:
    """The place of the row that names a column of rates."""
    places = range(min(TITLE_ROWS, len(table.rows)))
    return next((i for i in reversed(places) if _heads_rates(table.rows[i], table.rows[i + 1 : i + 2])), None)


def looks_like_rates(table: Table) -> bool:
    """Whether rows with no header are each a different name and a number that is no name."""
    rows = table.rows
    if any(len(row.cells) != 2 or not is_number(row.cells[1]) for row in rows):
        return False
    names = {row.cells[0] for row in rows}
    if len(names) < len(rows) or any(not row.cells[1].isdigit() for row in rows if row.cells[1] in names):
        return False
    return not any(map(is_number, names)) or not all(row.cells[1].isdigit() for row in rows)


def apply_rates(scenario: ProblemLike, data: bytes | str) -> Imported:
    """The `scenario` with the rates of the table in `data`. Classes that it leaves out keep theirs."""
    scenario = as_scenario(scenario)
    text, notes = decode(data)
    problem = scenario.problem
    table = split(text, problem.names)
    rates = _match(_entries(table, problem), problem)
    kept = [name for name in problem.names if name not in rates]
    added = [name for name in rates if name not in problem.names]
    notes += table.notes
    if kept:
        notes.append(f"The table has no rate for {counted(len(kept), 'class')}, such as {quoted(kept[0])}.")
    if added:
        notes.append(f"Added {counted(len(added), 'class')} with no edge, such as {quoted(added[0])}.")
    merged = dict(zip(problem.names, problem.rates, strict=True)) | rates
    problem = replace(problem, names=tuple(merged), rates=tuple(merged.values()))
    positions = complete(problem, dict(enumerate(scenario.positions))) if scenario.positions else None
    return Imported(replace(scenario, problem=problem, positions=positions), "table of rates", tuple(notes))


def _heads_rates(row: Row, below: list[Row]) -> bool:
    if len(row.cells) < 2 or any(map(is_number, row.cells)):
        return False
    columns = [i for i, cell in enumerate(row.cells[:200]) if word(cell) in RATE_WORDS]
    return any(is_number(other.cell(i)) or len(other.cells) <= i for i in columns for other in below)


def _entries(table: Table, problem: Problem) -> list[tuple[int, str, Fraction]]:
    names, rates, width = _columns(table, problem)
    check_size(len(table.rows), 0)
    number = CellNumbers(table, (row.cell(rates) for row in table.rows))
    entries = []
    for row in table.rows:
        with at(f"Line {row.line}"):
            if len(row.cells) > width:
                raise InputError(f"There are {len(row.cells):,} values, not {width}. Is a quote missing?")
            if (value := number(row.cell(rates))) is None and width == 2 and len(row.cells) == 1:
                if loose(row.cells[0]) not in map(loose, problem.names):
                    raise InputError(f"{quoted(row.cells[0])} is not a class and its rate.")
            elif value is not None:
                name = row.cell(names)
                entries.append((row.line, name, Problem.build({name: exact(value, "The rate")}, ()).rates[0]))
    if not entries:
        raise InputError("The table holds no rate. Each row takes a class and its rate.")
    return entries


def _columns(table: Table, problem: Problem) -> tuple[int, int, int]:
    """The columns of names and of rates, and the table's width. Title and header leave the table."""
    known = set(map(loose, problem.names))
    place = rate_header(table)
    if place is None:
        table.rows = [Row(line, [cell for cell in cells if cell != "="]) for line, cells in table.rows]
        starts = (i for i, row in enumerate(table.rows[:TITLE_ROWS]) if _is_entry(row, known))
        table.skip(next(starts, 0))
        return 0, 1, 2
    table.skip(place)
    header = table.rows.pop(0)
    words = [word(cell) for cell in header.cells[:200]]
    rates = [i for i, name in enumerate(words) if name in RATE_WORDS]
    if len(rates) > 1:
        raise InputError(f"Line {header.line} has two columns of rates.")

    def fit(column: int) -> tuple[int, bool]:
        found = known.intersection(loose(row.cell(column)) for row in table.rows[:200])
        return len(found), words[column] in CLASS_WORDS

    others = [i for i, name in enumerate(words) if i != rates[0]]
    # A column with no heading is a spreadsheet's row numbers, which may look like class names.
    return max([i for i in others if words[i]] or others, key=fit), rates[0], len(header.cells)


def _is_entry(row: Row, known: set[str]) -> bool:
    return loose(row.cell(0)) in known or (row.cell(1) not in MISSING and is_number(row.cell(1)))


def _match(entries: list[tuple[int, str, Fraction]], problem: Problem) -> dict[str, Fraction]:
    spellings = Counter(map(loose, problem.names))
    by_spelling = {loose(name): name for name in problem.names if spellings[loose(name)] == 1}
    known = set(problem.names)
    rates: dict[str, Fraction] = {}
    unknown = []
    for line, written, rate in entries:
        name = written if written in known else by_spelling.get(loose(written), written)
        if rates.setdefault(name, rate) != rate:
            raise InputError(f"Line {line} gives the class {quoted(name)} a second, different rate.")
        if name not in known:
            unknown.append(f"Line {line} names {quoted(name)}, which is not in the graph")
    # With one name over and another missing, a slip is likelier than a class with no edge.
    if unknown and (missing := [name for name in problem.names if name not in rates]):
        raise InputError(f"{unknown[0]}, while {quoted(missing[0])} has no rate.")
    return rates
