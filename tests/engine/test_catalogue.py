import random
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from pathlib import Path

import networkx as nx
import pytest

from engine.analysis import analyze
from engine.catalogue import EXAMPLES, FAMILIES, example, family
from engine.errors import InputError
from engine.formats import load
from tests import known

KIDNEY = Path(__file__).parents[1] / "cases" / "models" / "kidney-discards.json"
APPLIED = [each.name for each in EXAMPLES if example(each.name).problem.patience]


def crosses(a, b, c, d):
    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def test_the_large_example_comes_from_its_seed():
    graph, chance = family("erdos-renyi", classes=100, probability="20/99", seed=0).problem, random.Random(0)
    assert example("random-100").problem == graph.with_rewards([chance.randint(1, 1000) for _ in graph.edges])


@pytest.mark.parametrize(
    "name", sorted({each.name for each in EXAMPLES} - {"random-100", "language-exchange", *APPLIED})
)
def test_an_example_is_the_known_case_drawn_without_needless_crossings(name):
    scenario = example(name)
    assert scenario.problem == known.problem(name) and scenario.title and scenario.notes
    pairs = [edge for edge in scenario.problem.edges if len(edge) == 2]
    lines = [[scenario.positions[i] for i in edge] for edge in pairs]
    assert any(crosses(*a, *b) for a, b in combinations(lines, 2)) != nx.is_planar(nx.Graph(pairs))


@pytest.mark.parametrize("name", APPLIED)
def test_an_applied_example_owns_up_to_its_figures_and_brings_its_policies(name):
    scenario = example(name)
    assert "illustrative" in scenario.notes and scenario.positions and scenario.policies
    assert all(scenario.problem.patience)


def test_the_kidney_exchange_is_the_known_case_with_patience_for_discards():
    problem, discarding = example("kidney-exchange").problem, load(KIDNEY).problem
    exits = problem.with_exits
    assert (exits.rates, exits.edges, exits.rewards) == (
        discarding.rates,
        discarding.edges,
        discarding.rewards,
    )
    assert (problem.total_rate, analyze(problem).optimum.reward) == (100, Fraction("61.85"))


@pytest.mark.parametrize("name", ["kidney-exchange", "kidney-small"])
def test_two_pairs_swap_when_each_donor_suits_the_other_patient(name):
    def suits(donor, patient):
        return set(donor) - {"O"} <= set(patient)

    problem = example(name).problem
    pairs = [pair.split("/") for pair in problem.names]
    assert {tuple(sorted(edge)) for edge in problem.edges} == {
        (i, j)
        for i, j in combinations_with_replacement(range(problem.n), 2)
        if suits(pairs[i][1], pairs[j][0]) and suits(pairs[j][1], pairs[i][0])
    }


def test_the_two_sided_family_is_two_columns_that_give_up():
    market = family("two-sided", side=3, reach=1, patience="1/3")
    assert market.problem.patience == (Fraction(1, 3),) * 6
    left, right = ({market.positions[i][0] for i in side} for side in zip(*market.problem.edges, strict=True))
    assert len(left) == len(right) == 1 and left != right


def paddle(first, second, bridge):
    graph = nx.tadpole_graph(first, bridge)
    nx.add_cycle(graph, [first + bridge - 1, *range(100, 99 + second)])
    return graph


@pytest.mark.parametrize(
    ("name", "parameters", "expected"),
    [
        ("path", {"classes": 6}, nx.path_graph(6)),
        ("star", {"leaves": 5}, nx.star_graph(5)),
        ("cycle", {"classes": 7}, nx.cycle_graph(7)),
        ("complete", {"classes": 6}, nx.complete_graph(6)),
        ("tadpole", {"cycle": 5, "tail": 3}, nx.tadpole_graph(5, 3)),
        ("lollipop", {"clique": 5, "tail": 3}, nx.lollipop_graph(5, 3)),
        ("barbell", {"clique": 4, "bridge": 3}, nx.barbell_graph(4, 2)),
        ("kayak-paddle", {"first": 3, "second": 5, "bridge": 2}, paddle(3, 5, 2)),
        ("kayak-paddle", {"bridge": 0}, nx.windmill_graph(2, 3)),
        ("cycle-chain", {"length": 4, "cycles": 5}, nx.ladder_graph(6)),
        ("cycle-chain", {"length": 3, "cycles": 5}, nx.power(nx.path_graph(7), 2)),
        ("two-sided", {"side": 4, "reach": 3}, nx.complete_bipartite_graph(4, 4)),
        ("two-sided", {"side": 5, "reach": 1}, nx.ladder_graph(5)),
        ("erdos-renyi", {"classes": 5, "probability": 1}, nx.complete_graph(5)),
    ],
)
def test_families_are_the_graphs_of_their_names(name, parameters, expected):
    assert nx.is_isomorphic(nx.Graph(family(name, **parameters).problem.edges), expected)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("setting", ["least", "default"])
def test_degree_proportional_rates_stabilize_every_surjective_member(name, setting):
    problem = family(name, **{p.name: getattr(p, setting) for p in FAMILIES[name].parameters}).problem
    assert analyze(problem).stabilizable == (analyze(problem).rank == problem.n)


def test_hypergraph_families():
    assert [e for e in family("hyper-paddle", hyperedges=2).problem.edges if len(e) > 2] == [
        (2, 3, 4),
        (3, 4, 5),
    ]
    assert [e for e in family("hyper-flower", cycles=4).problem.edges if len(e) > 2] == [(0, 3, 6, 9)]


def test_a_random_graph_follows_its_seed():
    assert family("erdos-renyi", seed=1) == family("erdos-renyi", seed=1)
    assert family("erdos-renyi", seed=1).problem != family("erdos-renyi", seed=2).problem


@pytest.mark.parametrize(
    ("name", "parameters", "cause"),
    [
        ("wheel", {}, "no family"),
        ("cycle", {"classes": 2}, "from 3"),
        ("cycle", {"classes": 4.5}, "whole number"),
        ("cycle", {"size": 5}, "takes classes"),
        ("two-sided", {"patience": 0}, "patience must be from 0.01"),
        ("erdos-renyi", {"probability": 2}, "from 0 to 1"),
        ("erdos-renyi", {"classes": 2000}, "Too many edges"),
    ],
)
def test_wrong_families_are_refused(name, parameters, cause):
    with pytest.raises(InputError, match=cause):
        family(name, **parameters)


def test_an_unknown_example_lists_the_known_ones():
    with pytest.raises(InputError, match="diamond-injective"):
        example("../diamond")
