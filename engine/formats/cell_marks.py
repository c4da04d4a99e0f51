"""What a matrix's cell may hold besides a number."""

import re
from collections.abc import Iterable

from engine.formats.cell_numbers import MISSING, digits, is_number

TICKS = frozenset("✓✔☑✅√")
CROSSES = frozenset("x×✗✘✕❌☒")
_YES = TICKS | CROSSES | {"yes", "y", "true", "ok", "oui", "ja", "*", "+", "•", "●"}
_NO = frozenset(("no", "n", "false", "non", "nein", ".", "·", "–", "—", "☐"))
_ZERO = re.compile(r"[-+]?0*+[.,]?0*+([eE][-+]?\d+)?")


def spelled(cell: str) -> str:
    """Without case, or the selector that turns a sign into an emoji."""
    return cell[:20].casefold().removesuffix("\ufe0f")


def is_mark(cell: str) -> bool:
    return spelled(cell) in _YES


def is_nothing(cell: str) -> bool:
    return (
        cell in MISSING or spelled(cell) in _NO or (is_number(cell) and bool(_ZERO.fullmatch(digits(cell))))
    )


def is_entry(cell: str) -> bool:
    return is_number(cell) or is_mark(cell) or is_nothing(cell)


def noes_among(cells: Iterable[str]) -> frozenset[str]:
    """The marks that say no: beside ticks, the crosses."""
    seen = set(map(spelled, cells))
    return CROSSES & seen if seen & TICKS else frozenset()
