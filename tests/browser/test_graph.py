"""The graph on real models: its labels, measured, and drawing by mouse and by finger."""

import re
from dataclasses import replace
from itertools import count

import pytest
from playwright.sync_api import expect

from dashboard.teaching.lessons import built_in_lessons
from engine.catalogue import EXAMPLES, example
from engine.formats import load, read, to_link
from tests.browser.harness import ROOT, Visitor
from tests.browser.overlaps import label_faults, measure
from tests.engine.test_edge_names import NAMED

GRAPH, READING = ".graph-editor", "#graph .reading"
MODELS = ("kidney-discards", "market", "market-discards")
_numbers = count()

_SETTLED = """async (title) => {
  const { store } = await importShim("matchscope/core/store")
  while (store.drawing.title !== title || store.theory.busy) await new Promise((go) => setTimeout(go, 20))
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame)
}"""

# Walks along each edge, and lists the classes that it passes over.
_CLASSES_MET = """(svg) => {
  const bodies = [...svg.querySelectorAll(".graph-node rect")]
  return [...svg.querySelectorAll(".graph-edge")].map((path) => {
    const length = path.getTotalLength()
    const points = Array.from({ length: 61 }, (_, k) => path.getPointAtLength((length * k) / 60))
    return [...bodies.keys()].filter((i) => points.some((point) => bodies[i].isPointInFill(point)))
  })
}"""


def model(name):
    return load(ROOT / "tests" / "cases" / "models" / f"{name}.json")


def show(user, scenario):
    title = f"Shown {next(_numbers)}"
    link = to_link(replace(scenario, title=title, budget=10**4))
    user.page.evaluate("(link) => (location.hash = link)", link.rpartition("#")[2])
    expect(user(".title")).to_have_text(title)
    user.page.evaluate(_SETTLED, title)


def classes_crossed(user, problem):
    met = user(GRAPH).evaluate(_CLASSES_MET)
    pairs = zip(problem.with_exits.edges, met, strict=True)
    return [(edge, i) for edge, classes in pairs for i in classes if i not in edge]


def touch(user, *paths):
    """Fingers that go down together, each along its own list of points."""
    device = user.context.new_cdp_session(user.page)
    for k, points in enumerate(zip(*paths, strict=True)):
        fingers = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(points)]
        kind = "touchMove" if k else "touchStart"
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        user.page.wait_for_timeout(30)
    user.page.wait_for_timeout(150)  # A finger at rest throws nothing.
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def line(start, end):
    return [tuple(a + (b - a) * k / 6 for a, b in zip(start, end, strict=True)) for k in range(7)]


@pytest.fixture(scope="module", params=[1366, 1024])
def laptop(request, browser, server):
    user = Visitor(browser, server.url, width=request.param)
    yield user
    user.close()
    assert user.errors == []


@pytest.mark.parametrize("name", MODELS)
def test_a_real_model_is_legible(laptop, name):
    problem = model(name).problem
    show(laptop, model(name))
    assert label_faults(laptop(GRAPH)) == []
    assert classes_crossed(laptop, problem) == []
    inside = laptop(".graph-node text").all_text_contents()
    assert len(set(inside)) == problem.n
    written = " ".join(inside + laptop(".class-name").all_text_contents())
    assert [name for name in problem.names if name.split()[min(1, name.count(" "))] not in written] == []
    if name.endswith("discards"):
        assert laptop(".edge-label").count() >= 8


def test_every_example_and_lesson_step_is_legible(laptop):
    # A hundred classes are read by zooming in.
    scenarios = {entry.name: example(entry.name) for entry in EXAMPLES if entry.name != "random-100"}
    for lesson in built_in_lessons().values():
        scenarios |= {f"{lesson.title}: {step.heading}": step.scenario for step in lesson.steps}
    faults = {}
    for name, scenario in scenarios.items():
        show(laptop, scenario)
        blank = scenario.problem.n - laptop(".graph-node text").count()
        found = label_faults(laptop(GRAPH)) + classes_crossed(laptop, scenario.problem) + ["blank"] * blank
        if found:
            faults[name] = found
    assert faults == {}


def test_a_squeezed_graph_still_names_every_class(laptop):
    bank = example("blood-bank")
    show(laptop, replace(bank, view={"tab": "whatif"}))
    expect(laptop(".class-name")).to_have_count(bank.problem.n)
    assert label_faults(laptop(GRAPH)) == []


def test_names_lose_what_they_share_and_keep_what_tells_them_apart(laptop):
    shared = "regional_distribution_warehouse_of_the_northern_hemisphere"
    names = [f"{shared}_{place}" for place in ("north", "south", "east", "west")]
    edges = "\n".join(f"{names[k - 1]} {names[k]}" for k in range(4))
    show(laptop, read(f"{edges}\n{names[0]} {names[2]}").scenario)
    labels = measure(laptop(GRAPH), ".class-name")[2]
    assert sorted(label.text for label in labels) == ["…east", "…north", "…south", "…west"]
    assert label_faults(laptop(GRAPH)) == []


