"""Takes off whatever frames a table's data: a title, counts, a header, an index, totals, an end marker."""

from engine.formats.choices import Choices
from engine.formats.frame import headers, index, trimmings, typed_rows
from engine.formats.frame.parts import Frame
from engine.formats.rows import Table


def find_frame(table: Table, choices: Choices) -> Frame:
    frame = Frame.of(table, choices)
    frame.kind = choices.kind or trimmings.declared_kind(frame)
    if not table.printed:
        trimmings.drop_end_marker(frame)
    typed_rows.split_dashes(frame)
    typed_rows.split_colons(frame)
    if line := headers.given_line(frame):
        headers.take_given(frame, line)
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
