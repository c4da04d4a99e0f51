from math import inf

import numpy as np
import pytest

from engine.analysis import analyze
from engine.analysis.second_moment import least_second_moment
from engine.catalogue import example
from engine.exact import solve
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Run, Stepper

DIAMOND = example("diamond-injective").problem


@pytest.mark.parametrize("policy, is_exact", [(Policy("k-filter", 8), True), (Policy("filter"), False)])
def test_the_ends_hold_the_mean_of_the_squares(policy, is_exact):
    stepper, steps = Stepper(DIAMOND, policy), 20_000
    mean = np.mean([np.square(stepper.step().queues).sum() for _ in range(steps)])
    low, high = Run(DIAMOND, policy).advance(steps).details().second_moment
    if is_exact:
        assert low == high == pytest.approx(mean)
    else:
        assert low < mean < high < low * (9 / 8) ** 2


def test_past_the_last_level_there_is_no_upper_end():
    low, high = Run(Problem.build({1: 1}, []), "longest").advance(70_000).details().second_moment
    assert low < 70_000**2 / 3 < high == inf


@pytest.mark.parametrize("policy", ["longest", "fcfm"])
def test_the_triangle_has_geometric_queues(policy):
    # One class waits at a time, with P(Q_i = k) = p·ρᵏ, where ρ = λ_i/(Λ − λ_i).
    loads = np.array([3 / 9, 4 / 8, 5 / 7])
    expected = (loads * (1 + loads) / (1 - loads) ** 3).sum() / (1 + (loads / (1 - loads)).sum())
    low, high = solve("triangle", policy).tails.second_moment
    assert low <= expected <= high < 1.001 * low


@pytest.mark.parametrize("k", [16, 64])
def test_the_bound_is_the_papers_and_holds(k):
    solution, optimum = solve(DIAMOND, Policy("k-filter", k)), analyze(DIAMOND).optimum
    distance = np.abs(np.array(solution.rates) - np.array(optimum.rates, dtype=float)).sum()
    # The optimal edges are a path through all four classes, or two edges of which the busier counts.
    ends = [set(DIAMOND.edges[e]) for e in optimum.support]
    tree = DIAMOND.total_rate if len(ends) == 3 else max(sum(DIAMOND.rates[i] for i in edge) for edge in ends)
    bound = least_second_moment(DIAMOND, solution.rates)
    assert bound == pytest.approx(float(tree**2 / (64 * 4 * DIAMOND.total_rate)) / distance, rel=1e-3)
    assert bound < solution.tails.second_moment[0]
    run = Run(DIAMOND, Policy("k-filter", k)).advance(4 * 10**7)
    assert run.details().least_second_moment == pytest.approx(bound, rel=0.15)


@pytest.mark.parametrize(
    "problem, policy, arrivals",
    [
        pytest.param("diamond-bijective", Policy("k-filter", 4), 10**6, id="the vertex is in reach"),
        pytest.param("ns19-a", Policy("k-filter", 4), 10**6, id="a hypergraph"),
        pytest.param(DIAMOND, Policy("longest"), 10**6, id="far from the vertex"),
        pytest.param(DIAMOND, Policy("crpd", 0.2), 10**6, id="unstable"),
        pytest.param(DIAMOND, Policy("k-filter", 8), 5000, id="not settled"),
    ],
)
def test_no_bound_where_it_does_not_hold(problem, policy, arrivals):
    assert Run(problem, policy).advance(arrivals).details().least_second_moment is None
