from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import coordinates, kernel_basis
from engine.errors import InputError
from tests import known
from tests.benchmarks.theory import random_problem
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import dot, problems, seeded


def rows(basis, m):
    return [[vector.coefficients.get(e, 0) for e in range(m)] for vector in basis.vectors]


@seeded(150)
@given(problems(most_edges=11), st.integers(0, 5))
def test_the_basis_spans_the_kernel_with_the_named_shapes(problem, tree):
    basis = kernel_basis(problem, tree)
    vectors = rows(basis, problem.m)
    assert len(vectors) == oracle.rank(vectors) == problem.m - oracle.rank(oracle.columns(problem))
    assert not any(any(oracle.consumed(problem, vector)) for vector in vectors)
    assert basis.fixed_edges == tuple(e for e in range(problem.m) if not any(v[e] for v in vectors))
    for vector in basis.vectors if problem.is_simple else ():
        visits = Counter(i for e in vector.coefficients for i in problem.edges[e])
        sizes = set(map(abs, vector.coefficients.values()))
        if vector.shape == "even cycle":
            assert sizes == {1} and len(visits) == len(vector.coefficients) and len(visits) % 2 == 0
        else:
            assert vector.shape == "kayak paddle" and sizes <= {1, 2}
            assert len(vector.coefficients) == len(visits) + 1


@seeded(100)
@given(problems(), st.integers(0, 3), st.sampled_from(["maximin", "least-squares"]))
def test_coordinates_go_both_ways(problem, tree, origin):
    frame = coordinates(problem, tree, origin)
    assert (frame is None) == (not oracle.basic_solutions(problem))
    if frame is None:
        return
    vectors = rows(frame.basis, problem.m)
    alpha = tuple(Fraction(k + 1, 3) for k in range(len(vectors)))
    rates = frame.to_edges(alpha)
    assert oracle.consumed(problem, rates) == problem.rates
    # A row of A is orthogonal to the kernel, so adding one moves no coordinate.
    off = [rate + edge.count(0) for rate, edge in zip(rates, problem.edges, strict=True)]
    assert frame.to_kernel(rates) == frame.to_kernel(off) == alpha
    assert frame.locate(off) == pytest.approx(np.array(alpha, dtype=float))
    assert dot(frame.reward_direction, alpha) == dot(problem.rewards, rates) - dot(
        problem.rewards, frame.origin
    )
    if origin == "least-squares":
        assert not any(dot(vector, frame.origin) for vector in vectors)


def test_the_published_least_squares_origin():
    frame = coordinates(known.problem("diamond-negative-least-squares"), origin="least-squares")
    assert frame.origin == tuple(Fraction(quarters, 4) for quarters in (11, 5, 4, 5, -1))
    assert frame.formula(4) == "−0.25 + α₁"


def test_the_kayaks_bridge_counts_twice():
    frame = coordinates(known.problem("kayak"))
    assert (frame.basis.vectors[0].shape, frame.formula(3)) == ("kayak paddle", "1 + 2α₁")


@pytest.mark.parametrize("name", ["diamond-injective", "triangle", "square", "ns19-a"])
def test_the_next_number_gives_another_tree(name):
    problem = known.problem(name)
    trees = [kernel_basis(problem, tree).tree_edges for tree in range(3)]
    assert len(set(trees)) == (1 if name == "triangle" else 3)


@pytest.mark.parametrize("name", ["codomino-essential", "pyramid", "k5"])
def test_the_origin_does_not_jump_during_a_drag(name):
    problem, step = known.problem(name), Fraction(1, 20)
    moved = (problem.with_rates((k * step, *problem.rates[1:])) for k in range(1, 160))
    origins = np.array([coordinates(each).origin for each in moved], dtype=float)
    assert np.abs(np.diff(origins, axis=0)).max() <= 2 * step


def test_locating_in_a_large_kernel():
    frame = coordinates(random_problem(40, 300))
    alpha = [k % 7 for k in range(260)]
    off = [
        rate + edge.count(0) for rate, edge in zip(frame.to_edges(alpha), frame.problem.edges, strict=True)
    ]
    assert frame.locate(off) == pytest.approx(alpha, abs=1e-6)


def test_wrong_arguments_are_refused():
    problem = known.problem("k4")
    with pytest.raises(InputError, match="maximin or least-squares"):
        coordinates(problem, origin="centre")
    with pytest.raises(InputError, match="Expected 2 kernel coordinates, not 1"):
        coordinates(problem).to_edges([1])


def test_a_kernel_too_large_to_write_out_is_refused():
    with pytest.raises(InputError, match="too large"):
        kernel_basis(random_problem(500, 5000, 3))
