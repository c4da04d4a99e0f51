"""The frontier and the limit, read back through the axes, and the answer that goes with them."""

from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

from engine import bound
from engine.catalogue import example
from engine.formats import from_link, to_link
from engine.scenario import PolicyChoice
from tests.browser.reader import CURVES, Chart, numbers_in
from tests.browser.test_pictures import k_filter, published
from tests.dashboard.test_advice import LEAST_COSTS

PAPER = published("diamond-injective", "k-filter")
HANDLE = ".limit .handle"


@pytest.fixture
def diamond(visit, server):
    def open_diamond(view=None, **window):
        policies = (PolicyChoice("longest"), k_filter(1, 4, 16))
        view = {"tab": "policies", "only_listed": True, **(view or {})}
        scenario = replace(example("diamond-injective"), policies=policies, budget=10**7, view=view)
        user = visit(f"{server.url}#{to_link(scenario)}", **window)
        expect(user(f"{CURVES} [data-status=exact]")).to_have_count(4)
        expect(user(".run-status")).to_have_text("Done")
        return user

    return open_diamond


def answer(user, choice):
    expect(user(".advice:not(.outdated) .sentence:not(:has(.tag)) .choice")).to_have_text(choice)


def dashed_line(chart):
    (line,) = (shape.strokes[0] for shape in chart.shapes if shape.dashed and shape.strokes and shape.label)
    return line


def test_the_frontier_has_the_known_costs_and_is_exported(diamond):
    user = diamond()
    expect(user(".frontier-key")).to_have_text("Frontier (numerical)")
    chart = Chart(user, CURVES)
    line = max(chart.open_lines(), key=len)
    points = [(chart.x.read(x).value, chart.y.read(y).value) for x, y in line]
    for weight, cost in LEAST_COSTS.items():
        assert min(regret + weight * delay for delay, regret in points) == pytest.approx(cost, rel=0.01)

    # No weight makes a run look worse than it is at the weight that suits it best.
    delay, regret = PAPER[4]
    most = min((regret + weight * delay) / cost for weight, cost in LEAST_COSTS.items()) - 1
    above = (
        chart.mark("Threshold (k-filter), k = 4").tip.split("It is ")[1].split("% worse than the frontier")[0]
    )
    assert most - 0.02 < float(above) / 100 < most + 0.005
    assert "error of about" in user(".frontier .ring").first.get_attribute("data-tip")

    drawn = user(".frontier-line").first.get_attribute("d")
    file = user.download("Curves as SVG")
    assert drawn in file and "one match an arrival (numerical)" in file and "your limit" not in file


def test_the_bound_is_drawn_at_its_reward_and_says_what_it_is(user):
    user.lesson("10-how-good")
    for step in range(1, 6):
        expect(user("#lesson")).to_contain_text(f"{step} of 6")
        user.page.keyboard.press("PageDown")
    expect(user("#lesson")).to_contain_text("When to stop looking")
    expect(user(".ceiling-key")).to_have_text("Bound (proved)", timeout=90_000)
    chart = Chart(user, CURVES)
    level = chart.y.read(max(chart.open_lines(), key=len)[-1][1]).value
    assert level == pytest.approx(bound("kidney-exchange").reward, abs=0.03)
    file = user.download("Curves as SVG")
    assert "impossible (bound)" in file and "a proved bound" in file


def test_a_dragged_limit_names_and_marks_the_policy(diamond):
    user = diamond({"tab": "vertices"})
    chart = Chart(user, CURVES)
    start = user.centre(user(HANDLE))
    parked = max(point[0] for line in chart.open_lines() for point in line)
    user.drag(start, (start[0] + chart.x.pixel(0.65) - parked, start[1]))
    answer(user, "Threshold (k-filter), k = 8")
    assert from_link(user.link(lambda saved: saved.view.get("limit") == 0.65)).view["tab"] == "policies"
    chart = Chart(user, CURVES)
    assert chart.x.read(dashed_line(chart)[0, 0]) == 0.65
    assert chart.place(chart.mark("Recommended")) == PAPER[8]
    delay, regret = PAPER[8]
    gain, choice = user(".sentence").inner_text().split("Use ")
    said = numbers_in(choice.replace(". ", " ").rstrip("."))
    assert numbers_in(gain.split(" more")[0]) == pytest.approx([0.1 - regret], rel=0.005)  # Greedy loses 0.1.
    assert said[:4] == pytest.approx([8, delay, 5 - regret, regret], rel=0.005)

    user.button("The rule").click()
    with user.page.expect_download() as started:
        user.button("Export its rule").click()
    user.button("Close").click()
    assert "at the threshold,8" in Path(started.value.path()).read_text(encoding="utf-8-sig")
    user.tab("Run")
    expect(user.field("Policy").locator("option:checked")).to_have_text(
        "Recommended: Threshold (k-filter), k = 8"
    )
    user.tab("Decisions")
    cell = '.decision-grid [data-tip$="Queue of 3: {}\\a Queue of 1: 0"]'
    decisions = [user(cell.format(length)).get_attribute("data-tip").split("\n")[0] for length in (7, 8)]
    assert decisions == ["Wait", "Match 1–3"]


def test_a_limit_on_regret_is_typed_and_then_dragged_by_finger(diamond):
    user = diamond(width=390, height=844, has_touch=True, is_mobile=True)
    user.field("What to limit").select_option("regret")
    user.type("Your limit", "0.033")
    answer(user, "Threshold (k-filter), k = 4")
    user(HANDLE).scroll_into_view_if_needed()
    chart, scrolled = Chart(user, CURVES), user.page.evaluate("scrollY")
    assert chart.y.read(dashed_line(chart)[0, 1]) == 0.033

    x, y = user.centre(user(HANDLE))
    touch, end = user.context.new_cdp_session(user.page), chart.y.pixel(0.012)
    for step, kind in enumerate(["touchStart", *["touchMove"] * 4]):
        point = {"x": x, "y": y + (end - y) * step / 4}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    answer(user, "Threshold (k-filter), k = 8")
    assert user.page.evaluate("[scrollY, document.documentElement.scrollWidth]") == [scrolled, 390]
