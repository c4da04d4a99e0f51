"""A held file as it was read: its graph, what was assumed, and its first cells."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from dashboard.editing.preview import Preview
from dashboard.parts import Parts
from dashboard.parts.preview import CellsAsRead, FilePreview, GraphAsRead, TableAsRead
from dashboard.views.base import Memo, View
from dashboard.views.sketch import shape, sketch
from dashboard.visit import Visit
from engine.analysis.wording import number
from engine.errors import quoted
from engine.formats import Imported
from engine.formats.choices import SHOWN_COLUMNS, Reading
from engine.formats.draft import counted
from engine.problem import Problem

SAMPLES = 4
LONGEST_CELL = 200
_SKIPPED = re.compile(r"Skipped (?:line|row)s? (\d+)(?: to (\d+))?")


class PreviewView(View):
    def __init__(self, visit: Visit) -> None:
        super().__init__(visit)
        self._preview = Memo(_preview)

    def parts(self) -> Parts:
        # Asked even with no file, so that the memo lets go of the last one.
        return {"preview": self._preview(self.visit.preview, self.problem)}


def _preview(held: Preview | None, current: Problem) -> FilePreview | None:
    if held is None:
        return None
    imported, reading = held.imported, held.reading
    doubts = imported.doubts if imported else ()
    has_arcs = held.choices.two_way or (imported and imported.one_way)
    return {
        "id": held.number,
        "name": held.name,
        "applies": held.editing or held.is_rates,
        "graph": _graph(imported, current if held.is_rates else None) if imported else None,
        "refusal": held.refusal,
        "doubts": doubts,
        "notes": [note for note in imported.notes if note not in doubts] if imported else [],
        "table": _table(held, reading) if reading else None,
        "two_way": held.choices.two_way if has_arcs else None,
    }


def _graph(imported: Imported, before: Problem | None) -> GraphAsRead:
    """`before` is the problem that a table of rates would change."""
    problem = imported.scenario.problem
    changes = dict(_changes(before, problem)) if before else {}
    if before:
        samples = [(problem.names[i], said) for i, said in changes.items()]
        summary = f"It changes {counted(len(changes), 'class')}." if changes else "It changes nothing."
    else:
        samples = [_edge(problem, e) for e in range(min(problem.m, SAMPLES))]
        summary = shape(problem)
    others = (len(changes) if before else problem.m) - SAMPLES
    return {
        "format": imported.format,
        "classes": problem.n,
        "edges": problem.m,
        "shape": summary,
        "sketch": sketch(imported.scenario, list(changes)),
        "heading": "Changes" if before else "Edges",
        "samples": samples[:SAMPLES],
        "more": f"and {counted(others, 'more class' if before else 'more edge')}" if others > 0 else "",
    }


def _edge(problem: Problem, e: int) -> tuple[str, str]:
    rates = [number(problem.rates[i]) for i in dict.fromkeys(problem.edges[e])]
    arriving = f"rates {', '.join(rates[:-1])} and {rates[-1]}" if rates[1:] else f"rate {rates[0]}"
    return problem.edge_name(e), f"reward {number(problem.rewards[e])}, {arriving}"


def _changes(before: Problem, after: Problem) -> Iterator[tuple[int, str]]:
    """A table of rates keeps the classes in order, and may add some."""
    for i in range(after.n):
        new = _numbers(after, i)
        if i >= before.n:
            yield i, f"a new class, at rate {new['rate']}"
            continue
        old = _numbers(before, i)
        if said := [f"{what} {old[what]} → {new[what]}" for what in new if old[what] != new[what]]:
            yield i, ", ".join(said)


def _numbers(problem: Problem, i: int) -> dict[str, str]:
    patience = problem.patience[i] if problem.patience else None
    return {
        "rate": number(problem.rates[i]),
        "patience": number(patience) if patience else "unlimited",
        "penalty": number(problem.penalties[i] if problem.penalties else Fraction(0)),
    }


def _table(held: Preview, reading: Reading) -> TableAsRead:
    return {
        "kind": reading.kind,
        "settled": bool(held.imported or held.choices.kind or held.is_rates or held.readings[1:]),
        "kinds": held.kinds,
        "fitting": held.fitting,
        "header": reading.header,
        "cells": [_cells(held, each) for each in held.readings],
        "sheets": reading.sheets,
        "sheet": held.choices.sheet or reading.sheet,
    }


def _cells(held: Preview, reading: Reading) -> CellsAsRead:
    # The rows that are struck out are those that the notes name.
    notes = held.imported.notes if held.imported else ()
    of_sheet = f"Sheet {quoted(reading.sheet)}: "
    said = filter(None, (_SKIPPED.match(note.removeprefix(of_sheet)) for note in notes))
    skipped = [range(int(found[1]), int(found[2] or found[1]) + 1) for found in said]

    def use(line: int) -> Literal["header", "skipped", "data"]:
        if line == reading.header:
            return "header"
        return "skipped" if line < reading.header or any(line in lines for lines in skipped) else "data"

    return {
        "kind": reading.kind,
        "sheet": reading.sheet,
        "columns": [
            {"role": c.role, "unit": c.unit, "side": c.side} for c in reading.columns[:SHOWN_COLUMNS]
        ],
        "rows": [
            {"line": line, "cells": [cell[:LONGEST_CELL] for cell in cells], "use": use(line)}
            for line, cells in reading.rows
        ],
        "sides": reading.sides,
    }
