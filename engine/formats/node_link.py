"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Mapping
from typing import Any

from engine.errors import InputError
from engine.formats.attributes import by_word, first
from engine.formats.draft import Draft, Imported, at, check_listed, identifier
from engine.formats.graph_draft import GraphDraft
from engine.formats.json_values import expect

_ENDS = (("source", "from"), ("target", "to"))


def is_node_link(document: Mapping[str, Any]) -> bool:
    fields = by_word(document)
    edges = fields.get("edges")
    if isinstance(edges, list) and edges and isinstance(edges[0], dict):
        return first(by_word(edges[0]), _ENDS[0]) is not None
    return not fields.keys().isdisjoint(("links", "directed", "multigraph"))


def read_node_link(document: Mapping[str, Any]) -> Imported:
    fields = by_word(document)
    if "adjacency" in fields:
        raise InputError("This is networkx's adjacency JSON. Export it with node_link_data instead.")
    nodes = expect(fields.get("nodes", []), list, "“nodes”")
    links = expect(first(fields, ("links", "edges")) or [], list, "The edges")
    check_listed(len(nodes), len(links))
    draft = GraphDraft(structure=("id", "key", "index", *_ENDS[0], *_ENDS[1]))
    draft.directed = fields.get("directed") is True
    for count, item in enumerate(nodes):
        with at(f"Node {count + 1}"):
            node = item if isinstance(item, dict) else {"id": item}
            key = first(by_word(node), ("id", "key", "name", "label"))
            draft.add_node(identifier(count if key is None else key), node)
    ends = [_ends(link, count) for count, link in enumerate(links, 1)]
    keys = list(draft.index)
    if _by_position([end for pair in ends for end in pair], draft):
        ends = [[keys[end] for end in pair] for pair in ends]
        draft.notes.append("The edges refer to nodes by their place in the list, counted from 0.")
    for count, (pair, link) in enumerate(zip(ends, links, strict=True), 1):
        with at(f"Edge {count}"):
            draft.add_link([identifier(end) for end in pair], link, both_ways=fields.get("directed") is False)
    return draft.finish("node-link JSON")


def _ends(link: object, count: int) -> list[Any]:
    values = by_word(expect(link, dict, f"Edge {count}"))
    ends = [first(values, words) for words in _ENDS]
    if None in ends:
        raise InputError(f"Edge {count} needs a “source” and a “target”.")
    # A running D3 layout replaces each end by the node itself.
    return [first(end, ("id", "name")) if isinstance(end, dict) else end for end in ends]


def _by_position(ends: list[Any], draft: Draft) -> bool:
    """Whether the ends are indices, as in older D3 and networkx files, and can't be ids."""
    indices = all(type(end) is int and 0 <= end < len(draft.index) for end in ends)
    return indices and any(str(end) not in draft.index for end in ends)
