"""Aligned columns as the consoles of R, pandas and MATLAB print them, wide ones in several blocks."""

import re
from itertools import pairwise

from engine.errors import InputError
from engine.formats.prints.refusals import check_shape, elided
from engine.formats.rows import Row, Table, numbered_lines

_Line = tuple[int, str]

_ASSIGNED = re.compile(r"\s*+[A-Za-z]\w*+ =[ \t]*+\n")
_COLUMNS = re.compile(r"\s*+Columns? \d++(?: (?:through|and|to) \d++)?:?[ \t]*+(?:\n|$)")
_CLASS = re.compile(r"\s*+\d++[×x]\d++ \w++ (?:array|matrix)\s*+")
_SCALE = re.compile(r"\s*+1\.0++(e[-+]\d++) \*\s*+")

_R_ROW = re.compile(r"\s*+\[\d++,\]")
_R_COLUMN = re.compile(r"\[,\d++\]")
_R_CUT = re.compile(r"^ *+\[ reached .{0,30}max\.print", re.MULTILINE)
_FOOTER = re.compile(r"^\[\d++ rows x \d++ columns\]\s*+\Z", re.MULTILINE)
_DOTS = re.compile(r"(?<!\S)\.\.\.(?!\S)")
_WORD = re.compile(r'"([^"]*+)"|(\S++)')
# An indented header; or pandas' two lines, where the columns and the index have names.
_FRAME = re.compile(r"(?:[ \t]*+\n)*+(?: |[^\s,;]++  .*+\n[^\s,;]++ *+\n)")
_UNINDEXED = re.compile(r"\s*+(?:source ++target|from ++to)\s")


def matlab_table(text: str) -> Table | None:
    if not (assigned := _ASSIGNED.match(text)) and not _COLUMNS.match(text):
        return None
    blocks: list[list[Row]] = [[]]
    exponent, notes = "", []
    for line, content in list(numbered_lines(text))[bool(assigned) :]:
        if _COLUMNS.fullmatch(content):
            blocks.append([])
        elif scale := _SCALE.fullmatch(content):
            exponent = scale[1]
            notes = [
                f"Applied the factor on line {line}. Such a print rounds, and may show a small entry as 0."
            ]
        elif not _CLASS.fullmatch(content):
            blocks[-1].append(Row(line, [word + exponent for word in words(line, content)]))
    return Table(_joined([block for block in blocks if block], 0), " ", notes=notes)


def frame_table(text: str) -> Table | None:
    """A header over rows that each start with a label."""
    if cut := _R_CUT.search(text):
        raise elided(text.count("\n", 0, cut.start()) + 1, 'In R, save it with write.csv(A, "graph.csv")')
    if footer := _FOOTER.search(text):
        text = text[: footer.start()]
        if dots := _DOTS.search(text):
            raise elided(text.count("\n", 0, dots.start()) + 1, "In pandas, use print(frame.to_string())")
    if _UNINDEXED.match(text) and (rows := _unindexed(text)):
        return Table(rows, " ")
    if not _FRAME.match(text) and not _R_COLUMN.match(text.lstrip()):
        return None
    blocks = []
    for lines in _blocks(text):
        if not (block := _block(lines)):
            return None
        blocks.append(block)
    if not blocks or len({row.cells[0] for row in blocks[0]}) < len(blocks[0]):
        return None
    header, *rows = _joined(blocks, 1)
    if all(_R_ROW.fullmatch(row.cells[0]) for row in rows):
        header, *rows = (Row(line, cells[1:]) for line, cells in (header, *rows))
    unnamed = all(_R_COLUMN.fullmatch(label) for label in header.cells if label)
    return Table(rows if unnamed else [header, *rows], " ")


def _blocks(text: str) -> list[list[_Line]]:
    blocks: list[list[_Line]] = []
    for line, content in numbered_lines(text):
        indented = content[0] == " " and not _R_ROW.match(content)
        if not blocks or indented or (line > blocks[-1][-1][0] + 1 and blocks[-1][0][1].endswith("\\")):
            blocks.append([])
        blocks[-1].append((line, content.rstrip()))
    return blocks


