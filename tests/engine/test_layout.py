import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.distance import pdist

from engine.catalogue import family
from engine.layout import layout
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
