"""The reward and the share lost, read back from the page, against the known answers with impatience."""

import pytest
from playwright.sync_api import expect

from engine.formats import to_link
from engine.scenario import PolicyChoice, Scenario
from tests.browser.reader import CURVES, Chart, numbers_in
from tests.browser.test_curves import CUT_CELLS
from tests.browser.test_pictures import eventually
from tests.known import impatient_cases


def test_the_axes_and_the_classes_read_as_the_known_answers(visit, server):
    case = next(case for case in impatient_cases() if case["name"] == "path")
    problem, lost = case["problem"], case["abandonment"]
    policies = PolicyChoice("longest"), PolicyChoice("filter")
    scenario = Scenario(problem, policies=policies, budget=10**5, view={"tab": "run", "run": 0})
    user = visit(f"{server.url}#{to_link(scenario)}")
    expect(user(".run-status")).to_have_text("Done")
    expect(user("#drawer .tag")).to_have_text("exact")

    for measure, title, value in (
        ("reward", "reward earned", case["optimal_reward"] - case["regret"]),
        ("lost", "share of items lost (%)", 100 * sum(lost) / problem.total_rate),
        ("regret", "reward lost (regret)", case["regret"]),
    ):
        user.field("What to plot against the delay").select_option(measure)

        def check(title=title, value=value):
            chart = Chart(user, CURVES)
            assert chart.y.title == title
            assert chart.place(chart.mark("Longest queue")) == (case["delay"], value)

        eventually(user, check)

    user.field("Compare with").select_option("none")  # By default, today's rule is beside each figure.
    expect(user(".who-pays")).to_have_count(0)
    for name, rate, gave_up in zip(problem.names, problem.rates, lost, strict=True):
        cells = user("#drawer .fates tbody tr").filter(has=user.page.get_by_text(name, exact=True))
        shown = numbers_in(" ".join(cells.locator("td").all_inner_texts()[1:]).replace("%", ""))
        share = gave_up / rate
        assert shown[:2] == pytest.approx([100 * (1 - share), 100 * share], abs=0.05)
        # With a patience of 1, the mean wait is the share that gives up.
        assert shown[2] == pytest.approx(share, abs=0.0005)

    user.field("Compare with").select_option("filter")
    expect(user(".who-pays")).to_contain_text("It earns 8.201 against")
    user.page.set_viewport_size({"width": 360, "height": 640})
    expect(user("#drawer.upright, #drawer.cramped")).to_be_visible()
    assert user("#drawer .scroll").evaluate(CUT_CELLS) == []
