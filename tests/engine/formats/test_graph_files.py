import json
import re

import networkx as nx
import pytest

from engine.errors import InputError
from engine.formats import read, read_file
from tests.engine.formats.graphs import SAMPLES, edges_of, problem_in, rates_of


@pytest.mark.parametrize(
    ("file", "kind", "classes", "edges", "positions", "said"),
    [
        (
            "yed.graphml",
            "GraphML",
            2,
            {"Tea & milk–Cake": "0.1", "Tea & milk–Tea & milk": "7"},
            ((10.5, -20), (40, 50)),
            ["directed", "1 self-loop", "1 group"],
        ),
        ("igraph.gml", "GraphML", 2, {"oak–n 1": "5", "oak–oak–n 1": "3"}, None, ["No rate for 1 class"]),
        ("loose.gml", "GML", 2, {"Café A–B": "2.5"}, ((1.5, -2), (3, 4)), ["directed", "Merged 1"]),
        ("links.json", "node-link JSON", 2, {"p–q": "0.1"}, ((0, 1), (2, 3.5)), []),
        ("edges.json", "node-link JSON", 3, {"Ann Lee–Bo": "2"}, None, ["No reward for 1 edge"]),
        ("gephi.csv", "edge table", 2, {"fig–yam": "2", "yam–yam": "0.5"}, None, ["“Label”"]),
        ("arcs.txt", "edge table", 3, {"2–0": "2", "0–1": "2"}, None, ["Merged 1"]),
        ("matrix.csv", "adjacency matrix", 3, {"P–Q": "3.5", "Q–Q": "4.2"}, None, ["directed", "larger"]),
        ("incidence.csv", "incidence matrix", 2, {"P–Q": "2.9", "P–P": "1/3", "Q–∅": "0"}, None, []),
        ("typed.txt", "text", 2, {"P–Q r": "0.001", "P–P–Q r": "3"}, None, []),
    ],
)
def test_samples(file, kind, classes, edges, positions, said):
    imported = read_file(SAMPLES / file)
    problem = imported.scenario.problem
    assert (imported.format, problem.n, edges_of(problem)) == (kind, classes, edges)
    assert imported.scenario.positions == positions
    assert all(words in " ".join(imported.notes) for words in said)


@pytest.mark.parametrize(
    ("write", "keeps_nodes"),
    [
        (lambda graph: "\n".join(nx.generate_graphml(graph)), True),
        (lambda graph: "\n".join(nx.generate_gml(graph)), True),
        (lambda graph: json.dumps(nx.node_link_data(graph, edges="links")), True),
        (lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")), True),
        (lambda graph: "\n".join(nx.generate_edgelist(graph)), False),
        (lambda graph: "\n".join(nx.generate_edgelist(graph, data=["weight"])), False),
    ],
)
def test_what_networkx_writes(write, keeps_nodes):
    graph = nx.Graph()
    graph.add_nodes_from((name, {"rate": i + 0.5, "x": i, "y": -0.25}) for i, name in enumerate("aéc"))
    graph.add_weighted_edges_from([("a", "é", 0.1), ("a", "c", -2.0), ("é", "c", 1e-7)])
    scenario = read(write(graph)).scenario
    assert edges_of(scenario.problem) == {"a–é": "0.1", "a–c": "-2", "é–c": "0.0000001"}
    if keeps_nodes:
        assert rates_of(scenario.problem) == {"a": "0.5", "é": "1.5", "c": "2.5"}
        assert scenario.positions == ((0, -0.25), (1, -0.25), (2, -0.25))


def test_d3_edges_may_count_nodes_from_zero():
    text = '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 4}]}'
    assert edges_of(problem_in(text)) == {"a–b": "4"}


def test_repeated_labels_do_not_merge_classes():
    imported = read('graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]')
    assert imported.scenario.problem.names == ("1", "2")
    assert "labels repeat" in imported.notes[0]


def test_a_declared_encoding_is_obeyed():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Łódź"/></graph></graphml>'
    assert problem_in(text.encode("iso-8859-2")).names == ("Łódź",)


def test_entities_never_reach_a_file(tmp_path):
    (tmp_path / "private").write_text("private words")
    address = (tmp_path / "private").as_uri()
    body = '<graphml><graph><node id="a"><data key="label">&x;</data></node></graph></graphml>'
    for doctype in (f'<!DOCTYPE g [<!ENTITY x SYSTEM "{address}">]>', f'<!DOCTYPE g SYSTEM "{address}">'):
        with pytest.raises(InputError, match="entities"):
            read(doctype + body)


def test_an_edge_list_is_never_evaluated(tmp_path):
    with pytest.raises(InputError, match="Line 1"):
        read(f"a b {{'weight': open({str(tmp_path / 'made')!r}, 'w')}}\nb c {{'weight': 1}}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n<graphml>\n<graph>\n</graphml>", "Line 4 is not valid XML"),
        ('<graphml><graph>\n<edge source="a"/></graph></graphml>', "Line 2: A class needs a name"),
        ("<graphml><graph/></graphml>", "holds no class"),
        ('<?xml version="1.0"?><svg/>', "“svg”, not GraphML"),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "Line 3: Two classes"),
        ("graph [\nnode [ id 1", "Line 2 is not valid GML"),
        ('graph [ node [\nlabel "a ] ]', "Line 2 is not valid GML: a quote"),
        ('{"links": [{"source": 1}]}', "Edge 1 needs"),
        ("%%MatrixMarket matrix coordinate", "Matrix Market"),
        (b"PK\x03\x04....", "save the sheet as CSV"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary data"),
        (" \n", "empty"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text)
