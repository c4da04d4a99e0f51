from itertools import combinations, pairwise
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.distance import pdist

from engine.catalogue import family
from engine.drawing.layout import layout
from engine.formats import load
from engine.problem import Problem
from tests import known
from tests.engine.analysis.oracle import problems, seeded


@seeded(60)
@given(problems(most_edges=12))
def test_classes_stay_apart_wherever_the_rates_are(problem):
    positions = layout(problem)
    assert len(positions) == problem.n and pdist(positions).min() > 0.59
    assert layout(problem.with_rates([1] * problem.n)) == positions


@pytest.mark.parametrize(
    "name", ["diamond-injective", "codomino-injective", "pyramid", "kayak", "two-components"]
)
def test_neighbours_are_about_one_unit_apart(name):
    problem = known.problem(name)
    positions = np.array(layout(problem))
    assert [np.linalg.norm(positions[i] - positions[j]) for i, j in problem.edges] == pytest.approx(
        [1] * problem.m, abs=0.2
    )


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("star", {"leaves": 1999}),
        ("path", {"classes": 2000}),
        ("complete", {"classes": 60}),
        ("erdos-renyi", {"classes": 300, "probability": 0.005}),
    ],
)
def test_large_graphs_do_not_crowd(name, parameters):
    assert pdist(family(name, **parameters).positions).min() > 0.59


def test_nothing_to_lay_out():
    assert layout(Problem()) == ()


def _model(name):
    return load(Path(__file__).parents[1] / "cases" / "models" / f"{name}.json").problem


@pytest.mark.parametrize("name", ["market", "market-discards"])
def test_a_market_has_its_drivers_on_one_side_and_its_riders_on_the_other(name):
    problem = _model(name)
    sides = {(name.split()[0], x > 0) for name, (x, _) in zip(problem.names, layout(problem), strict=True)}
    assert sides == {("Driver", False), ("Rider", True)}
    assert len({x for x, _ in layout(problem)}) == 2


@pytest.mark.parametrize("seed", range(5))
def test_a_shuffled_path_is_two_sides_without_a_crossing(seed):
    order = np.random.default_rng(seed).permutation(12).tolist()
    problem = Problem(list("abcdefghijkl"), [1] * 12, list(pairwise(order)), [1] * 11)
    positions = layout(problem)
    heights = [[y for _, y in sorted(positions[i] for i in edge)] for edge in problem.edges]
    assert all((a - c) * (b - d) >= 0 for (a, b), (c, d) in combinations(heights, 2))


def test_a_dense_graph_is_a_ring():
    positions = np.array(layout(_model("kidney-discards")))
    assert np.ptp(np.linalg.norm(positions - positions.mean(axis=0), axis=1)) < 0.01
