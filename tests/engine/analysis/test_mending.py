from fractions import Fraction

from hypothesis import given

from engine.analysis import repairs
from engine.problem import Problem
from tests import known
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import problems, seeded


@seeded(60)
@given(problems(balanced=False, most_edges=6))
def test_every_repair_works_and_changes_only_what_it_says(problem):
    found = {repair.kind: repair.problem for repair in repairs(problem)}
    if oracle.is_stabilizable(problem):
        assert not found
        return
    assert "discard" in found
    assert ("rates" in found) == (oracle.rank(oracle.columns(problem)) == problem.n)
    for kind, mended in found.items():
        is_graph = all(len(set(edge)) == len(edge) <= 2 for edge in mended.edges)
        assert oracle.gap(mended) > 0 if is_graph else oracle.is_stabilizable(mended)
        assert (mended.names, mended.edges[: problem.m]) == (problem.names, problem.edges)
        assert mended.rewards[: problem.m] == problem.rewards
        assert (mended.rates == problem.rates) == (kind != "rates")
        assert {len(edge) for edge in mended.edges[problem.m :]} == {
            "rates": set(),
            "edge": {2},
            "discard": {1},
        }[kind]


def test_one_round_rate_mends_the_triangle():
    rates = repairs(known.problem("triangle-boundary"))[0].problem.rates
    assert rates == (Fraction(1, 10), Fraction(2, 10), Fraction(2, 10))


def test_one_edge_mends_a_square_with_a_heavier_side():
    square = Problem.build({"a": 3, "b": 2, "c": 3, "d": 2}, ["ab", "bc", "cd", "da"])
    assert repairs(square)[0].label == "Add the edge a–c"


def test_nothing_mends_an_empty_problem():
    assert repairs(Problem()) == ()
