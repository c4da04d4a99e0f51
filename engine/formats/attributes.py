"""What the attributes of nodes and edges mean, in every graph format and in networkx alike."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from engine.formats.values import present, unwrapped

_DECORATION = re.compile(r"\s\(.*|\s\[.*|[\W_]+", re.DOTALL)
_COORDINATE = re.compile(r"[-+]?\.?\d[\d.]*(?:e[-+]?\d+)?|\bnan\b", re.IGNORECASE)


def word(name: object) -> str:
    """A column's or attribute's name without case, spaces, punctuation or a unit in brackets."""
    return _DECORATION.sub("", str(name)[:80].casefold())


def by_word(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """The attributes that have a value, keyed by `word`."""
    return {
        word(name): value
        for name, value in attributes.items()
        if value is not None and not (isinstance(value, str) and not value.strip())
    }


def first(values: Mapping[str, Any], words: Sequence[str]) -> Any:
    return next((values[name] for name in words if name in values), None)


def point(place: Any) -> tuple[Any, Any]:
    """The x and y in a position given as one value, with None for what it lacks."""
    if isinstance(place, Mapping):
        inner = by_word(place)
        place = inner.get("x"), inner.get("y")
    elif isinstance(place, str):
        # Graphviz writes "27,18!", and Python "(27, 18)". Other text under this name is no position.
        place = _COORDINATE.findall(unwrapped(place[:200]))
    pair = list(place) if hasattr(place, "__iter__") else []
    return (present(pair[0]), present(pair[1])) if len(pair) in (2, 3) else (None, None)
