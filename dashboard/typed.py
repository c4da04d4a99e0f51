"""Lists of numbers as people type them into one field."""

import re

from engine.numbers import exact, to_text


def read_numbers(text: str, what: str) -> list[str]:
    """Exact numbers apart by spaces, semicolons or commas. A lone comma between digits is a decimal one.

    >>> read_numbers("0,5; 1/3, 2", "Each value"), read_numbers("1,2,4", "Each value")
    (['0.5', '1/3', '2'], ['1', '2', '4'])
    """
    words = [word.strip(",") for word in re.split(r"[\s;]+", text.strip(" ()[]"))]
    parts = [part for word in words for part in (word.split(",") if _is_list(word) else [word]) if part]
    return [to_text(exact(part, what)) for part in parts]


def _is_list(word: str) -> bool:
    return word.count(",") > 1 or ("," in word and ("." in word or "/" in word))
