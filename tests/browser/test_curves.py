"""Reading, zooming, picking and exporting the curves, and the pages that go with them."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from engine import Policy, solve
from engine.catalogue import example
from engine.formats import read_file, to_link
from engine.scenario import PolicyChoice
from tests.browser.harness import ROOT
from tests.browser.overlaps import label_faults
from tests.browser.reader import CURVES, Chart, numbers_in
from tests.browser.test_pictures import eventually, k_filter, published

GRID = (1, 2, 4, 8)
PAPER = published("diamond-injective", "k-filter")
THRESHOLD = "Threshold (k-filter)"
LABELS = f"{CURVES} .point-label"

# The numbers that the side of a scrolling list cuts off.
CUT_CELLS = """(list) => [...list.querySelectorAll("td, b")]
  .filter((cell) => cell.getBoundingClientRect().right > list.getBoundingClientRect().right)
  .map((cell) => cell.textContent)"""
# The blank margins of an SVG: left, top, right and bottom.
MARGINS = """(text) => {
  const file = new DOMParser().parseFromString(text, "image/svg+xml")
  const svg = document.body.appendChild(file.documentElement)
  svg.querySelector(":scope > rect:first-child[fill='#fff']").remove()
  const unpainted = (paint) => /^none$|^rgba.*, 0\\)$/.test(paint)
  for (const shape of svg.querySelectorAll("path, rect, circle")) {
    if (["fill", "stroke"].every((name) => unpainted(shape.getAttribute(name)))) shape.remove()
  }
  const [ink, box] = [svg.getBBox(), svg.viewBox.baseVal]
  svg.remove()
  const [left, top] = [ink.x - box.x, ink.y - box.y]
  return [left, top, box.width - ink.width - left, box.height - ink.height - top]
}"""


@pytest.fixture
def opened(visit, server):
    def open_finished(scenario, *policies, view=None, budget=10**6, **window):
        scenario = replace(scenario, policies=policies, budget=budget, view=view or {})
        user = visit(f"{server.url}#{to_link(scenario)}", **window)
        expect(user(".run-status")).to_have_text("Done")
        return user

    return open_finished


@pytest.fixture
def diamond(opened):
    """Four exact points of the k-filter, and the filter, which is unstable."""

    def open_diamond(**window):
        user = opened(example("diamond-injective"), k_filter(*GRID), PolicyChoice("filter"), **window)
        expect(user(f"{CURVES} [data-status=exact]")).to_have_count(len(GRID))
        return user

    return open_diamond


def mark(chart, k):
    return chart.mark(f"Threshold (k-filter), k = {k}")


def decade(user):
    """The pixels of a tenfold delay, once the point k = 4 has been read back right through the axes."""
    chart = Chart(user, CURVES)
    assert chart.place(mark(chart, 4)) == PAPER[4]
    return chart.x.pixel(10) - chart.x.pixel(1)


def test_a_first_visit_shows_four_curves_and_an_old_link_all_seven(user, server, visit):
    expect(user(f"{CURVES} .series")).to_have_count(4)
    user.button("+4 more").click()
    expect(user(f"{CURVES} .series")).to_have_count(8)
    expect(user(".legend-entry", has_text=THRESHOLD)).to_be_visible()
    user.example("diamond-bijective")
    expect(user(f"{CURVES} .series")).to_have_count(4)
    user.option("Curve", "Pause")
    old = visit(f"{server.url}#{to_link(replace(example('diamond-injective'), budget=1000))}")
    expect(old(f"{CURVES} .series")).to_have_count(7)


def test_the_view_opens_on_the_known_points_and_zooms_and_pans(diamond):
    user = diamond(width=1700, height=1000)
    home, chart = decade(user), Chart(user, CURVES)
    assert not chart.marks("Best edges only.*")
    expect(user(f"{CURVES} .outside")).to_have_attribute(
        "data-tip", re.compile(r"^Best edges only \(filter\)\n")
    )
    expect(user(LABELS)).to_have_text("Best edges only (filter)")

    start = mark(chart, 4).centre
    user.page.mouse.move(*start)
    user.page.mouse.wheel(0, -240)
    expect(user.button("Back to the known points")).to_be_visible()
    zoomed = decade(user)
    assert zoomed > 1.5 * home
    assert mark(Chart(user, CURVES), 4).centre == pytest.approx(start, abs=1)

    # A drag that starts on a point is no click on it.
    moved = start + (40, -30)  # noqa: RUF005
    user.drag(start, moved)
    assert decade(user) == pytest.approx(zoomed, rel=0.01)
    assert mark(Chart(user, CURVES), 4).centre == pytest.approx(moved, abs=1)
    expect(user(".legend-entry.picked")).to_have_count(0)

    user.option("Curve", "Zoom in")
    assert decade(user) > 1.5 * zoomed
    outside = len(GRID) + 1 - len(Chart(user, CURVES).marks(".*filter.*"))
    assert outside > 1
    user.button(f"{outside} outside").click()
    chart = Chart(user, CURVES)
    assert chart.row(chart.mark("Best edges only (filter)")) == "0"
    assert [chart.place(mark(chart, k)) for k in GRID] == [PAPER[k] for k in GRID]
    user.button("Back to the known points").click()
    assert decade(user) == pytest.approx(home)


def test_on_a_phone_two_fingers_zoom_and_one_scrolls(diamond):
    user = diamond(width=390, height=844, has_touch=True, is_mobile=True)
    user(CURVES).scroll_into_view_if_needed()
    screen, home = user.context.new_cdp_session(user.page), decade(user)
    x, y = mark(Chart(user, CURVES), 4).centre

    def touch(*frames):
        for k, fingers in enumerate((*frames, [])):
            kind = "touchEnd" if not fingers else "touchMove" if k else "touchStart"
            points = [{"x": across, "y": down, "id": i} for i, (across, down) in enumerate(fingers)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch(*([(x - gap, y), (x + gap, y)] for gap in range(40, 81, 10)))

    def doubled():
        assert decade(user) == pytest.approx(2 * home, rel=0.02)

    eventually(user, doubled)
    ticks, top = user(f"{CURVES} .axis text").all_text_contents(), user(CURVES).bounding_box()["y"]
    touch(*([(x, y + down)] for down in range(0, 101, 20)))

    def scrolled():
        assert user(CURVES).bounding_box()["y"] > top + 30

    eventually(user, scrolled)
    assert user(f"{CURVES} .axis text").all_text_contents() == ticks


def test_the_axes_only_widen_while_points_stream(user):
    expect(user(f"{CURVES} [data-status=exact]").first).to_be_attached()
    spans = []
    for _ in range(8):
        chart = Chart(user, CURVES)
        spans.append(chart.x.pixel(10) - chart.x.pixel(1))
        user.page.wait_for_timeout(250)
    assert [round(span) for span in spans] == sorted((round(span) for span in spans), reverse=True)


def test_a_picked_curve_is_labelled_and_kept_by_the_link(diamond, visit):
    user = diamond(view={"tab": "policies", "limit": 0.62})
    first, last = PAPER[GRID[0]], PAPER[GRID[-1]]
    said = numbers_in(user("#curves .reading").inner_text().rstrip("."))
    assert said == pytest.approx([last[0], first[0], first[1], last[1]], rel=0.05)
    user.button("Compare the policies").click()
    best = user(".policy", has_text=THRESHOLD).locator(".result").inner_text()
    assert numbers_in(best) == pytest.approx([GRID[-1], *last], rel=0.01)
    user.button("Remove the limit").click()
    expect(user(".policy", has_text="Best edges only").locator(".result")).to_have_text("unstable")

    chart = Chart(user, CURVES)
    user.page.mouse.click(*(mark(chart, 4).centre + mark(chart, 8).centre) / 2)
    expect(user(LABELS)).to_have_text([f"k = {k}" for k in GRID])
    expect(user(f"{CURVES} .dimmed")).to_have_attribute("data-policy", "filter")
    assert label_faults(user(CURVES)) == []
    for k in GRID:
        across, down = user.centre(user(LABELS).get_by_text(f"k = {k}"))
        assert (across, down) == pytest.approx(mark(chart, k).centre, abs=30)

    student = visit(user.link(lambda scenario: scenario.view.get("picked") == "k-filter"))
    expect(student(LABELS)).to_have_count(len(GRID))
    student.button(f"Hide {THRESHOLD}").click()
    expect(student(f"{CURVES} .series")).to_have_count(1)
    student.button("Compare the policies").click()
    student.field(f"Show {THRESHOLD}").click()
    expect(student(f"{CURVES} .series")).to_have_count(2)


def test_exports_are_cropped_and_the_curves_labelled(diamond):
    user = diamond(width=1700, height=1000)
    for view in ("Graph", "Polytope", "Curves"):
        text = user.download(f"{view} as SVG")
        # A legend's width is measured in the page's typeface, which can be wider than the file's.
        assert all(0 <= margin < 30 for margin in user.page.evaluate(MARGINS, text)), view
    words = set(ElementTree.fromstring(text).itertext())
    assert {THRESHOLD, "› 1 point outside the view.", *(f"k = {k}" for k in GRID)} <= words
    expect(user(LABELS).get_by_text("k = 4")).to_have_count(0)


def test_a_zero_is_shown_as_zero(opened):
    # By symmetry, every greedy policy is at the centre of K4's polytope.
    user = opened(example("k4"), PolicyChoice("longest"), view={"tab": "run"}, budget=1000)
    expect(user(".tab-body .tag")).to_have_text("exact")
    user.button("α coordinates").click()
    expect(user(".tab-body tr", has_text="α").locator("td:last-child")).to_have_text(["0", "0"])


def test_the_legend_has_the_frontier_only_while_it_is_in_view(diamond):
    user = diamond()
    expect(user(".frontier-key .swatch")).to_be_visible()
    handle = user(".limit .handle").bounding_box()
    assert handle["y"] + handle["height"] < min(
        run.bounding_box()["y"] for run in user(f"{CURVES} .run").all()
    )
    user.page.mouse.move(*user.spot(CURVES, 0.8, 0.3))
    for _ in range(5):
        user.page.mouse.wheel(0, -240)
    expect(user(".frontier-key")).to_have_text("Frontier: outside the view")
    expect(user(".frontier-key .swatch")).to_have_count(0)


def test_dust_is_not_written_out(opened):
    # Past a threshold, the queues' tails are geometric, and so is the regret.
    scenario = example("diamond-bijective")
    assert 0 < solve(scenario.problem, Policy("k-filter", 64)).regret < 1e-10
    user = opened(scenario, PolicyChoice("k-filter", (64,)), view={"tab": "run"}, budget=1000)
    expect(user(".run-answer")).to_contain_text("Reward lost ≈0")
    expect(user(".tab-body td", has_text="≈0")).to_have_count(1)
    expect(user("#curves .reading")).to_contain_text("≈0")


def test_a_run_with_long_names_cuts_no_name_and_no_number(opened):
    market = read_file(ROOT / "tests/cases/models/market-discards.json").scenario
    user = opened(
        market, PolicyChoice("longest"), view={"tab": "run", "exact": False}, budget=1000, width=1024
    )
    names = user(".run-tables table").first.locator("td:first-child")
    expect(names).to_have_count(market.problem.n)
    assert set(names.all_inner_texts()) == set(market.problem.names)
    assert user("#drawer .scroll").evaluate(CUT_CELLS) == []
    # Every class can discard, so a greedy policy lets nothing wait. A log axis must still show it.
    chart = Chart(user, CURVES)
    (zero,) = (text for text in chart.texts if text.text == "0")
    assert chart.mark("Longest queue").centre[0] == pytest.approx(zero.centre[0], abs=1)


def test_a_shortened_text_never_ends_inside_a_number(opened):
    user = opened(example("triangle"), PolicyChoice("longest"), budget=1000)
    cut = "async (cases) => { const { shorten } = await importShim('matchscope/core/format'); "
    cut += "return cases.map(([text, most]) => shorten(text, most)) }"
    cases = [["α = −4.52×10⁻²⁶", 13], ["a: 12/345, b: 2", 8], ["a: 12, b: 2345", 7], ["Driver North", 8]]
    assert user.page.evaluate(cut, cases) == ["α = …", "a: …", "a: 12,…", "Driver …"]


def test_a_window_squeezed_to_nothing_draws_no_broken_shape(diamond):
    user = diamond(width=390, height=844)
    for width, height in ((1, 1), (30, 844), (390, 844)):
        user.page.set_viewport_size({"width": width, "height": height})
        user.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(user(f"{CURVES} [data-status=exact]")).to_have_count(len(GRID))
    expect(user(".graph-edge")).to_have_count(5)
    assert user.errors == []


def test_zooming_out_extends_a_chosen_grid_and_only_the_button_raises_the_budget(visit, server):
    scenario = replace(
        example("diamond-injective"), policies=(PolicyChoice("k-filter"),), view={"exact": False}
    )
    user = visit(f"{server.url}#{to_link(scenario)}")
    user.tune_policies()
    further, grid = user.button("Go further"), user.field("Grid of k-filter")
    user.button("Curve options").click()
    expect(further).to_be_enabled()
    user.page.keyboard.press("Escape")
    expect(grid).to_have_value("")
    last = int(grid.get_attribute("placeholder").split()[-1])
    for _ in range(3):
        user.option("Curve", "Zoom out")
    expect(grid).to_have_attribute("placeholder", re.compile(f" {2 * last}"))
    user.button("Curve options").click()
    expect(further).to_be_enabled()
    user.button("Zoom out").click()
    user.option("Curve", "Go further")
    user.link(lambda linked: (linked.view.get("reach"), linked.budget) == (2, 4 * 10**8))
