from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import nnls

from engine.analysis import Analysis, bounds, rate_map, scan, what_if
from engine.errors import InputError
from engine.formats import read_file
from tests import known
from tests.engine.analysis.oracle import problems, seeded


@seeded(40)
@given(problems())
def test_the_maps_shortcuts_agree_with_a_full_analysis_of_each_cell(problem):
    xs, ys = [Fraction(k, 2) for k in range(1, 10)], range(1, 7)
    for y, row in zip(ys, rate_map(problem, 1, 0, xs, ys), strict=True):
        optima = [Analysis(problem.with_rates((y, x, *problem.rates[2:]))).optimum for x in xs]
        assert [(cell.stabilizable, cell.support) for cell in row] == [
            (bool(o), o and o.support) for o in optima
        ]


def test_a_map_that_keeps_ties_shows_optimal_edges_and_seldom_analyzes(monkeypatch):
    problem = read_file(Path(__file__).parents[2] / "cases/models/kidney-discards.json").scenario.problem
    analyzed = []
    monkeypatch.setattr(what_if, "Analysis", lambda problem: analyzed.append(problem) or Analysis(problem))
    values = [Fraction(k, 7) for k in (3, 30, 100, 400)]
    for y, row in zip(values, rate_map(problem, 0, 1, values, values, keep_ties=True), strict=True):
        for x, cell in zip(values, row, strict=True):
            there = problem.with_rates((x, y, *problem.rates[2:]))
            edges, rates = list(cell.support), np.array(there.rates, float)
            flows, residual = nnls(np.array(problem.incidence(), float)[:, edges], rates)
            assert residual == pytest.approx(0, abs=1e-9)
            earned = flows @ np.array(problem.rewards, float)[edges]
            assert earned == pytest.approx(float(Analysis(there).optimum.reward))
    assert len(analyzed) < len(values) ** 2 / 2


def test_scanning_a_rate_of_the_triangle():
    points = list(scan(known.problem("triangle"), "rate", 2, [1, 2, 6, 8]))
    assert [point.gap for point in points] == [0, 1, 1, -1]
    assert [point.reward for point in points] == [None, 9, 13, None]


def test_scanning_a_reward_of_the_diamond_switches_vertex():
    points = scan(known.problem("diamond-injective"), "reward", 1, [0, 3, 4])
    assert [(point.gap, point.reward) for point in points] == [(2, 5), (2, 5), (2, 7)]


def test_wrong_scans_are_refused():
    problem = known.problem("triangle")
    for wrong in (
        scan(problem, "rate", 0, [0]),
        scan(problem, "reward", 3, [1]),
        rate_map(problem, 1, 1, [1], [1]),
    ):
        with pytest.raises(InputError):
            next(wrong)


def test_the_diamonds_bounds_by_hand():
    problem = known.problem("diamond-injective")
    proved = bounds(problem)
    norm = np.linalg.norm(np.linalg.pinv(problem.incidence()[:, [0, 2, 4]]), 1)
    assert proved.longest_delay == 4 / (2 * 2)
    assert proved.epsilon_delay(0.1) == pytest.approx(4 / (0.1 * 2))
    assert proved.epsilon_regret(0.1) == pytest.approx(0.05 * 2 * 10 * 0.1 * (1 + norm))
    assert proved.epsilon_delay(0.5) is proved.epsilon_regret(0.5) is None


@pytest.mark.parametrize("name", ["ns19-a", "abandonment", "square"])
def test_bounds_are_only_for_stabilizable_simple_graphs(name):
    proved = bounds(known.problem(name))
    assert proved.longest_delay is proved.epsilon_delay(0.1) is proved.epsilon_regret(0.1) is None
