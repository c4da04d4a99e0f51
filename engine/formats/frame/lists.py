"""Cells that list several classes."""

import re
from collections.abc import Collection, Sequence

from engine.formats.vocabulary import says


def unpacked(cell: str, known: Collection[str] = ()) -> list[str]:
    """The names in a cell. Spaces part them only if every word is a `known` class."""
    parts = [part.strip().strip("'\"") for part in re.split(r"[,;|\n]", cell.strip("[]{}")) if part.strip()]
    spaced = [part not in known and all(each in known for each in part.split()) for part in parts]
    return [
        name
        for part, split in zip(parts, spaced, strict=True)
        for name in (part.split() if split else [part])
    ]


def holds_lists(heading: str, cells: Sequence[str]) -> bool:
    """In a list a name moves from place to place, which it does not in "Lee, Ann" or "Austin, TX"."""
    if says(heading, "list"):
        return True
    lists = [
        names[:20]
        for cell in cells
        if not cell[:1].isdigit() and (names := unpacked(cell[:1000].replace("\n", " ")))
    ]
    places = {(name, k, len(names)) for names in lists for k, name in enumerate(names)}
    return len(places) > len({name for name, *_ in places})
