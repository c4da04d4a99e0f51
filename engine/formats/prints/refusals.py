"""What any kind of print may be refused for."""

from engine.errors import InputError
from engine.formats.rows import MAX_LINES
from engine.inputs.limits import MAX_EDGES

_MAX_COLUMNS = MAX_EDGES + 100


def elided(line: int, cure: str) -> InputError:
    return InputError(f"Line {line}: the print leaves entries out, so it is not the whole graph. {cure}.")


def check_shape(line: int, rows: int, columns: int) -> None:
    if rows > MAX_LINES:
        raise InputError(f"Too many rows: the limit is {MAX_LINES:,}.")
    if columns > _MAX_COLUMNS:
        raise InputError(f"Line {line}: Too many columns: the limit is {MAX_EDGES:,}.")
