"""What the readings share: the scale of fit, the columns' roles, and the classes' names."""

from collections.abc import Iterable, Sequence
from enum import IntEnum

from engine.errors import InputError, quoted
from engine.formats.cell_numbers import is_number, whole
from engine.formats.frame.parts import Frame

MARGINS = ("rate", "patience", "penalty")
OF_RECORDS = ("side", "list", "product", "count", "compatible", "reward")  # No matrix has such a column.


class Fit(IntEnum):
    NO = 0
    POOR = 1  # Only if the user asks for it.
    FAIR = 2  # Worth a note, if another reading is chosen.
    LIKELY = 3  # Yields only to a reading with a stronger claim.
    GOOD = 4
    SURE = 5  # The table's own labels say so.


def columns_of(roles: Sequence[str], *wanted: str) -> list[int]:
    return [j for j, role in enumerate(roles) if role in wanted]


def check_roles(roles: Sequence[str], what: str, absent: Iterable[str], single: Iterable[str]) -> None:
    for role in absent:
        if role in roles:
            raise InputError(f"Column {roles.index(role) + 1} can't have the role “{role}” in {what}.")
    for role in single:
        if roles.count(role) > 1:
            raise InputError(f"Only one column can have the role “{role}” in {what}.")


def class_names(frame: Frame, cells: Iterable[str]) -> dict[str, str]:
    """Each cell's class. 1.0 is the class 1, unless there is also a class such as 1.5."""
    names = {cell: whole(cell) for cell in cells}
    if any(is_number(name) and not name.lstrip("-").isdigit() for name in names.values()):
        return {cell: cell for cell in names}
    if changed := next((cell for cell, name in names.items() if cell != name), None):
        note = f"Read names such as {quoted(changed)} as whole numbers."
        frame.notes += [note] * all("as whole numbers" not in other for other in frame.notes)
    return names
