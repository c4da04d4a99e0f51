"""Compare's words, the life of a pin, and a sweep's range and excuses."""

from dataclasses import replace
from fractions import Fraction

import pytest

from dashboard.whatif.differences import measured
from dashboard.whatif.sweep_range import around_band
from engine.problem import Problem
from engine.scenario import PolicyChoice


def triangle(page, **view):
    """Rates 3, 4 and 5, so the third class is stabilizable from 1 to 7."""
    page.act("open_example", name="triangle")
    page.only({"name": "fcfm"}, view={"tab": "whatif", **view})
    page.finish()


def run(delay, status, interval=None):
    return {"label": "p", "delay": delay, "regret": None, "status": status, "note": "", "delay_ci": interval}


def test_the_sentence_tells_the_change_and_then_its_effects(page):
    triangle(page)
    page.act("pin")
    assert page["comparison"]["sentence"].startswith("Nothing has changed")
    page.act("set_rates", rates={"1": 6, "2": 8, "3": 10})
    page.finish()
    # The same system, twice as fast: the delay of 23/120 is halved.
    assert page["comparison"]["sentence"].startswith(
        "You raised the rate of class 1 from 3 to 6, raised the rate of class 2 from 4 to 8 and "
        "raised the rate of class 3 from 5 to 10: it is still stabilizable "
        "and the best reward rises from 12 to 24. "
        "Under “First come, first matched”, delay falls from 0.1917 to 0.09583"
    )
    page.act("set_rate", name="3", rate=20)
    page.finish()
    assert page["comparison"]["sentence"].endswith(
        "it is no longer stabilizable. Under “First come, first matched”, the queues grow."
    )
    assert ["delay", "0.1917 (exact)", "unstable", ""] in page["comparison"]["effects"]


def test_new_classes_and_edges_are_told(page):
    triangle(page)
    page.act("pin")
    page.act("add_edge", names=["1"])
    assert page["comparison"]["sentence"].startswith("You added edge 1–∅")


def test_a_policy_chosen_after_the_pin_is_run_on_the_pinned_problem(page):
    triangle(page)
    page.act("pin")
    page.act("set_rates", rates={"1": 6, "2": 8, "3": 10})
    state = page.session.visit.state
    state.edit(replace(state.scenario, policies=(PolicyChoice("longest"),)))
    page.adjust()
    page.finish()
    # On a triangle all greedy policies are the same.
    assert ["delay", "0.1917 (exact)", "0.09583 (exact)", "−50.0%"] in page["comparison"]["effects"]


@pytest.mark.parametrize(
    ("then", "now", "change", "words"),
    [
        (run(1, "exact"), run(2, "unconverged"), "", "delay has not settled"),
        (run(1, "unconverged"), run(2, "exact"), "", "delay is 2, with no settled value to compare with"),
        (run(1, "exact"), run(900, "growing"), "", "the queues grow"),
        (run(1, "exact"), run(1.02, "settled", [0.99, 1.05]), "within noise", "delay shows no clear change"),
        (run(1, "exact"), run(1.5, "settled", [1.4, 1.6]), "+50.0%", "delay rises from 1 to 1.5"),
    ],
)
def test_only_settled_values_make_a_change(then, now, change, words):
    difference = measured(Problem(), "delay", then, now)
    assert (difference.change, difference.words) == (change, words)


@pytest.mark.parametrize(("action", "fields"), [("open_blank", {}), ("open_example", {"name": "paw"})])
def test_a_pin_stays_with_its_problem(page, action, fields):
    triangle(page)
    page.act("pin")
    page.act(action, **fields)
    assert "pinned result stays with the problem" in page.notes[-1]
    assert page["comparison"] is page["ghost"] is None
    page.act("undo")
    assert page["comparison"]["sentence"].startswith("Nothing has changed")


@pytest.mark.parametrize(
    ("band", "rate"),
    [((4, 7), 5), ((4, 7), 600), ((0, 3), 1), ((2, None), 3), ((0, None), "1e-9"), (None, 5)],
)
def test_the_default_range_holds_the_band_and_little_else(band, rate):
    rate = Fraction(rate)
    start, end = around_band(band and (Fraction(band[0]), band[1] and Fraction(band[1])), rate)
    assert 0 < start < end
    if band and band[1]:
        assert (start < band[0] or not band[0]) and band[1] < end
        assert end - start < 1.5 * (band[1] - band[0])
    else:
        assert start <= rate < end


def test_a_sweep_opens_on_the_band(page):
    triangle(page, study="scan", scan="rate:2")
    results = page["study"]["results"]
    assert (results["band"], results["range"]) == ([1, 7], ["0.2", "8"])
    assert [chart["meaningless"] for chart in results["charts"]] == [None] * 3


@pytest.mark.parametrize(
    ("example", "scan", "excuses"),
    [
        ("triangle", "reward:0", {"gap": "not on rewards"}),
        ("square", "rate:0", {"reward": "no best reward", "delay": "queues grow"}),
        ("repeated-class", "rate:0", {"gap": "not defined"}),
    ],
)
def test_a_chart_without_meaning_says_why(page, example, scan, excuses):
    page.act("open_example", name=example)
    page.only({"name": "vqml"}, budget=1000, view={"tab": "whatif", "study": "scan", "scan": scan})
    charts = page.until(lambda: page["study"]["results"])["charts"]
    said = {chart["measure"]: chart["meaningless"] for chart in charts if chart["meaningless"]}
    assert said.keys() == excuses.keys()
    assert all(excuses[measure] in said[measure] for measure in said)


def test_a_map_with_nothing_stable_says_so(page):
    page.act("open_example", name="square")
    page.only(budget=1000, view={"tab": "whatif", "study": "map"})
    page.finish()
    assert "No pair of rates" in page["study"]["meaningless"]
