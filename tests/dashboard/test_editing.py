import random
from fractions import Fraction

import pytest

from engine.catalogue import EXAMPLES
from engine.formats import from_link
from tests import known
from tests.dashboard.driver import encoded


def test_a_visit_starts_on_the_diamond_with_nothing_to_undo(page):
    assert page.problem == known.problem("diamond-injective")
    assert page["history"] == {"undo": False, "redo": False}


def test_a_drag_is_one_undo_step(page):
    for rate in ("2.1", "2.2", "2.3"):
        page.act("set_rate", name="1", rate=rate, gesture=1)
    page.act("set_rate", name="1", rate="3", gesture=2)
    seen = []
    for action in ("undo", "undo", "redo", "redo"):
        page.act(action)
        seen.append(page["drawing"]["rates"][0])
    assert seen == ["2.3", "2", "2.3", "3"]


@pytest.mark.parametrize(
    ("typed", "rate"), [("0,5", "1/2"), ("1/3", "1/3"), ("1e-3", "1/1000"), (0.1, "1/10")]
)
def test_typed_rates_are_exact(page, typed, rate):
    page.act("set_rate", name="1", rate=typed)
    assert page.problem.rates[0] == Fraction(rate)


@pytest.mark.parametrize(
    ("action", "fields", "cause"),
    [
        ("set_rate", {"name": "1", "rate": "0"}, "above 0"),
        ("set_rate", {"name": "1", "rate": "-2"}, "above 0"),
        ("set_rate", {"name": "1", "rate": "fast"}, "must be a number"),
        ("set_rate", {"name": "1", "rate": "1e999999999"}, "out of range"),
        ("set_reward", {"names": ["1", "2"], "reward": "1/0"}, "divides by zero"),
        ("rename_class", {"name": "1", "to": "2"}, "Two classes"),
        ("rename_class", {"name": "1", "to": " "}, "needs a name"),
        ("add_edge", {"names": ["2", "1"]}, "already an edge"),
        ("add_edge", {"names": ["1"] * 17}, "1 to 16"),
        ("add_edge", {"names": ["1", "9"]}, "no class"),
        ("open_link", {"link": "v1.AAAA"}, "damaged"),
        ("open_file", {"data": encoded('{"version": 4, "nodes": [], "edges": []}')}, "newer"),
        ("open_file", {"data": encoded("[[step]]\nheading = 1")}, "Step 1"),
        ("open_example", {"name": "/etc/hostname"}, "no example"),
        ("open_family", {"name": "complete", "parameters": {"classes": "9999"}}, "9999"),
        ("set_grid", {"index": 2, "text": "0"}, "k-filter"),
        ("set_budget", {"budget": "1e13"}, "budget"),
        ("set_seed", {"seed": "x"}, "seed"),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(page, action, fields, cause):
    link = page["link"]
    assert cause in page.refused(action, **fields)
    assert page["link"] == link
    assert not page["history"]["undo"]


def test_removing_a_class_takes_its_edges_and_their_weights(page):
    page.only({"name": "priority", "options": {"weights": [1, 2, 3, 4, 5]}})
    page.act("remove_class", name="1")
    page.act("add_edge", names=["4"])
    assert page["drawing"]["edges"] == [[0, 1], [0, 2], [1, 2], [2]]
    assert page["policies"]["choices"][0]["options"] == {"weights": "3 4 5 0"}


@pytest.mark.parametrize("style", ["aligned", "adversarial"])
def test_aiming_at_each_vertex_makes_it_the_only_optimum(page, style):
    page.act("open_example", name="codomino-essential")
    for corner in page["polytope"]["points"]:
        page.act("aim", point=corner["point"], style=style)
        assert page["optimum"]["unique"]
        assert page["optimum"]["point"] == corner["point"]


def test_a_vertex_that_has_moved_is_not_aimed_at(page):
    stale = page["polytope"]["points"][0]["point"]
    page.act("set_rate", name="1", rate="2.5")
    assert "moved" in page.refused("aim", point=stale, style="aligned")


@pytest.mark.parametrize("name", ["square", "triangle-overloaded", "isolated-class", "single-edge"])
def test_every_offered_repair_works(page, name):
    page.act("open_example", name=name)
    assert page["verdict"]["repairs"]
    for repair in page["verdict"]["repairs"]:
        page.act("repair", kind=repair["kind"])
        assert page["verdict"]["stabilizable"]
        page.act("undo")


def test_edited_text_keeps_the_layout(page):
    positions = page["drawing"]["positions"]
    page.adjust(tab="text")
    page.act("apply_text", data=encoded(page["detail"]["text"].replace("2.9", "7")))
    assert page["drawing"]["rewards"][1] == "7"
    assert page["drawing"]["positions"] == positions


def test_a_table_of_rates_applies_to_the_current_graph(page):
    page.act("open_file", data=encoded("class;rate\n1;2,5\n2;3\n3;3\n4;2\n"))
    page.act("accept_preview")
    assert page["drawing"]["rates"] == ["2.5", "3", "3", "2"]
    assert page.problem.m == 5


def test_the_link_brings_back_the_scenario_and_settings(page, visit):
    page.act("rename_class", name="1", to="=1+1")
    page.act("set_seed", seed="7")
    page.adjust(theme="dark", present=True, hide=["rates"], muted=["crpd"])
    again = visit(page["link"])
    assert again["settings"] == page["settings"]
    assert again["drawing"] == page["drawing"]
    assert again["policies"]["seed"] == 7


def test_a_damaged_first_link_still_opens_a_page(page, visit):
    again = visit(page["link"][:-9])
    assert "damaged" in again.arrival["error"]
    assert again.problem.m == 5


@pytest.mark.parametrize(
    "view",
    [
        {"theme": 3, "tab": "nowhere", "axes": "x", "speed": [], "hide": [1, "rates"], "unknown": 1},
        {"tree": -4, "axes": [9, -1, 0, 0], "run": 999, "rows": -3, "page": 99, "edge": -7, "tab": "kernel"},
        {"probe": ["1/0", "1", "1", "1", "1"], "lesson": "1-triangle", "step": 40, "slice": True},
        {"probe": ["1", "1", "1", "1", "1"], "gain": -1, "map": "delay"},
        {"tab": "whatif", "study": "scan", "scan": "reward:²", "scan_range": ["1e999", "x"]},
        {"tab": "whatif", "study": "map", "pair": [7, 7]},
    ],
)
def test_wrong_settings_never_cost_the_drawing(page, view):
    page.only({"name": "longest"}, view=view)
    assert page["verdict"]["stabilizable"]
    assert len(page["polytope"]["points"]) == 2


# The vertices of the large example are far too many to have been counted.
@pytest.mark.parametrize("example", [entry.name for entry in EXAMPLES if entry.name != "random-100"])
@pytest.mark.slow
def test_every_example_fills_every_table(page, example):
    page.adjust(tab="vertices")
    page.act("open_example", name=example)
    if page.problem.patience:  # In these, every class gives up, so no queue can grow.
        assert page["verdict"]["stabilizable"] and page["detail"]["total"] > 1
    elif example == "language-exchange":  # On K4, the polytope is a triangle.
        assert page["verdict"]["stabilizable"] and page["detail"]["total"] == 3
    else:
        expected = known.answers("analysis")[example]
        assert page["verdict"]["stabilizable"] == expected["stabilizable"]
        assert page["detail"]["total"] == len(expected["vertices"])
    for tab, labels in (("edges", "formulas"), ("kernel", "ranges"), ("optimum", "none"), ("text", "rates")):
        page.adjust(tab=tab, labels=labels)
        assert page["theory"]["error"] is None


def test_a_projection_always_shows_the_target(page):
    page.adjust(tab="vertices")
    page.act("open_example", name="k5")
    for row in page["detail"]["rows"]:
        page.act("aim", point=row["point"], style="aligned")
        shown = page["polytope"]["points"] + page["polytope"]["inner"]
        assert [corner["point"] for corner in shown if corner["optimal"]] == [row["point"]]


@pytest.mark.slow
def test_after_200_rapid_random_edits_all_views_agree_on_the_last(page, visit):
    rng = random.Random(8)
    page.only({"name": "longest"}, {"name": "vqml"}, budget=20_000)
    for _ in range(200):
        names = page["drawing"]["names"] or ["1"]
        outcome = page.send([_random_edit(rng, names)])[0]
        assert "internal" not in outcome.get("error", "")
    page.act("degree_rates")
    page.finish()
    fresh = visit(page["link"])
    fresh.finish()
    assert from_link(page["link"]).problem == page.problem
    assert page.points("vqml")
    for part in ("verdict", "optimum", "ranges", "polytope", "detail"):
        assert page[part] == fresh[part]
    # The subject counts the documents that each visitor has opened.
    assert page["curves"] | {"subject": ""} == fresh["curves"] | {"subject": ""}


def _random_edit(rng, names):
    name, pair = rng.choice(names), rng.choices(names, k=2)
    return rng.choice(
        [
            {"type": "add_class"} if len(names) < 6 else {"type": "remove_class", "name": name},
            {"type": "add_edge", "names": pair},
            {"type": "add_edge", "names": rng.choices(names, k=rng.randint(1, 3))},
            {"type": "remove_edge", "names": pair},
            {"type": "set_rate", "name": name, "rate": rng.randint(0, 9)},
            {"type": "set_reward", "names": pair, "reward": rng.randint(-3, 3)},
            {"type": rng.choice(["undo", "redo", "uniform_rates", "aim_anywhere"])},
        ]
    )
