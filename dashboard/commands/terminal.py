"""Keeps the commands' text readable where the output is not Unicode, as in a pipe on Windows."""

import re
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO

from engine.text.display import aligned

_STAND_INS = {
    **dict.fromkeys("−–‐―", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **{"—": "--", "…": "...", "→": "->", "∅": "{}", "∞": "inf", "√": "sqrt", "½": "1/2"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x", "·": "*", "÷": "/"},
    **{"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "θ": "theta", "κ": "kappa"},
    **{"λ": "lambda", "μ": "mu", "ρ": "rho", "Λ": "Lambda", "Σ": "Sum", "Π": "Pi"},
}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀᵏ", "₀₁₂₃₄₅₆₇₈₉₊ₑᵢ"
# An exponent is spelt whole, though a code page may have its ¹ or ². A Greek word is a name, not symbols.
_PIECE = re.compile(f"[{_RAISED}]+|[{_LOWERED}]+|[Ά-ώ]{{2,}}|[^\\x00-\\x7f]")
_ESCAPES_NOTE = (
    "note: {} lacks some characters, which are shown as backslash escapes. "
    "Set the environment variable PYTHONIOENCODING to utf-8 to see them."
)


def spelt(text: str, encoding: str) -> str:
    """`text`, with stand-ins for the symbols that `encoding` lacks. Other characters are left as they are.

    >>> spelt("λ₁ − ε ≤ 2·10⁻¹², Αθήνα", "cp1252")
    'lambda_1 - epsilon <= 2·10^-12, Αθήνα'
    """

    def stand_in(match: re.Match[str]) -> str:
        piece = match[0]
        if _fits(piece, encoding):
            return piece
        if piece[0] in _RAISED + _LOWERED:
            level = unicodedata.normalize("NFKC", piece).replace("−", "-")
            return ("^" if piece[0] in _RAISED else "_") + level
        return _STAND_INS.get(piece, piece)

    return text if _fits(text, encoding) else _PIECE.sub(stand_in, text)


def printed(text: str) -> str:
    """`text` as standard output will show it, for measuring a column."""
    return sys.stdout.shown(text) if isinstance(sys.stdout, _Spelling) else text


def columns(rows: Sequence[Sequence[str]]) -> str:
    return aligned([[printed(cell) for cell in row] for row in rows])


@contextmanager
def readable_streams() -> Iterator[None]:
    """Within this block, standard output and error take any text. Escapes are explained at its end."""
    out, err = _Spelling(sys.stdout), _Spelling(sys.stderr)
    # A windowless Python has no streams.
    with redirect_stdout(sys.stdout and out), redirect_stderr(sys.stderr and err):  # type: ignore[type-var]
        yield
        if escaped := next((stream for stream in (out, err) if stream.escaped), None):
            print(_ESCAPES_NOTE.format(escaped.encoding), file=sys.stderr)


class _Spelling:
    """A stream that spells out symbols, and escapes what else it lacks, so that no two names become one."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.encoding = getattr(stream, "encoding", None) or "utf-8"
        self.escaped = False

    def shown(self, text: str) -> str:
        text = spelt(text, self.encoding)
        shown = text.encode(self.encoding, "backslashreplace").decode(self.encoding)
        # No encoding has the lone surrogates of an undecodable file name, so no advice would help.
        self.escaped |= shown != text and _fits(text, "utf-8")
        return shown

    def write(self, text: str) -> int:
        self._stream.write(self.shown(text))
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True