def test_an_edge_bends_round_a_class_that_was_put_in_its_way(laptop):
    scenario = replace(example("triangle"), positions=((0, 0), (1, 0), (2, 0)))
    show(laptop, scenario)
    assert len({round(laptop.centre(laptop.node(name))[1]) for name in "123"}) == 1
    assert classes_crossed(laptop, scenario.problem) == []


def test_the_page_names_edges_as_the_engine_does(laptop):
    script = "async (all) => all.map((await importShim('matchscope/core/names')).edgeName)"
    assert laptop.page.evaluate(script, [names for names, _ in NAMED]) == [name for _, name in NAMED]


def test_hover_reveals_what_had_no_room(laptop):
    show(laptop, model("market-discards"))
    unused = laptop(".graph-edge.unused.local").first
    laptop.page.mouse.move(*laptop.centre(unused))
    expect(laptop(READING)).to_have_text(re.compile(r"\(discard\) pays 0, and is unused here\.$"))
    expect(laptop(".revealed")).to_have_text("0")


def test_a_filters_edges_look_closed_until_a_queue_reaches_k(laptop):
    steps = (step for lesson in built_in_lessons().values() for step in lesson.steps)
    show(laptop, next(step.scenario for step in steps if step.heading.startswith("Open the other edges")))
    # The target uses 1–2, 2–3 and 3–4.
    expect(laptop(".graph-edge")).to_have_class(
        [re.compile(look) for look in ("used", "closed") * 2 + ("used",)]
    )
    expect(laptop(".edge-label")).to_have_text(["closed"] * 2)
    expect(laptop(READING)).to_contain_text("closed until the longest queue reaches k = 4")
    for waiting in "1234":
        expect(laptop(".graph-edge.closed")).to_have_count(2)
        laptop.node("1").click()
        expect(laptop(".queue")).to_have_text(waiting)
    expect(laptop(".edge-label")).to_have_text(["open"] * 2)
    assert label_faults(laptop(GRAPH)) == []


def test_a_finger_draws_scrolls_and_zooms_on_a_phone(visit):
    user = visit(width=360, height=640, has_touch=True, is_mobile=True)
    show(user, example("diamond-injective"))

    def at(name):
        return user.centre(user.node(name))

    def gap():
        return at("4")[0] - at("1")[0]

    user("#graph").evaluate("(card) => card.scrollIntoView({ block: 'end' })")
    top = user.spot(GRAPH, 0, 0)[1]
    touch(user, line(at("3"), user.spot(GRAPH, 0.75, 0.15)))
    user.link(lambda scenario: scenario.positions[2][1] < scenario.positions[0][1])
    assert user.spot(GRAPH, 0, 0)[1] == pytest.approx(top, abs=1)
    touch(user, line(at("1"), at("4")))
    user.link(lambda scenario: scenario.problem.edges[-1] == (0, 3))

    user.node("1").tap()
    user.button("+ Discard").tap()
    user.link(lambda scenario: (scenario.problem.edges[-1], scenario.problem.rewards[-1]) == ((0,), 0))
    expect(user.button("+ Discard")).to_be_disabled()
    user.button("+ Self-pair").tap()
    user.link(lambda scenario: scenario.problem.edges[-1] == (0, 0))

    top, place = user.spot(GRAPH, 0, 0)[1], at("1")[1]
    touch(user, line(user.spot(GRAPH, 0.1, 0.95), user.spot(GRAPH, 0.1, 0.65)))
    scrolled = top - user.spot(GRAPH, 0, 0)[1]
    assert scrolled > 30 and place - at("1")[1] == pytest.approx(scrolled, abs=1)

    before = gap()
    touch(
        user, *(line(user.spot(GRAPH, a, 0.9), user.spot(GRAPH, b, 0.9)) for a, b in ((0.4, 0.3), (0.6, 0.7)))
    )
    assert gap() == pytest.approx(2 * before, rel=0.1)
    user.button("Fit the graph").tap()
    expect(user.button("Fit the graph")).to_have_count(0)


def test_a_new_drawing_says_which_gesture_comes_next(laptop):
    laptop.choose("Examples", "Blank")
    for name, across in (("1", 0.3), ("2", 0.7)):
        expect(laptop("#graph footer")).to_have_text("Click an empty spot to add a class.")
        laptop.page.mouse.click(*laptop.spot(GRAPH, across, 0.5))
        expect(laptop.node(name)).to_be_visible()
    expect(laptop("#graph footer")).to_have_text("Drag one class onto another to join them.")
