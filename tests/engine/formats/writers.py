"""The usual ways to write a graph out of pandas, NumPy, networkx and openpyxl."""

import json
import sys
from collections.abc import Callable
from io import BytesIO
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from tests.engine.formats.books import book


class Writer(NamedTuple):
    kind: str | None  # None for a format that is no table.
    write: Callable
    weighted: bool = True
    labelled: bool = True
    spaces: bool = True  # Whether a name may hold one.


def saved(save, *arguments, **options):
    save(*arguments, file := BytesIO(), **options)
    return file.getvalue()


def savetxt(array, **options):
    return saved(lambda file: np.savetxt(file, array, **options))


def printed(show, array):
    with np.printoptions(threshold=sys.maxsize, linewidth=40):
        return show(array)


def sides(graph):
    return [[node for node, side in graph.nodes(data="side") if side == wanted] for wanted in (0, 1)]


def biadjacency(graph):
    rows, columns = sides(graph)
    return pd.DataFrame(nx.bipartite.biadjacency_matrix(graph, rows, columns).toarray(), rows, columns)


def incidence(graph):
    labels = [f"e{e + 1}" for e in range(len(graph.edges))]
    return pd.DataFrame(nx.incidence_matrix(graph).toarray().astype(int), list(graph), labels)


def edge_rows(graph):
    return list(graph.edges(data="weight"))


def pairs(graph):
    return nx.to_pandas_edgelist(graph)[["source", "target"]]


def frame_writers(name, kind, frame, **traits):
    ways = {
        "to_csv": lambda table: table.to_csv(),
        "to_csv with tabs": lambda table: table.to_csv(sep="\t"),
        "to_csv with decimal commas": lambda table: table.to_csv(sep=";", decimal=","),
        "to_excel": lambda table: saved(table.to_excel),
        "to_string": lambda table: table.to_string(),
        "to_string, wrapped": lambda table: table.to_string(line_width=30),
    }
    return {
        f"{name} {way}": Writer(kind, lambda graph, write=write: write(frame(graph)), **traits)
        for way, write in ways.items()
    }


def array_writers(name, kind, array, **traits):
    ways = {
        "savetxt": savetxt,
        "savetxt with commas": lambda values: savetxt(values, fmt="%g", delimiter=","),
        "print": lambda values: printed(str, values),
        "repr": lambda values: printed(repr, values),
        "tolist": lambda values: str(values.tolist()),
        "bare to_csv": lambda values: pd.DataFrame(values).to_csv(index=False, header=False),
        "openpyxl": lambda values: book(Sheet=values.tolist()),
    }
    return {
        f"{name} {way}": Writer(kind, lambda graph, write=write: write(array(graph)), **traits)
        for way, write in ways.items()
    }


edge_frame = nx.to_pandas_edgelist
EDGES = {
    "edges with no index": lambda g: edge_frame(g).to_csv(index=False),
    "edges with no header": lambda g: edge_frame(g).to_csv(index=False, header=False),
    "edges with an index and no header": lambda g: edge_frame(g).to_csv(header=False),
    "edges under a default header and index": lambda g: pd.DataFrame(edge_rows(g)).to_csv(),
    "edges to_excel with no index": lambda g: saved(edge_frame(g).to_excel, index=False),
    "edges through openpyxl": lambda g: book(Sheet=edge_rows(g)),
    "edges with their data": lambda g: repr(g.edges(data=True)),
    "edges as triples": lambda g: str(edge_rows(g)),
    "to_dict_of_dicts": lambda g: str(nx.to_dict_of_dicts(g)),
    "write_edgelist with commas": lambda g: saved(nx.write_edgelist, g, delimiter=",", data=["weight"]),
}
GRAPH_FILES = ("write_gml", "write_graphml", "write_gexf", "write_pajek")

WRITERS = {
    **frame_writers("edge frame", "edges", edge_frame),
    **frame_writers("pairs", "edges", pairs, weighted=False),
    **frame_writers("adjacency frame", "adjacency", nx.to_pandas_adjacency),
    **frame_writers("incidence frame", "incidence", incidence, weighted=False),
    **frame_writers("biadjacency frame", "compatibility", biadjacency),
    **array_writers("adjacency", "adjacency", nx.to_numpy_array, labelled=False),
    **array_writers(
        "incidence", "incidence", lambda g: incidence(g).to_numpy(), weighted=False, labelled=False
    ),
    **array_writers("biadjacency", "compatibility", lambda g: biadjacency(g).to_numpy(), labelled=False),
    **array_writers("numbered edges", "edges", lambda g: np.array(edge_rows(g))),
    **{name: Writer("edges", write) for name, write in EDGES.items()},
    **{name: Writer(None, lambda g, name=name: saved(getattr(nx, name), g)) for name in GRAPH_FILES},
    "node_link_data": Writer(None, lambda g: json.dumps(nx.node_link_data(g, edges="edges"))),
    "adjacency with no index": Writer("adjacency", lambda g: nx.to_pandas_adjacency(g).to_csv(index=False)),
    "EdgeView": Writer("edges", lambda g: repr(g.edges), weighted=False),
    "write_edgelist": Writer("edges", lambda g: saved(nx.write_edgelist, g), spaces=False),
    "write_edgelist with no data": Writer(
        "edges", lambda g: saved(nx.write_edgelist, g, data=False), weighted=False, spaces=False
    ),
    "write_weighted_edgelist": Writer("edges", lambda g: saved(nx.write_weighted_edgelist, g), spaces=False),
    "write_adjlist": Writer(
        "adjacency-list", lambda g: saved(nx.write_adjlist, g), weighted=False, spaces=False
    ),
    "to_dict_of_lists": Writer("adjacency-list", lambda g: str(nx.to_dict_of_lists(g)), weighted=False),
}
