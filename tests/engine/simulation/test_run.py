from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from engine.errors import InputError
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Run, simulate
from engine.simulation.runtime import fifos
from engine.simulation.runtime.arrivals import alias_table
from engine.simulation.statistics.counters import SAMPLES
from engine.simulation.statistics.intervals import student
from engine.work.cancel import Cancelled, cancellable
from tests import known
from tests.benchmarks import coverage, published, steering
from tests.engine.simulation.test_rules import everything

DIAMOND = known.problem("diamond-injective")
OVERLOADED = known.problem("triangle-overloaded")


@pytest.mark.parametrize("point", published.quick_points(), ids=str)
def test_published_points(point):
    assert point.matches(simulate(point.problem, point.policy, 10**7))


@pytest.mark.parametrize(("name", "answer"), known.answers("fcfm").items())
def test_fcfm_agrees_with_its_product_form(name, answer):
    estimate = simulate(known.problem(name), Policy("fcfm"), 10**7)
    assert estimate.delay == pytest.approx(float(Fraction(answer["delay"])), rel=0.02)
    assert estimate.rates == pytest.approx([float(Fraction(rate)) for rate in answer["rates"]], rel=0.01)


@pytest.mark.parametrize("name", ["longest", "fcfm", "priority", "random-edge", "random-item"])
def test_greedy_policies_coincide_on_a_complete_graph(name):
    problem = known.problem("k5").with_rates([2, 3, 4, 5, 7])
    rates = np.array(problem.rates, dtype=float)
    odds = rates / (rates.sum() - 2 * rates)
    chances = odds / (1 + odds.sum())
    expected = [rates[i] * chances[j] + rates[j] * chances[i] for i, j in problem.edges]
    assert simulate(problem, name, 4 * 10**6).rates == pytest.approx(expected, rel=0.02)


def test_a_mixture_lands_between_its_parts():
    first, second = Policy("k-filter", 4), Policy("longest")
    ends = [np.array(simulate(DIAMOND, policy, 4 * 10**6).rates) for policy in (first, second)]
    mixed = simulate(DIAMOND, Policy("mixture", 0.3, first=first, second=second), 4 * 10**6)
    assert mixed.rates == pytest.approx(0.3 * ends[0] + 0.7 * ends[1], abs=0.01)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_steering_reaches_random_targets(seed):
    assert steering.trial(seed, 4 * 10**6).error < 0.02


@pytest.mark.parametrize("case", coverage.quick_cases(), ids=str)
def test_intervals_cover_known_answers(case):
    assert min(coverage.measure(case, seeds=200).values()) >= 0.9


@pytest.mark.parametrize("freedom", [2, 3, 5, 10, 27, 55])
def test_student_quantile(freedom):
    assert student(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=0.003)


@pytest.mark.parametrize("rates", [[1], [1, 1], [3, 4, 5], [1, "1e-9", "1e6", "1/3", 7]])
def test_each_class_gets_its_share_of_the_random_words(rates):
    problem = Problem.build(dict(enumerate(rates)), [])
    (shift, cutoffs, choices), words = alias_table(problem), [0] * 8
    height = 2**shift
    for column, (cutoff, (below, above)) in enumerate(zip(cutoffs.tolist(), choices, strict=True)):
        words[below] += cutoff - column * height
        words[above] += (column + 1) * height - cutoff
    assert all(abs(words[i] - 2**64 * rate / problem.total_rate) <= 5 for i, rate in enumerate(problem.rates))


def test_seeds_differ():
    assert len({simulate(DIAMOND, "longest", 10**4, seed).delay for seed in range(5)}) == 5


@pytest.mark.parametrize(
    ("name", "policy", "arrivals", "status"),
    [
        ("diamond-injective", Policy("k-filter", 4), 10**6, "settled"),
        ("diamond-injective", Policy("k-filter", 4), 1000, "unconverged"),
        ("diamond-injective", Policy("k-filter", 256), 10**6, "unconverged"),
        ("diamond-injective", Policy("filter"), 10**5, "unstable"),
        ("diamond-injective", Policy("crpd", 0.5), 10**5, "unstable"),
        ("square", Policy("longest"), 10**5, "unstable"),
        ("paw", Policy("priority", weights=[0, 1, 1, 0]), 10**6, "growing"),
    ],
)
def test_status(name, policy, arrivals, status):
    assert simulate(known.problem(name), policy, arrivals).status == status


def test_no_match_off_the_target_is_not_a_proven_zero():
    problem = known.problem("diamond-bijective")
    unseen, proved = (
        simulate(problem, policy, 10**5) for policy in (Policy("k-filter", 512), Policy("filter"))
    )
    assert unseen.regret == unseen.off_target == 0 < unseen.regret_ci[1]
    assert "none in 100,000 arrivals" in unseen.note
    assert proved.regret_ci == (0, 0)


def test_an_overloaded_class_grows_at_its_excess_rate():
    run = Run(OVERLOADED, Policy("longest")).advance(2**20)
    excess = (2 * max(OVERLOADED.rates) - OVERLOADED.total_rate) / OVERLOADED.total_rate
    assert run.details().history.queues[:, -1].sum() == pytest.approx(2**20 * float(excess), rel=0.03)
    assert run.estimate().regret is None


@pytest.mark.parametrize(
    "policy", [Policy("fcfm"), Policy("vqml"), Policy("mixture", 1, first="fcfm")], ids=str
)
def test_lists_stop_at_the_memory_cap_whatever_the_chunks(policy, monkeypatch):
    monkeypatch.setattr(fifos, "MAX_LISTED", 3000)
    whole, pieces = Run(OVERLOADED, policy, fast=False).advance(10**7), Run(OVERLOADED, policy)
    for _ in range(1000):
        pieces.advance(777)
    assert whole.estimate().status == "capped"
    assert "3,000" in whole.estimate().note
    assert everything(whole) == everything(pieces)


@pytest.mark.parametrize("policy", [Policy("fcfm"), Policy("egpd"), Policy("crpd")], ids=str)
def test_counters_hold_a_trillion_arrivals(policy):
    run, start = Run(known.problem("diamond-bijective"), policy), 10**12 - 10**6
    run._simulator.counters.time, run._simulator.counters.spacing, run._simulator.counters.samples = (
        start,
        start // (SAMPLES // 2),
        SAMPLES // 2,
    )
    estimate, details = run.advance(10**6).estimate(), run.details()
    assert estimate.arrivals == 10**12
    assert sum(estimate.rates) * 10**6 == pytest.approx(7, rel=0.001)
    assert np.dot(details.class_delays, [4, 4, 4, 2]) / 14 == pytest.approx(estimate.delay)


def test_a_run_stops_before_its_counters_wrap():
    run = Run(OVERLOADED, Policy("longest"), fast=False)
    run._simulator.counters.area = 2**60
    assert "counters are full" in run.advance(1000).estimate().note


@pytest.mark.parametrize("name", ["longest", "fcfm", "vqml", "egpd", "random-item", "priority", "mixture"])
def test_a_graph_with_no_edge(name):
    assert simulate(Problem.build({"a": 2}, []), name, 1000).delay == pytest.approx(1001 / 2 / 2)


def test_a_run_can_be_cancelled():
    with cancellable(lambda: True), pytest.raises(Cancelled):
        simulate(DIAMOND, "longest", 10**12)


@pytest.mark.parametrize(("arrivals", "seed"), [(0, 0), (1.5, 0), (10**13, 0), ("x", 0), (10, -1)])
def test_bad_counts_are_refused(arrivals, seed):
    with pytest.raises(InputError, match="must be a"):
        simulate(DIAMOND, "longest", arrivals, seed)
