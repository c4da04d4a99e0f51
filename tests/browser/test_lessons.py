"""Writing, sharing and presenting a lesson."""

from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect

from dashboard.teaching.lessons import built_in_lessons, read_lesson
from engine.catalogue import example
from engine.formats import to_link

MARKUP = '<img src=x onerror="alert(1)"> & """'


@pytest.fixture
def open_page(visit, server):
    quiet = to_link(replace(example("triangle"), budget=1000))
    return lambda **options: visit(f"{server.url}#{quiet}", **options)


def add_step(user, number, heading):
    user.button("Add this view as a step").click()
    expect(user.button(f"Step {number}")).to_have_attribute("aria-pressed", "true")
    expect(user.field("Heading")).to_be_focused()
    user.page.keyboard.type(heading)


def test_a_lecturer_writes_a_lesson_and_a_student_follows_its_link(open_page, visit):
    user = open_page()
    user.choose("Lessons", "Write a lesson")
    user.field("Lesson title").fill("Mine")
    add_step(user, 1, "Three")
    user.field("What to notice").fill(MARKUP)
    user.example("paw")
    add_step(user, 2, "Four")
    user("#lesson").get_by_label("Key chart").select_option("curves")
    user.field("What to try").press_sequentially("Still typing")
    user.link(lambda scenario: "Still typing" in str(scenario.view))
    user.page.reload()
    expect(user.field("What to try")).to_have_value("Still typing")

    user.button("Move the step earlier").click()
    expect(user.button("Step 1")).to_have_attribute("aria-pressed", "true")
    user.button("Delete the step").click()
    expect(user.field("Heading")).to_have_value("Three")
    user.button("Undo in the lesson").click()
    expect(user.field("Heading")).to_have_value("Four")
    user.type("Rate of class 1", "7/3")
    user.button("Replace its view").click()
    with user.page.expect_download() as started:
        user.button("Save the lesson").click()
    four, three = read_lesson(Path(started.value.path()).read_bytes()).steps
    assert (four.heading, four.scenario.view["key"], str(four.scenario.problem.rates[0])) == (
        "Four",
        "curves",
        "7/3",
    )
    assert (three.notice, three.scenario.problem) == (MARKUP, example("triangle").problem)

    user.button("Play the lesson").click()
    student = visit(user.link(lambda scenario: "lesson" in scenario.view))
    expect(student("#lesson")).to_contain_text("Mine · 1 of 2")
    student.button("Next").click()
    expect(student("#lesson")).to_contain_text(MARKUP)
    student.button("Finish").click()
    expect(student("#lesson")).to_be_hidden()


def test_a_question_comes_before_its_answer_which_may_hold_formulas(open_page):
    user = open_page()
    user.choose("Lessons", "Write a lesson")
    add_step(user, 1, "Ask")
    user.page.get_by_label("A question").fill("From $5 to $6?")
    user.field("What to notice").fill(r"**<u>Yes</u>**: $\Omega_{ij}^2 \le \frac{\beta}{k-1} \what$, \$x\$")
    expect(user.field("Preview").locator(".fraction")).to_have_text("β/k−1")
    user.button("Views").click()
    user(".menu-items").get_by_label("Graph").click()
    user.button("Play the lesson").click()
    words = user(".lesson-step .lesson-words")
    expect(words).to_have_text("Question From $5 to $6?")
    expect(user("main > .card:visible")).to_have_count(1)
    user.button("All views").click()
    expect(user("main > .card:visible")).to_have_count(5)
    user.page.keyboard.press("PageDown")
    expect(words).to_contain_text(r"Answer <u>Yes</u>: Ωij2 ≤ β/k−1 \what, $x$")
    expect(words.locator("strong, sub, sup")).to_have_text(["<u>Yes</u>", "ij", "2"])

    plain = "**a** costs $x$"
    user.upload(
        "plain.toml", f'title = ""\n[[step]]\nheading = ""\ntry = ""\nnotice = "{plain}"\nexample = "paw"'
    )
    expect(words).to_have_text(f"Notice {plain}")


def test_a_clicker_turns_the_steps_and_leaves_controls_their_arrows(open_page):
    user = open_page()
    user.lesson("1-triangle")
    for key, step in (("Shift", 1), ("PageDown", 2), ("ArrowRight", 3), ("PageUp", 2), ("ArrowLeft", 1)):
        user.page.keyboard.press(key)
        expect(user("#lesson")).to_contain_text(f"{step} of 3")
    user.button("All views").click()
    for control in (
        user.field("Rate of class 1"),
        user(".rate-slider").first,
        user.node("1"),
        user("[role=tab]").first,
    ):
        control.press("ArrowRight")
    user(".rate-slider").first.press("PageDown")
    # Answered in order, so any arrow that had turned a step would show by now.
    user.type("Rate of class 1", "3.25")
    user.link(lambda scenario: scenario.problem.rates[0] == 3.25)
    expect(user("#lesson")).to_contain_text("conservation · 2 of 3")


@pytest.mark.parametrize(
    ("width", "height", "touch"), [(1024, 768, False), (360, 640, True)], ids=["presenting", "phone"]
)
def test_every_step_shows_its_words_beside_its_key_chart(open_page, width, height, touch):
    user = open_page(width=width, height=height, has_touch=touch)
    if not touch:
        user.menu("Present")
        user.page.get_by_label("Presentation mode").check()
    user.lesson("tour")
    for step in (step for lesson in built_in_lessons().values() for step in lesson.steps):
        expect(user(".lesson-name b")).to_have_text(step.heading)
        if step.question:
            user.button("Reveal").click()
            expect(user.button("Hide the answer")).to_be_visible()
        if not touch:
            expect(user(".graph-node")).to_have_count(step.scenario.problem.n)
            expect(user(".curve-view .run").first).to_be_attached()
        view = step.scenario.view
        cards = view.get("cards", ["graph", "polytope", "curves", "rates", "drawer"])
        key = cards[0] if touch and "cards" in view else view["key"]
        expect(user("main > .card:visible")).to_have_count(len(cards))
        boxes = {card: user(f"#{card}").bounding_box() for card in cards}
        strip, chart = user("#lesson").bounding_box(), boxes.pop(key)
        assert strip["y"] + strip["height"] <= chart["y"], step.heading
        assert user("html, .lesson-words").evaluate_all(
            "all => all.every(e => e.scrollWidth <= e.clientWidth)"
        )
        assert user(".lesson-words").evaluate("e => e.scrollHeight <= e.clientHeight + 1"), step.heading
        if not touch:
            assert user(".verdict p").evaluate("e => e.scrollHeight <= e.clientHeight + 1"), step.heading
            if "limit" in view:
                expect(user(".answer")).to_be_in_viewport()
        elif "cards" in view:
            expect(user(f"#{key}")).to_be_in_viewport(ratio=min(200 / chart["height"], 0.9))
        for other in filter(None, boxes.values()):
            if touch:
                assert chart["y"] < other["y"], step.heading
            else:
                assert chart["width"] * chart["height"] > other["width"] * other["height"], step.heading
        if touch and step.scenario.view.get("tab") == "watch":
            assert min(boxes, key=lambda card: boxes[card]["y"]) == "drawer", "Play is next to the graph"
        (user("#lesson .primary").tap if touch else user("#lesson .primary").click)()
    expect(user("#lesson")).to_be_hidden()
