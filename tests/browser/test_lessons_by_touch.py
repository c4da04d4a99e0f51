"""What the lessons ask for, done with a finger on a small phone."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from dashboard.teaching.lessons import built_in_lessons
from engine.formats import to_link
from tests.browser.test_graph import line, touch


def link(key, number):
    scenario = built_in_lessons()[key].steps[number - 1].scenario
    return to_link(replace(scenario, budget=10**4, view={**scenario.view, "lesson": key, "step": number - 1}))


def test_each_kind_of_task_can_be_done_by_touch(visit, server):
    user = visit(f"{server.url}#{link('tour', 2)}", width=360, height=640, has_touch=True, is_mobile=True)
    verdict, corners = user(".verdict strong"), user(".polytope-vertex")

    def go(key, number):
        user.page.evaluate("link => location.hash = link", link(key, number))
        expect(user(".lesson-name b")).to_have_text(built_in_lessons()[key].steps[number - 1].heading)

    def centre(locator):
        locator.evaluate("element => element.closest('.card').scrollIntoView()")
        return user.centre(locator)

    def tap(locator):
        user.page.touchscreen.tap(*centre(locator))

    def aim_at(corner):
        tap(corner)
        user.page.wait_for_timeout(400)  # Two taps, not one double tap.
        tap(corner)

    user.type("Rate of class English", "1.2")
    expect(verdict).to_have_text("Not stabilizable")

    go("tour", 1)
    expect(user.button("Step")).to_be_enabled()
    tap(user.node("English"))
    expect(user(".why")).to_contain_text("English")
    tap(user.node("Spanish"))
    expect(user(".why")).to_contain_text("English–Spanish")

    go("1-triangle", 3)
    slider = user(".rate-slider").nth(2)
    x, y = centre(slider)
    touch(user, line((x, y), (x + slider.bounding_box()["width"] / 2, y)))
    expect(verdict).to_have_text("Not stabilizable")

    go("2-bipartite", 2)
    user.button("Policies").tap()
    user.button("Add or tune…").tap()
    user.type("Seed", "5")
    user.link(lambda scenario: scenario.seed == 5)

    go("2-bipartite", 3)
    touch(user, line(centre(user.node("2")), centre(user.node("3"))))
    expect(verdict).to_have_text("Stabilizable")
    expect(user("#drawer")).to_contain_text("CRP gap 2")

    go("3-diamond", 1)
    user.button("α₁").tap()
    expect(user("#graph .reading")).to_contain_text("even cycle")

    go("3-diamond", 3)
    aim_at(corners.first)
    expect(user("#polytope .reading")).to_contain_text("V1")
    (left, level), (right, _) = centre(corners.first), centre(corners.last)
    touch(user, line(centre(user(".polytope-view .probe")), ((left + right) / 2, level)))
    user.link(lambda scenario: "probe" in scenario.view)

    go("4-codomino", 3)
    user.type("Rate of class 5", "2.5")
    user.type("Rate of class 6", "2.2")
    expect(corners).to_have_count(5)

    go("5-pyramid", 1)
    x, y = centre(user(".polytope-view"))
    touch(user, line((x - 150, y - 80), (x - 60, y - 80)))
    user.link(lambda scenario: "turn" in scenario.view)

    go("6-trade-off", 2)
    expect(user(".graph-editor").get_by_text("closed", exact=True)).to_have_count(2)
    user.button("Play").tap()
    expect(user(".why")).to_be_visible()

    go("7-bijective", 3)
    expect(user(".curve-view")).to_contain_text("β = 0.06")
    user("tr.target").get_by_role("button", name="Aim").tap()
    expect(user(".graph-editor")).not_to_contain_text("2.9")
    expect(user("#graph .reading")).to_contain_text("what one match pays")

    go("8-greedy", 1)
    expect(user("#drawer .tag")).to_have_text("exact")
    expect(user(".run-tables table").last.locator("tbody td")).to_have_text(["α₁", "0", "α₂", "0"])

    go("8-greedy", 4)
    expect(user(".run-tables tbody td").first).to_have_text("4")

    go("9-hypergraphs", 2)
    tap(user.node("4"))
    user.button("+ Discard").tap()
    expect(user("#drawer")).to_contain_text(re.compile(r"best reward is 6\b"))
