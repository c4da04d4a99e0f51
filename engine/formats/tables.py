"""The one place that chooses how a table is read.

Titles, headers and totals (its *frame*) come off first. The columns' roles then settle the kind, if they can.
Otherwise each reading says how well it fits, and the best is taken. A tie is refused, and a runner-up that
fits fairly is named in a note.
"""

from dataclasses import replace

from engine.errors import InputError
from engine.formats.cell_marks import is_mark
from engine.formats.choices import RATES, Choices, Reading, Unreadable, how_to_choose
from engine.formats.draft import Draft, Imported
from engine.formats.frame import find_frame
from engine.formats.frame.parts import Frame
from engine.formats.frame.typed_rows import looks_like_rates
from engine.formats.rate_table import RatesOnly, rate_header
from engine.formats.readings import (
    adjacency,
    adjacency_list,
    compatibility,
    edges,
    incidence,
    matrix,
    records,
)
from engine.formats.readings.common import Fit
from engine.formats.readings.grid import Grid, item_count
from engine.formats.rows import Table

_READINGS = {
    "edges": edges,
    "adjacency": adjacency,
    "adjacency-list": adjacency_list,
    "incidence": incidence,
    "compatibility": compatibility,
}
_RATES_ONLY = "This is a table of rates, with no edges. Open a graph first, then add its rates."
_LISTS = ("edges", "adjacency-list")
# Up to this many cells, another reading is tried before it is offered.
_MOST_CELLS_TRIED = 5_000


def read_table(table: Table, choices: Choices) -> Imported:
    if not table.rows:
        raise InputError("The file is empty.")
    if choices.kind == RATES:
        raise RatesOnly(_RATES_ONLY)
    frame = Frame(table.rows)
    kind, others, advice = choices.kind or "edges", dict[str, Fit](), ""
    try:
        frame = find_frame(table, choices)
        by_roles = _kind_by_roles(frame) if not frame.kind and not choices.roles and frame.rows else None
        frame.kind = frame.kind or by_roles
        kind = frame.kind or kind
        grid = _grid(frame)
        _refuse_rates(table, frame, grid)
        fits = _fits(frame, grid)
        kind = frame.kind or max(fits, key=fits.__getitem__)
        others = {k: fit for k, fit in fits.items() if k != kind and fit and _reads(table, choices, k, fit)}
        offered = [other for other in others if other != "edges" or others[other] > Fit.POOR]
        advice = f" {_offer(offered[0])}" if offered and not (choices.roles or frame.ends or by_roles) else ""
        bare = compatibility.is_bare(frame) and _reads(table, choices, "compatibility", Fit.POOR)
        market = f" {_offer('compatibility')}" if bare else ""
        advice += "" if advice == market else market
        imported = _read(frame, grid, kind)
        if not frame.kind:
            advice = market
            _account_for(frame, grid, kind, fits[kind], others)
            if bare and compatibility.makes_odd_graph(frame, grid, kind):
                frame.note(f"The numbers have no labels, and could also pair rows with columns.{market}")
    except RatesOnly:
        raise
    except InputError as error:
        raise Unreadable(f"{error}{advice}", _reading(table, frame, kind, others)) from None
    reading = _reading(table, frame, kind, others)
    return replace(imported, notes=(*frame.notes, *imported.notes), reading=reading)


def _kind_by_roles(frame: Frame) -> str | None:
    if records.decide(frame):
        return "edges"
    return "compatibility" if compatibility.is_declared(frame) and matrix.could_be_matrix(frame) else None


def _grid(frame: Frame) -> Grid | None:
    if frame.kind in _LISTS or not frame.rows:
        return None
    is_matrix = frame.kind or frame.choices.roles or matrix.could_be_matrix(frame)
    return matrix.find_grid(frame) if is_matrix else None


