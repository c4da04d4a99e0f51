"""GML, including the unquoted ids and missing labels that networkx's reader refuses."""

import re
from collections.abc import Iterator
from typing import Any

from engine.errors import InputError, quoted
from engine.formats.draft import Imported, at, check_listed, identifier
from engine.formats.graph_draft import GraphDraft
from engine.formats.json_values import too_deep
from engine.formats.values import unescaped
from engine.formats.vocabulary import EXACT
from engine.inputs.limits import MAX_NESTING
from engine.work.cancel import checkpoint

_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')

Block = dict[str, Any]


def read_gml(text: str) -> Imported:
    draft = GraphDraft(structure=("id", "key", "source", "target", "graphics", "labelgraphics"))
    items: dict[str, list[tuple[int, Block]]] = {"node": [], "edge": []}
    graphs = 0
    for path, line, block in _blocks(text):
        if path == ["graph"]:
            draft.directed |= not graphs and block.get("directed") == "1"
            graphs += 1
        elif not graphs and path in (["graph", "node"], ["graph", "edge"]):
            items[path[1]].append((line, block))
            check_listed(len(items["node"]), len(items["edge"]))
    for line, node in items["node"]:
        with at(f"Line {line}"):
            draft.add_node(identifier(node.get("id", node.get("label"))), node)
    for line, edge in items["edge"]:
        with at(f"Line {line}"):
            ends = [identifier(edge.get(end)) for end in ("source", "target")]
            by_yed = "labelgraphics" in edge
            draft.add_link(ends, edge, both_ways=not draft.directed, drawn=by_yed)
    draft.note_graphs(graphs)
    return draft.finish("GML")


def _blocks(text: str) -> Iterator[tuple[list[str], int, Block]]:
    """Each `key [ … ]` as it closes, with the keys that lead to it and the line where it opened."""
    path: list[str] = []
    stack: list[tuple[int, Block]] = [(1, {})]
    key = None
    for line, token in _tokens(text):
        if key is None and token == "]" and path:
            yield path, *stack.pop()
            path.pop()
        elif key is None:
            if not token[0].isalpha() and token[0] != "_":
                raise InputError(f"Line {line} is not valid GML: {quoted(token)} stands where a key should.")
            key = token.lower()
        elif token == "]":
            raise InputError(f"Line {line} is not valid GML: {quoted(key)} has no value.")
        elif token == "[":
            if len(path) >= MAX_NESTING:
                raise too_deep()
            block: Block = {}
            stack[-1][1].setdefault(key, block)
            stack.append((line, block))
            path.append(key)
            key = None
        else:
            if key not in EXACT["label"] or token != "NAN":
                _store(stack[-1][1], key, _value(token, line))
            key = None
    if path:
        raise InputError(f"Line {stack[-1][0]} is not valid GML: its “[” is never closed.")


def _store(block: Block, key: str, value: str) -> None:
    # networkx writes a list, such as a position, by repeating its key.
    if key == "pos" and isinstance(block.get(key), str):
        value = f"{block[key][:100]} {value}"
    elif key in ("id", "source", "target") and block.get(key, value) != value:
        raise InputError(f"The GML key {quoted(key)} is given twice, the second time as {quoted(value)}.")
    block[key] = value


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line, seen = 1, 0
    for match in _TOKEN.finditer(text):
        checkpoint()
        line += text.count("\n", seen, match.start())
        seen = match.start()
        if match[0][0] != "#":
            yield line, match[0]


def _value(token: str, line: int) -> str:
    if token[0] != '"':
        return token
    if len(token) < 2 or token[-1] != '"':
        raise InputError(f"Line {line} is not valid GML: a quote is never closed.")
    return unescaped(token[1:-1])
