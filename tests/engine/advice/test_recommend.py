from math import log

import pytest

from engine import InputError, Policy, Problem, frontier, load, recommend, simulate, solve
from engine.advice import Candidate, advise, stages, trials
from engine.advice.candidate import Limit
from engine.advice.findings import Rank, ranked
from engine.scenario import PolicyChoice
from engine.simulation.pool import shared_pool
from engine.work.cancel import Cancelled, cancellable

DIAMOND = load("diamond-injective").problem
SHORT = 2**21


def made_up(policy, delay, regret, margin=0.0, status="settled"):
    ends = [(x * (1 - margin), x * (1 + margin)) for x in (delay, regret)]
    return Candidate(policy, delay, ends[0], regret, ends[1], None, 2**30, status, True)


@pytest.mark.parametrize(("measure", "limit"), [("delay", 0.9), ("regret", 0.015)])
def test_it_finds_the_threshold_that_trying_every_one_finds(measure, limit):
    solutions = {k: solve(DIAMOND, Policy("k-filter", k)) for k in range(1, 15)}
    within = [k for k, solution in solutions.items() if getattr(solution, measure) <= limit]
    best = max(within) if measure == "delay" else min(within)
    answer = recommend(DIAMOND, **{f"max_{measure}": limit}, policies="k-filter")
    assert best not in Policy("k-filter").kind.parameter.grid
    assert (answer.param, answer.best.status) == (best, "exact")
    assert answer.class_delays == pytest.approx(solutions[best].class_delays, rel=1e-3)
    assert answer.reward == pytest.approx(5 - solutions[best].regret, rel=1e-5)
    assert f"k-filter with k = {best}" in answer.sentence


@pytest.mark.slow
def test_by_default_the_answer_is_next_to_the_frontier_and_beats_the_rest():
    answer = recommend("codomino-injective", max_delay=0.3, arrivals=SHORT)
    ranks = {
        point.policy.name: Rank(point, verdict) for point, verdict in [(answer.best, ""), *answer.others]
    }
    best_possible, optimal = frontier("codomino-injective", max_delay=0.3), ranks["optimal"].candidate
    assert best_possible.excess(optimal.delay, optimal.regret) < 0.005 and 0.28 < optimal.delay <= 0.3
    # `optimal` has only the frontier's corners, so another policy may fit the limit more closely.
    assert answer.regret <= optimal.regret and answer.delay <= 0.3
    # A chord between the corners of a whole frontier is at most 2% of the cost too high.
    assert 0.95 * best_possible.regret_at(0.3) < answer.least < 1.003 * best_possible.regret_at(0.3)
    assert answer.excess == pytest.approx(answer.regret / answer.least - 1) and answer.excess < 0.04
    assert {"longest", "k-filter", "epsilon-filter", "egpd", "egpd-plus", "priced"} <= set(ranks)
    assert "filter" not in ranks and ranks["longest"].verdict == "worse"
    assert answer.to_frame()["verdict"][0] == "recommended"


def test_a_limit_on_a_chord_is_met_by_a_mixture():
    """Pairing only like items leaves each queue odd half the time: delay 1/2, and no regret. Always matching
    leaves one item half the time: delay 1/4, with 1/2 an `ab` a time unit, which loses 9."""
    pairs = Problem.build({"a": 1, "b": 1}, ["aa", "bb", "ab"], [10, 10, 1])
    answer = recommend(pairs, max_delay=0.49, arrivals=2**22)
    assert answer.least == pytest.approx(4.5 * (0.5 - 0.49) / 0.25, rel=0.01)
    assert answer.policy.name == "mixture" and answer.delay_ci[1] <= 0.49 and answer.regret < 0.25
    assert "at most one match at an arrival has a regret below about 0.18" in answer.sentence
    assert {row[0] for row in answer.rule().rows} == {"A", "B"}
    alone = recommend(pairs, max_delay=0.49, policies="priced", arrivals=SHORT)
    assert alone.regret == pytest.approx(4.5, rel=0.01) and alone.excess == pytest.approx(24, rel=0.02)