def _fits(frame: Frame, grid: Grid | None) -> dict[str, Fit]:
    """Best first."""
    fits = {kind: reading.fit(frame, grid) for kind, reading in _READINGS.items()}
    if frame.choices.roles and grid:
        fits["edges"] = Fit.NO
    if frame.kind:
        # The header and index were found for the declared kind, so no other kind can be ruled out.
        fits = {kind: max(fit, Fit.POOR) for kind, fit in fits.items()}
    elif max(fits.values()) <= Fit.POOR:
        # Nothing fits. Take the simplest reading, whose refusal will name the cause.
        fits["incidence" if grid and (grid.fault or frame.choices.roles) else "edges"] = Fit.FAIR
    return dict(sorted(fits.items(), key=lambda item: -item[1]))


def _read(frame: Frame, grid: Grid | None, kind: str) -> Imported:
    if not frame.rows:
        raise InputError("This table holds no class: there is nothing under its header.")
    draft = Draft()
    _READINGS[kind].read(frame, grid, draft)
    frame.doubts += draft.units.doubts
    return draft.finish("edge table" if kind == "edges" and frame.ends else _READINGS[kind].NAME)


def _reads(table: Table, choices: Choices, kind: str, fit: Fit) -> bool:
    """Whether choosing `kind` would give a graph."""
    if sum(len(row.cells) for row in table.rows) > _MOST_CELLS_TRIED:
        return fit > Fit.POOR
    try:
        _read(find_frame(table, replace(choices, kind=kind, roles=None)), None, kind)
    except InputError:
        return False
    return True


def _account_for(frame: Frame, grid: Grid | None, kind: str, fit: Fit, others: dict[str, Fit]) -> None:
    """Refuse a tie. Otherwise say what was guessed, and how to get any reading that comes close."""
    rivals = [other for other in others if others[other] >= Fit.FAIR]
    if tied := [other for other in rivals if others[other] == fit]:
        raise InputError(
            f"Line {frame.rows[0].line} is ambiguous: it could start {_a(kind)} or {_a(tied[0])}. "
            + " ".join(map(_offer, (kind, *tied)))
        )
    labelled = grid and frame.header and (grid.same_labels or not grid.row_labels)
    obvious = kind == "edges" or (kind == "adjacency" and labelled)
    doubtful = fit == Fit.FAIR or (bool(rivals) and fit < Fit.SURE)
    if rivals or doubtful or not obvious:
        frame.note(
            " ".join([f"Read as {_a(kind)}: {_READINGS[kind].MEANING}.", *map(_offer, rivals)]), doubtful
        )


def _a(kind: str) -> str:
    name = _READINGS[kind].NAME
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def _offer(kind: str) -> str:
    return f"For {_a(kind)}, {how_to_choose(kind)}."


def _refuse_rates(table: Table, frame: Frame, grid: Grid | None) -> None:
    if frame.choices.kind or frame.choices.roles or frame.ends:
        return
    if rate_header(table, frame.choices) is not None and not (
        frame.kind or (grid and _holds_edges(frame, grid))
    ):
        raise RatesOnly(_RATES_ONLY)
    if not frame.kind and not frame.header and looks_like_rates(frame):
        raise RatesOnly(
            f"Line {frame.rows[0].line} looks like a class and its rate, and there are no edges. "
            f"If these are edges, add the header source, target, or {how_to_choose('edges')}."
        )


def _holds_edges(frame: Frame, grid: Grid) -> bool:
    """Whether the columns beside the rates are a matrix, and not other facts about the classes."""
    if grid.same_labels or grid.margin_rows:
        return True
    if not grid.margin_columns:
        return not grid.fault
    if grid.width < 2 or {label.lower() for label in grid.column_labels or ()} == {"x", "y"}:
        return False
    marks = not grid.fault and all(is_mark(cell) or item_count(cell) == 1 for cell in grid.values)
    sparse = any(len(row) < grid.width for row in grid.entries)
    rates_last = grid.columns[0] == 1 and grid.columns[-1] < frame.width - 1
    return marks or grid.names_edges or (rates_last and (sparse or not frame.heading(0)))


def _reading(table: Table, frame: Frame, kind: str, others: dict[str, Fit]) -> Reading:
    return replace(frame.reading(table, kind, _READINGS[kind].roles(frame)), others=tuple(others))
