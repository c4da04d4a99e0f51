"""The polytope, the Theory tab and `matchscope analyze`, where items give up."""

import json

import pytest

from dashboard.cli import main
from engine.formats import dumps, to_link
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from tests.dashboard.driver import Page

# Its polytope is (μ, 2 − μ, 1 − μ) for μ from 0 to 1, and its reward 3μ − (2 − μ).
EDGE = Problem.build({"a": 2, "b": 1}, ["ab"], [3], patience=1, penalties={"a": 1})
TRIO = Problem.build({"a": 1, "b": 2, "c": 2}, ["abc"], patience={"b": 1, "c": 1})


@pytest.fixture
def page():
    opened = Page(to_link(Scenario(EDGE, policies=(PolicyChoice("longest"),), budget=10_000)))
    opened.adjust(plane=["lost"])
    yield opened
    opened.session.close()


def test_the_polytope_is_drawn_against_giving_up(page):
    corners = {corner["at"][0]: corner["reward"] for corner in page["polytope"]["points"]}
    assert corners == {1: "2", 3: "-2"}


def test_aiming_leaves_the_penalties(page):
    worst = next(corner for corner in page["polytope"]["points"] if not corner["optimal"])
    page.act("aim", point=worst["point"], style="aligned")
    assert "The penalties stay" in page.notes[0]
    assert page["optimum"]["point"] == worst["point"]
    assert (page.problem.patience, page.problem.penalties) == (EDGE.patience, EDGE.penalties)


def test_the_tables_have_the_exits_and_promise_no_policy(page):
    page.adjust(tab="optimum", labels="ranges")
    assert [(row["reward"], row["rate"]) for row in page["detail"]["edges"]] == [
        ("3", "1"),
        ("-1", "1"),
        ("0", "0"),
    ]
    assert not page["detail"]["filter_stable"]
    assert page["annotations"]["texts"] == ["0 … 1", "1 … 2", "0 … 1"]
    page.adjust(tab="edges")
    assert page["detail"]["rows"]["1"]["range"] == ["1", "2"]
    assert "rate a gives up" in page.act("export", kind="vertices")["text"]


def test_steering_says_why_not(page):
    assert "wait for ever" in page.refused("steer_to_goal", goal="fair")
    assert "wait for ever" in page.refused("drop_probe", rates=[0.5, 1.5, 0.5])


def test_the_command_keeps_rates_per_edge(tmp_path, capsys):
    path = tmp_path / "trio.json"
    path.write_text(dumps(Scenario(TRIO)), encoding="utf-8")
    assert main(["analyze", str(path), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["stabilizable"], document["edges"], document["tight"]) == (None, 1, [False])
    for point in (document["optimum"], *document["vertices"]):
        assert (point["rates"], point["abandonment"]) == (["1"], ["0", "1", "1"])
    assert main(["analyze", str(path)]) == 0
    report = capsys.readouterr().out
    assert "\nNot known. " in report and "an upper bound" in report and "b gives up" in report
