"""From a market to a report, as an analyst would go."""

import json
from pathlib import Path

from playwright.sync_api import expect

MARKET = json.loads((Path(__file__).parents[1] / "cases" / "goals.json").read_text())["scenario"]


def test_a_goal_and_todays_order_reach_the_report(visit, server):
    user = visit(server.url)
    user.upload("market.json", json.dumps(MARKET))
    expect(user(".question")).to_contain_text("Earn most.")
    user.button("Add a goal").click()
    user.field("Whose goal").select_option("Basic")
    user.type("The cap", "50")
    expect(user(".goal")).to_contain_text("Basic: at most 50% lost")

    user.button("Today's rule…").click()
    partners = user(".partners").first.locator(".partner")
    expect(partners).to_have_text(["1 Premium", "2 Basic"])
    user.drag(user.centre(partners.last), user.centre(partners.first))
    expect(partners).to_have_text(["1 Basic", "2 Premium"])
    user.page.keyboard.press("Escape")

    with user.page.expect_download() as saved:
        user.button("Save a report").click()
    user.page.goto("about:blank")
    user.page.set_content(Path(saved.value.path()).read_text(encoding="utf-8"))
    expect(user("tr", has_text="Basic: at most 50% lost")).to_contain_text("met")
    expect(user(".order tbody tr").first).to_contain_text("1. Basic 2. Premium")
    expect(user(".lead")).to_contain_text("more")
