"""The syntax that Python, NumPy, R and MATLAB share: words and strings in nested brackets and calls."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.formats.json_values import MAX_VALUES, too_deep
from engine.formats.prints.refusals import check_shape, elided
from engine.inputs.limits import MAX_NESTING
from engine.work.cancel import checkpoint

_TOKEN = re.compile(
    r"""[^\S\n]*+(?:
    (?P<numbers>\[[-+\d.e,\s]*+\])
    |(?P<string>[ub]?(?:'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+")|[‘“][^‘“’”\n]*+[’”])
    |(?P<open>(?:[A-Za-z_][\w.]*+)?\(|[\[{])
    |(?P<close>[])}])
    |(?P<comment>[#%].*+)
    |(?P<dots>(?:\.\.\.|…)[^\S\n]*+\n?)
    |(?P<word><\w++|[^][(){}\s,;:='"#%]++)
    |(?P<lines>\n\s*+)
    |(?P<mark>.))""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_BARE_POINT = re.compile(r"(?<=\d)\.(?!\d)")
_NUMBER = re.compile(r"([-+]?\d++)(?:L|\.(e[-+]\d++)?)")
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|(.))")
_IN_FULL = "Print it in full, as with print(A.tolist()) in NumPy"


class Word(NamedTuple):
    text: str
    line: int


@dataclass(slots=True)
class Group:
    """What one pair of brackets holds. `opener` is the bracket, after the function's name in a call."""

    opener: str
    line: int
    items: list["Value"] = field(default_factory=list)
    keyed: list[tuple["Value", "Value"]] = field(default_factory=list)
    # Where MATLAB would start a row: how many items come before each semicolon or line break.
    breaks: list[int] = field(default_factory=list)

    @property
    def call(self) -> str:
        """The function's name, without its module."""
        return "data.frame" if self.opener == "data.frame(" else self.opener[:-1].rpartition(".")[2]


@dataclass(slots=True)
class Numbers:
    """An innermost list of plain numbers. One object for each would not let a large matrix fit in memory."""

    cells: list[str]
    line: int


Value = Word | Group | Numbers


class Parser:
    """Reads one bracket after another from `text`, and keeps its place in `offset` and `line`."""

    def __init__(self, text: str) -> None:
        self.text, self.offset, self.line, self._tokens = text, 0, 1, 0

    def skip_to(self, offset: int) -> None:
        self.line += self.text.count("\n", self.offset, offset)
        self.offset = offset

    def group(self) -> Group:
        """The bracket or call that opens here."""
        return self._group(self._next()[1], 1)

    def _next(self, nested: bool = False) -> tuple[str, str]:
        self._tokens += 1
        if self._tokens > MAX_VALUES:
            raise InputError(f"Too many values in brackets: the limit is {MAX_VALUES:,}.")
        match = _TOKEN.match(self.text, self.offset)
        if not match or not (kind := match.lastgroup):
            return "end", ""
        if kind == "numbers" and (not nested or "..." in match[kind]):
            self.skip_to(match.start(kind) + 1)
            return "open", "["
        self.skip_to(match.end())
        return kind, match[kind]

    def _group(self, opener: str, depth: int) -> Group:
        checkpoint()
        if depth > MAX_NESTING:
            raise too_deep()
        group, key = Group(opener, self.line), None
        while True:
            line = self.line
            kind, token = self._next(nested=opener[-1] != "(" or depth > 1)
            if kind == "close" and token == _CLOSERS[opener[-1]] and key is None:
                return group
            if kind in ("numbers", "string", "word", "open"):
                value = self._value(kind, token, line, depth)
                if key is None:
                    group.items.append(value)
                else:
                    group.keyed.append((key, value))
                key = None
            elif kind == "dots":
                # At the end of a line of MATLAB, the dots continue the row.
                if depth > 1 or token[-1] != "\n" or not (group.items and isinstance(group.items[0], Word)):
                    raise elided(line, _IN_FULL)
            elif kind == "lines" or token == ";":
                group.breaks.append(len(group.items))
            elif token == {"{": ":", "(": "="}.get(opener[-1]) and group.items and key is None:
                key = group.items.pop()
            elif kind == "end":
                raise InputError(f"Line {group.line} has a “{opener[-1]}” that is never closed.")
            elif token in ("'", '"'):
                raise InputError(f"Line {line} has a quote that is never closed.")
            elif kind == "close":
                raise InputError(f"Line {line} has a “{token}” too early, or of the wrong kind.")
            elif kind == "mark" and token != ",":
                raise not_evaluated(line, token)

    def _value(self, kind: str, token: str, line: int, depth: int) -> Value:
        if kind == "open":
            return self._group(token, depth + 1)
        if kind == "string":
            text = _ESCAPE.sub(_unescaped, token.lstrip("ub")[1:-1])
            # JSON writes a character past U+FFFF as a surrogate pair.
            return Word(text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").strip(), line)
        if kind == "numbers":
            cells = _BARE_POINT.sub("", token[1:-1]).replace(",", " ").split(None, MAX_VALUES // 10)
            check_shape(line, 0, len(cells))
            if "-" not in cells and "+" not in cells:
                return Numbers(cells, line)
            raise not_evaluated(line, token)
        if token in ("for", "+", "-", "*", "/", "**", "@"):
            raise not_evaluated(line, token)
        number = _NUMBER.fullmatch(token)
        return Word(number[1] + (number[2] or "") if number else token, line)


def not_evaluated(line: int, code: str) -> InputError:
    return InputError(f"Line {line}: {quoted(code)} is code, which is never run. Paste what it prints.")


def _unescaped(match: re.Match[str]) -> str:
    if match[3]:
        return " " if match[3] in "nrt" else match[3] if match[3] in "\\/'\"" else match[0]
    return chr(int(match[1] or match[2], 16))
