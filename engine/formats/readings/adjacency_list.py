"""A row for each class: its name, then its neighbours."""

from engine.errors import InputError
from engine.formats.cell_numbers import NAN, is_number
from engine.formats.draft import Draft, at
from engine.formats.frame.index import distinct
from engine.formats.frame.lists import unpacked
from engine.formats.frame.parts import Frame
from engine.formats.readings import common
from engine.formats.readings.common import Fit, columns_of
from engine.formats.readings.grid import Grid
from engine.formats.readings.margins import add_class, margins_beside
from engine.formats.vocabulary import says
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
    if says(frame.heading(frame.index + 1), "list"):
        found = [role.replace("entry", "list") for role in found]
    return frame.with_chosen(found)


def read(frame: Frame, grid: Grid | None, draft: Draft) -> None:
    chosen = roles(frame)
    common.check_roles(
        chosen, "an adjacency list", absent={*common.OF_RECORDS} - {"list"}, single=common.MARGINS
    )
    if "class" not in chosen:
        raise InputError("An adjacency list needs a column with the role “class”.")
    head = chosen.index("class")
    listed = set(columns_of(chosen, "class", "entry", "list")) - {head}
    heads = set(frame.column(head))

    def named(j: int, cell: str) -> list[str]:
        return unpacked(cell, heads) if chosen[j] == "list" else [cell]

    lists = [
        [n for j, cell in enumerate(row.cells) if j in listed for n in named(j, cell)] for row in frame.rows
    ]
    names = common.class_names(frame, [*frame.column(head), *(cell for cells in lists for cell in cells)])
    only_head = [role if role != "class" or j == head else "entry" for j, role in enumerate(chosen)]
    margins = margins_beside(frame, only_head, lambda row, j: names[row.cell(j)])
    lines = {names[row.cell(head)]: row.line for row in frame.rows}
    for row, cells in zip(frame.rows, lists, strict=True) if "list" in chosen else ():
        lines |= {names[cell]: row.line for cell in cells if names[cell] not in lines and cell not in NAN}
    for name, line in lines.items():
        add_class(draft, name, line, margins)
    draft.directed = frame.choices.two_way
    for row, cells in zip(frame.rows, lists, strict=True):
        with at(f"Line {row.line}"):
            for cell in cells:
                if cell and cell not in NAN:
                    draft.add_edge([names[row.cell(head)], names[cell]])
    frame.note_ignored(chosen)
