"""The words and signs of Graphviz's DOT language."""

import re

from engine.errors import InputError, quoted
from engine.formats.json_values import MAX_VALUES
from engine.work.cancel import checkpoint

GAP = r"(?:\s++|(?://|#).*+|/\*(?s:.*?)\*/)*+"
QUOTED = r'"(?:[^"\\]++|\\(?s:.))*+"'
_WORD = r"-?[\d.]++[eE][-+]\d++|-?(?:[\w.]|[^\x00-\x7f\s])++"
_TOKEN = re.compile(rf"{GAP}(?:(--|->|[][{{}};,=:+])|({_WORD})|({QUOTED})|(.|\Z))")
_BRACKET = re.compile("[<>]")
_KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
_UNCLOSED = {'"': "a quote is never closed", "/*": "a comment is never closed"}


class Html(str):
    """An id in angle brackets."""


class Tokens:
    """The next token's `kind` is "id", a keyword, a sign, or "" at the end."""

    def __init__(self, text: str) -> None:
        self.kind = self.value = ""
        self.line = self.passed_line = 1
        self._text = text
        self._start = self._end = 0
        self._left = MAX_VALUES
        self.advance()

    def advance(self) -> str:
        """Move on, and return the value that was passed."""
        self.spend(1)
        passed, self.passed_line = self.value, self.line
        match = _TOKEN.match(self._text, self._end)
        assert match and match.lastindex
        start, self._end = match.span(match.lastindex)
        self.line += self._text.count("\n", self._start, start)
        self._start = start
        sign, word, string, other = match.groups()
        if sign or other == "":
            self.kind = self.value = sign or ""
        elif word:
            self.kind, self.value = word.lower() if word.lower() in _KEYWORDS else "id", word
        elif string:
            self.kind = "id"
            self.value = string[1:-1].replace("\\\r\n", "").replace("\\\n", "").replace('\\"', '"')
        elif other == "<":
            self.kind, self.value = "id", self._html()
        else:
            cause = _UNCLOSED.get(other) or _UNCLOSED.get(self._text[start : start + 2])
            raise self.invalid(cause or f"a name or a value with {quoted(other)} needs double quotes")
        return passed

    def accept(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.advance()
        return found

    def expect(self, kind: str, what: str) -> str:
        if self.kind != kind:
            found = f"{quoted(self.value)} stands" if self.kind else "the file ends"
            raise self.invalid(f"{found} where {what} should be")
        return self.advance()

    def identifier(self, what: str) -> str:
        parts = [self.expect("id", what)]
        while self.accept("+"):
            parts.append(self.expect("id", "more text"))
        return "".join(parts) if parts[1:] else parts[0]

    def spend(self, count: int) -> None:
        checkpoint()
        self._left -= count
        if self._left < 0:
            raise InputError(f"Too many words and signs in the DOT file: the limit is {MAX_VALUES:,}.")

    def invalid(self, cause: str) -> InputError:
        return InputError(f"Line {self.line} is not valid DOT: {cause}.")

    def _html(self) -> Html:
        depth = 0
        for bracket in _BRACKET.finditer(self._text, self._start):
            self.spend(1)
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                self._end = bracket.end()
                return Html(self._text[self._start + 1 : bracket.start()])
        raise self.invalid("a “<” is never closed")
