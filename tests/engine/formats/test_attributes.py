import json
from math import nan

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.formats import from_networkx, read
from tests.engine.formats.graphs import edges_of, problem_in, rates_of

WRITERS = {
    "GraphML": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "GML": lambda graph: "\n".join(nx.generate_gml(graph)),
    "GEXF": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "node-link JSON": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


def graphml(keys, body):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


def key(name, domain, default="", id="k"):
    return f'<key id="{id}" for="{domain}" attr.name="{name}"><default>{default}</default></key>'


def hyperedge(inside=""):
    others = '<endpoint node="b"/><endpoint node="c"/>'
    return f'<hyperedge><endpoint node="a">{inside}</endpoint>{others}</hyperedge>'


def test_an_endpoints_weight_is_no_reward():
    imported = read(graphml(key("weight", "endpoint", 8), hyperedge('<data key="k">9</data>')))
    assert imported.scenario.problem.rewards == (3,)
    assert "Ignored the endpoint attribute “weight”." in imported.notes


def test_ports_and_graphs_keep_their_data():
    keys = key("name", "port") + key("rate", "graph", 5, "r") + key("weight", "graph", id="w")
    body = """<data key="r">6</data><node id="a"><port name="p"><data key="k">north</data></port></node>
        <edge source="a" target="a"><graph><data key="w">7</data></graph></edge>"""
    problem = problem_in(graphml(keys, body))
    assert (problem.names, problem.rewards) == (("a",), (2,))
    assert problem.rates == problem_in("[edges]\na a").rates


@pytest.mark.parametrize(
    ("keys", "rewards"),
    [
        (key("weight", "hyperedge", 7), (2, 7)),
        (key("weight", "edge", 7), (7, 3)),
        (key("weight", "edge", 5) + key("weight", "all", 7, "j"), (5, 7)),
        (key("weight", "edge", 5) + key("weight", "hyperedge", 7), (5, 7)),
    ],
)
def test_a_default_holds_in_its_domain(keys, rewards):
    assert problem_in(graphml(keys, '<edge source="a" target="b"/>' + hyperedge())).rewards == rewards


def test_one_id_may_serve_two_domains():
    body = (
        '<node id="a"><data key="k">4</data></node><edge source="a" target="a"><data key="k">5</data></edge>'
    )
    problem = problem_in(graphml(key("rate", "node") + key("weight", "edge"), body))
    assert (problem.rates, problem.rewards) == ((4,), (5,))


def test_numbers_drawn_on_edges_are_rewards():
    edge = """<edge source="a" target="{}"><data key="d"><y:PolyLineEdge>
        <y:EdgeLabel>{}<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data></edge>"""
    keys = '<key id="d" for="edge" yfiles.type="edgegraphics"/>'
    imported = read(graphml(keys, edge.format("b", 5) + edge.format("c", "likes")))
    assert edges_of(imported.scenario.problem) == {"a–b": "5", "a–c": "2"}
    assert imported.notes[-2:] == (
        "Read the number in the label of 1 edge as its reward.",
        "Ignored the edge attribute “label”.",
    )


def with_gaps(gap):
    graph = nx.Graph()
    graph.add_node("Nan", rate=gap, patience=gap, penalty=gap, x=gap, y=gap, name=gap)
    graph.add_node("b", rate=2.5)
    graph.add_weighted_edges_from([("Nan", "b", gap), ("b", "c", 0.5)])
    return graph


def check_gaps(scenario):
    assert rates_of(scenario.problem) == {"Nan": "1", "b": "2.5", "c": "1"}
    assert edges_of(scenario.problem) == {"Nan–b": "2", "b–c": "0.5"}
    assert scenario.positions is None


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("gap", [nan, np.float64("nan")])
def test_nan_is_missing_in_files(name, gap):
    graph = with_gaps(gap)
    # The latest networkx writes GEXF only if each attribute has one type.
    for *_, data in (*graph.nodes(data=True), *graph.edges(data=True)):
        data.update({key: type(gap)(value) for key, value in data.items() if isinstance(value, float)})
    check_gaps(read(WRITERS[name](graph)).scenario)


@pytest.mark.parametrize("gap", [nan, np.float32("nan"), pd.NA, pd.NaT, None])
def test_nan_is_missing_in_networkx(gap):
    check_gaps(from_networkx(with_gaps(gap)))


def test_nan_is_no_class_and_no_part_of_a_scenario():
    with pytest.raises(InputError, match="missing value"):
        from_networkx(nx.Graph([("a", nan)]))
    with pytest.raises(InputError, match="rate"):
        read('{"version": 1, "nodes": [{"id": "a", "rate": NaN}]}')


def test_numpy_numbers_lose_their_type():
    scenario = read("""graph [
        node [ id 0 label "np.int64(3)" rate NP.FLOAT64(2.5) pos NP.FLOAT64(1E-07) pos NP.FLOAT64(-2.0) ]
        node [ id 1 label "np.str_('b')" rate "np.float32(0.5)" pos "(np.float64(3.0), np.int64(4))" ]
        edge [ source 0 target 1 weight NP.FLOAT64(1.5) ] ]""").scenario
    assert rates_of(scenario.problem) == {"3": "2.5", "b": "0.5"}
    assert (scenario.problem.rewards, scenario.positions) == ((1.5,), ((1e-7, -2), (3, 4)))


@pytest.mark.parametrize("name", [*WRITERS, "networkx"])
def test_ignored_attributes_are_named(name):
    graph = nx.Graph()
    graph.add_node("a", color="red", shape="box", style="bold", fontsize=9, mu=3, rate=1)
    graph.add_edge("a", "b", score=7, reward=1, value=4)
    notes = read(WRITERS[name](graph)).notes if name in WRITERS else from_networkx(graph).notes.split("\n")
    assert [note for note in notes if note.startswith("Ignored")] == [
        "Ignored the node attribute “mu”.",
        "Ignored the edge attributes “score”, “value”.",
        "Ignored the drawing attributes “color”, “shape”, “style” and 1 more.",
    ]
