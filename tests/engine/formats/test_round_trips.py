"""Random graphs, written by other libraries, come back exact; or else the reader names the right reading."""

import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.formats import read
from engine.formats.choices import Choices
from engine.formats.reading import read_with
from tests.engine.formats.writers import WRITERS, biadjacency, edge_rows, sides

GRAPHS = 8
WORDS = ("Ann", "Bo", "Zoé", "taxi", "rider", "O+", "AB", "x1", "x2", "donor", "Łódź", "van")
SPACED = ("New York", "type A", "type B", "Le Havre", *WORDS[:6])


def random_graph(seed, name):
    """With 4 to 9 classes and 3 edges or more. No class is alone, since a list of edges could not hold it."""
    writer, rng = WRITERS[name], random.Random(f"{name} {seed}")
    size = rng.randint(4, 9)
    schemes = [range(size), range(1, size + 1), rng.sample(range(100), size)]
    if not name.startswith("numbered"):
        schemes += [rng.sample(WORDS, size), rng.sample(SPACED if writer.spaces else WORDS, size)]
    names = list(rng.choice(schemes))
    graph, two_sided, cut = nx.Graph(), writer.kind == "compatibility", rng.randint(2, size - 2)
    for i, node in enumerate(names):
        graph.add_node(node, **({"side": int(i >= cut)} if two_sided else {}))
    rewards = rng.choice([(1,), (1, 2, 3, 7), (0.5, 1.25, 2.0, 10.75)])
    for i, node in enumerate(names):
        others = (names[cut:] if i < cut else names[:cut]) if two_sided else names[:i] + names[i + 1 :]
        for other in rng.sample(others, rng.randint(1, min(2, len(others)))):
            graph.add_edge(node, other, weight=rng.choice(rewards))
    while len(graph.edges) < 3:
        graph.add_edge(rng.choice(names[:cut]), rng.choice(names[cut:]), weight=rng.choice(rewards))
    return graph


def is_exact(imported, graph, writer):
    problem = imported.scenario.problem
    if writer.labelled:
        names, own = {node: str(node) for node in graph}, problem.names
    else:
        order = [node for side in sides(graph) for node in side] or graph
        names, own = {node: i for i, node in enumerate(order)}, range(problem.n)
    found = {
        tuple(sorted(own[i] for i in edge)): x for edge, x in zip(problem.edges, problem.rewards, strict=True)
    }
    # Among the two sides of a market, ones alone are marks. The default reward is the number of items.
    marks = writer.kind == "compatibility" and {weight for *_, weight in graph.edges(data="weight")} == {1}
    written = {
        tuple(sorted((names[u], names[v]))): Fraction(weight if writer.weighted and not marks else 2)
        for u, v, weight in graph.edges(data="weight")
    }
    return found == written and problem.n == len(graph)


def is_also_another_table(graph, writer):
    """Bare numbers that are as good a list of edges or rates, adjacency or incidence matrix."""
    if writer.kind != "compatibility" or writer.labelled:
        return False
    entries = biadjacency(graph).to_numpy()
    ends = entries[:, :2]
    is_list = entries.shape[1] <= 3 and (ends % 1 == 0).all() and len(np.unique(ends, axis=0)) == len(ends)
    is_rates = entries.shape[1] == 2 and len(set(entries[:, 0])) == len(entries)
    return is_list or is_rates or np.array_equal(entries, entries.T) or (entries.sum(axis=0) == 2).all()


def fault(seed, name):
    writer, graph = WRITERS[name], random_graph(seed, name)
    data = writer.write(graph)
    try:
        if not is_exact(imported := read(data, as_=writer.kind), graph, writer):
            return f"Misread as chosen: {imported.notes}", data
    except InputError as error:
        return f"Refused as chosen: {error}", data
    if is_also_another_table(graph, writer):
        return None
    try:
        if is_exact(imported := read(data), graph, writer):
            return None
        said = " ".join(imported.notes)
    except InputError as error:
        said = str(error)
    return None if f'as_="{writer.kind}"' in said else (f"The right reading is not named: {said}", data)


@pytest.mark.parametrize("seed", range(GRAPHS))
def test_a_header_that_could_be_an_edge_is_pointed_out(seed):
    """pandas' 0,1,2 over numbered classes is also the edge 0–1 with reward 2. Only the user can tell."""
    graph = random_graph(seed, "edges as triples")
    data, writer = pd.DataFrame(edge_rows(graph)).to_csv(index=False), WRITERS["edges as triples"]
    assert is_exact(read_with(data, Choices(header=1)), graph, writer)
    imported = read(data)
    assert is_exact(imported, graph, writer) or any("Line 1" in note for note in imported.reading.doubts)


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.slow
def test_a_graph_comes_back(name):
    for seed in range(GRAPHS):
        assert fault(seed, name) is None
