import json
import re
from fractions import Fraction
from math import inf

import networkx as nx
import pytest

from engine import InputError, Problem
from engine.formats import RatesOnly, apply_rates, from_networkx, read, to_networkx, to_text

MARKET = Problem.build(
    {"New York": 2, "*": 1, "c": 3},
    [("New York", "*"), ("*", "c")],
    patience={"New York": 2.5, "*": 4},
    penalties={"New York": -1, "c": 0.5},
)
PAIR = Problem.build({"a": 1, "b": 2}, ["ab"], patience={"a": 3}, penalties={"a": 7})


def test_text_keeps_them_and_is_unchanged_without():
    thirds = MARKET.with_patience(["1/3", 4, None])
    for problem in (MARKET, thirds, MARKET.with_patience(None), MARKET.with_patience(1, 0)):
        assert read(to_text(problem)).scenario.problem == problem
    assert re.findall(r"\[\w+", to_text(MARKET.with_patience(None, 0))) == ["[rates", "[edges"]


def test_a_star_in_text_is_every_other_class():
    problem = read("[Patience]\nb = never\n* = 0,5\nc = 2\n[edges]\na b c\n[penalty]\n* = 1").scenario.problem
    assert (problem.patience, problem.penalties) == ((0.5, None, 2), (1, 1, 1))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("[patience]\na = 0", "Line 4: The patience of class “a” must be above 0"),
        ("[patience]\n* = soon", "Line 4: The patience of class “a” must be a number"),
        ("[patience]\na 3", "Line 4: Write a patience as"),
        ("[patience]\na", "Line 4: Write a patience as"),
        ("[patience]\nz = 1", "Line 4: There is no class “z”"),
        ("[patience]\na = 1\na = 2", "Line 5: The patience of “a” is given twice"),
        ("[penalties]\na = never", "Line 4: The penalty of class “a” must be a number"),
    ],
)
def test_bad_text_names_its_line(lines, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(f"[edges]\na b\n{lines}")


@pytest.mark.parametrize(
    ("table", "rates", "patience", "penalties"),
    [
        ("a,5\nb,6", (5, 6), (3, None), (7, 0)),
        ("a,5\nb,6\nc,1", (5, 6, 1), (3, None, None), (7, 0, 0)),
        ("class,rate,patience\na,5,\nb,6,1/3", (5, 6), (3, Fraction(1, 3)), (7, 0)),
        ("Penalty;Name;Mean patience (days);λ\n0;A;never;5\n1,5;b;2,5;6", (5, 6), (None, 2.5), (0, 1.5)),
        ("class,patience\na,inf", (1, 2), (), (7, 0)),
        ("who,patience\nb,2", (1, 2), (3, 2), (7, 0)),
    ],
)
def test_a_table_sets_what_it_mentions_and_keeps_the_rest(table, rates, patience, penalties):
    problem = apply_rates(PAIR, table).scenario.problem
    assert (problem.rates, problem.patience, problem.penalties) == (rates, patience, penalties)


def test_a_table_says_what_it_kept_or_could_not_use():
    assert "Kept the patience of 1 class" in apply_rates(PAIR, "class,patience\na,\nb,2").notes[-1]
    for heading in ("patiance", "impatience", "abandonment"):
        assert f"“{heading}” was ignored" in apply_rates(PAIR, f"class,rate,{heading}\na,1,2\nb,1,2").notes[0]
    with pytest.raises(RatesOnly):
        read("class,patience\na,never\nb,2")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("class,rate,patience\na,1,2\nb,1,-2", "Line 3: The patience of class “b” must be above 0"),
        ("class,patience\na,long", "Line 2: The patience of class “a” must be a number"),
        ("class,penalty\na,high", "Line 2: The penalty of class “a” must be a number"),
        ("class,patience\na,1\na,2", "Line 3 gives the class “a” a second, different patience"),
        ("class,patience\nz,1", "Line 2 names “z”, which is not in the graph"),
        ("class,patience,Patience\na,1,1", "Line 1 has two columns of patience"),
        ("rate,patience\n1,1", "Line 1 has no column of classes"),
    ],
)
def test_a_bad_table_names_its_line(table, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        apply_rates(PAIR, table)


WRITERS = {
    "GraphML": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "GML": lambda graph: "\n".join(nx.generate_gml(graph)),
    "node-link JSON": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("name", WRITERS)
def test_graph_files_carry_them(name):
    graph = to_networkx(MARKET)
    assert graph.nodes["c"] == {"rate": 3, "penalty": 0.5}
    graph.nodes["c"]["patience"] = inf
    imported = read(WRITERS[name](graph))
    assert imported.format == name
    assert imported.scenario.problem == from_networkx(graph).problem == MARKET
    assert "patience for 2 classes" in imported.notes[0] and "no effect in 1 class" in imported.notes[1]
    graph.nodes["c"]["patience"] = 0
    with pytest.raises(InputError, match=r"(Line|Node) \d+: The patience of class .* must be above 0"):
        read(WRITERS[name](graph))


def test_a_graphml_default_is_a_patience_too():
    graph = nx.path_graph(2)
    graph.graph["node_default"] = {"patience": 5}
    graph.nodes[1]["patience"] = 2
    assert read(WRITERS["GraphML"](graph)).scenario.problem.patience == (5, 2)
