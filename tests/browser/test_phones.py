"""The page under a finger."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.formats import read, to_link
from tests.browser.harness import ROOT, TAB_OF_PAGE
from tests.browser.test_frame import address, area

PHONE = {"width": 360, "height": 640, "has_touch": True, "is_mobile": True}
# What sticks out of the screen's width, or of its own box, and is not in a list that scrolls.
SPILLS = """width => [
    ...document.querySelectorAll("#page, #page > *, .card, .card > *, .menu-items, dialog, .notice")
  ]
  .filter(element => element.checkVisibility({ visibilityProperty: true }))
  .filter(element => {
    const { left, right } = element.getBoundingClientRect()
    const inside = element.matches(".scroll, .stage") || element.scrollWidth <= element.clientWidth + 1
    return left < 0 || right > width || !inside
  })
  .map(element => element.outerHTML.slice(0, 120))"""


def expect_no_spill(user):
    width = user.page.viewport_size["width"]
    assert user.page.evaluate(SPILLS, width) == []
    assert user.page.evaluate("document.documentElement.scrollWidth") <= width


def swipe(user, start, down):
    touch = user.context.new_cdp_session(user.page)
    x, y = start
    touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]})
    for k in range(1, 9):
        point = {"x": x, "y": y + down * k / 8}
        touch.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("width", [360, 768])
def test_nothing_spills_sideways(visit, server, width):
    market = read((ROOT / "tests/cases/models/market-discards.json").read_bytes()).scenario
    user = visit(f"{server.url}#{to_link(replace(market, budget=10**4))}", **PHONE | {"width": width})
    for page in (*TAB_OF_PAGE, "Watch", "What if"):
        user.tab(page)
        expect_no_spill(user)
    if width < 700:
        user.button("Menu").tap()
    menus = user(".menu > button").all()
    assert len(menus) >= 4
    for menu in menus:
        menu.tap()
        expect(user(".menu-items")).to_be_in_viewport(ratio=1)
        expect_no_spill(user)
        user.page.keyboard.press("Escape")
    for open_dialog in (
        lambda: user.choose("Examples", "Catalogue…"),
        lambda: user.menu("Share"),
        lambda: user.menu("Manual"),
    ):
        open_dialog()
        expect(user("dialog")).to_be_visible()
        expect_no_spill(user)
        user.page.keyboard.press("Escape")
    user.lesson("1-triangle")
    user("#lesson .primary").tap()
    expect(user("#lesson")).to_contain_text("2 of")
    expect_no_spill(user)


def test_a_finger_scrolls_the_page_unless_it_starts_on_a_class(visit, server):
    user = visit(address(server), **PHONE)

    def place_of_class():
        # In one call, since the page may still be gliding.
        return user.node("1").evaluate(
            "node => node.getBoundingClientRect().y - node.closest('#graph').getBoundingClientRect().y"
        )

    user("#graph").scroll_into_view_if_needed()
    scrolled, before = user.page.evaluate("scrollY"), place_of_class()
    swipe(user, user.centre(user.node("1")), -60)
    user.link(lambda scenario: scenario.positions[0][1] != scenario.positions[3][1])
    assert user.page.evaluate("scrollY") == scrolled
    moved = place_of_class()
    assert moved < before - 20

    swipe(user, user.spot("#graph .stage", 0.15, 0.9), -150)
    user.page.wait_for_function("before => scrollY > before + 100", arg=scrolled)
    assert place_of_class() == pytest.approx(moved, abs=1)
    expect(user(".graph-node")).to_have_count(4)


def test_targets_suit_a_finger_and_terms_answer_a_tap(visit, server):
    user = visit(address(server), **PHONE)
    sizes = user(":is(#top, .card > header, .card-button) button:visible").evaluate_all(
        "all => all.map(button => Math.min(button.offsetWidth, button.offsetHeight))"
    )
    assert len(sizes) > 10 and min(sizes) >= 36
    for term in user("#drawer .term").all()[:2]:
        term.scroll_into_view_if_needed()
        term.tap()
        expect(user("#tooltip")).to_contain_text(term.get_attribute("data-tip").split("\n")[-1])
        expect(user("#tooltip")).to_be_in_viewport(ratio=1)
    user.button("Fill the window with the curves").tap()
    expect(user("#tooltip")).to_be_hidden()
    assert area(user, "#curves") > 0.9 * 360 * 640
    user.button("Back to all the cards").tap()
    expect(user("#curves")).to_be_in_viewport(ratio=0.9)
