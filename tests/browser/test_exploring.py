import re

from playwright.sync_api import expect

from tests.browser.harness import Server

POLYTOPE = ".polytope-view"


def test_the_views_light_each_other(user):
    user.example("codomino-essential")
    user.tab("Vertices")
    user(".vertex-row").first.hover()
    expect(user(".edge-label text")).to_have_text(list("13220120"))
    user.page.mouse.move(*user.centre(user(".edge-label").nth(2)))
    expect(user(f"{POLYTOPE} .glow:not(.dormant)")).to_have_count(1)
    expect(user(f"{POLYTOPE} g:has(> .glow:not(.dormant))")).to_have_attribute("data-tip", re.compile("2–3$"))
    user(".chip", has_text="CRP gap").hover()
    expect(user("#graph .reading")).to_contain_text("nearest to outpacing")


def test_an_axis_lights_its_cycle_and_edges_show_their_formulas(user):
    user.tab("Kernel")
    user.button("Formulas on the graph").click()
    expect(user(".edge-label text")).to_have_text(["1 + α₁", "1 − α₁", "1", "1 − α₁", "1 + α₁"])
    user.button("α₁").click()
    expect(user(".edge-label text")).to_have_text(["+1", "−1", "−1", "+1"])


def test_the_pyramid_turns_and_its_apex_can_be_picked(user):
    user.example("pyramid")
    apex = user(".polytope-vertex:not(.bijective)")
    expect(user(".face")).to_have_count(5)
    before = user.centre(apex)
    user.drag(user.spot(POLYTOPE, 0.1, 0.5), user.spot(POLYTOPE, 0.3, 0.6))
    user.link(lambda scenario: "turn" in scenario.view)
    assert user.centre(apex) != before
    apex.click()
    expect(apex).to_have_class(re.compile("target"))


def test_a_large_graph_gets_a_projection_a_slice_and_a_partial_list(user):
    user.choose("Examples", "Catalogue…")
    user.field("Family").select_option("complete")
    user("dialog input").fill("12")
    user.button("Draw it").click()
    expect(user(".graph-node")).to_have_count(12)
    expect(user("#polytope header")).to_contain_text("projection of 54 dimensions")
    user.tab("Vertices")
    expect(user(".tab-body")).to_contain_text("A partial list")
    user.button("Polytope options").click()
    user.button("Slice").click()
    expect(user.field("Up axis")).to_have_value("alpha:1")
    user.field("Depth axis").select_option("alpha:7")
    expect(user(f"{POLYTOPE}.solid:not(.stale)")).to_be_visible()
    expect(user("#polytope header")).to_contain_text("slice of 54 dimensions")


def test_the_probe_moves_the_graphs_rates_and_steering_follows(user):
    expect(user(".polytope-vertex")).to_have_count(2)
    expect(user(".probe")).to_have_count(0)
    user.tab("Steer")
    expect(user(".probe")).to_be_visible()
    start, end = (user.centre(vertex) for vertex in user(".polytope-vertex").all())
    user.page.mouse.move(*user.centre(user(".probe .grip")))
    user.page.mouse.down()
    user.page.mouse.move((start[0] + 3 * end[0]) / 4, end[1], steps=5)
    expect(user(".edge-label text").first).to_have_text(re.compile(r"^1\.(49|5)"))
    user.page.mouse.up()
    expect(user(".steer-status")).to_contain_text("settled")
    expect(user(".steer-dot")).to_be_visible()
    expect(user(".tab-body")).to_contain_text("experimental")
    user.button("Polytope options").click()
    user.field("Map").select_option("delay")
    expect(user(".cell")).to_have_count(31)
    user.button("Polytope options").click()
    user.field("Map").select_option("greedy")
    expect(user("#polytope footer")).to_contain_text("Inner estimate")


