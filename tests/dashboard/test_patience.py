"""Editing patience and penalties, and asking what if."""

import math
from fractions import Fraction
from pathlib import Path

import pytest

from engine.formats import to_text
from engine.problem import Problem
from tests.dashboard.driver import encoded

MARKET = Path(__file__).parents[1] / "cases" / "models" / "market.json"


def opened(page, problem, *policies):
    page.act("open_file", data=encoded(to_text(problem)))
    page.only(*policies, budget=20_000)
    return page


def held(problem):
    patience, penalties = problem.patience or [None] * problem.n, problem.penalties or [0] * problem.n
    return dict(zip(problem.names, zip(patience, penalties, strict=True), strict=True))


@pytest.fixture
def page(page):
    rates = {"a": 1, "b": 2, "c": 3}
    problem = Problem.build(rates, ["ab", "bc"], patience={"b": 4, "c": 6}, penalties={"c": 5})
    return opened(page, problem)


def test_edits_keep_each_patience_with_its_class(page):
    page.act("pin")
    page.act("rename_class", name="c", to="z")
    page.act("flat_rewards")
    page.act("aim_anywhere")
    page.act("restore_rewards")
    page.act("add_edge", names=["z"])
    page.act("remove_class", name="a")
    assert held(page.problem) == {"b": (4, 0), "z": (6, 5)}
    assert page["drawing"]["exits"] == [0, 1]
    page.act("add_class")
    assert held(page.problem)["1"] == (4, 0)
    assert "Its patience is 4" in page.notes[0]
    page.act("undo")
    page.act("undo")
    assert held(page.problem) == {"a": (None, 0), "b": (4, 0), "z": (6, 5)}
    page.act("restore_pin")
    assert held(page.problem) == {"a": (None, 0), "b": (4, 0), "z": (6, 5)}


def test_a_table_of_rates_keeps_them(page):
    page.act("open_file", data=encoded("class,rate\nc,7\nd,1\nb,1\na,1\n"))
    page.act("accept_preview")
    assert held(page.problem).items() >= {"a": (None, 0), "b": (4, 0), "c": (6, 5)}.items()


def test_settings_follow_an_exit_through_a_reordering(page):
    page.adjust(tab="kernel", edge=3, scan="penalty:2")
    page.act("pin")
    turned = Problem.build({"c": 3, "a": 1, "b": 2}, ["ab", "bc"], patience=[6, None, 4], penalties={"c": 5})
    page.act("apply_text", data=encoded(to_text(turned)))
    assert (page["settings"]["edge"], page["settings"]["scan"]) == (2, "penalty:0")
    assert page["comparison"]["changes"] == []


def test_all_classes_at_once(page):
    page.act("set_patience", patience="*2")
    assert page.problem.patience == (None, 8, 12)
    page.act("set_patience", patience="1/3")
    assert page.problem.patience == (Fraction(1, 3),) * 3
    page.act("set_patience", patience=" ")
    page.act("set_penalty", penalty="")
    assert page.problem == Problem.build({"a": 1, "b": 2, "c": 3}, ["ab", "bc"])


@pytest.mark.parametrize(
    ("typed", "why"),
    [("0", "above 0"), (0, "above 0"), ("-2", "above 0"), ("soon", "a number"), ("nan", "a number")],
)
def test_a_bad_patience_is_refused(page, typed, why):
    message = page.refused("set_patience", name="b", patience=typed)
    assert "The patience of class" in message and why in message
    assert page.problem.patience == (None, 4, 6)


def test_giving_up_is_the_first_repair_of_a_market(page):
    page.act("open_file", data=encoded(MARKET.read_bytes()))
    page.only()
    offer = page["verdict"]["repairs"][0]
    assert offer["kind"] == "patience"
    page.act("repair", kind="patience", shown=offer["changes"])
    (mean,) = set(page["drawing"]["patience"])
    assert offer["changes"] == [f"Items of every class give up after a mean wait of {mean}."]
    assert page["verdict"]["stabilizable"] and "gives up" in page["verdict"]["plain"]


def test_a_verdict_that_is_not_known_is_claimed_nowhere(page):
    opened(page, Problem.build({"a": 1, "b": 2, "c": 2}, ["abc"], patience={"b": 1, "c": 1}))
    assert page["verdict"]["stabilizable"] is None
    assert [offer["kind"] for offer in page["verdict"]["repairs"]] == ["patience"]
    assert page["ranges"]["0"]["doubtful"]
    page.adjust(tab="whatif", study="scan")
    page.finish()
    assert page["study"]["results"]["reading"].startswith("Stability is not known while")
    page.adjust(study="map")
    page.finish()
    assert page["study"]["doubtful"] and page["study"]["regions"]
    page.act("set_rate", name="a", rate=3)
    assert page["verdict"]["stabilizable"] is False and page["ranges"]["0"]["doubtful"]


def lost_on_one_edge(mean):
    """With both rates 1, the difference of the queues is a birth-and-death chain. All is lost at 0."""
    weights = [math.prod(1 / (1 + j / mean) for j in range(1, k + 1)) for k in range(1, 200)]
    return 1 / (1 + 2 * sum(weights))


def test_a_sweep_of_patience_and_a_comparison_match_the_formula(page):
    opened(page, Problem.build({"a": 1, "b": 1}, ["ab"], [3], patience=1), {"name": "longest"})
    page.adjust(tab="whatif", study="scan", scan="patience:all")
    assert "above 0" in page.refused("set_scan_range", ends=["0", "1"])
    page.finish()
    samples = page["study"]["results"]["samples"]
    assert [samples[k]["value"] for k in (0, 20, 40)] == [0.1, 1, 10]
    for sample in samples:
        lost = lost_on_one_edge(sample["value"])
        assert sample["lost"] == pytest.approx(100 * lost, abs=0.5)
        assert sample["earned"] == pytest.approx(3 * (1 - lost), abs=0.015)
    page.adjust(study="compare")
    page.act("pin")
    page.act("set_patience", patience=2)
    page.finish()
    sentence = page["comparison"]["sentence"]
    assert "changed the patience of every class from 1 to 2" in sentence and "best reward" not in sentence
    assert f"share lost goes from {1 / (2 * math.e - 3):.0%} to {lost_on_one_edge(2):.1%}" in sentence