def test_a_mixture_of_solved_policies_is_solved_as_it_runs():
    policy = Policy("mixture", 0.3, first="fcfm", second=Policy("k-filter", 4))
    solution, run = solve(DIAMOND, policy), simulate(DIAMOND, policy, 4 * 10**6)
    assert (solution.delay, solution.regret) == pytest.approx((run.delay, run.regret), rel=0.01)
    assert solution.rates == pytest.approx(run.rates, abs=0.01)


def test_exact_answers_need_no_arrivals():
    few, many = (recommend(DIAMOND, max_delay=1, policies="k-filter", arrivals=n).best for n in (1e4, 1e6))
    assert few == many and few.exact


@pytest.mark.slow
def test_noisy_runs_alone_still_give_answers_that_truly_meet_the_limit(monkeypatch):
    monkeypatch.setattr(trials, "_solved", lambda problem, policy: None)
    monkeypatch.setattr(stages, "frontier_for", lambda *arguments: "Left out.")
    # k = 6 is just over the limit, so about half of its runs look as if they were under it.
    limit = 0.999 * solve(DIAMOND, Policy("k-filter", 6)).delay
    for seed in range(12):
        answer = recommend(DIAMOND, max_delay=limit, policies="k-filter", seed=seed, arrivals=2**22)
        assert (answer.param, answer.best.confirmed) == (5, True)
        assert answer.delay != simulate(DIAMOND, answer.policy, answer.best.arrivals, seed).delay


@pytest.mark.parametrize(
    ("shape", "limit", "best"),
    [
        (lambda x: (x, 1 / x), 300, 300),  # Past one end of the grid.
        (lambda x: (x, 1 / x), 0.05, 0.05),  # Past the other.
        (lambda x: (x, 0.01 + log(x / 2.7) ** 2), 100, 2.7),  # Regret falls, then rises.
        (lambda x: (1 + 9 * log(x / 2.7) ** 2, 1 / x), 1.09, 2.7 * 1.105),  # Only a dip meets the limit.
    ],
)
def test_it_searches_curves_of_any_shape(shape, limit, best, monkeypatch):
    monkeypatch.setattr(trials, "_simulated", lambda _, policy, *rest: made_up(policy, *shape(policy.param)))
    monkeypatch.setattr(stages, "frontier_for", lambda *arguments: "Left out.")
    curve = PolicyChoice("egpd", (1, 2, 4, 8))
    answer = recommend(DIAMOND, max_delay=limit, policies=curve, baseline=Policy("egpd", 1))
    assert answer.param == pytest.approx(best, rel=0.03) and answer.delay <= limit


def test_the_ranking_calls_ties_and_passes_over_doubtful_and_unsettled_runs():
    points = {
        "vqml": (1.5, 0.20, 0.02),
        "egpd": (1.5, 0.103, 0.02),
        "longest": (1.5, 0.10, 0.02),
        "priced": (1.99, 0.05, 0.02),
        "fcfm": (3.0, 0.01, 0.02),
        "filter": (1.0, 0.0, 0.02, "growing"),
    }
    best, others = ranked([made_up(Policy(name), *rest) for name, rest in points.items()], Limit("delay", 2))
    assert best.policy.name == "longest"
    assert [(point.policy.name, verdict) for point, verdict in others] == [
        ("egpd", "tie"),
        ("vqml", "worse"),
        ("priced", "in doubt"),
        ("fcfm", "over the limit"),
        ("filter", "unsettled"),
    ]


def test_the_first_answer_needs_no_work_and_the_rest_can_be_cancelled():
    known = [(policy := Policy("k-filter", k), solve(DIAMOND, policy)) for k in (2, 4, 8)]
    with cancellable(lambda: True):
        answers = advise(DIAMOND, max_delay=0.5, known=known, seed=987)
        first = next(answers)
        assert (first.policy, first.final) == (Policy("k-filter", 4), False)
        with pytest.raises(Cancelled):
            next(answers)


