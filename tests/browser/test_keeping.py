import json
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server, Visitor

MARKUP = "<b>x</b>"


def test_a_reload_or_a_link_brings_everything_back(user, visit):
    user.type("Rate of class 1", "7/3")
    user.choose("Present", "Light or dark")
    link = user.link(lambda scenario: scenario.view.get("theme") == "dark")
    user.page.reload()
    for tab in (user, visit(link)):
        expect(tab.field("Rate of class 1")).to_have_value("7/3")
        expect(tab("html")).to_have_attribute("data-theme", "dark")


def test_a_server_restart_loses_no_drawing(browser):
    with Server() as first:
        user = Visitor(browser, first.url)
        user.edit_classes()
        user.type("Name of class 1", "kept")
        user.link(lambda scenario: scenario.problem.names[0] == "kept")
    expect(user(".curtain")).to_contain_text("connection")
    with Server(port=first.port):
        expect(user(".curtain")).to_have_count(0)
        user.type("Rate of class kept", "9")
        expect(user(".verdict")).to_have_text(re.compile("^Not stabilizable"))
        user.close()


def test_a_damaged_link_or_file_leaves_the_work_untouched(user):
    user.example("paw")
    link = user.link(lambda scenario: scenario.title == "Paw")
    user.page.goto(link[:-20])
    expect(user(".notice.error")).to_contain_text("damaged")
    expect(user.page).to_have_url(link)
    user.upload("graph.json", '{"version": 1, "nodes": [')
    expect(user(".notice.error")).to_contain_text("JSON")
    user.upload("huge.txt", b"a b\n" * 3_000_000)
    expect(user(".notice.error")).to_contain_text("10 MB")
    expect(user(".title")).to_have_text("Paw")


def test_save_and_open(user):
    user.type("Rate of class 4", "1/3")
    saved = user.download("Save the scenario")
    assert json.loads(saved)["nodes"][3]["rate"] == "1/3"
    user.upload("edges.csv", "Source;Target;Weight\r\na;b;0,5\r\nb;a;0,5\r\nb;c;2\r\n".encode("utf-16"))
    expect(user(".findings")).to_contain_text(re.compile("merged", re.IGNORECASE))
    user.button("Open").click()
    expect(user(".graph-node")).to_have_text(["a", "b", "c"])
    user.upload("saved.json", saved)
    expect(user.field("Rate of class 4")).to_have_value("1/3")


def test_names_stay_text_on_the_page_and_in_every_export(user):
    user.edit_classes()
    user.type("Name of class 1", MARKUP)
    user.type("Name of class 4", "=1+1")
    user.node(MARKUP).hover()
    expect(user("#tooltip")).to_contain_text(MARKUP)
    for tab in ("Edges", "Kernel", "Optimum", "Run", "Watch", "Steer", "What if", "Text", "Vertices"):
        user.tab(tab)
        expect(user("b", has_text=re.compile("^x$"))).to_have_count(0)
    user.show_all_curves()
    points = user.all_runs()
    for item, words in (("Graph", MARKUP), ("Polytope", "target"), ("Curves", "k-filter")):
        picture = ElementTree.fromstring(user.download(f"{item} as SVG"))
        assert words in "".join(picture.itertext())
        assert not any(element.tag.endswith("}b") or "class" in element.attrib for element in picture.iter())
        assert "var(" not in ElementTree.tostring(picture, encoding="unicode")
    assert len(user.download("Curves as CSV").splitlines()) == 1 + points
    assert MARKUP in user.download("Vertices as CSV")
    compile(user.download("Python script"), "script", "exec")


def test_a_presentation_link_hides_controls_and_enlarges_the_type(user, visit):
    small = user(".verdict strong").bounding_box()["height"]
    user.button("Present").click()
    for choice in ("Hide the tabs", "Lock the drawing", "Hide the menus"):
        user.field(choice).click()
    student = visit(user.link(lambda scenario: len(scenario.view.get("hide", ())) == 3))
    assert student(".verdict strong").bounding_box()["height"] > 1.2 * small
    expect(student("#drawer")).to_be_hidden()
    expect(student.button("Examples")).to_have_count(0)
    student.page.mouse.click(*student.spot(".graph-editor", 0.1, 0.9))
    student.type("Rate of class 1", "9")
    expect(student(".verdict")).to_have_text(re.compile("^Not stabilizable"))
    expect(student(".graph-node")).to_have_count(4)


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1366, 768), (1920, 1080), (2560, 1440)])
def test_the_layout_holds(visit, width, height):
    user = visit(width=width, height=height)
    user.lesson("5-pyramid")
    user.button("All views").click()
    expect(user(".face")).to_have_count(5)
    for selector in (".verdict", ".graph-editor", ".polytope-view", ".curve-view"):
        expect(user(selector)).to_be_in_viewport(ratio=1)
    assert user(".curve-view").bounding_box()["height"] > height / 4
    overflowing = "all => all.filter(p => p.scrollWidth > p.clientWidth + 1).map(p => p.outerHTML)"
    assert (
        user("html, #top, #lesson, #verdict, .card > header, .card > footer").evaluate_all(overflowing) == []
    )
    assert user.page.evaluate("document.documentElement.scrollHeight") <= height
