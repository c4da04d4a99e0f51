"""The polytope's card: its axes, its labels, and its gestures by mouse and by touch."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from dashboard.teaching.lessons import built_in_lessons
from engine import Policy, simulate
from engine.catalogue import example
from engine.formats import dumps, from_link, to_link
from engine.scenario import PolicyChoice
from tests.browser.harness import ROOT
from tests.browser.overlaps import label_faults, measure
from tests.browser.reader import POLYTOPE, Chart, Graph
from tests.browser.test_pictures import eventually, wait_for_runs
from tests.dashboard.test_axes import model

ARRIVALS = 100_000
VERTEX = r"(V\d+|Vertex): .*"
LIVE = f"{POLYTOPE}:not(.stale)"


@pytest.fixture
def show(visit, server):
    def open_model(name, view=None, **options):
        view = {"exact": False, "middle": "polytope", **(view or {})}
        scenario = replace(
            model(name), policies=(PolicyChoice("longest"),), budget=ARRIVALS, seed=0, view=view
        )
        user = visit(f"{server.url}#{to_link(scenario)}", **options)
        if not scenario.problem.patience:  # Otherwise today's rule and the recommended one run too.
            expect(user(f"{LIVE} .run")).to_have_count(1)
        return user

    return open_model


def test_a_market_opens_on_its_reward_with_the_run_in_place(show):
    user, problem = show("market-discards", width=1700, height=1000), model("market-discards").problem
    wait_for_runs(user, exact=False)
    expect(user("#polytope header")).to_contain_text("projection of 18 dimensions")
    # Each district serves itself, for 570, and the leftovers are worth 42 more.
    expect(user("#polytope .reading")).to_contain_text("612")
    chart = Chart(user, POLYTOPE)
    assert (chart.x.title, chart.y.title) == (
        "rate of Driver City centre + Rider City centre",
        "total reward",
    )
    places = [chart.place(mark) for mark in chart.marks(VERTEX)]
    # The best; everything discarded; and nothing matched but the centre's 35 riders, at 10 each.
    for known in ((35, 612), (0, 0), (35, 350)):
        assert known in places
    rates = simulate(problem, Policy("longest"), ARRIVALS, 0).rates
    earned = sum(float(reward) * rate for reward, rate in zip(problem.rewards, rates, strict=True))
    assert chart.place(chart.mark("Longest queue")) == (rates[1], earned)

    user.page.mouse.click(chart.x.pixel(15), chart.y.pixel(300))
    user.link(lambda scenario: "probe" in scenario.view)
    expect(user(".probe.dropped")).to_be_visible()
    x, y = user.centre(user(".probe .grip"))
    assert (chart.x.read(x).value, chart.y.read(y).value) == pytest.approx((15, 300), rel=0.02)

    user.button("Zoom in on the best policies").click()
    user.page.mouse.move(*user.spot(POLYTOPE, 0.5, 0.5))
    zoomed = Chart(user, POLYTOPE)
    assert (35, 612) in [zoomed.place(mark) for mark in zoomed.marks(VERTEX)]
    assert zoomed.x.pixel(35) - zoomed.x.pixel(0) > 2 * (chart.x.pixel(35) - chart.x.pixel(0))
    user.button("Show the whole polytope").click()

    user.page.mouse.click(chart.x.pixel(35), chart.y.pixel(350))
    user("#polytope").get_by_role("button", name="Replace the rewards").click()
    user.link(lambda scenario: scenario.problem.rewards != problem.rewards)
    expect(user(f"{LIVE} .axis-title").first).to_have_text(chart.x.title)


def test_impatience_opens_on_the_region_and_a_click_keeps_the_rewards(show):
    user = show("ride-hailing")
    expect(user(f"{LIVE} .region")).to_have_count(1)
    corners = user(".polytope-vertex")
    framed = corners.count()
    user.button("Show the whole polytope").click()
    expect(corners).not_to_have_count(framed)
    assert corners.count() > framed
    corners.last.click()
    user("#polytope").get_by_role("button", name="Cancel").click()
    whole = corners.count()
    user.button("Zoom in on the best policies").click()
    expect(corners).not_to_have_count(whole)
    # An action that is answered comes after any that the click sent.
    user.button("Outcomes").click()
    link = user.link(lambda scenario: scenario.view.get("middle") != "polytope")
    assert from_link(link).problem == example("ride-hailing").problem


def test_the_diamond_on_its_reward_and_on_an_edge(show):
    # The rates are (1 + α, 1 − α, 1, 1 − α, 1 + α), and earn 4.9 + α/10.
    user = show("diamond-injective", width=1700, height=1000)
    user(f"{POLYTOPE} .axis-title").click()
    for key, title, ends, at in (
        ("reward", "total reward", [4.8, 5], 4.95),
        ("edge:1", "rate of 1–3", [0, 2], 0.5),
    ):
        user.field("Across axis").select_option(key)
        expect(user(f"{LIVE} .axis-title")).to_have_text(title)
        user.page.keyboard.press("Escape")
        chart = eventually(user, lambda: Chart(user, POLYTOPE))
        marks = sorted(chart.marks(VERTEX), key=lambda mark: mark.centre[0])
        assert [chart.x.read(mark.centre[0]) for mark in marks] == ends
        user.page.mouse.move(chart.x.pixel(at), marks[0].centre[1])
        expect(user(".graph-editor")).to_contain_text("Rates at the pointer")
        assert Graph(user).rates() == pytest.approx(
            {"12": 1.5, "13": 0.5, "23": 1, "24": 0.5, "34": 1.5}, abs=0.02
        )
        user.button("Polytope options").click()
    user.link(lambda scenario: scenario.view.get("plane") == ["edge:1"])


def test_a_finger_looks_before_it_aims_and_two_zoom(show):
    user = show("codomino-essential", width=390, height=844, has_touch=True, is_mobile=True)
    vertex = user(".polytope-vertex").first
    vertex.tap()
    expect(user(".graph-editor")).to_contain_text("Rates at V")
    expect(user(".polytope-vertex.target")).to_have_count(0)
    vertex.tap()
    expect(user(f"{LIVE} .polytope-vertex.target")).to_have_count(1)

    screen = user.context.new_cdp_session(user.page)

    def swipe(*fingers):
        for step in range(7):
            points = [{"x": x + step * dx / 6, "y": y + step * dy / 6} for (x, y), (dx, dy) in fingers]
            screen.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": points},
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    user(POLYTOPE).evaluate("(svg) => svg.scrollIntoView({block: 'center'})")
    x, y = user.centre(user(".body"))
    swipe(((x - 20, y), (-40, 0)), ((x + 20, y), (40, 0)))
    user.button("Show the whole polytope").tap()
    user.tab("Steer")
    user(POLYTOPE).evaluate("(svg) => svg.scrollIntoView({block: 'center'})")
    top, (x, y) = user(POLYTOPE).bounding_box()["y"], user.centre(user(".body"))
    grip = user.centre(user(".probe .grip"))
    swipe((grip, (x - grip[0], y - grip[1])))
    expect(user(".probe.dropped")).to_be_visible()
    assert user(POLYTOPE).bounding_box()["y"] == top
    probe = user.centre(user(".probe .grip"))[0]
    swipe(((x - 35, y + 35), (0, -100)))
    assert user(POLYTOPE).bounding_box()["y"] < top - 50
    assert user.centre(user(".probe .grip"))[0] == probe


def scenarios():
    examples = [example(path.stem) for path in sorted((ROOT / "assets" / "examples").glob("*.json"))]
    real = [model(name) for name in ("kidney-discards", "market", "market-discards")]
    planes = (["edge:5"], ["edge:11", "edge:12"], ["edge:11", "edge:12", "reward"], ["alpha:0", "alpha:1"])
    return [*examples, *real, *(replace(real[-1], view={"plane": plane}) for plane in planes)]


def check_labels(user, name):
    for width in (1366, 1024):
        user.page.set_viewport_size({"width": width, "height": 768})
        user.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        assert label_faults(user(POLYTOPE)) == [], f"{name} at {width}"
        assert user("#polytope .reading").evaluate("(p) => p.scrollHeight <= p.clientHeight + 2"), (
            f"{name} at {width}"
        )


def test_no_label_overlaps_or_is_cut_on_any_example(show):
    user, labels = show("diamond-injective"), 0
    view = {"exact": False, "middle": "polytope"}
    for k, scenario in enumerate(scenarios()):
        small = replace(scenario, title=f"Case {k}", budget=10_000, view=scenario.view | view)
        user.upload("case.json", dumps(small))
        expect(user(".title")).to_have_text(small.title)
        expect(user("#polytope .computing")).to_have_count(0)
        check_labels(user, scenario.title)
        labels += len(measure(user(POLYTOPE))[2])
    assert labels > 200


def test_no_label_overlaps_or_is_cut_in_any_lesson(show):
    user = show("diamond-injective")
    for key, lesson in built_in_lessons().items():
        for step in range(len(lesson.steps)):
            user.page.evaluate(OPEN_STEP, {"key": key, "step": step})
            expect(user("#polytope .computing")).to_have_count(0)
            if user(POLYTOPE).is_visible():
                check_labels(user, f"{key} {step + 1}")


OPEN_STEP = """async (step) => {
  const { act } = await (window.importShim ?? ((name) => import(name)))("matchscope/core/connection")
  await act("open_lesson", step)
}"""


def test_the_theory_pages_fit_long_names_and_carry_the_facts(show):
    user = show("market-discards", width=1024)
    for page in ("Vertices", "Kernel", "Optimum"):
        user.tab(page)
        expect(user(".tab-body table").first).to_be_visible()
        expect(user(".tab-body .chip")).to_have_text(["surjective-only graph", "dimension 18", "CRP gap ∞"])
        assert user("#drawer .scroll").evaluate("(box) => box.scrollWidth <= box.clientWidth"), page
    user.upload("market.json", dumps(model("market")))
    expect(user("#polytope .reading")).to_have_text(re.compile("^No policy is stable"))
    expect(user("#polytope .placeholder")).to_contain_text("some items are left over")