def test_curve_controls(user):
    user.show_all_curves()
    points = user.all_runs()
    expect(user(".curve-view [data-status=unstable]")).to_have_count(5)
    expect(user(".curve-view .lane").last).to_have_text("0")
    user.option("Curve", "Pause")
    expect(user(".run-status")).to_have_text("Paused")
    user.button("Ever stricter (CRPD)").click()
    user.button("Hide Ever stricter (CRPD)").click()
    expect(user(".curve-view .run")).to_have_count(points - 5)
    user.button("Curve options").click()
    user.field("Proved bounds").click()
    expect(user(".bound")).to_have_count(2)
    user.field("Log scale for the reward lost").click()
    expect(user(".curve-view .axis text", has_text=re.compile("^0$"))).to_have_count(2)
    user.button("Resume").click()
    user.tune_policies()
    user.type("Budget of arrivals", "1e4")
    user.button("Curve options").click()
    user.button("Reset the runs").click()
    expect(user(".run-status")).to_have_text("Done")
    user.button("Curve options").click()
    user.button("Run 10 times longer").click()
    expect(user.field("Budget of arrivals")).to_have_value("1e5")


def test_a_point_opens_its_run(user):
    user.show_all_curves()
    user(".curve-view [data-policy=filter] .run").dispatch_event("click")
    expect(user(".tab-body")).to_contain_text("unstable by theory")
    expect(user("#plot .bk-Figure")).to_have_count(2)


def test_policies_are_added_edited_and_say_why_they_cannot_run(user):
    user.tune_policies()
    user.field("Add a policy").select_option("priority")
    user.type("Weights of priority", "1 0 0 0 1")
    user.type("Grid of k-filter", "3 5")
    expect(user(".curve-view [data-policy=k-filter] .run")).to_have_count(2)
    expect(user(".curve-view [data-policy=priority] .run")).to_have_attribute("data-status", "exact")
    user.type("Rate of class 1", "9")
    expect(user(".policy", has_text="EGPD+").locator(".error")).to_contain_text("stabilizable")


def test_watch_a_policy_think(user):
    user.tab("Watch")
    expect(user.button("Step")).to_be_enabled()
    for name in "113":
        user.node(name).click()
    expect(user(".why")).to_contain_text("2 < k = 4, so edge 1–3 stays closed")
    expect(user(".item")).to_have_count(3)
    user.node("2").click()
    expect(user(".flash")).to_have_count(1)
    user.button("Play").click()
    expect(user(".why")).to_have_text(re.compile(r"^#([6-9]|\d\d)"))
    user(".tab-body").get_by_role("button", name="Pause").click()
    user.button("Reset").click()
    expect(user(".item")).to_have_count(0)


def test_what_if(user):
    user.tab("What if")
    user.show_all_curves()
    user.all_runs(grown=False)
    user.button("Pin this result").click()
    user.type("Rate of class 1", "3")
    expect(user("tr", has_text="CRP gap").locator("td")).to_have_text(["CRP gap", "2", "1", "−1"])
    expect(user(".ghost circle")).to_have_count(2)
    expect(user(".ghost-series")).to_have_count(8)
    user.button("Sweep").click()
    expect(user(".study-view .chart")).to_have_count(3)
    user.button("Map").click()
    expect(user(".study-view .here")).to_have_count(1)
    expect(user(".tab-body")).not_to_contain_text("Filling in")
    user.page.mouse.click(*user.spot(".regions:not(.key)", 0.9, 0.1))
    user.link(lambda scenario: min(scenario.problem.rates[:2]) > 4)


PLUGIN = """
from engine import register_policy

@register_policy("first-fit")
def first_fit(now):
    return now.candidates[0] if len(now.candidates) else -1
"""


def test_a_researchers_policy_appears_beside_the_others(visit, tmp_path):
    (tmp_path / "mine.py").write_text(PLUGIN, encoding="utf-8")
    with Server("--plugin", tmp_path / "mine.py") as server:
        user = visit(server.url)
        user.tune_policies()
        user.field("Add a policy").select_option("first-fit")
        expect(user(".curve-view [data-policy=first-fit] .run")).to_have_attribute("data-status", "settled")
        user.page.goto("about:blank")
