"""The error that bad input raises."""


class InputError(ValueError):
    """Input that can't be used. The message is one line, names the cause and is fit to show as it is."""


def quoted(text: object, most: int = 40) -> str:
    """Someone's text, cut to one short line for a message."""
    line = "".join(c if c.isprintable() else " " for c in str(text)[: most + 1])
    return f"“{line[:most]}…”" if len(line) > most else f"“{line}”"


def wrong(what: str, expected: str, value: object) -> InputError:
    """The error for an argument of the wrong kind.

    >>> print(wrong("The title", "text", [1, 2]))
    The title must be text, not a value of type list.
    """
    plain = value is None or isinstance(value, str | float) or (isinstance(value, int) and abs(value) < 1e40)
    given = quoted(value) if plain else f"a value of type {type(value).__name__}"
    return InputError(f"{what} must be {expected}, not {given}.")
