"""Graphviz's DOT, as people, pydot, igraph and Graphviz itself write it."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, product

from engine.formats.attributes import point
from engine.formats.dot_tokens import GAP, QUOTED, Html, Tokens
from engine.formats.draft import Imported, at, check_listed, identifier
from engine.formats.graph_draft import READ, GraphDraft, Values
from engine.formats.json_values import too_deep
from engine.formats.positions import coordinate
from engine.formats.values import unescaped
from engine.inputs.limits import MAX_NAME_LENGTH, MAX_NESTING

# An edge list may start with a class named “graph”, and go on with {'weight': 2}.
DOT = re.compile(
    rf"{GAP}(?:strict\b{GAP})?(?:di)?graph\b{GAP}(?:[\w.-]++|{QUOTED}|<[^>]*+>)?{GAP}\{{(?!')", re.IGNORECASE
)
_TAG = re.compile(r"<[^<>]*+>")
_BREAK = re.compile(r"<(?:br|/td)\b[^<>]*+>", re.IGNORECASE)
_ESCAPE = re.compile(r"\\([Nnlr\\])")


@dataclass
class _Scope:
    """A graph or a subgraph."""

    defaults: dict[str, Values]
    members: dict[str, None] = field(default_factory=dict)


def read_dot(text: str) -> Imported:
    tokens = Tokens(text)
    graph, graphs = _Graph(tokens), 1
    while tokens.accept(";") or tokens.kind:
        if tokens.kind not in ("", ";"):
            _Graph(tokens)
            graphs += 1
    draft = graph.draft
    for key, (line, values) in graph.nodes.items():
        with at(f"Line {line}"):
            x, y = point(values.pop("pos", None))
            if y is not None:
                values["pos"] = x, 0 - coordinate(y, "The position")  # Graphviz's y points up.
            draft.add_node(identifier(key), _with_plain_label(values, key[:MAX_NAME_LENGTH]))
    arrows = [values.pop("dir", "") if graph.directed else "none" for _, _, values in graph.edges.values()]
    draft.directed = any(arrow not in ("none", "both") for arrow in arrows)
    for (line, ends, values), arrow in zip(graph.edges.values(), arrows, strict=True):
        with at(f"Line {line}"):
            keys = ends[::-1] if arrow == "back" else ends
            draft.add_link(keys, values, both_ways=arrow in ("none", "both"), drawn=True)
    draft.note_graphs(graphs)
    return draft.finish("Graphviz DOT")


def _with_plain_label(values: Values, key: str) -> Values:
    given = values.get("label", "")
    label = _ESCAPE.sub(lambda match: {"N": key, "\\": "\\"}.get(match[1], " "), given)
    # Graphviz gives every node the label \N, which must not hide a `name`.
    return values | {"label": None if given == r"\N" else label}


class _Graph:
    """Parses one graph, by the grammar in Graphviz's manual."""

    def __init__(self, tokens: Tokens) -> None:
        self.draft = GraphDraft(structure=("dir", "key", "pos", "lp"))
        self.nodes: dict[str, tuple[int, Values]] = {}
        self.edges: dict[object, tuple[int, tuple[str, str], Values]] = {}
        self._tokens = tokens
        self._subgraphs: dict[str, _Scope] = {}
        self._listed = 0
        self._strict = tokens.accept("strict")
        self.directed = tokens.accept("digraph")
        if not self.directed:
            tokens.expect("graph", "“graph” or “digraph”")
        tokens.accept("id")
        self._body(_Scope({"node": {}, "edge": {}}), 1)

    def _body(self, scope: _Scope, depth: int) -> None:
        tokens, line = self._tokens, self._tokens.line
        if depth > MAX_NESTING:
            raise too_deep()
        tokens.expect("{", "“{”")
        while not tokens.accept("}"):
            if not tokens.kind:
                raise tokens.invalid(f"the “{{” of line {line} is never closed")
            if tokens.kind in ("node", "edge", "graph"):
                owner = tokens.advance().lower()
                if tokens.kind != "[":
                    raise tokens.invalid(f"“{owner}” needs a “[” after it, or double quotes if it is a name")
                if values := self._attributes(owner):
                    scope.defaults = scope.defaults | {owner: scope.defaults[owner] | values}
            elif not tokens.accept(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        tokens, line = self._tokens, self._tokens.line
        is_nodes = tokens.kind == "id"
        first = tokens.identifier("a name") if is_nodes else None
        if is_nodes and tokens.accept("="):
            tokens.identifier("a value")
            return
        ends = [self._end(scope, depth, first)]
        sign = "->" if self.directed else "--"
        while tokens.kind in ("--", "->"):
            tokens.expect(sign, f"the “{sign}” of a {'di' * self.directed}graph")
            ends.append(self._end(scope, depth))
            self._listed += len(ends[-2]) * len(ends[-1])
            check_listed(0, self._listed)
        values = self._attributes("edge" if ends[1:] else "node")
        if is_nodes and not ends[1:]:
            for key in ends[0]:
                self.nodes[key][1].update(values)
        for tails, heads in pairwise(ends):
            for pair in product(tails, heads):
                # In a strict graph, a repeated edge is the same edge, and its new attributes win.
                name = (pair if self.directed else frozenset(pair)) if self._strict else len(self.edges)
                self.edges.setdefault(name, (line, pair, dict(scope.defaults["edge"])))[2].update(values)

    def _end(self, scope: _Scope, depth: int, first: str | None = None) -> list[str]:
        """The nodes at one end of an edge: those of a subgraph, or of a list."""
        tokens = self._tokens
        if first is None and tokens.kind in ("subgraph", "{"):
            inner = _Scope(scope.defaults)
            if tokens.accept("subgraph") and tokens.kind == "id":
                inner = self._subgraphs.setdefault(tokens.advance(), inner)
            self._body(inner, depth + 1)
            tokens.spend(len(inner.members))
            scope.members |= inner.members
            return list(inner.members)
        keys: list[str] = []
        while not keys or tokens.accept(","):
            line = tokens.line if keys or first is None else tokens.passed_line
            keys.append(key := tokens.identifier("a name") if keys or first is None else first)
            while tokens.accept(":"):
                tokens.identifier("a port")
            scope.members[key] = None
            if key not in self.nodes:
                self.nodes[key] = line, dict(scope.defaults["node"])
                check_listed(len(self.nodes), 0)
        return keys

    def _attributes(self, owner: str) -> Values:
        tokens, given = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                name = tokens.identifier("an attribute or “]”")
                given[name] = tokens.identifier("a value") if tokens.accept("=") else "true"
                if tokens.kind in (",", ";"):
                    tokens.advance()
        if owner == "graph" or not given:
            return {}
        if isinstance(label := given.get("label"), Html):
            given["label"] = _TAG.sub("", _BREAK.sub(" ", label))
        if label:
            given["label"] = unescaped(given["label"])
        # An empty value undoes a default.
        blank = {name: "" for name in READ[owner] if given.get(name) == ""}
        arrow = {"dir": given["dir"]} if "dir" in given else {}
        return blank | self.draft.readable(owner, given) | arrow
