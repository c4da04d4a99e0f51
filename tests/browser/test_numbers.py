"""The numbers card, the verdict bar and the Edit tab."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from engine.catalogue import example
from engine.formats import read, to_link
from tests.browser.harness import ROOT
from tests.browser.overlaps import label_faults


@pytest.fixture
def opened(visit, server):
    """Opens a model or an example with nothing to simulate."""

    def open_page(name, view=None, **options):
        path = ROOT / f"tests/cases/models/{name}.json"
        scenario = read(path.read_bytes()).scenario if path.exists() else example(name)
        return visit(f"{server.url}#{to_link(replace(scenario, policies=(), view=view or {}))}", **options)

    return open_page


def test_each_slider_has_its_own_scale_which_holds_during_a_drag(opened):
    user = opened("kidney-discards", {"spotlight": 15})
    expect(user(".rate-row.lit .name")).to_have_text("AB/AB")
    expect(user(".rate-row.lit")).to_be_in_viewport(ratio=0.99)
    expect(user.field("Rate of class O/A, slider")).to_have_attribute("max", "100")
    slider = "[aria-label='Rate of class AB/AB, slider']"
    user.page.mouse.move(*user.spot(slider, 0.35, 0.5))
    expect(user(".graph-editor .lit-class")).to_have_count(1)
    user.page.mouse.down()
    user.page.mouse.move(*user.spot(slider, 1.05, 0.5), steps=4)
    expect(user.field("Rate of class AB/AB")).to_have_value("0.2")
    expect(user(slider)).to_have_attribute("max", "0.2")
    user.page.mouse.up()
    expect(user(slider)).to_have_attribute("max", "0.5")
    user.type("Rate of class AB/AB", "+20%")
    expect(user.field("Rate of class AB/AB")).to_have_value("0.24")
    user.edit_classes()
    user.field("Delete class AB/B").click()
    expect(user(".rate-row")).to_have_count(15)
    expect(user(".rate-row.lit .name")).to_have_value("AB/AB")


def test_typed_rewards_come_back_after_a_vertex_and_a_reload(opened):
    user = opened("diamond-injective")
    expect(user(".verdict .note")).to_have_text(example("diamond-injective").notes)
    user("#rates").get_by_role("button", name="Rewards", exact=True).click()
    user.type("Reward of 1–2", "5*1.2")
    expect(user(".verdict .note")).to_contain_text("Before your changes")
    user(".polytope-vertex").last.click()
    expect(user(".notice")).to_contain_text("rewards are replaced")
    expect(user(".rate-row").first).to_contain_text("yours: 6")
    user.link(lambda scenario: "own_rewards" in scenario.view)
    user.page.reload()
    user.button("My rewards").click()
    expect(user.field("Reward of 1–2")).to_have_value("6")
    expect(user.button("My rewards")).to_have_count(0)


def test_a_market_is_given_patience(opened):
    user = opened("market")
    user.button("Let items give up").click()
    expect(user(".repair-preview")).to_contain_text("every class give up")
    user.button("Make this change").click()
    expect(user(".verdict strong")).to_contain_text("% lost")
    expect(user(".graph-editor .edge.exit")).to_have_count(12)
    expect(user(".edge-label.exit").first).to_be_visible()
    assert not label_faults(user(".graph-editor"))
    user.field("Patience of class Rider City centre").fill("")
    user.page.keyboard.press("Enter")
    expect(user(".graph-editor .edge.exit")).to_have_count(11)
    expect(user.field("Patience of all classes")).to_have_attribute("placeholder", "mixed")


def test_a_repair_is_shown_before_it_is_made(opened):
    user = opened("market")
    expect(user(".repair")).to_have_text(["Let items give up", "Allow discards", "Add an edge"])
    user.button("Add an edge").click()
    expect(user(".repair-preview")).to_contain_text(re.compile("Driver.* with Driver.*reward 2.*same side"))
    expect(user(".graph-editor .proposed")).to_have_count(1)
    user.button("Cancel").click()
    expect(user(".graph-editor .proposed")).to_have_count(0)
    expect(user.field("Undo")).to_be_disabled()
    user.button("Allow discards").click()
    user.button("Make this change").click()
    expect(user(".verdict")).to_have_text(re.compile("^Stabilizable"))
    user.link(lambda scenario: scenario.problem.rewards[18:] == (0,))


@pytest.mark.parametrize("width", [1024, 360])
def test_long_names_are_read_whole_and_typed_without_quotes(opened, width):
    user = opened("market", {"tab": "edges"}, width=width)
    user.field("Pick a class").select_option("Rider West industrial park")
    user.button("Add edge").click()
    expect(user(".notice")).to_contain_text("Rider West industrial park leave unmatched, at reward 0")
    user.type("Classes of a new edge", "Driver North suburbs, Rider West industrial park")
    user.link(lambda scenario: scenario.problem.edges[18:] == ((11,), (0, 11)))
    user.type("Classes of a new edge", "Driver Airport terminal + Rider West industrial park")
    expect(user.field("Classes of a new edge")).to_have_value("")
    user.type("Classes of a new edge", "Driver North suburbs (discard)")
    user.link(lambda scenario: scenario.problem.edges[20:] == ((2, 11), (0,)))
    assert user(".rate-slider").first.bounding_box()["width"] > 150
    cut = "fields => fields.filter((field) => field.scrollWidth > field.clientWidth).length"
    expect(user(".rate-row .name")).to_have_count(12)
    assert user(".rate-row .name").evaluate_all(cut) == 0


def test_a_pasted_column_sets_placeholders_and_the_template_brings_them_back(visit, server):
    scenario = replace(read("a b\nb c\na c").scenario, policies=())
    user = visit(f"{server.url}#{to_link(scenario)}", permissions=["clipboard-read", "clipboard-write"])
    expect(user("#verdict")).to_contain_text("The rates are made-up placeholders")
    user.page.evaluate("text => navigator.clipboard.writeText(text)", "3\r\n1/3\r\n")
    user.field("Rate of class b").fill("7")
    user.page.keyboard.press("ControlOrMeta+v")
    expect(user.field("Rate of class c")).to_have_value("1/3")
    expect(user(".rate-row.made-up .name")).to_have_text("a")
    with user.page.expect_download() as download:
        user.choose("File", "Template workbook")
    user.button("Keep them").click()
    expect(user("#verdict")).not_to_contain_text("placeholder")
    user.upload("book.xlsx", download.value.path().read_bytes())
    expect(user("#verdict")).to_contain_text("The rate of “a” is a made-up placeholder")
    expect(user.field("Rate of class b")).to_have_value("3")
