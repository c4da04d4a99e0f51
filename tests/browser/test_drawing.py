import re

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from tests import known

GRAPH = ".graph-editor"


def labels(user):
    return user(".edge-label text")


def test_the_page_opens_on_the_diamond_with_curves_streaming(user):
    expect(user(".graph-node")).to_have_count(4)
    expect(user(".verdict")).to_have_text(re.compile("^Stabilizable"))
    expect(labels(user)).to_have_text(["2", "0", "1", "0", "2"])
    expect(user(".polytope-vertex")).to_have_count(2)
    user.show_all_curves()
    points = user.all_runs()
    assert points > 40
    expect(user(".polytope-view .run")).to_have_count(points)


@pytest.mark.smoke
def test_draw_a_graph_move_a_rate_click_a_vertex_and_see_the_curves_change(user):
    user.choose("Examples", "Blank")
    expect(user("#graph .placeholder")).to_contain_text("Click")
    for k, place in enumerate([(0.15, 0.5), (0.5, 0.2), (0.5, 0.8), (0.85, 0.5)]):
        user.page.mouse.click(*user.spot(GRAPH, *place))
        expect(user(".graph-node")).to_have_count(k + 1)
    expect(user(".verdict")).to_have_text(re.compile("^Not stabilizable.*no edge"))
    for first, second in ("12", "13", "24", "34"):
        user.join(first, second)
    expect(user(".verdict")).to_contain_text("no odd cycle")
    user.join("2", "3")
    expect(user(".graph-edge")).to_have_count(5)

    slider = "[aria-label='Rate of class 2, slider']"
    user.drag(user.spot(slider, 0.3, 0.5), user.spot(slider, 0.4, 0.5))
    user.type("Rate of class 2", "1,5")
    user.type("Rate of class 3", "3/2")
    # The vertices move with the rates, and a click on one that has moved is refused.
    user.link(lambda scenario: scenario.problem.rates == (1, 1.5, 1.5, 1))
    expect(user(".verdict")).to_have_text(re.compile("^Stabilizable"))
    expect(user("#curves .reading")).to_contain_text("flat")

    # Half the paper's rates and rewards 2, 0, 2, 0, 2: longest uses each idle edge at rate 1/2.
    user(".polytope-vertex").last.click()
    expect(user("#curves .reading")).not_to_contain_text("flat")
    longest = user(".curve-view [data-policy=longest] .run")
    expect(longest).to_have_attribute("data-tip", re.compile(r"Delay 0\.3833.*\nRegret 2\n"))
    user.button("Undo").click()
    expect(user("#curves .reading")).to_contain_text("flat")


def test_the_theory_follows_a_slider_before_it_is_released(user):
    slider = "[aria-label='Rate of class 1, slider']"
    user.page.mouse.move(*user.spot(slider, 0.4, 0.5))
    user.page.mouse.down()
    user.page.mouse.move(*user.spot(slider, 0.95, 0.5), steps=20)
    expect(user(".verdict")).to_have_text(re.compile("^Not stabilizable"))
    expect(user(".graph-node.minus")).to_have_text(["1", "4"])
    user.page.mouse.move(*user.spot(slider, 0.6, 0.5), steps=20)
    expect(user(".polytope-vertex.bijective")).to_have_count(2)
    user.page.mouse.up()
    user.page.keyboard.press("Control+z")
    expect(user.field("Rate of class 1")).to_have_value("2")


def test_move_rename_delete_undo_and_redo(user):
    goal = user.spot(GRAPH, 0.2, 0.2)
    user.drag(user.centre(user.node("1")), goal)
    user.link(lambda scenario: scenario.positions[0][1] < scenario.positions[3][1])
    assert user.centre(user.node("1")) == pytest.approx(goal, abs=2)
    user.node("1").dblclick()
    user.type("New name", "O")
    user.node("O").click()
    user.page.keyboard.press("Delete")
    expect(user(".graph-edge")).to_have_count(3)
    user(".edge-label").first.click()
    user.type("Reward of the selected edge", "7")
    user.link(lambda scenario: scenario.problem.rewards[0] == 7)
    user.button("Delete").click()
    expect(user(".graph-edge")).to_have_count(2)
    for _ in range(3):
        user.page.keyboard.press("Control+z")
    expect(user(".graph-node")).to_have_text(["O", "2", "3", "4"])
    user.page.keyboard.press("Control+Shift+z")
    expect(user(".graph-node")).to_have_count(3)


def test_a_longer_verdict_leaves_the_graph_where_it_is(user):
    user.button("Graph options").click()
    user.button("Zoom out").click()
    places = [user.centre(user.node(name)) for name in "1234"]
    height = user(GRAPH).get_attribute("height")
    user("#verdict").evaluate("(bar) => (bar.style.minHeight = '5rem')")
    expect(user(GRAPH)).not_to_have_attribute("height", height)
    assert [user.centre(user.node(name)) for name in "1234"] == [pytest.approx(p, abs=1) for p in places]


