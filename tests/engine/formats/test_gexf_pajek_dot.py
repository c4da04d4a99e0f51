import re

import networkx as nx
import pytest

from engine.errors import InputError
from engine.formats import read
from tests.engine.formats.graphs import edges_of, problem_in, rates_of

GEPHI = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
  <meta><creator>Gephi 0.10.1</creator></meta>
  <graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="Rate"><default>4</default></attribute></attributes>
    <attributes class="edge"><attribute id="0" title="score"/></attributes>
    <nodes>
      <node id="0" label="ant"><viz:position x="1" y="2" z="0"/><viz:color r="1" g="2" b="3"/></node>
      <node id="1" label="bee"><attvalues><attvalue for="0" value="0.5"/></attvalues>
        <viz:position x="3" y="-4"/></node>
      <node id="2" label="cat"><viz:position x="5" y="0"/></node>
    </nodes>
    <edges>
      <edge source="0" target="1" weight="2.5"><attvalues><attvalue for="0" value="9"/></attvalues></edge>
      <edge source="1" target="2" type="undirected"/>
    </edges>
  </graph>
</gexf>"""


def test_what_gephi_writes():
    imported = read(GEPHI)
    assert (imported.format, imported.one_way) == ("GEXF", 1)
    assert rates_of(imported.scenario.problem) == {"ant": "4", "bee": "0.5", "cat": "4"}
    assert edges_of(imported.scenario.problem) == {"ant–bee": "2.5", "bee–cat": "1"}
    assert imported.scenario.positions == ((1, -2), (3, 4), (5, 0))
    assert "Ignored the edge attribute “score”." in imported.notes


@pytest.mark.parametrize(
    "generate",
    [nx.generate_pajek, nx.generate_gexf, lambda graph: nx.generate_gexf(graph, version="1.1draft")],
)
def test_what_networkx_writes(generate):
    graph = nx.Graph()
    graph.add_nodes_from([("a b", {"rate": "0.5"}), ("é", {"rate": "1/3"}), ("7", {"rate": "2"})])
    graph.add_weighted_edges_from([("a b", "é", 1e-7), ("é", "7", -2.0), ("7", "7", float("nan"))])
    scenario = read("\n".join(generate(graph))).scenario
    assert rates_of(scenario.problem) == {"a b": "0.5", "é": "1/3", "7": "2"}
    assert edges_of(scenario.problem) == {"a b–é": "0.0000001", "é–7": "-2", "7–7": "2"}
    assert scenario.positions is None


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("% note\n*Network n\n*Vertices 3\n*Edges\n1 2\n\n2 3 0.5 c Blue", {"1–2": "2", "2–3": "0.5"}),
        (
            '*Vertices 3\r\n2 "c&#34;d"\r\n*Arcs :1 "likes"\r\n1 2 3\r\n*Edges\r\n1 3 NaN',
            {'1–c"d': "3", "1–3": "2"},
        ),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n*Arcslist\n2 3\n3", {"1–2": "2", "1–3": "2", "2–3": "2"}),
        ("*Vertices 3\n*Matrix\n0 4 0\n4 0 5\n0 5 0", {"1–2": "4", "2–3": "5"}),
        ("*Vertices 5 2\n*Matrix\n1 0 3\n0 2.5 0", {"1–3": "1", "1–5": "3", "2–4": "2.5"}),
        ("*Vertices 2\n*Edges\n1 2 [1-5]\n*Partition p\n*Vertices 2\n1\n1", {"1–2": "2"}),
        ("graph { a -- b -- c [weight=3] }", {"a–b": "3", "b–c": "3"}),
        ("graph { a -- {b; subgraph s { c }} }", {"a–b": "2", "a–c": "2"}),
        ("graph { subgraph s { a } b -- subgraph s { c } }", {"a–b": "2", "b–c": "2"}),
        ("graph { a, b -- c }", {"a–c": "2", "b–c": "2"}),
        ("graph { a--b; {edge [weight=5] b--c} c--d }", {"a–b": "2", "b–c": "5", "c–d": "2"}),
        ('graph { edge [weight=5] a--b [weight=""] b--c }', {"a–b": "2", "b–c": "5"}),
        ("STRICT Graph { 1--2 [weight=5] 2--1 [weight=1e-1] }", {"1–2": "0.1"}),
        (
            '/* a */ digraph "G" { // b\n# c\nrankdir=LR a:p:n -> "b" + "\\"c":s [label="1/3"] }',
            {'a–b"c': "1/3"},
        ),
        ('graph { a [label=<<b>R&amp;D</b>>] b [label="\\N\\nlab"] a -- b }', {"R&D–b lab": "2"}),
        ('graph {\n 0 [\n name="é f"\n rate=NaN\n ];\n 1 -- 0 [\n weight=NaN\n ];\n}', {"é f–1": "2"}),
        ("graph a {'weight': 4}", {"graph–a": "4"}),
    ],
)
def test_edges(text, edges):
    assert edges_of(problem_in(text)) == edges


def test_an_undirected_repeat_is_no_sign_of_arcs():
    imported = read("graph { a -- b -- a; b -- c }", two_way=True)
    assert (imported.one_way, imported.scenario.problem.m) == (0, 2)


def test_positions_and_node_defaults():
    scenario = read('graph { a [pos="1,2!"] node [rate=3, label="\\N"] b [pos="3,-4"] a -- b }').scenario
    assert (rates_of(scenario.problem), scenario.positions) == ({"a": "1", "b": "3"}, ((1, -2), (3, 4)))
    assert read("*Vertices 2\n1 a 0.1 0.2 0.5 ic Red\n2 b 0.3 0.4").scenario.positions == (
        (0.1, 0.2),
        (0.3, 0.4),
    )


@pytest.mark.parametrize(
    "text",
    [
        "digraph { 1 -> 2 -> 1; 2 -> 3; 3 -> 4 [dir=both] }",
        "*Vertices 4\n*Arcs\n1 2\n2 1\n2 3\n*Edges\n3 4",
        "*Vertices 4\n*Matrix\n0 1 0 0\n1 0 1 0\n0 0 0 1\n0 0 1 0",
        """<graphml><graph edgedefault="directed"><edge source="1" target="2"/><edge source="2" target="1"/>
        <edge source="2" target="3"/><edge source="3" target="4" directed="false"/></graph></graphml>""",
    ],
)
def test_only_arcs_can_be_one_way(text):
    assert read(text).one_way == 1
    assert list(edges_of(read(text, two_way=True).scenario.problem)) == ["1–2", "3–4"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph {\na -> b }", "Line 2 is not valid DOT: “->” stands where the “--” of a graph should be"),
        ('graph {\n"a -- b }', "Line 2 is not valid DOT: a quote is never closed"),
        ("graph {\na -- b\n", "the “{” of line 1 is never closed"),
        (
            "graph {\na -- b [weight=1/3] }",
            "Line 2 is not valid DOT: a name or a value with “/” needs double",
        ),
        ("graph {\n\na -- b [weight=big] }", "Line 3: The reward must be a number"),
        ("*Vertices 2\n*Edges\n1 3", "Line 3: There is no vertex “3”"),
        ("*Vertices 2\n*Edges\n1 2 #DIV/0!", "Line 3: The reward must be a number"),
        ('*Vertices 2\n1 "a', "Line 2: A quote is never closed"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "Line 2: The matrix needs 2 × 2 entries"),
        ('<gexf><graph>\n<edge source="a"/></graph></gexf>', "Line 2: A class needs a name"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', "entities"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text)
