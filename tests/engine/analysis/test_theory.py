from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis import Analysis, analyze
from engine.errors import InputError
from engine.problem import Problem
from engine.work.cancel import Cancelled, cancellable
from tests import known
from tests.engine.analysis import oracle
from tests.engine.analysis.oracle import dot, problems, seeded, stabilizable_problems

HAIR = Fraction(1, 10**9)


@seeded(200)
@given(problems())
def test_verdict_and_its_certificate(problem):
    analysis = Analysis(problem)
    verdict = analysis.stability
    assert analysis.rank == oracle.rank(oracle.columns(problem))
    assert verdict.stabilizable == oracle.is_stabilizable(problem) == (verdict.cause is None)
    if not verdict.stabilizable:
        weights = verdict.certificate
        assert any(weights) and dot(weights, problem.rates) <= 0
        assert all(dot(weights, column) >= 0 for column in oracle.columns(problem))
        assert verdict.overloaded == tuple(i for i in range(problem.n) if weights[i] < 0)
        assert verdict.partners == tuple(i for i in range(problem.n) if weights[i] > 0)
        assert problem.names[verdict.overloaded[0]] in verdict.reason


@seeded(400)
@given(problems(kinds=("simple", "discards"), most_edges=12))
def test_gap(problem):
    analysis = Analysis(problem)
    gap = analysis.gap
    assert gap.value == oracle.gap(problem)
    assert analysis.stabilizable == (gap.value > 0)
    if gap.value != inf:
        assert gap.bottleneck and set(gap.bottleneck).isdisjoint(gap.neighbours)
        assert set(gap.neighbours) == oracle.neighbours(problem, gap.bottleneck)
        assert oracle.spare(problem, gap.bottleneck) == gap.value


@seeded(200)
@given(problems())
def test_polytope(problem):
    analysis, corners = Analysis(problem), oracle.vertices(problem)
    assert [vertex.rates for vertex in analysis.vertices.items] == corners
    assert analysis.feasible == bool(corners)
    if not corners:
        assert analysis.maximin is analysis.edge_ranges is analysis.polytope_dimension is None
        return
    assert analysis.polytope_dimension == oracle.affine_dimension(corners)
    assert analysis.edge_ranges == tuple((min(rates), max(rates)) for rates in zip(*corners, strict=True))
    assert oracle.consumed(problem, analysis.maximin) == problem.rates
    assert oracle.used_edges([analysis.maximin]) == oracle.used_edges(corners)


@seeded(80)
@given(stabilizable_problems())
def test_maximin_leaves_no_room_to_raise_every_edge(problem):
    floor = min(Analysis(problem).maximin) + HAIR
    left = [rate - floor * degree for rate, degree in zip(problem.rates, problem.degrees, strict=True)]
    assert min(left) <= 0 or not oracle.vertices(problem.with_rates(left))


@seeded(40)
@given(stabilizable_problems(most_edges=7))
def test_inequalities(problem):
    analysis, corners = Analysis(problem), oracle.vertices(problem)
    facts, edges = analysis.inequalities, range(problem.m)
    assert facts.tight == tuple(any(not point[e] for point in corners) for e in edges)
    assert facts.irredundant == tuple(oracle.is_irredundant(problem, e) for e in edges)
    faces = {e: [point for point in corners if not point[e]] for e in edges if facts.tight[e]}
    walls = [e for e, face in faces.items() if oracle.affine_dimension(face) == analysis.dimension - 1]
    assert set(facts.facets) == {tuple(f for f in walls if faces[f] == faces[e]) for e in walls}
    assert (facts.essential and facts.simple) == all(vertex.bijective for vertex in analysis.vertices.items)


@seeded(200)
@given(stabilizable_problems())
def test_optimum_and_strictly_complementary_prices(problem):
    optimum, corners = Analysis(problem).optimum, oracle.vertices(problem)
    reward = max(dot(point, problem.rewards) for point in corners)
    best = [point for point in corners if dot(point, problem.rewards) == reward]
    assert optimum.reward == reward == dot(optimum.prices, problem.rates)
    assert optimum.rates in best and optimum.face == oracle.used_edges(best)
    assert (optimum.unique, optimum.flat) == (len(best) == 1, best == corners)
    for e, column in enumerate(oracle.columns(problem)):
        reduced = problem.rewards[e] - dot(optimum.prices, column)
        assert optimum.reduced_rewards[e] == reduced <= 0
        assert (reduced == 0) == (e in optimum.face)
    surjective = oracle.rank(oracle.columns(problem, optimum.face)) == problem.n
    assert optimum.filter_stable == surjective
    assert optimum.support == (optimum.face if surjective else oracle.used_edges([optimum.rates]))


