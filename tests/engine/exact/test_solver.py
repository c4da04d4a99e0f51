from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from engine import InputError, Policy
from engine.exact import Budget, Unsolvable, solvable, solve
from engine.work.cancel import Cancelled, cancellable
from tests import known

UNSTABLE_WEIGHTS = [0, 1, 1, 0]


@pytest.mark.parametrize(
    ("name", "policy", "reason"),
    [
        ("diamond-injective", "filter", "injective-only"),
        ("square", "fcfm", "not stabilizable"),
        ("triangle-boundary", "longest", "not stabilizable"),
        ("triangle-overloaded", "k-filter", "not stabilizable"),
        ("abandonment", "fcfm", "does not hold on a hypergraph"),
        ("abandonment", "k-filter", "no exact method for k-filter on a hypergraph"),
        ("triangle", "egpd", "no exact method"),
    ],
)
def test_refused_before_any_work(name, policy, reason):
    assert not solvable(known.problem(name), Policy(policy))
    with pytest.raises(Unsolvable, match=reason):
        solve(known.problem(name), policy)


@pytest.mark.parametrize("rates", [(4, 4, 3, 1), (4, 4, 3, 0.83), (4, 4, 3, 9 / 11)])
def test_the_paws_unstable_priority_gets_no_number(rates):
    # While class 4 waits, class 3 reaches it only when 1 and 2 are empty: 3/11 of the time, at rate 9/11.
    with pytest.raises(Unsolvable, match="unstable"):
        solve(known.problem("paw").with_rates(rates), Policy("priority", weights=UNSTABLE_WEIGHTS))


def test_the_same_priority_is_solved_where_it_is_stable():
    paw = known.problem("paw").with_rates((4, 4, 3, 0.5))
    solution = solve(paw, Policy("priority", weights=UNSTABLE_WEIGHTS), Budget(seconds=600))
    assert solution.rates == pytest.approx((2.75, 1.25, 1.25, 0.5), rel=1e-6)


def test_instability_past_a_distant_threshold_gets_no_number():
    policy = Policy("priority", 1000, weights=[0, 0, 0, 1], second_weights=UNSTABLE_WEIGHTS)
    with pytest.raises(Unsolvable, match="unstable"):
        solve(known.problem("paw"), policy)


@pytest.mark.parametrize("name", ["diamond-injective", "diamond-bijective"])
def test_a_threshold_out_of_reach_is_refused_not_called_zero_regret(name):
    with pytest.raises(Unsolvable, match="200,000 states"):
        solve(known.problem(name), Policy("k-filter", 8192))


@pytest.mark.parametrize(
    ("budget", "spent"),
    [(Budget(states=500), "500 states"), (Budget(seconds=1e-9), "1e-09 s"), (Budget(megabytes=1), "1 MB")],
)
def test_each_budget_is_enforced(budget, spent):
    with pytest.raises(Unsolvable, match=spent):
        solve(known.problem("codomino-injective"), Policy("k-filter", 16), budget)


@pytest.mark.parametrize("fields", [{"states": 0}, {"seconds": 0}, {"megabytes": "x"}])
def test_bad_budgets(fields):
    with pytest.raises(InputError, match="The budget of"):
        Budget(**fields)


@pytest.mark.parametrize("policy", ["fcfm", "longest"])
def test_cancelling_midway(policy):
    fish, checks = known.problem("fish"), count()
    assert solvable(fish, Policy(policy))
    with pytest.raises(Cancelled), cancellable(lambda: next(checks) > 30):
        solve(fish, policy)


def test_threads_get_the_same_answer():
    diamond = known.problem("diamond-injective")
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: solve(diamond, Policy("k-filter", 8)).rates, range(8))
    assert len(set(answers)) == 1


def test_the_budget_counts_work_and_the_clock_is_a_last_resort(monkeypatch):
    policy, readings = Policy("k-filter", 16), count()

    def outcome(seconds, clock):
        monkeypatch.setattr("engine.work.budget.thread_time", clock)
        try:
            return solve("diamond-injective", policy, Budget(seconds=seconds)).regret
        except Unsolvable as refusal:
            return str(refusal)

    assert "0.001 s" in outcome(0.001, lambda: 0)
    # Past a budget of 1 s by the clock from the first look on, as on a slow machine.
    assert outcome(1, lambda: 5 * bool(next(readings))) == pytest.approx(0.0047349, rel=1e-3)
    assert "this machine's clock" in outcome(1, lambda: 100 * next(readings))
