"""GEXF 1.1 to 1.3, as Gephi and networkx write it."""

import re
from collections import defaultdict
from dataclasses import dataclass

from engine.formats.draft import Imported, at, check_listed, counted, identifier
from engine.formats.graph_draft import GraphDraft, Values
from engine.formats.positions import coordinate
from engine.formats.values import present
from engine.formats.vocabulary import EXACT
from engine.formats.xml_events import XmlReader

GEXF = re.compile(r"(?:\s++|<!--.*?-->|<(?!!--)[?!][^>]*+>)*+<(?:\w+:)?gexf[\s/>]", re.IGNORECASE | re.DOTALL)


@dataclass
class _Item:
    line: int
    tag: dict[str, str]  # The element's own XML attributes.
    values: Values


def read_gexf(text: str) -> Imported:
    draft = GraphDraft(structure=("networkxkey",))
    document = _Document(draft)
    document.parse(text)
    defaults = draft.readable("node", document.defaults["node"])
    for node in document.items["node"]:
        with at(f"Line {node.line}"):
            draft.add_node(identifier(node.tag.get("id")), defaults | draft.readable("node", node.values))
    _add_edges(draft, document)
    if document.nested:
        draft.notes.append("The nodes form a hierarchy; parents and children alike became classes.")
    if document.changing:
        draft.notes.append(f"Kept the last value of {counted(len(document.changing), 'changing attribute')}.")
    draft.note_graphs(document.graphs)
    return draft.finish("GEXF")


def _add_edges(draft: GraphDraft, document: "_Document") -> None:
    edges = document.items["edge"]
    defaults = draft.readable("edge", document.defaults["edge"])
    given = [draft.readable("edge", edge.values) for edge in edges]
    unweighted = sum(values.keys().isdisjoint(EXACT["reward"]) for values in given)
    # networkx leaves out only the weights that an edge lacks.
    if (
        not document.by_networkx
        and 0 < unweighted < len(edges)
        and defaults.keys().isdisjoint(EXACT["reward"])
    ):
        given = [
            values | {"weight": 1} if values.keys().isdisjoint(EXACT["reward"]) else values
            for values in given
        ]
        draft.notes.append(
            f"GEXF's default weight is 1, so that is the reward of {counted(unweighted, 'edge')}."
        )
    arcs = [edge.tag.get("type", document.edge_type) == "directed" for edge in edges]
    draft.directed = any(arcs)
    for edge, values, is_arc in zip(edges, given, arcs, strict=True):
        with at(f"Line {edge.line}"):
            ends = [identifier(edge.tag.get(end)) for end in ("source", "target")]
            draft.add_link(ends, defaults | values, both_ways=not is_arc)


class _Document(XmlReader):
    def __init__(self, draft: GraphDraft) -> None:
        self.items: dict[str, list[_Item]] = {"node": [], "edge": []}
        self.defaults: dict[str, dict[str, str]] = defaultdict(dict)
        self.changing: set[str] = set()
        self.edge_type = "undirected"
        self.graphs = 0
        self.nested = self.by_networkx = False
        self._draft = draft
        self._titles: dict[tuple[str, str], str] = {}
        self._domain = self._title = ""  # Of the attribute that is being declared.
        self._owners: list[_Item] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.graphs += tag == "graph"
        if self.graphs > 1:
            return
        if tag == "graph":
            self.edge_type = attributes.get("defaultedgetype", self.edge_type)
        elif tag == "attributes":
            self._domain = attributes.get("class", "node")
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._title = self._titles[self._domain, key] = attributes.get("title", key)
        elif tag in self.items:
            self.nested |= bool(self._owners) or "pid" in attributes
            structure = ("id", "pid", "source", "target", "type")
            values = {name: value for name, value in attributes.items() if name not in structure}
            self._owners.append(_Item(self.line, attributes, values))
            self.items[tag].append(self._owners[-1])
            check_listed(len(self.items["node"]), len(self.items["edge"]))
        elif self._owners:
            self._describe(self._owners[-1].values, tag, attributes)

    def end(self, tag: str, text: str) -> None:
        if self.graphs > 1:
            return
        if tag in self.items:
            self._owners.pop()
        elif tag == "default":
            self.defaults[self._domain][self._title] = text
        elif tag == "creator":
            self.by_networkx = text.lower().startswith("networkx")

    def _describe(self, values: Values, tag: str, attributes: dict[str, str]) -> None:
        domain = "edge" if "edge" in self.open else "node"
        if tag == "attvalue":
            key = attributes.get("for", attributes.get("id", ""))
            title, value = self._titles.get((domain, key), key), attributes.get("value")
            if values.get(title, value) != value and attributes.keys() & {"start", "end", "timestamp"}:
                self.changing.add(title)
            values[title] = value
        elif tag == "position" and (y := present(attributes.get("y"))) is not None:
            # Gephi's y points up.
            values["graphics"] = attributes.get("x"), 0 - coordinate(y, f"Line {self.line}: The position")
        elif tag == "parents":
            self.nested = True
        elif self.open[-1] == domain and tag not in ("attvalues", "position", "nodes", "edges"):
            self._draft.ignore(domain, tag)
