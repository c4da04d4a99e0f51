"""A draft whose nodes and edges carry named attributes, and which says what it left unread."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from engine.errors import InputError, quoted
from engine.formats.attributes import point, word
from engine.formats.cell_numbers import with_unit
from engine.formats.draft import Draft, Imported, counted
from engine.formats.values import is_missing, present, unwrapped
from engine.formats.vocabulary import EXACT, MEASURES, unit_in
from engine.inputs.limits import MAX_NAME_LENGTH
from engine.inputs.numbers import exact

_PLACE_WORDS = ("pos", "position", "graphics")
READ = {
    "node": {
        *EXACT["rate"],
        *EXACT["label"],
        *EXACT["patience"],
        *EXACT["penalty"],
        *_PLACE_WORDS,
        "x",
        "y",
        "patiencespread",
    },
    "edge": {*EXACT["reward"], "label"},
}
_DRAWING = frozenset(
    """arrowhead arrowsize arrowtail b color colour constraint fill fillcolor fixedsize fontcolor fontname
    fontsize fx fy g height len lp margin penwidth peripheries pos r shape size style thickness viz vx vy
    width xlp z""".split()  # noqa: SIM905
)
_MEASURES = {name: role for role in MEASURES for name in EXACT[role]}
_MOST_NAMED = 12
# Too long for any name or number. Cut there, a huge default is not searched anew for every edge.
_LONGEST = 10 * MAX_NAME_LENGTH
_word = lru_cache(256)(word)

Values = dict[str, Any]


class GraphDraft(Draft):
    """`structure` holds the words that the reader has used itself, such as `source`."""

    def __init__(self, structure: Collection[str] = ()) -> None:
        super().__init__()
        self._structure = structure
        self._ignored: dict[str, dict[str, None]] = defaultdict(dict)
        self._label_rewards = 0

    def add_node(self, key: str, attributes: Mapping[Any, Any]) -> None:
        values, key = self.readable("node", attributes), unwrapped(key)
        label, rate, patience, cost = (
            self._take("node", values, words)
            for words in (EXACT["label"], EXACT["rate"], EXACT["patience"], EXACT["penalty"])
        )
        place = self._take("node", values, _PLACE_WORDS)
        x, y = (values.get("x"), values.get("y")) if "x" in values or place is None else point(place)
        self.add_class(key, rate, x, y, "" if label is None else unwrapped(str(label)))
        self.add_impatience(key, patience, cost)
        self.add_clock(key, values.get("patiencespread"))

    def add_link(
        self,
        keys: Sequence[str],
        attributes: Mapping[Any, Any],
        *,
        both_ways: bool = False,
        drawn: bool = False,
    ) -> None:
        """In a `drawn` graph, people write an edge's reward as its label."""
        values = self.readable("edge", attributes)
        reward = self._take("edge", values, EXACT["reward"])
        if "label" in values:
            if drawn and reward is None and _is_number(label := present(values["label"])):
                reward = label
                self._label_rewards += 1
            else:
                self.ignore("edge", "label")
        ends = [unwrapped(key) for key in keys]
        if both_ways and not self.directed:
            # Listed in one order, an undirected file's repeats can't pass for reciprocal arcs.
            ends.sort(key=lambda key: self.index.get(key, len(self.index)))
        self.add_edge(ends, reward, both_ways=both_ways and self.directed)

    def readable(self, owner: str, attributes: Mapping[Any, Any]) -> Values:
        """By `word`, the values that mean something for a node or an edge. Others are noted as ignored."""
        values = {}
        for name, given in attributes.items():
            meaning = _word(str(name)[:80])
            if isinstance(given, str):
                given = given.strip()[:_LONGEST]
            if meaning in EXACT["label"]:
                value = None if is_missing(given) or not str(given) else given
            else:
                value = present(given)
            if value is not None and meaning in READ[owner]:
                role = _MEASURES.get(meaning)
                values[meaning] = with_unit(value, role, unit_in(str(name), role)) if role else value
            elif value is not None and meaning not in self._structure:
                self.ignore(owner, str(name))
                if owner == "node":
                    self.attributes[meaning] = None
        return values

    def ignore(self, owner: str, name: str) -> None:
        self._ignored["drawing" if name.lower() in _DRAWING else owner][name] = None

    def note_graphs(self, count: int) -> None:
        if count > 1:
            self.notes.append(f"The file holds {count:,} graphs; only the first was read.")

    def finish(self, format_name: str, **settings: Any) -> Imported:
        imported = super().finish(format_name, **settings)
        return replace(imported, notes=(*imported.notes, *self._attribute_notes()))

    def _take(self, owner: str, values: Values, words: Sequence[str]) -> Any:
        """The value under the first of `words` that has one."""
        given = [name for name in words if name in values]
        for name in given[1:]:
            if name not in self._structure and str(values[name]) != str(values[given[0]]):
                self.ignore(owner, name)
        return values[given[0]] if given else None

    def _attribute_notes(self) -> Iterator[str]:
        if self._label_rewards:
            yield f"Read the number in the label of {counted(self._label_rewards, 'edge')} as its reward."
        for owner, ignored in sorted(self._ignored.items(), key=lambda item: item[0] == "drawing"):
            most = 3 if owner == "drawing" else _MOST_NAMED
            names = ", ".join(map(quoted, list(ignored)[:most]))
            more = f" and {len(ignored) - most:,} more" if len(ignored) > most else ""
            yield f"Ignored the {owner} attribute{'s' * (len(ignored) > 1)} {names}{more}."


def _is_number(value: object) -> bool:
    try:
        exact(value)
    except InputError:
        return False
    return True