@seeded(150)
@given(problems(), st.randoms(use_true_random=True), st.sampled_from([HAIR, Fraction(7, 3), 10**12]))
def test_scaling_and_relabelling_change_nothing_else(problem, chance, factor):
    classes, edges = chance.sample(range(problem.n), problem.n), chance.sample(range(problem.m), problem.m)
    twin = Problem.build(
        {i: problem.rates[i] * factor for i in classes},
        [problem.edges[e] for e in edges],
        [problem.rewards[e] for e in edges],
    )
    old, new = Analysis(problem), Analysis(twin)

    def moved(rates):
        return rates and tuple(rates[e] * factor for e in edges)

    assert (new.graph_type, new.stabilizable) == (old.graph_type, old.stabilizable)
    assert (new.gap and new.gap.value) == (old.gap and old.gap.value * factor)
    assert {v.rates for v in new.vertices.items} == {moved(v.rates) for v in old.vertices.items}
    assert new.maximin == moved(old.maximin)
    if old.stabilizable:
        assert new.optimum.prices == tuple(old.optimum.prices[i] for i in classes)


@seeded(50)
@given(problems(most_edges=6), st.integers(0, 5))
def test_rate_range_is_exactly_the_stabilizable_interval(problem, i):
    i %= problem.n
    interval = Analysis(problem).rate_range(i)
    low, high = interval or (0, 0)
    high = inf if high is None else high
    near_ends = [end + step for end in (low, high) if end != inf for step in (-HAIR, 0, HAIR)]
    for rate in filter(lambda rate: rate > 0, {*near_ends, problem.rates[i], Fraction(1, 2), 2, 5, 1000}):
        changed = problem.with_rates((*problem.rates[:i], rate, *problem.rates[i + 1 :]))
        assert oracle.is_stabilizable(changed) == (low < rate < high)


@seeded(60)
@given(stabilizable_problems())
def test_influence_gives_the_rate_of_each_fixed_edge(problem):
    analysis = Analysis(problem)
    for e, (low, high) in enumerate(analysis.edge_ranges):
        slopes = analysis.influence(e)
        assert (slopes is not None) == (low == high)
        if slopes is not None:
            assert [dot(slopes, column) for column in oracle.columns(problem)] == [
                f == e for f in range(problem.m)
            ]


def test_the_diamonds_loss_is_shared_evenly():
    optimum = analyze(known.problem("diamond-injective")).optimum
    assert optimum.reduced_rewards == (0, Fraction(-1, 20), 0, Fraction(-1, 20), 0)


def test_an_empty_problem_has_a_verdict_and_nothing_else():
    analysis = analyze(Problem())
    assert (analysis.stability.cause, analysis.feasible, analysis.vertices.items) == ("empty", False, ())
    assert analysis.optimum is analysis.maximin is analysis.edge_ranges is None


def test_a_long_list_of_names_is_cut_short():
    reason = analyze(Problem.build({f"{i}" + "x" * 150: 1 for i in range(100)}, [])).stability.reason
    assert "96 more" in reason and len(reason) < 200


def test_an_index_out_of_range_is_refused():
    with pytest.raises(InputError, match="no class with index 4"):
        analyze(known.problem("paw")).rate_range(4)


def test_a_cancelled_part_can_be_asked_for_again():
    analysis = Analysis(known.problem("k5"))
    with pytest.raises(Cancelled), cancellable(lambda: True):
        _ = analysis.vertices
    assert len(analysis.vertices.items) == 22


def test_threads_share_one_result():
    analysis = Analysis(known.problem("pyramid"))
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda _: analysis.optimum, range(8)))
    assert results[0].reward == 40 and all(result is results[0] for result in results)


@seeded(100)
@given(stabilizable_problems(kinds=("simple",)))
def test_the_gaps_are_ordered_at_a_bijective_vertex(problem):
    analysis = Analysis(problem)
    optimum = analysis.optimum
    assert optimum.position_gap == min(rate for rate in optimum.rates if rate)
    if optimum.bijective:
        target = Problem.build(dict(enumerate(problem.rates)), [problem.edges[e] for e in optimum.support])
        assert analysis.gap.value >= oracle.gap(target) >= optimum.position_gap


def test_discards_lift_the_diamonds_reward_from_5_to_6():
    edges = ["12", "13", "23", "24", "34", "1", "2", "3", "4"]
    problem = Problem.build({1: 4, 2: 4, 3: 4, 4: 2}, edges, [1, 1, 1, 0, 0, 0, 0, 0, 0])
    assert (
        analyze(known.problem("diamond-flat-reward")).optimum.reward,
        analyze(problem).optimum.reward,
    ) == (5, 6)
