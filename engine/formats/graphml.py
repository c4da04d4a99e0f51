"""GraphML, as networkx, igraph, Gephi and yEd write it."""

from collections import defaultdict
from dataclasses import dataclass, field

from engine.errors import InputError, quoted
from engine.formats.draft import Imported, at, check_listed, counted, identifier
from engine.formats.graph_draft import GraphDraft, Values
from engine.formats.values import present
from engine.formats.xml_events import XmlReader
from engine.inputs.limits import MAX_EDGE_SIZE

# The elements that own data, and the XML attributes that name their classes.
_DOMAINS = {
    "graphml": (),
    "graph": (),
    "node": ("id",),
    "port": (),
    "edge": ("source", "target"),
    "hyperedge": (),
    "endpoint": (),
}
_READ_AS = {"node": "node", "edge": "edge", "hyperedge": "edge"}


@dataclass
class _Item:
    domain: str
    line: int
    ids: list[str | None]
    directed: bool  # For a graph, whether its edges are.
    values: dict[str, str] = field(default_factory=dict)
    drawn: bool = False


@dataclass
class _Key:
    name: str
    domain: str = "all"
    numeric: bool = False
    is_drawing: bool = False


def read_graphml(text: str) -> Imported:
    draft = GraphDraft()
    document = _Document(draft)
    document.parse(text)
    defaults = {domain: document.defaults_of(domain) for domain in _READ_AS}
    groups = 0
    for item in document.nodes + document.edges:
        if item.domain == "group":
            groups += 1
            for name in sorted(item.values.keys() - {"label", "x", "y"}):
                draft.ignore("group", name)
            continue
        with at(f"Line {item.line}"):
            ids = [identifier(key) for key in item.ids]
            values = defaults[item.domain] | draft.readable(_READ_AS[item.domain], item.values)
            if item.domain == "node":
                draft.add_node(ids[0], values)
            else:
                draft.add_link(ids, values, both_ways=not item.directed, drawn=item.drawn)
    if groups:
        draft.notes.append(f"Flattened {counted(groups, 'group')} of nodes.")
    draft.note_graphs(document.graphs)
    return draft.finish("GraphML")


class _Document(XmlReader):
    def __init__(self, draft: GraphDraft) -> None:
        self.nodes: list[_Item] = []
        self.edges: list[_Item] = []
        self.graphs = 0
        self._draft = draft
        self._keys: dict[str, dict[str, _Key]] = defaultdict(dict)  # By id, then by domain.
        self._key = _Key("")  # Of the open <key> or <data>.
        self._defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self._owners: list[_Item] = []

    def defaults_of(self, domain: str) -> Values:
        if not any(item.domain == domain for item in self.nodes + self.edges):
            return {}
        return self._draft.readable(_READ_AS[domain], self._defaults["all"] | self._defaults[domain])

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.open and tag != "graphml":
            raise InputError(f"This is XML of the kind {quoted(tag)}, not GraphML. Export it as GraphML.")
        self.graphs += tag == "graph" and self.open == ["graphml"]
        if self.graphs > 1:
            return
        if "data" in self.open:
            self._start_within_data(tag, attributes)
        elif tag in _DOMAINS:
            self._start_owner(tag, attributes)
        elif tag == "key":
            self._key = _Key(
                attributes.get("attr.name", attributes.get("id", "")),
                attributes.get("for", "all"),
                attributes.get("attr.type") in ("float", "double"),
                "yfiles.type" in attributes,
            )
            self._keys[attributes.get("id", "")][self._key.domain] = self._key
        elif tag == "data":
            name = attributes.get("key", "")
            keys = self._keys[name]
            self._key = keys.get(self.open[-1]) or keys.get("all") or next(iter(keys.values()), _Key(name))

    def end(self, tag: str, text: str) -> None:
        if self.graphs > 1:
            return
        owner = self._owners[-1]
        if "data" in self.open:
            if text and (tag, owner.domain) in (("nodelabel", "node"), ("edgelabel", "edge")):
                owner.values.setdefault("label", text)
                owner.drawn = True
        elif tag in _DOMAINS:
            self._owners.pop()
        elif not text or (self._key.numeric and present(text) is None):
            return
        elif tag == "default" and self.open[-1] == "key":
            self._defaults[self._key.domain][self._key.name] = text
        elif tag == "data" and owner.domain in _READ_AS:
            owner.values[self._key.name] = text
        elif tag == "data":
            self._draft.ignore(owner.domain.removesuffix("ml"), self._key.name)

    def _start_within_data(self, tag: str, attributes: dict[str, str]) -> None:
        owner = self._owners[-1]
        if tag == "geometry" and owner.domain == "node":
            owner.values |= {axis: attributes[axis] for axis in "xy" if axis in attributes}
        elif self.open[-1] == "data" and owner.domain in _READ_AS and not self._key.is_drawing:
            self._draft.ignore(_READ_AS[owner.domain], self._key.name)

    def _start_owner(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self._owners[-1] if self._owners else _Item("", 0, [], False)
        direction = attributes.get("edgedefault" if tag == "graph" else "directed")
        directed = parent.directed if direction is None else direction in ("directed", "true", "1")
        self._draft.directed |= directed
        # A hyperedge has no direction, even with two ends.
        ids = [attributes.get(name) for name in _DOMAINS[tag]]
        item = _Item(tag, self.line, ids, directed and tag != "hyperedge")
        self._owners.append(item)
        if tag in _READ_AS:
            (self.nodes if tag == "node" else self.edges).append(item)
            check_listed(len(self.nodes), len(self.edges))
        elif (parent.domain, tag) == ("node", "graph"):
            parent.domain = "group"
        elif (parent.domain, tag) == ("hyperedge", "endpoint"):
            parent.ids.append(attributes.get("node"))
            if len(parent.ids) > MAX_EDGE_SIZE:
                raise InputError(f"Line {self.line}: An edge takes at most {MAX_EDGE_SIZE} items.")
