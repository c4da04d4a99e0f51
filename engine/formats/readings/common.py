"""What the readings share: the scale of fit, the columns' roles, and the values that belong to a class."""

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum

from engine.errors import InputError, quoted
from engine.formats.cell_numbers import CellNumbers, is_number, whole
from engine.formats.draft import Draft, at
from engine.formats.frame.parts import Frame

MARGINS = ("rate", "patience", "penalty")
# For each class, the line and the text of its rate, patience and penalty.
Margins = dict[str, dict[str, tuple[int, str | None]]]


class Fit(IntEnum):
    NO = 0
    POOR = 1  # Only if the user asks for it.
    FAIR = 2  # Worth a note, if another reading is chosen.
    LIKELY = 3
    GOOD = 4
    SURE = 5  # The table's own labels say so.


def with_chosen(frame: Frame, roles: list[str]) -> list[str]:
    chosen = list(frame.choices.roles or ())[: len(roles)]
    return chosen + roles[len(chosen) :]


def columns_of(roles: Sequence[str], *wanted: str) -> list[int]:
    return [j for j, role in enumerate(roles) if role in wanted]


def check_roles(roles: Sequence[str], what: str, absent: Iterable[str], single: Iterable[str]) -> None:
    for role in absent:
        if role in roles:
            raise InputError(f"Column {roles.index(role) + 1} can't have the role “{role}” in {what}.")
    for role in single:
        if roles.count(role) > 1:
            raise InputError(f"Only one column can have the role “{role}” in {what}.")


def note_ignored(frame: Frame, roles: Sequence[str], known: Iterable[int | None] = ()) -> None:
    """Name the ignored columns, except those that are `known` to be accounted for."""
    ignored = set(columns_of(roles, "ignored")) - {frame.total, *known}
    if ignored & set(range(frame.index)):
        frame.note(f"Skipped the first {'column' if frame.index == 1 else 'columns'} as an index.")
    names = [
        quoted(frame.heading(j)) if frame.heading(j) else f"column {j + 1}"
        for j in sorted(ignored)[: 9 + frame.index]
        if j >= frame.index and (frame.heading(j) or any(frame.column(j)))
    ]
    if names:
        frame.note(f"Ignored columns: {', '.join(names[:8])}{'…' * (len(names) > 8)}.")


def class_names(frame: Frame, cells: Iterable[str]) -> dict[str, str]:
    """Each cell's class. 1.0 is the class 1, unless there is also a class such as 1.5."""
    names = {cell: whole(cell) for cell in cells}
    if any(is_number(name) and not name.lstrip("-").isdigit() for name in names.values()):
        return {cell: cell for cell in names}
    if changed := next((cell for cell, name in names.items() if cell != name), None):
        note = f"Read names such as {quoted(changed)} as whole numbers."
        frame.notes += [note] * all("as whole numbers" not in other for other in frame.notes)
    return names


def add_margin(margins: Margins, name: str, what: str, line: int, value: str | None) -> None:
    if value is not None and margins.setdefault(name, {}).setdefault(what, (line, value))[1] != value:
        raise InputError(f"Line {line} gives the class {quoted(name)} a second, different {what}.")


def margins_beside(frame: Frame, roles: Sequence[str], names: Mapping[str, str]) -> Margins:
    """A column of rates, patience or penalties belongs to the nearest column of classes on its left."""
    margins: Margins = {}
    classes = columns_of(roles, "class")
    for j in columns_of(roles, *MARGINS):
        owner = max((k for k in classes if k < j), default=classes[0])
        number = CellNumbers(frame, frame.column(j))
        for row in frame.rows:
            with at(f"Line {row.line}"):
                value = number(row.cell(j))
            if name := names.get(row.cell(owner)):
                add_margin(margins, name, roles[j], row.line, value)
    return margins


def add_class(draft: Draft, name: str, line: int, margins: Margins) -> None:
    given = margins.get(name, {})
    rate_line, rate = given.get("rate", (line, None))
    with at(f"Line {rate_line}"):
        draft.add_class(name, rate)
    for what, argument in (("patience", "patience"), ("penalty", "cost")):
        if what in given:
            with at(f"Line {given[what][0]}"):
                draft.add_impatience(name, **{argument: given[what][1]})
