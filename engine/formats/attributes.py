"""What the attributes of nodes and edges mean, in GraphML, GML, node-link JSON and networkx alike."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from engine.formats.draft import Draft
from engine.formats.impatience import PATIENCE_WORDS, PENALTY_WORDS

RATE_WORDS = ("rate", "rates", "arrivalrate", "lambda", "λ")
REWARD_WORDS = ("reward", "rewards", "weight", "weights", "value")
LABEL_WORDS = ("label", "name")
KNOWN_WORDS = frozenset(
    (*RATE_WORDS, *REWARD_WORDS, *LABEL_WORDS, *PATIENCE_WORDS, *PENALTY_WORDS, "x", "y", "pos", "position")
)

_DECORATION = re.compile(r"\s\(.*|\s\[.*|[\W_]+", re.DOTALL)


def word(name: object) -> str:
    """A column's or attribute's name without case, spaces, punctuation or a unit in brackets."""
    return _DECORATION.sub("", str(name)[:80].casefold())


def add_node(draft: Draft, key: str, attributes: Mapping[Any, Any]) -> None:
    values = by_word(attributes)
    label = first(values, LABEL_WORDS)
    draft.add_class(key, first(values, RATE_WORDS), *_position(values), "" if label is None else str(label))
    draft.add_impatience(key, first(values, PATIENCE_WORDS), first(values, PENALTY_WORDS))
    draft.attributes.update(dict.fromkeys(values))


def add_link(draft: Draft, keys: Sequence[str], attributes: Mapping[Any, Any]) -> None:
    draft.add_edge(keys, first(by_word(attributes), REWARD_WORDS))


def by_word(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """The attributes that have a value, keyed by `word`."""
    return {
        word(name): value
        for name, value in attributes.items()
        if value is not None and not (isinstance(value, str) and not value.strip())
    }


def first(values: Mapping[str, Any], words: Sequence[str]) -> Any:
    return next((values[name] for name in words if name in values), None)


def _position(values: Mapping[str, Any]) -> tuple[Any, Any]:
    place = first(values, ("pos", "position", "graphics"))
    if "x" in values or place is None:
        return values.get("x"), values.get("y")
    if isinstance(place, Mapping):
        inner = by_word(place)
        return inner.get("x"), inner.get("y")
    if isinstance(place, str):
        # Graphviz writes "27,18!", and Python "(27, 18)". Other text under this name is no position.
        place = re.findall(r"[-+]?\.?\d[\d.]*(?:[eE][-+]?\d+)?", place[:200])
    pair = list(place) if hasattr(place, "__iter__") else []
    return (pair[0], pair[1]) if len(pair) in (2, 3) else (None, None)
