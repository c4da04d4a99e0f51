"""A row for each class: its name, then its neighbours."""

import re

from engine.errors import InputError
from engine.formats.attributes import word
from engine.formats.cell_numbers import NAN, is_number
from engine.formats.draft import Draft, at
from engine.formats.frame.headers import NEIGHBOURS
from engine.formats.frame.index import distinct
from engine.formats.frame.parts import Frame
from engine.formats.readings import common
from engine.formats.readings.common import Fit, columns_of
from engine.formats.readings.grid import Grid
from engine.formats.readings.margins import add_class, margins_beside
from engine.inputs.limits import MAX_CLASSES

NAME = "adjacency list"
MEANING = "each row a class, then its neighbours"


def fit(frame: Frame, grid: Grid | None) -> Fit:
    rows = [row.cells for row in frame.rows]
    if frame.header or len(rows) > MAX_CLASSES or not distinct(frame.column(0)):
        return Fit.NO
    if not all(distinct(cells[1:]) for cells in rows):
        return Fit.NO
    neighbours = {cells[0]: set(cells[1:]) for cells in rows}
    if not all(others <= neighbours.keys() for others in neighbours.values()):
        return Fit.POOR if frame.width > 2 else Fit.NO
    if frame.width < 3:
        return Fit.POOR
    mutual = all(name in neighbours[other] for name, others in neighbours.items() for other in others)
    loops = any(name in others for name, others in neighbours.items())
    ragged = len({len(cells) for cells in rows}) > 1
    could_be_edges = all(len(cells) == 2 or (len(cells) == 3 and is_number(cells[2])) for cells in rows)
    if not could_be_edges and not (grid and grid.is_square and not ragged):
        return Fit.SURE if mutual or min(map(len, rows)) == 1 else Fit.FAIR
    # The same numbers also make a list of edges or a matrix.
    if loops or not (mutual or ragged):
        return Fit.POOR
    return Fit.SURE if mutual and ragged else Fit.FAIR


def roles(frame: Frame) -> list[str]:
    found = ["ignored"] * frame.index + ["class"] + ["entry"] * (frame.width - frame.index - 1)
    return common.with_chosen(frame, found)


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    chosen = roles(frame)
    common.check_roles(chosen, "an adjacency list", absent=["reward"], single=common.MARGINS)
    if "class" not in chosen:
        raise InputError("An adjacency list needs a column with the role “class”.")
    head = chosen.index("class")
    listed = set(columns_of(chosen, "class", "entry")) - {head}
    lists = [[cell for j, cell in enumerate(row.cells) if j in listed] for row in frame.rows]
    if NEIGHBOURS.fullmatch(word(frame.heading(head + 1))):
        heads = set(frame.column(head))
        lists = [_unpacked(cells, heads) for cells in lists]
    names = common.class_names(frame, [*frame.column(head), *(cell for cells in lists for cell in cells)])
    only_head = [role if role != "class" or j == head else "entry" for j, role in enumerate(chosen)]
    margins = margins_beside(frame, only_head, names)
    lines = {names[row.cell(head)]: row.line for row in frame.rows}
    for name, line in lines.items():
        add_class(draft, name, line, margins)
    draft.directed = frame.choices.two_way
    for row, cells in zip(frame.rows, lists, strict=True):
        with at(f"Line {row.line}"):
            for cell in cells:
                if cell and cell not in NAN:
                    draft.add_edge([names[row.cell(head)], names[cell]])
    common.note_ignored(frame, chosen)


def _unpacked(cells: list[str], known: set[str]) -> list[str]:
    """One cell may hold all the neighbours."""
    parts = [part.strip(" '\"") for cell in cells for part in re.split("[,;|]", cell.strip("[]{}"))]
    return [name for part in parts for name in (part.split() if set(part.split()) <= known else [part])]
