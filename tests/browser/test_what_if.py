"""Comparing, sweeping and mapping, on a real model and on a phone."""

import csv
import io
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import read, to_link
from engine.scenario import PolicyChoice
from tests.browser.harness import ROOT

MARKET = read((ROOT / "tests/cases/models/market-discards.json").read_bytes()).scenario
CLIPPED_OR_OVERPRINTED = """svg => {
  const frame = svg.getBoundingClientRect()
  const texts = [...svg.querySelectorAll("text")].map((t) => [t.textContent, t.getBoundingClientRect()])
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom
  const outside = (a) => a.left < frame.left - 1 || a.right > frame.right + 1 || a.bottom > frame.bottom + 1
  return texts.filter(([, a], k) => outside(a) || texts.slice(k + 1).some(([, b]) => meet(a, b)))
}"""


def address(server, scenario, policies=("fcfm",), **view):
    choices = tuple(map(PolicyChoice, policies))
    scenario = replace(scenario, policies=choices, budget=100_000, view={"tab": "whatif", **view})
    return f"{server.url}#{to_link(scenario)}"


def export(user, kind):
    user.button("Export").click()
    with user.page.expect_download() as started:
        user.button(f"Chart as {kind}").click()
    return Path(started.value.path()).read_text(encoding="utf-8-sig")


def test_a_pin_is_compared_in_words_and_goes_with_its_problem(visit, server):
    user = visit(address(server, example("diamond-injective")))
    expect(user(".curve-view .run")).to_have_count(1)
    user.button("Pin this result").click()
    user.type("Rate of class 1", "3")
    expect(user(".finding")).to_contain_text(
        "You raised the rate of class 1 from 2 to 3: it is still stabilizable"
    )
    expect(user(".ghost-series")).to_have_count(1)
    for card in ("curves", "polytope"):
        expect(user(f"#{card} .pin-legend")).to_be_visible()
    user.button("Examples").click()
    user.button("Blank").click()
    expect(user(".notice")).to_contain_text("The pinned result stays with the problem that you left")
    expect(user(".ghost, .ghost-series, .pin-legend")).to_have_count(0)
    user.button("Undo").click()
    expect(user(".finding")).to_contain_text("You raised")


def test_the_charts_export_and_a_click_on_the_map_sets_both_rates(visit, server):
    user = visit(address(server, example("triangle"), study="scan", scan="rate:2", theme="dark"))
    expect(user(".finding")).to_have_text(
        "Stabilizable while this rate is between 1 and 7. The rate is now 5."
    )
    rows = list(csv.DictReader(io.StringIO(export(user, "CSV"))))
    assert len(rows) == 41
    for row in rows:
        rate = float(row["rate of class 3"])
        assert float(row["CRP gap"]) == pytest.approx(min(rate - 1, 7 - rate))
        assert (row["status"] == "exact") == (1 < rate < 7)
    title = next(e for e in ElementTree.fromstring(export(user, "SVG")).iter() if e.text == "Best reward")
    assert title.get("fill") == "rgb(26, 34, 51)"

    user.field("Value to sweep").select_option("reward:0")
    expect(user("[data-measure=gap]")).to_contain_text("not on rewards")
    user.button("Map").click()
    expect(user(".finding")).to_have_text(re.compile(r"set both rates\. $"))
    assert len(export(user, "CSV").splitlines()) == 1 + 40 * 40
    # Both axes end at 10.
    user(".study").scroll_into_view_if_needed()
    user.page.mouse.click(*user.spot(".regions:not(.key)", 0.6, 0.8))
    user.link(lambda scenario: scenario.problem.rates == pytest.approx((6, 2, 5), abs=0.21))


@pytest.mark.parametrize("size", [{"width": 1024, "height": 768}, {"width": 360, "height": 640}])
def test_long_names_fit(visit, server, size):
    user = visit(address(server, MARKET, (), study="map", pair=[1, 7], scan="reward:12"), **size)
    expect(user(".finding")).to_have_text(re.compile(r"set both rates\. $"))
    assert user(".study-view").evaluate(CLIPPED_OR_OVERPRINTED) == []
    user.button("Sweep").click()
    expect(user(".study-view .chart")).to_have_count(3)
    assert user(".study-view").evaluate(CLIPPED_OR_OVERPRINTED) == []
    assert user("#drawer .scroll").evaluate("element => element.scrollWidth <= element.clientWidth")


def test_a_plan_for_the_pinned_rates_is_told_and_plotted(visit, server):
    diamond = example("diamond-injective")
    pinned = replace(diamond, problem=diamond.problem.with_rates([2, 6, 5, 3]))
    user = visit(address(server, pinned, ["k-filter"]))
    user.button("Pin this result").click()
    user.type("Rate of class 1", "4")
    expect(user(".misplanned")).to_contain_text(re.compile(r"pinned rates instead of these, .* regret rises"))
    user.button("Plot it").click()
    user.tune_policies()
    expect(user.field("Planned rates of k-filter")).to_have_value("2 6 5 3")
