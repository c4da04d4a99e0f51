"""The frontier, the answer under a limit and a policy's decisions, as the page is sent them."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

from engine import recommend
from engine.catalogue import example
from engine.formats import from_link, to_link
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from tests.dashboard.driver import Page, encoded

CASES = json.loads((Path(__file__).parents[1] / "cases/frontier.json").read_text(encoding="utf-8"))
LEAST_COSTS = {case["weight"]: case["cost"] for case in CASES if case["scenario"] == "diamond-injective"}
RELEASED_CURVES = ["longest", "filter", "k-filter", "epsilon-filter", "egpd", "egpd-plus", "crpd"]
THRESHOLDS = {"name": "k-filter", "grid": [1, 4, 16]}


def names(page):
    return [series["name"] for series in page["curves"]["series"]]


def final_answer(page):
    page.until(lambda: not page["answer"]["provisional"])
    return page["answer"]


def test_a_first_visit_shows_priced_and_its_link_keeps_it(page):
    assert names(page) == [*RELEASED_CURVES, "priced"]
    assert "priced" not in page["settings"]["muted"]
    assert from_link(page["link"]).policies[-1].name == "priced"


def test_an_old_link_keeps_its_curves_and_its_run(page):
    page.act("open_link", link=to_link(replace(example("diamond-injective"), view={"run": 4})))
    assert names(page) == RELEASED_CURVES
    assert page["runs"]["labels"][page["runs"]["chosen"]] == "Threshold (k-filter), k = 4"


@pytest.mark.slow
def test_the_frontier_has_the_known_costs_and_goes_with_an_edit(page):
    page.only(THRESHOLDS)
    page.finish()
    points = page["frontier"]["points"]
    for weight, cost in LEAST_COSTS.items():
        assert min(p["regret"] + weight * p["delay"] for p in points) == pytest.approx(cost, rel=0.01)
    assert page["frontier"]["note"] and not page["frontier"]["busy"]
    page.attempt("uniform_rates")
    assert page["frontier"] is None


def test_a_frontier_out_of_reach_says_why(page):
    ring = "\n".join(f"c{i} c{(i + step) % 21} = {i % 4}" for i in range(21) for step in (1, 2))
    page.act("open_file", data=encoded(f"[edges]\n{ring}"))
    page.only({"name": "longest"}, budget=1000)
    page.finish()
    assert page["frontier"]["points"] == [] and "21 classes" in page["frontier"]["note"]


def test_the_answer_lies_between_the_grids_values_and_can_be_followed(page):
    """The paper's delays: 0.61 at k = 8 and 1.35 at k = 16, so about 0.09 more for each k."""
    page.only({"name": "longest"}, THRESHOLDS, budget=10**7)
    page.adjust(only_listed=True)
    page.act("set_limit", text="0,65")
    best, second = final_answer(page)["ranking"]
    assert (best["name"], best["param"], second["name"], second["tied"]) == ("k-filter", 8, "longest", False)
    assert page["answer"]["reward"] == pytest.approx(5 - best["point"]["regret"])
    waits = [delay * (2, 3, 3, 2)[i] for i, delay, _ in page["answer"]["classes"]]
    assert sum(waits) / 10 == pytest.approx(best["point"]["delay"])

    rule = page.act("export_rule", policy=best["policy"])["text"]
    assert {row[0] for row in csv.reader(rule.splitlines()) if row[2] == "8"} == {"1–3", "2–4"}
    page.act("open_answer", policy=best["policy"], tab="watch")
    assert page.until(lambda: "Recommended" in names(page))
    assert page.until(lambda: page["watch"].get("label")) == "Threshold (k-filter), k = 8"
    page.act("open_answer", policy=json.dumps(["k-filter", 7, {}]), tab="watch")
    assert "joins the grid" in page.notes[0]


def test_the_page_names_the_policy_that_recommend_names(page):
    pairs = Problem.build({"a": 1, "b": 1}, ["aa", "bb", "ab"], [10, 10, 1])
    page.act("open_link", link=to_link(Scenario(pairs, budget=2**20)))
    page.act("set_limit", text="0.45")
    best, expected = final_answer(page)["ranking"][0], recommend(pairs, max_delay=0.45, arrivals=2**20)
    assert json.loads(best["policy"]) == ["mixture", expected.param, expected.policy.options]
    assert (best["point"]["regret"], best["name"]) == (expected.regret, None)
    page.act("open_answer", policy=best["policy"], tab="watch")
    assert page.until(lambda: page["watch"].get("label")) == best["point"]["label"]


def test_an_unstable_policy_is_never_the_answer_and_the_nearest_is_named(page):
    page.only({"name": "filter"}, {"name": "longest"})
    page.adjust(limit=0, limit_on="regret", only_listed=True)
    answer = final_answer(page)
    assert not answer["ranking"] and "The nearest is Longest queue" in answer["note"]


def test_a_link_keeps_the_limit_and_a_wrong_one_is_refused(page):
    page.act("set_limit", text="3/2")
    assert "from 0" in page.refused("set_limit", text="-2")
    assert "limit" in page.refused("set_limit", text="soon")
    assert from_link(page["link"]).view["limit"] == 1.5
    page.act("set_limit", text=" ")
    assert page["answer"] is None and "limit" not in from_link(page["link"]).view


def test_the_decisions_show_the_threshold_and_follow_their_classes():
    policies = (PolicyChoice("k-filter", (4,)), PolicyChoice("egpd", (1,)))
    view = {"tab": "decisions", "run": 0}
    page = Page(to_link(replace(example("diamond-injective"), policies=policies, budget=1000, view=view)))
    grid = page.until(lambda: page["decisions"])
    tempting = page.problem.edges.index((0, 2))
    assert (grid["arriving"], grid["across"], grid["up"]) == (0, 2, 0)
    assert grid["edges"][0][:6] == [None] * 4 + [tempting] * 2
    page.adjust(run=1, queues=[3, 2, 1])
    assert "more than the queue lengths" in page.until(lambda: page["decisions"])
    page.act("remove_class", name="1")
    assert page["settings"]["queues"] == [2, 1, 0]
    page.session.close()


def test_where_items_give_up_the_answer_says_who_is_lost(page):
    edge = Problem.build({"a": 1, "b": 1}, ["ab"], [1], patience=1)
    page.act("open_link", link=to_link(Scenario(edge)))
    page.only({"name": "longest"})
    page.act("set_limit", text="5")
    page.finish()
    shares = [fate["gave_up"] for fate in page["outcomes"]["fates"]["own"]]
    assert shares == pytest.approx([0.4104141] * 2, rel=0.01)
    assert page["frontier"]["levels_off"]
