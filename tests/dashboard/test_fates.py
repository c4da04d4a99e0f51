"""What the page says of items that are lost: shares, rewards, Watch, and policies that only discard."""

import re
from collections import Counter

import pytest

from engine.formats import to_link
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from engine.simulation import simulate
from tests.known import impatient_cases

CASES = {case["name"]: case for case in impatient_cases()}
DISCARDS = Problem.build({"a": 1, "b": 2}, ["ab", "a", "b"], [1, 0, 0])


@pytest.fixture
def opened(visit):
    def open_finished(problem, *policies, budget=10**6, **view):
        choices = policies or (PolicyChoice("longest"),)
        page = visit(to_link(Scenario(problem, policies=choices, budget=budget, view=view)))
        page.until(lambda: page["curves"]["state"] == "done" and page.points(choices[0].name))
        return page

    return open_finished


@pytest.mark.parametrize("name", ["edge, one side patient", "diamond", "three items"])
def test_each_class_has_its_known_shares_and_wait(opened, name):
    case = CASES[name]
    problem, abandonment = case["problem"], case["abandonment"]
    page = opened(problem, tab="run", run=0, exact=False)
    run = page.until(lambda: "fates" in page["run"] and page["run"])
    exits = [abandonment[i] for i in problem.impatient]
    assert run["rates"] == pytest.approx([*case["rates"], *exits], rel=0.03)
    assert run["point"]["reward"] == pytest.approx(case["optimal_reward"] - case["regret"], rel=0.01)
    assert run["point"]["lost"] == pytest.approx(sum(abandonment) / problem.total_rate, rel=0.02)
    assert run["second_moment"] is None
    for i, fate in enumerate(run["fates"]["own"]):
        share = abandonment[i] / problem.rates[i]
        assert (fate["matched"], fate["gave_up"], fate["discarded"]) == pytest.approx(
            (1 - share, share, 0), abs=0.005
        )
        if patience := problem.patience[i]:
            assert fate["wait"] == pytest.approx(share * patience, rel=0.03)


def test_a_run_is_compared_with_todays_rule_until_the_user_chooses(opened):
    case = CASES["path"]
    policies = PolicyChoice("filter"), PolicyChoice("longest"), PolicyChoice("fcfm")
    page = opened(case["problem"], *policies, tab="run", run=0, exact=False)
    assert page["run"]["fates"]["against"] == "Today's rule"
    page.adjust(against="longest")
    fates = page["run"]["fates"]
    shares = [lost / rate for lost, rate in zip(case["abandonment"], case["problem"].rates, strict=True)]
    assert fates["against"] == "longest"
    assert [fate["gave_up"] for fate in fates["other"]["classes"]] == pytest.approx(shares, abs=0.005)
    page.adjust(against="fcfm")
    assert page["run"]["fates"]["other"]["point"]["index"] == 2
    page.adjust(against="none")
    assert page["run"]["fates"]["other"] is None


def test_a_policy_that_only_discards_is_marked(opened):
    page = opened(DISCARDS, PolicyChoice("longest"), PolicyChoice("egpd", (0.1,)), budget=10**5, exact=False)
    (wasteful,), (matching,) = page.points("longest"), page.points("egpd")
    assert (wasteful["only_discards"], wasteful["lost"]) == (True, pytest.approx(1))
    # Each match earns 1 and saves two of the three items that arrive in a unit of time.
    assert "only_discards" not in matching
    assert matching["lost"] == pytest.approx(1 - 2 * matching["reward"] / 3, abs=0.01)


def test_no_patient_bound_is_drawn(opened):
    page = opened(CASES["diamond"]["problem"], budget=10**4, bounds=True, exact=False)
    page.finish()
    assert page["bounds"] is None


def test_watch_tells_of_every_item_that_leaves(opened):
    page = opened(CASES["edge"]["problem"], budget=10**4, tab="watch", exact=False)
    page.until(lambda: "queues" in page["watch"])
    gone = Counter()
    for _ in range(30):
        page.act("watch_step", name="1")
        left = dict(page["watch"]["left"])
        told = re.findall(r"Gave up waiting: (\d+) of class 1\.", page["watch"]["log"][0])
        assert told == [str(count) for count in left.values()]
        gone.update(left)
    assert gone == {0: 30 - page["watch"]["queues"][0]}
    assert gone[0] > 15


def test_a_run_gives_each_class_intervals_or_none_if_it_is_too_rare(opened):
    problem = Problem.build({"a": 1, "b": 1, "r": 1e-5}, ["ab", "ar"], patience={"a": 1, "b": 1, "r": 1})
    page = opened(problem, tab="run", run=0, exact=False)
    run = page.until(lambda: "fates" in page["run"] and page["run"])
    common, _, rare = run["fates"]["own"]
    assert common["lost_ci"][0] < common["gave_up"] < common["lost_ci"][1]
    assert common["wait_ci"][0] < common["wait"] < common["wait_ci"][1]
    assert rare["lost_ci"] is rare["wait_ci"] is run["wait_cis"][2] is None


def test_a_warm_up_is_not_called_growth_where_theory_proves_stability(opened):
    problem = Problem.build({"a": 2, "b": 1}, ["ab"], patience={"a": 10**6, "b": 10**6})
    assert simulate(problem, "longest", 10**5).status == "growing"
    (point,) = opened(problem, budget=10**5, exact=False).points("longest")
    assert point["status"] == "unconverged" and "warming up" in point["note"]
