import pickle
import random
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise

import numpy as np
import pytest

from engine import Budget, InputError, Policy, Problem, Sweep, Unsolvable, analyze, family, frontier, solve
from engine.decisions import Frontier, FrontierPoint, best_decisions, obstacle, trace
from engine.policies import DEFAULT_CHOICES
from engine.work.cancel import Cancelled, cancellable
from tests import known
from tests.engine.decisions.capped import least_cost

DIAMOND = known.problem("diamond-injective")
# Each seems to need a small region, or has a corner that nothing leaves, until one looks further.
RARE_AND_DEAR = Problem.build({0: 1, 1: 8, 2: 5}, ["12", "012", "222", "11", "0"], [0, 0, -0.5, 0, -6])
CORNERED = Problem.build({0: 7, 1: 5, 2: 1}, ["01", "012", "000", "0", "001"], [0, 0, -22, 0, -9])


def drawn(seed, n, pool):
    """A problem with a frontier, and with enough discards to keep its queues short."""
    draw = random.Random(seed)
    while True:
        edges = draw.sample(pool, n + 1) + [(i,) for i in draw.sample(range(n), n - 1)]
        rewards = [draw.randint(0, 5) * (len(edge) - 1) + draw.randint(0, 1) for edge in edges]
        problem = Problem.build({i: draw.randint(2, 6) for i in range(n)}, edges, rewards)
        if not obstacle(problem):
            return problem


def hypergraph(seed):
    return drawn(seed, 3, [edge for size in (2, 3) for edge in combinations_with_replacement(range(3), size)])


@pytest.mark.parametrize("case", known.answers("frontier"), ids="{0[scenario]}-{0[weight]}".format)
def test_the_known_least_costs(case):
    (point,) = frontier(known.problem(case["scenario"]), case["weight"]).points
    assert point.regret + case["weight"] * point.delay == pytest.approx(case["cost"], rel=3e-3)
    assert point.error <= 1e-3


@pytest.mark.parametrize(
    ("problem", "weight", "cap"),
    [
        (DIAMOND, 0.2, 26),
        (known.problem("ns19-a"), 0.5, 20),
        (RARE_AND_DEAR, 19, 24),
        (RARE_AND_DEAR, 1.3, 24),
        (CORNERED, 18, 50),
        *((hypergraph(seed), 3, 30) for seed in range(8)),
    ],
)
@pytest.mark.slow
def test_the_error_covers_the_distance_to_plain_value_iteration(problem, weight, cap):
    (point,) = frontier(problem, weight).points
    assert abs(point.cost / least_cost(problem, weight, cap) - 1) <= point.error + 1e-6


def test_a_traced_point_has_the_least_cost_too():
    for point in frontier(RARE_AND_DEAR).points[::3]:
        assert abs(point.cost / least_cost(RARE_AND_DEAR, point.weight, 24) - 1) <= point.error + 1e-6


