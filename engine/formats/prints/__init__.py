"""Matrices and lists of edges as programs print them. They are parsed into a `Table`, and never evaluated."""

import re

from engine.formats.prints.consoles import frame_table, matlab_table
from engine.formats.prints.latex import latex_table
from engine.formats.prints.packages import package_table
from engine.formats.prints.values import literal_table
from engine.formats.rows import Row, Table, tidy

_ABOVE = re.compile(
    r"(?:[ \t]*+(?:(?:#|%|//|>{1,3} |In \[\d++\]:|\.\.\.:? |import \w|from [\w.]++ import ).*+)?\n){0,1000}+"
)
_PROMPT = re.compile(r"^[ \t]*+(?:>{1,3}(?: |$)|(?:In |Out)\[\d++\]: ?)", re.MULTILINE)
_CONTINUED = re.compile(r"^[ \t]*+\.\.\.:? ", re.MULTILINE)
_COMMENT = re.compile(r"[ \t]*(?:#|%|//)(.*)")
# R Markdown and reprex put this before each line of output.
_KNITTED = re.compile(r"^#[#>] ", re.MULTILINE)
_UNKNITTED = re.compile(r"^(?!#[#>] )[ \t]*+\S", re.MULTILINE)


def printed_table(text: str) -> Table | None:
    """The cells of a print from NumPy, Python, pandas, R, MATLAB or LaTeX; None for any other text."""
    text = text.replace("\xa0", " ").replace("\u200b", "").rstrip() + "\n"
    if not _UNKNITTED.search(text):
        text = _KNITTED.sub("", text)
    above = match[0] if (match := _ABOVE.match(text)) else ""
    # With no output below them, the commands themselves hold the data.
    body = _CONTINUED.sub("", text) if above == text else "\n" * above.count("\n") + text[len(above) :]
    body = _PROMPT.sub("", body)
    for reader in (literal_table, latex_table, package_table, matlab_table, frame_table):
        if table := reader(body):
            lines = enumerate(map(_COMMENT.match, above.split("\n")), 1)
            table.comments += [Row(line, said[1][:1000].split()) for line, said in lines if said]
            table.rows, table.printed = tidy(table.rows), True
            return table
    return None
