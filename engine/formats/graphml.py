"""GraphML, as networkx, igraph, Gephi and yEd write it.

Expat is driven directly: networkx's reader expands entities, builds the whole tree before any limit can
apply, and knows no line numbers or hyperedges.
"""

from dataclasses import dataclass, field
from xml.parsers import expat

from engine.cancel import checkpoint
from engine.errors import InputError, quoted
from engine.formats.attributes import KNOWN_WORDS, add_link, add_node, word
from engine.formats.draft import Draft, Imported, at, check_listed, counted, identifier
from engine.formats.json_values import too_deep
from engine.limits import MAX_EDGE_SIZE, MAX_NESTING


@dataclass
class _Item:
    """A node or an edge."""

    line: int
    ids: list[str | None]
    values: dict[str, str] = field(default_factory=dict)
    is_group: bool = False


def read_graphml(text: str) -> Imported:
    document = _Document(text)
    draft = Draft()
    draft.directed = document.directed
    for item in document.nodes:
        if not item.is_group:
            with at(f"Line {item.line}"):
                add_node(draft, identifier(item.ids[0]), document.defaults["node"] | item.values)
    for item in document.edges:
        with at(f"Line {item.line}"):
            add_link(draft, [identifier(key) for key in item.ids], document.defaults["edge"] | item.values)
    if groups := sum(item.is_group for item in document.nodes):
        draft.notes.append(f"Flattened {counted(groups, 'group')} of nodes.")
    if document.graphs > 1:
        draft.notes.append(f"The file holds {document.graphs:,} graphs; only the first was read.")
    return draft.finish("GraphML")


class _Document:
    def __init__(self, text: str) -> None:
        self.nodes: list[_Item] = []
        self.edges: list[_Item] = []
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.directed = False
        self.graphs = 0
        self._words: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._items: list[_Item] = []
        self._text: list[str] = []
        body = text.lstrip()
        self._skipped = text.count("\n", 0, len(text) - len(body))
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.StartDoctypeDeclHandler = self._doctype
        parser.SkippedEntityHandler = self._refuse_entities
        try:
            parser.Parse(body.encode(), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"Line {error.lineno + self._skipped} is not valid XML: {cause}.") from None

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _doctype(self, name: str, system: str | None, public: str | None, has_definitions: bool) -> None:
        if has_definitions:
            self._refuse_entities()

    def _refuse_entities(self, *_: object) -> None:
        raise InputError(f"Line {self._line}: XML entities and DOCTYPE definitions are not accepted.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        checkpoint()
        tag = name.rpartition(":")[2].lower()
        if not self._open and tag != "graphml":
            raise InputError(f"This is XML of the kind {quoted(tag)}, not GraphML. Export it as GraphML.")
        if len(self._open) >= MAX_NESTING:
            raise too_deep()
        parent = self._open[-1][0] if self._open else ""
        self._keep_label()
        self._open.append((tag, attributes))
        self._text.clear()
        self.graphs += (parent, tag) == ("graphml", "graph")
        if self.graphs > 1:
            return
        if tag == "key":
            self._words[attributes.get("id", "")] = word(attributes.get("attr.name", attributes.get("id")))
        elif tag == "graph":
            self.directed |= attributes.get("edgedefault") == "directed"
            if parent == "node" and self._items:
                self._items[-1].is_group = True
        elif tag in ("node", "edge", "hyperedge"):
            self._start_item(tag, attributes)
        elif tag == "endpoint" and parent == "hyperedge":
            self._items[-1].ids.append(attributes.get("node"))
            if len(self._items[-1].ids) > MAX_EDGE_SIZE:
                raise InputError(f"Line {self._line}: An edge takes at most {MAX_EDGE_SIZE} items.")
        elif tag == "geometry" and self._items:
            self._items[-1].values |= {axis: attributes[axis] for axis in "xy" if axis in attributes}

    def _start_item(self, tag: str, attributes: dict[str, str]) -> None:
        names = {"node": ["id"], "edge": ["source", "target"], "hyperedge": []}[tag]
        self._items.append(_Item(self._line, [attributes.get(name) for name in names]))
        (self.nodes if tag == "node" else self.edges).append(self._items[-1])
        self.directed |= attributes.get("directed") == "true"
        check_listed(len(self.nodes), len(self.edges))

    def _keep_label(self) -> None:
        # yEd's label is the text before the label's own child elements.
        if self._items and self._open[-1][0] == "nodelabel" and (label := "".join(self._text).strip()):
            self._items[-1].values.setdefault("label", label)

    def _end(self, name: str) -> None:
        self._keep_label()
        tag, attributes = self._open.pop()
        text = "".join(self._text).strip()
        self._text.clear()
        if self.graphs > 1:
            return
        if tag in ("node", "edge", "hyperedge"):
            self._items.pop()
        elif tag == "data" and self._items and text:
            key = attributes.get("key", "")
            self._items[-1].values[self._words.get(key) or word(key)] = text
        elif tag == "default" and self._open[-1][0] == "key":
            declared = self._open[-1][1]
            meaning = self._words[declared.get("id", "")]
            for owner, values in self.defaults.items():
                if meaning in KNOWN_WORDS and declared.get("for", "all") in (owner, "all"):
                    values[meaning] = text
