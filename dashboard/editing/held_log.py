"""A visitor's log, and how they chose to read it. It never enters a scenario, a link or the shared store."""

from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count

from dashboard.parts.logs import LogPage
from engine.errors import InputError
from engine.formats.workbooks.archive import is_workbook
from engine.inputs.limits import MAX_BYTES
from engine.logs.cells import Cells, read_cells
from engine.logs.columns import Columns, guess, resembles_log
from engine.logs.fitting import Fit

_NUMBERS = count(1)
_HEAD_BYTES = 2**16


@dataclass(eq=False)
class HeldLog:
    """`fitted` is the last fit that was shown, with the choices that gave it."""

    content: bytes
    name: str
    columns: Columns = field(default_factory=Columns)
    page: LogPage = "columns"  # Of its dialog, which is closed if this is empty.
    progress: float = 0
    fitted: tuple[Columns, Fit] | None = None
    number: int = field(default_factory=lambda: next(_NUMBERS))
    _cells: dict[str | None, Cells] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.size = len(self.content)  # It stands for the cells too, once the content has gone.

    def cells(self, sheet: str | None) -> Cells:
        if sheet not in self._cells:
            found = read_cells(self.content, sheet, lambda share: setattr(self, "progress", share), self.name)
            self._cells = {sheet: found}
            if len(self.content) > MAX_BYTES and not found.sheets:
                self.content = b""  # It has no other sheet, and is too large to be a graph after all.
        return self._cells[sheet]

    def as_shown(self) -> Columns:
        """The user's choices, with the guesses that complete them."""
        with suppress(InputError):
            if cells := self._cells.get(self.columns.sheet):
                return guess(cells, self.columns)[0]
        return self.columns


def looks_like_log(content: bytes, surely: bool = True) -> bool:
    """From the file's start alone, unless it is a workbook."""
    if not is_workbook(content) and len(content) > _HEAD_BYTES:
        # An even length keeps UTF-16 whole.
        content = content[: (content.rfind(b"\n", 0, _HEAD_BYTES) + 2) // 2 * 2]
    try:
        return resembles_log(read_cells(content), surely)
    except InputError:
        return False