@pytest.mark.parametrize("down", [0.06, 0.94])
def test_a_rate_stays_in_view_at_the_top_or_bottom(user, down):
    name = "2" if down < 0.5 else "3"
    user.drag(user.centre(user.node(name)), user.spot(GRAPH, 0.5, down))
    user.link(lambda scenario: scenario.positions != example("diamond-injective").positions)
    assert user.centre(user.node(name)) == pytest.approx(user.spot(GRAPH, 0.5, down), abs=2)
    top, bottom = (user.spot(GRAPH, 0, edge)[1] for edge in (0, 1))
    boxes = [note.bounding_box() for note in user(".class-note").all()]
    assert len(boxes) == 4
    assert [box for box in boxes if box["y"] < top or box["y"] + box["height"] > bottom] == []


def test_zoom_and_fit(user):
    def width():
        return user.centre(user.node("4"))[0] - user.centre(user.node("1"))[0]

    fitted = width()
    user.button("Graph options").click()
    user.button("Zoom out").click()
    assert width() < 0.9 * fitted
    user.button("Fit the graph").click()
    assert width() == pytest.approx(fitted, abs=1)


@pytest.mark.parametrize(
    ("typed", "cause"), [("0", "above 0"), ("-1", "above 0"), ("many", "must be a number")]
)
def test_a_bad_rate_gets_a_message_and_loses_nothing(user, typed, cause):
    user.type("Rate of class 1", typed)
    expect(user(".notice.error")).to_contain_text(cause)
    expect(user.field("Rate of class 1")).to_have_value("2")
    user.type("Rate of class 1", "3")
    expect(user(".notice.error")).to_have_count(0)


def test_draw_hyperedges(user):
    user.example("triangle")
    expect(user("#polytope .reading")).to_contain_text("only one way")
    for count, names in enumerate(("123", "112", "3"), 4):
        user.button("Graph options").click()
        user.button("Add a hyperedge").click()
        for name in names:
            user.node(name).click()
        user.button("Add edge").click()
        expect(user(".graph-edge")).to_have_count(count)
    user.link(lambda scenario: scenario.problem.edges[3:] == ((0, 1, 2), (0, 0, 1), (2,)))
    user.tab("Vertices")
    expect(user(".chip", has_text="dimension")).to_have_text("dimension 3")


def test_a_repair_is_made_once_confirmed(user):
    user.example("square")
    expect(user(".graph-node.minus")).to_have_count(2)
    user.button("Allow discards").click()
    user.button("Make this change").click()
    expect(user(".verdict")).to_have_text(re.compile("^Stabilizable"))


def test_the_whole_graph_can_be_made_by_keyboard(user):
    def press(locator, key="Enter"):
        locator.focus()
        user.page.keyboard.press(key)

    press(user.button("Examples"))
    press(user.button("Blank"))
    for _ in range(3):
        press(user.button("+ Class"))
    press(user.page.get_by_role("tab", name="Choose a policy"), "ArrowLeft")
    for count, edge in enumerate(("1 2", "1-3", "2,3"), 1):
        user.type("Classes of a new edge", edge)
        expect(user(".graph-edge")).to_have_count(count)
    for name, rate in zip("123", "345", strict=True):
        user.type(f"Rate of class {name}", rate)
    user.link(lambda scenario: scenario.problem == known.problem("triangle"))
    press(user.field("Rate of class 3, slider"), "ArrowRight")
    user.link(lambda scenario: scenario.problem.rates[2] > 5)
    user.tab("Text")
    user.field("The graph as text").fill("a b\nb c\nc d\nd e\ne a\n")
    press(user.field("The graph as text"), "Control+Enter")
    press(user("dialog").get_by_role("button", name="Apply"), "Enter")
    expect(user(".graph-node")).to_have_text(list("abcde"))
    press(user.node("a"), "Delete")
    expect(user(".graph-node")).to_have_count(4)


def test_touch_adds_a_class_and_an_edge(visit):
    user = visit(has_touch=True)
    user.page.touchscreen.tap(*user.spot(GRAPH, 0.15, 0.85))
    (x, y), (to_x, to_y) = user.centre(user.node("5")), user.centre(user.node("3"))
    device = user.context.new_cdp_session(user.page)
    path = [{"x": x + t * (to_x - x), "y": y + t * (to_y - y)} for t in (0, 0.3, 0.6, 1)]
    for kind, points in (("touchStart", path[:1]), *(("touchMove", [p]) for p in path[1:]), ("touchEnd", [])):
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    user.link(lambda scenario: scenario.problem.edges[-1] == (2, 4))


def test_a_selection_does_not_carry_over_to_another_graph(user):
    user.node("2").click()
    user.example("pyramid")
    user.page.keyboard.press("Delete")
    user.type("Rate of class 1", "1e-9")
    user.link(lambda scenario: scenario.problem.rates[0] < 1)
    expect(user(".graph-node")).to_have_count(10)
    expect(user.field("Rate of class 1")).to_have_value("1e-9")


def test_a_late_answer_keeps_a_field_ready_to_be_typed_over(user):
    user.button("Numbers options").click()
    # The menu closes as the field takes the focus.
    uniform = user.button("Uniform").element_handle()
    user.field("Rate of class 1").select_text()
    uniform.evaluate("button => button.click()")
    expect(user.field("Rate of class 1")).to_have_value("1")
    user.page.keyboard.type("3")
    expect(user.field("Rate of class 1")).to_have_value("3")