@pytest.mark.parametrize(
    "problem",
    [DIAMOND, known.problem("diamond-bijective"), known.problem("ns19-a"), hypergraph(20)]
    + [drawn(seed, 4, list(combinations(range(4), 2))) for seed in range(2)],
)
@pytest.mark.slow
def test_no_settled_run_is_under_it(problem):
    points = frontier(problem, max_delay=1).points
    policies = [choice.name for choice in DEFAULT_CHOICES]
    policies += ["fcfm", "priced", Policy("optimal", points[len(points) // 2].weight)]
    runs = Sweep(problem, policies, seed=5, budget=200_000).run().snapshot().points
    settled = [run for run in runs if run.estimate and run.estimate.status == "settled"]
    assert len(settled) >= 10
    for run in settled:
        # Twice the 95% interval, since hundreds of runs are tried and `optimal` is on the frontier.
        delay = 2 * run.estimate.delay_ci[1] - run.estimate.delay
        regret = 2 * run.estimate.regret_ci[1] - run.estimate.regret
        for point in points:
            assert regret + point.weight * delay >= point.cost * (1 - point.error) - 1e-12, run.policy


def test_it_streams_a_convex_curve_with_close_corners():
    *early, last = trace(DIAMOND, max_delay=1)
    assert len(early) > 5 and not any(found.note for found in early) and "past delay 1" in last.note
    assert last.points[-2].delay < 1 <= last.points[-1].delay and not last.complete
    for left, right in pairwise(last.points):
        slope = (left.regret - right.regret) / (right.delay - left.delay)
        assert right.weight * 0.95 <= slope <= left.weight * 1.05
    for weight in (0.7, 0.1, 0.02):
        on_chords = min(point.regret + weight * point.delay for point in last.points)
        assert on_chords == pytest.approx(frontier(DIAMOND, weight).points[0].cost, rel=0.02)


def test_it_ends_where_the_filter_has_no_regret():
    problem = known.problem("diamond-bijective")
    found = frontier(problem)
    assert found.complete and found.points[-1].regret < 1e-4
    assert found.points[-1].delay <= solve(problem, Policy("filter")).delay


def test_discarding_everybody_is_the_first_point():
    # Discards alone earn −1.2 − 1.5 + 2 + 1.6.
    problem = known.problem("ns19-a")
    first = frontier(problem).points[0]
    assert first.delay == 0 and first.regret == pytest.approx(float(analyze(problem).optimum.reward) - 0.9)


@pytest.mark.parametrize("scale", [10**20, Fraction(1, 10**20)])
def test_units_do_not_matter(scale):
    scaled = DIAMOND.with_rates(rate * scale for rate in DIAMOND.rates)
    plain, found = frontier(DIAMOND, max_delay=0.4), frontier(scaled, max_delay=Fraction(2, 5) / scale)
    assert [p.delay * scale for p in found.points] == pytest.approx([p.delay for p in plain.points], rel=1e-3)


def test_the_decisions_give_the_point_when_followed():
    problem = known.problem("ns19-a")
    decisions, items = best_decisions(problem, 5), problem.incidence().T
    rows = {tuple(state): row for row, state in enumerate(decisions.states.tolist())}
    following = np.zeros_like(decisions.edges)
    for (row, arrived), edge in np.ndenumerate(decisions.edges):
        queues = decisions.states[row] + (np.arange(4) == arrived) - (items[edge] if edge >= 0 else 0)
        following[row, arrived] = rows[tuple(queues)] if edge >= 0 else rows.get(tuple(queues), row)
    shares, law = np.array(problem.rates, dtype=float) / 5.5, np.eye(1, len(rows))[0]
    for _ in range(1000):
        law = (law + np.bincount(following.ravel(), np.outer(law, shares).ravel(), len(law))) / 2
    assert law @ decisions.states.sum(axis=1) / 5.5 == pytest.approx(decisions.point.delay, rel=1e-3)
    assert law == pytest.approx(decisions.probabilities, abs=1e-4)


def test_excess_is_the_common_factor_on_delay_and_regret():
    corners = (FrontierPoint(9, 1, 6, 0), FrontierPoint(2, 2, 2, 0), FrontierPoint(0.1, 4, 1, 0))
    found = Frontier(corners)
    assert found.excess(2.5, 2.5) == pytest.approx(0.25)
    assert found.excess(3 * 1.5, 1.5 * 1.5) == pytest.approx(0.5)
    assert found.excess(1.1, 100) == pytest.approx(0.1)
    assert found.excess(1.5, 3.99) == 0
    assert found.excess(8, 1) is found.excess(2, None) is Frontier(corners[:1]).excess(2, 20) is None
    ended = Frontier((*corners[:2], FrontierPoint(0.1, 4, 0, 0)), complete=True)
    assert ended.excess(6, 0) == pytest.approx(0.5)


def test_past_the_budget_it_gives_what_is_known():
    found = frontier(DIAMOND, max_delay=100, budget=Budget(states=6000, seconds=60))
    assert "budget of 6,000 states" in found.note and len(found.points) > 5
    assert pickle.loads(pickle.dumps(found)) == found
    assert list(found.to_frame().delay) == [point.delay for point in found.points]


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        ("diamond-flat-reward", {}, "same reward"),
        ("triangle-overloaded", {}, "No policy is stable"),
        (family("complete", classes=40), {}, "40 classes"),
        (DIAMOND, {"budget": Budget(states=20)}, "first point needs more than the budget of 20 states"),
        (DIAMOND, {"weight": 1e-9, "budget": Budget(states=5000)}, "weight 1e-09 needs more"),
    ],
)
def test_refusals_say_why(problem, options, cause):
    with pytest.raises(Unsolvable, match=cause):
        frontier(problem, **options)


@pytest.mark.parametrize("options", [{"weight": 0}, {"max_delay": -1}, {"weight": 1, "max_delay": 1}])
def test_bad_limits_are_refused(options):
    with pytest.raises(InputError, match=r"above 0|not both"):
        frontier(DIAMOND, **options)


def test_a_huge_weight_gives_the_least_delay():
    least = frontier(DIAMOND, max_delay=0.01).points[0].delay
    assert frontier(DIAMOND, 1e30).points[0].delay == pytest.approx(least, rel=2e-3)


def test_it_can_be_cancelled():
    looks = iter(range(10**9))
    with cancellable(lambda: next(looks) > 200), pytest.raises(Cancelled):
        frontier(DIAMOND)
