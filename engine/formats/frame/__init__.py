"""Takes off whatever frames a table's data: a title, counts, a header, an index, totals, an end marker."""

from engine.errors import InputError
from engine.formats.choices import Choices
from engine.formats.frame import headers, index, trimmings, typed_rows
from engine.formats.frame.parts import Frame
from engine.formats.rows import Table


def find_frame(table: Table, choices: Choices) -> Frame:
    """The `table` is left as it is, so that it can be framed again with other choices."""
    frame = Frame(list(table.rows), table.separator, list(table.comments), list(table.notes), choices)
    frame.kind, frame.printed = choices.kind or trimmings.declared_kind(frame), table.printed
    if not table.printed:
        trimmings.drop_end_marker(frame)
    typed_rows.split_dashes(frame)
    typed_rows.split_colons(frame)
    if choices.header:
        _take_chosen_header(frame, choices.header)
    elif choices.header == 0 or not headers.take_named(frame):
        trimmings.drop_title(frame)
        frame.kind = frame.kind or trimmings.declared_kind(frame, in_title=True)
        if not table.printed:
            trimmings.drop_counts(frame)
        if choices.header is None:
            headers.take_guessed(frame)
    if not choices.kind and ("entry" not in choices.roles if choices.roles else frame.ends):
        frame.kind = "edges"
    index.restore_corner(frame)
    typed_rows.close_gaps(frame)
    trimmings.drop_totals(frame)
    frame.index = index.index_columns(frame)
    return frame


def _take_chosen_header(frame: Frame, line: int) -> None:
    header = next((row for row in (*frame.rows, *frame.comments) if row.line == line), None)
    if header is None:
        raise InputError(f"Line {line} is blank or past the end, so it can't be the header.")
    frame.skip(sum(row.line < line for row in frame.rows))
    frame.take_header(header)
    if ends := headers.named_ends(header, frame.rows):
        headers.take_ends(frame, header, ends)
