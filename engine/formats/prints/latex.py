"""LaTeX's matrices and tables."""

import re
import unicodedata
from functools import cache

from engine.errors import InputError
from engine.formats.json_values import too_deep
from engine.formats.prints.refusals import check_shape, elided
from engine.formats.rows import Row, Table
from engine.inputs.limits import MAX_EDGES, MAX_NESTING
from engine.work.cancel import checkpoint

_BRACES = r"\{(?:[^{}]|\{[^{}]{0,200}+\}){0,25000}+\}"
_BEGIN = re.compile(
    r"\\begin\{(?:(?:[pbBvV]?(?:small|Nice)?[mM]atrix\*?)\}(?:\[[lcr]\])?"
    rf"|(?:tabular[x*]\}}{_BRACES}|(?:array|tabular|longtable|blockarray)\}})(?:\[[tbc]\])?\s*+(?:{_BRACES})?)"
    r"|(?P<plain>\\k?bordermatrix\s*+\{)"
)
# A scenario's notes may hold LaTeX.
_JSON = re.compile(r'(?:\s*+(?:#|//).*+)*+[\s\[]*+\{\s*+"')
_BARE_ROW = re.compile(r"\s*+(?!.*\\(?:begin|k?border))[^&\n]*+&.*\\\\ *+(?:\\hline *+)?\n")
_END = re.compile(r"\\end\{(?!block\})")
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(r"\\\\(?:\[[-\d.]++\w\w\])?|\\cr\b|\\tabularnewline\b")
_RULE = re.compile(
    r"\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|end\{block\})"
    rf"|\\(?:cline|cmidrule(?:\(\w++\))?|rowcolor|begin\{{block\}}){_BRACES}"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,2}})\}}{_BRACES}")
_DOTS = re.compile(r"\\(?:[cvdl]?dots|hdotsfor)")
_FRACTION = re.compile(r"\\(?:[dts]|nice)?frac\s*+(?:\{([^{}]*+)\}|(\d))\s*+(?:\{([^{}]*+)\}|(\d))")
_STYLE = re.compile(r"\\(?:(?:text|cell)?color|phantom|hspace)\{[^{}]*+\}")
_MARKUP = re.compile(r"\\([A-Za-z]++)|\\([&%$#_{}])|\\.|[${}~]")
_FONT = re.compile(r"(?:text|math)\w*|bf\w*|it\w*|rm|tt|bm|emph|mbox|boldsymbol|q?quad|cdot|\w+style|num")
_SYMBOLS = {"checkmark": "✓", "cmark": "✓", "times": "x", "bullet": "x", "infty": "inf"}


def latex_table(text: str) -> Table | None:
    if _BARE_ROW.match(text):
        text = f"\\begin{{matrix}}{text}\\end{{matrix}}"
    if "\\" not in text or _JSON.match(text) or not _BEGIN.search(text := _COMMENT.sub("", text)):
        return None
    begin, following = _innermost(text)
    line = text.count("\n", 0, begin.end()) + 1
    end = (
        text.rfind("}")
        if begin["plain"]
        else found.start()
        if (found := _END.search(text, begin.end()))
        else -1
    )
    if end < begin.end():
        raise InputError(f"Line {line} begins a matrix or a table that never ends.")
    table = Table([], "&")
    for source in _ROW_END.split(text[begin.end() : end], 6 * MAX_EDGES):
        checkpoint()
        content = _RULE.sub(lambda rule: "\n" * rule[0].count("\n"), source)
        first = line + content.count("\n", 0, len(content) - len(content.lstrip()))
        line += source.count("\n")
        check_shape(first, len(table.rows) + 1, content.count("&"))
        if _DOTS.search(content):
            raise elided(first, "Write out every row and column")
        table.rows.append(Row(first, _cells(content)))
    if following:
        other = text.count("\n", 0, following.start()) + 1
        table.notes.append(f"Read the first matrix, and ignored the one on line {other}.")
    return table


def _innermost(text: str) -> tuple[re.Match[str], re.Match[str] | None]:
    """The first environment that does more than wrap another, and the next one."""
    found = _BEGIN.finditer(text)
    begin = next(found)
    for depth, following in enumerate(found):
        if depth > MAX_NESTING:
            raise too_deep()
        between = text[begin.end() : following.start()]
        if "&" in between:
            return begin, following
        begin = following
    return begin, None


def _cells(content: str) -> list[str]:
    cells = []
    plain = cache(_plain)
    for source in re.split(r"(?<!\\)&", content):
        span = _SPAN.search(source) if "\\" in source else None
        cells += [plain(source[span.end() :]), *[""] * (int(span[1]) - 1)] if span else [plain(source)]
    return cells


def _plain(source: str) -> str:
    source = _FRACTION.sub(
        lambda match: f"{match[1] or match[2]}/{match[3] or match[4]}", _STYLE.sub("", source)
    )
    return " ".join(_MARKUP.sub(_meaning, source).split())


def _meaning(markup: re.Match[str]) -> str:
    if not (name := markup[1]):
        return markup[2] or (" " if markup[0] in ("~", "\\ ") else "")
    if name in _SYMBOLS or _FONT.fullmatch(name):
        return _SYMBOLS.get(name, "")
    size = "SMALL" if name.islower() else "CAPITAL"
    try:
        return unicodedata.lookup(f"GREEK {size} LETTER {name.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return markup[0]