def _block(lines: list[_Line]) -> list[Row] | None:
    """Each row starts with its label, and the header with an empty cell."""
    (top, header), *body = lines
    header = header.removesuffix("\\").rstrip()
    if (
        len(body) > 1
        and len(body[0][1]) < len(body[1][1])
        and " " not in body[0][1]
        and '"' not in body[1][1]
    ):
        # pandas gives the index's name a line, and puts the columns' name in the corner.
        corner = header.partition(" ")[0]
        header, body = " " * len(corner) + header[len(corner) :], body[1:]
    if not body:
        return None
    from_r = _R_COLUMN.search(header) or _R_ROW.match(body[0][1]) or ' "' in body[0][1]
    width = len(body[0][1])
    reaches_last_column = len(header) > len(body[0][1].rpartition(" ")[0].rstrip())
    if reaches_last_column and "  " in body[0][1] and header.startswith("  ") and header[-1].isdigit():
        header = header.ljust(width)  # pandas pads numbers that head columns on their right.
    aligned = len(header) == width and all(len(content) == width for _, content in body)
    if not from_r and (header[:1] != " " or not aligned):
        return None
    rows = [Row(top, ["", *words(top, header)]), *(Row(n, words(n, content)) for n, content in body)]
    if all(len(row.cells) == len(rows[0].cells) for row in rows):
        return rows
    if aligned:
        return _by_alignment([(top, header), *body])
    if _R_ROW.match(body[0][1]):
        line = next(row.line for row in rows if len(row.cells) != len(rows[0].cells))
        raise InputError(f"Line {line} does not have one entry under each heading of line {top}.")
    return None


def _unindexed(text: str) -> list[Row] | None:
    """Edges that pandas printed with no index, if a name holds a space."""
    lines = [(line, content.rstrip()) for line, content in numbered_lines(text)]
    header = lines[0][1]
    if len(lines) < 2 or any(len(content) != len(header) or '"' in content for _, content in lines):
        return None
    counts = [len(words(*line)) for line in lines]
    ends = _column_ends([content for _, content in lines])
    # An index starts every row, to the left of the header.
    indexed = header.startswith("  ") and all(
        content[0] != " " and " " in content[: ends[0] - len(header.split()[0])] for _, content in lines[1:]
    )
    return None if indexed or max(counts) == counts[0] or len(ends) != counts[0] else _cut(lines, ends)


def _column_ends(contents: list[str]) -> list[int]:
    """Names may hold spaces. A column ends after a heading, where a word ends in every row."""
    header, *body = contents
    shared = [word.end() for word in re.finditer(r"\S++", body[0])]
    for content in body:
        shared = [end for end in shared if content[end : end + 1] in ("", " ") and content[end - 1] != " "]
    cuts = [0, *(end for end in shared if header[end : end + 1] in ("", " "))]
    return [end for start, end in pairwise(cuts) if header[start:end].strip()]


def _cut(lines: list[_Line], ends: list[int]) -> list[Row]:
    cuts = list(pairwise([0, *ends]))
    return [Row(line, [content[start:end].strip() for start, end in cuts]) for line, content in lines]


def _by_alignment(lines: list[_Line]) -> list[Row] | None:
    contents = [content for _, content in lines]
    if not (ends := _column_ends(contents)):
        return None
    margin = "".join(" x"[any(content[i] != " " for content in contents)] for i in range(ends[0]))
    gutter = max(re.finditer(r"(?<=x) ++", margin), key=lambda gap: len(gap[0]), default=None)
    if not gutter or contents[0][: gutter.start()].strip():
        return None
    return _cut(lines, [gutter.start(), *ends])


def words(line: int, content: str) -> list[str]:
    check_shape(line, 0, len(plain := content.split(None, 100_000)))
    return [text or word for text, word in _WORD.findall(content)] if '"' in content else plain


def _joined(blocks: list[list[Row]], margin: int) -> list[Row]:
    """The blocks side by side. Each repeats the first `margin` cells of a row."""
    rows = blocks[0] if blocks else []
    for block in blocks[1:]:
        if [row.cells[:margin] for row in block] != [row.cells[:margin] for row in rows]:
            raise InputError(f"Line {block[0].line} starts more columns, whose rows are not those above.")
        for row, more in zip(rows, block, strict=True):
            row.cells.extend(more.cells[margin:])
        check_shape(block[0].line, 0, len(rows[0].cells))
    return rows