@pytest.mark.parametrize(("limit", "best"), [({"max_delay": 0.5}, 6), ({"max_regret": 0.02}, 6)])
def test_a_search_runs_nothing_far_past_the_limit(limit, best, monkeypatch):
    exact = {k: solve(DIAMOND, Policy("k-filter", k)) for k in (5, 6, 7)}
    assert exact[6].delay < 0.5 < exact[7].delay and exact[6].regret < 0.02 < exact[5].regret
    tried, simulated = [], trials.Trials.simulated
    monkeypatch.setattr(
        trials.Trials,
        "simulated",
        lambda self, policy, n: tried.append(policy.param or 0) or simulated(self, policy, n),
    )
    *_, answer = advise(DIAMOND, **limit, policies="k-filter", frontier="None.")
    assert answer.param == best and max(tried) < 16 and answer.excess is None


def test_a_lengthened_run_has_the_numbers_of_a_fresh_one():
    policy, runs = Policy("egpd", 0.31), trials.Trials(DIAMOND, 5, SHORT)
    for arrivals in (2**14, 2**16, 2**15):
        found, fresh = runs.simulated(policy, arrivals), simulate(DIAMOND, policy, arrivals, 5)
        assert (found.arrivals, found.delay_ci, found.regret_ci) == (
            arrivals,
            fresh.delay_ci,
            fresh.regret_ci,
        )


def test_a_second_thread_changes_no_answer(monkeypatch):
    def answer(threads):
        monkeypatch.setattr(shared_pool(), "threads", threads)
        trials._simulated.cache_clear()
        policies = ["egpd", "egpd-plus", "crpd", "fcfm"]
        return list(advise(DIAMOND, max_delay=0.5, policies=policies, arrivals=2**17, frontier="None."))

    assert answer(2) == answer(1)


def test_a_seed_fixes_the_answer():
    def answer(seed):
        trials._simulated.cache_clear()
        return recommend(DIAMOND, max_delay=0.4, policies="egpd-plus", seed=seed, arrivals=SHORT).best

    assert answer(1) == answer(1) != answer(2)


def test_flat_rewards_get_the_first_of_the_policies_with_the_shortest_delay():
    policies = ["longest", "fcfm", "k-filter", "optimal"]
    answer = recommend("triangle", max_regret=0, policies=policies, arrivals=SHORT)
    assert [rank.verdict for rank in answer.others] == ["tie", "tie"] and "optimal" in dict(answer.skipped)
    assert (answer.policy.name, answer.regret, answer.excess) == ("longest", 0, None)
    assert answer.delay == pytest.approx(23 / 120) and "any stable policy" in answer.sentence


def test_only_a_proof_meets_a_limit_of_no_regret():
    answer = recommend("diamond-bijective", max_regret=0, policies=["egpd-plus", "filter"], arrivals=SHORT)
    assert answer.policy.name == "filter" and "no regret" in answer.sentence


@pytest.mark.parametrize(
    ("problem", "arguments", "cause"),
    [
        (DIAMOND, {"max_delay": 0.1, "policies": "k-filter"}, "nearest is k-filter with k = 1,"),
        (DIAMOND, {"max_delay": 1e9, "policies": "filter"}, "filter: Unstable"),
        (DIAMOND, {"max_delay": 1, "policies": "egpd", "arrivals": 1000}, "No run has settled"),
        ("diamond-bijective", {"max_delay": 9, "policies": Policy("crpd", 0.1)}, "grows for ever"),
        (Problem.build({1: 1, 2: 1}, [(1, 2)]), {"max_delay": 1}, "not stabilizable"),
        (DIAMOND, {"max_delay": 1, "max_regret": 1}, "one limit at most"),
        (DIAMOND, {"max_regret": -1}, "0 or more"),
        (DIAMOND, {"max_delay": 1, "policies": []}, "no policy to choose"),
    ],
)
def test_a_refusal_names_its_cause(problem, arguments, cause):
    with pytest.raises(InputError, match=cause):
        recommend(problem, **arguments)
