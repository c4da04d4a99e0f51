"""Prints with a layout of their own: tibbles, and the sparse matrices of R and SciPy."""

import re

from engine.errors import InputError
from engine.formats.prints.consoles import words
from engine.formats.prints.refusals import elided
from engine.formats.rows import Row, Table, numbered_lines

_TIBBLE = re.compile(r"\s*+\S.*+\n(?: ++<\w++>)++ *+\n")
_MORE = re.compile(r"^# .{0,12}\d more (?:row|variable)", re.MULTILINE)
_R_SPARSE = re.compile(r"\s*+\d++ x \d++ sparse Matrix of class")
_R_CUT = re.compile(r"suppressing \d++ (?:columns|rows)|\.\.\.")
_SCIPY = re.compile(r"\s*+<.{0,40} sparse (?:array|matrix) of d?type")


def package_table(text: str) -> Table | None:
    if _SCIPY.match(text):
        raise InputError("This is a sparse matrix from SciPy. Paste print(A.toarray().tolist()) instead.")
    return _tibble(text) if _TIBBLE.match(text) else _r_sparse(text) if _R_SPARSE.match(text) else None


def _tibble(text: str) -> Table:
    if more := _MORE.search(text):
        raise elided(text.count("\n", 0, more.start()) + 1, 'In R, save it with write.csv(A, "graph.csv")')
    header, _, *rows = (Row(line, words(line, content)) for line, content in numbered_lines(text))
    return Table([header, *(Row(line, cells[1:]) for line, cells in rows)], " ")


def _r_sparse(text: str) -> Table:
    """As igraph's adjacency matrices print: a point is 0, and a remark may stand for the columns' names."""
    rows = []
    for line, content in list(numbered_lines(text))[1:]:
        if "suppressing" in content and "column names" in content:
            continue
        if _R_CUT.search(content):
            raise elided(line, 'In R, save it with write.csv(as.matrix(A), "graph.csv")')
        cells = ["0" if cell == "." else cell for cell in words(line, content)]
        rows.append(Row(line, cells[1:] if cells[0].endswith(",]") else cells))
    if len(rows) > 1 and len(rows[0].cells) < len(rows[1].cells):
        rows[0].cells.insert(0, "")
    return Table(rows, " ")
