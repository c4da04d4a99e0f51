"""The error that bad input raises."""


class InputError(ValueError):
    """Input that can't be used. The message is one line, names the cause and is fit to show as it is."""


def quoted(text: object, most: int = 40) -> str:
    """Someone's text, cut to one short line for a message."""
    line = "".join(c if c.isprintable() else " " for c in str(text)[: most + 1])
    return f"“{line[:most]}…”" if len(line) > most else f"“{line}”"
