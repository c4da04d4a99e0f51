"""From delimited text to rows of cells: finds the separator, and drops comments, padding and blank rows."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from unicodedata import normalize

from engine.errors import InputError, quoted
from engine.formats.vocabulary import says
from engine.inputs.limits import MAX_EDGES, MAX_LISTED_EDGES, MAX_NAME_LENGTH
from engine.work.cancel import checkpoint

# Room for a header and comments above the longest list of edges.
MAX_LINES = MAX_LISTED_EDGES + 10_000
TITLE_ROWS = 20
_MAX_CELLS = MAX_EDGES + 100

_CONTENT = re.compile(r"\S.*")
_QUOTED = re.compile(r'"[^"]*"|\{[^{}]*\}')
_WORD = re.compile(r'"([^"]*)"(?!\S)|(#\s.*)|(\S+)')
_COMMENT = re.compile(r"\s*(#|%|//)")
_SURE_COMMENT = re.compile(r"\s*(#|%|//)[\s#%]")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_DECIMAL_COMMAS = re.compile(r"\s*[^\s,]++(\s++([-+]?\d++,\d[^\s,]*+|[^\s,]++))++\s*")
_NETWORKX_WEIGHT = re.compile(r"""['"](?:weight|reward)['"]: *(?:np\.\w+\()?['"]?([^,'")}]*)""")
_CONNECTORS = frozenset(("-", "--", "–", "—", "->", "<->", "→"))
_RULE = re.compile(r"[\s|:+]*+-[-\s|:+]*+")
_EMPHASIS = re.compile(r"(\*\*|__|`)(.+)\1")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """No row is blank or ends in an empty cell. `separator` is a space for any run of white space."""

    rows: list[Row]
    separator: str = ","
    comments: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # A print knows its own size, so no row of it is a line of counts, column numbers or an end marker.
    printed: bool = field(default=False, kw_only=True)
    ruled: int = field(default=0, kw_only=True)  # The line of a header that Markdown's rule underlines.

    def skip(self, count: int) -> None:
        """Take the first rows for a title."""
        if count:
            line, cells = self.rows[0]
            where = f"line {line}" if count == 1 else f"lines {line} to {self.rows[count - 1].line}"
            self.notes.append(f"Skipped {where} as a title: {quoted(' '.join(cells))}.")
            self.comments += self.rows[:count]
            del self.rows[:count]


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank."""
    line, seen = 1, 0
    for count, match in enumerate(_CONTENT.finditer(text)):
        checkpoint()
        if count >= MAX_LINES:
            raise InputError(f"Too many lines: the limit is {MAX_LINES:,}.")
        start = text.rfind("\n", seen, match.start()) + 1
        line += text.count("\n", seen, start)
        seen = start
        yield line, text[start : match.end()]


def split(text: str) -> Table:
    lines = list(numbered_lines(text.translate(_INVISIBLE)))
    if lines and (declared := _DECLARED_SEPARATOR.fullmatch(lines[0][1])):
        separator, lines = declared[1], lines[1:]
    else:
        separator = _separator([content for _, content in lines if not _SURE_COMMENT.match(content)])
    if separator not in "\t;|, :":
        raise InputError(f"The separator {quoted(separator)} is not supported.")
    table = Table([], separator)
    data: list[tuple[int, str]] = []
    for line, content in lines:
        if len(content) > _MAX_CELLS and _cell_count(content, separator) > _MAX_CELLS:
            raise InputError(f"Line {line}: Too many columns: the limit is {MAX_EDGES:,}.")
        # In a table, "#tag,b" is more likely a name than a comment.
        if _COMMENT.match(content) and (
            separator == " " or separator not in content or _SURE_COMMENT.match(content)
        ):
            table.comments.append(Row(line, _words(content.lstrip("#%/ \t")[:1000].replace(separator, " "))))
        elif separator == "|" and "--" in content and _RULE.fullmatch(content):
            table.ruled = table.ruled or (data[-1][0] if data else 0)
        else:
            data.append((line, content))
    if table.ruled:
        # Prose round a Markdown table would shift its columns.
        prose = [Row(line, content[:1000].split()) for line, content in data if "|" not in content]
        table.notes += [f"Skipped line {row.line}, which is outside the table." for row in prose[:5]]
        table.comments, data = sorted(table.comments + prose), [each for each in data if "|" in each[1]]
    rows = (Row(n, _words(content)) for n, content in data) if separator == " " else _cells(data, separator)
    if table.ruled:
        rows = (Row(line, [_plain(cell) for cell in cells]) for line, cells in rows)
    table.rows = tidy(list(rows))
    return table


def tidy(rows: list[Row]) -> list[Row]:
    """Without blank rows, empty cells at the end, or empty columns on the left."""
    for _, cells in rows:
        if not "".join(cells).isascii():
            # macOS and Windows spell an accented letter differently. Longer cells are no names.
            cells[:] = [normalize("NFC", cell) if len(cell) <= MAX_NAME_LENGTH else cell for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
    rows = [row for row in rows if row.cells]
    margin = min((next(i for i, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    return [Row(line, cells[margin:]) for line, cells in rows] if margin else rows


def _plain(cell: str) -> str:
    return marked[2] if (marked := _EMPHASIS.fullmatch(cell)) else cell


def _cell_count(content: str, separator: str) -> int:
    return len(content.split(None if separator == " " else separator, _MAX_CELLS))


def is_total(row: Row, above: list[Row]) -> bool:
    label, *sums = row.cells
    if not says(label, "total"):
        return False
    return not any(cell[:1].isalpha() for cell in sums) and not any(label in other.cells for other in above)


def _separator(lines: list[str]) -> str:
    """The mark found on the most lines. Commas lose a tie, since they may be decimal commas."""
    sample = [_QUOTED.sub("q", content[:2000]) for content in lines[:200]]
    # A tab beside a comma or a semicolon, or at the end of a line, is padding.
    sample = [re.sub(r"\s*+([,;])\s*", r"\1", content.rstrip()) for content in sample]
    counts = {mark: sum(mark in content for content in sample) for mark in "\t;|,"}
    if all(_DECIMAL_COMMAS.fullmatch(content) for content in sample if "," in content):
        counts[","] = 0
    best = max(counts, key=counts.__getitem__)
    count = counts[best]
    # Under a long title, only the last lines hold the mark.
    at_the_end = count > (best == "\t") and all(best in content for content in sample[-count:])
    return best if at_the_end or 2 * count > len(sample) else " "


def _words(content: str) -> list[str]:
    extra = []
    if content.rstrip().endswith("}") and " {" in content:
        # networkx's write_edgelist ends each line with a dictionary, which is searched and never evaluated.
        content, _, attributes = content.partition(" {")
        extra = _NETWORKX_WEIGHT.findall(attributes)[:1]
    if '"' in content or "#" in content:
        words = [text or word for text, comment, word in _WORD.findall(content) if not comment]
    else:
        words = content.split()
    if len(words) > 2 and words[1] in _CONNECTORS:
        del words[1]
    return words + extra


def _cells(data: list[tuple[int, str]], separator: str) -> Iterator[Row]:
    # An unclosed quote swallows the extra last line, and so gives itself away.
    contents = [content + "\n" for _, content in data] + ["\n"]
    reader = csv.reader(contents, delimiter=separator, skipinitialspace=True)
    while (start := reader.line_num) < len(data):
        checkpoint()
        line = data[start][0]
        try:
            cells = next(reader)
        except csv.Error:
            raise InputError(f"Line {line} has a cell that is too long, or an unclosed quote.") from None
        if reader.line_num > len(data):
            raise InputError(f"Line {line} has a quote that is never closed.")
        yield Row(line, [cell.strip() for cell in cells])
