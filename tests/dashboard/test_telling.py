"""The page says what it makes up or replaces, and keeps the user's rewards."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from dashboard.editing.own_rewards import own_rewards
from dashboard.views.reasons import plain_reason
from engine.analysis import analyze
from engine.catalogue import example
from engine.formats import read, to_link
from engine.problem import Problem
from tests.dashboard.test_following import Editor

MARKET = read((Path(__file__).parents[1] / "cases/models/market.json").read_bytes()).scenario
TYPED = tuple(map(Fraction, ("1", "2.9", "1", "-1", "1")))
# The diamond's two vertices.
OUTER = {"edges": [0, 2, 4], "exact": ["2", "1", "2"]}
CROSSED = {"edges": [1, 2, 3], "exact": ["2", "1", "2"]}


@pytest.fixture
def aimed():
    editor = Editor(policies=None)
    assert "My rewards" in editor.act("aim", point=CROSSED, style="aligned")
    assert editor.state.problem.rewards == (0, 2, 2, 2, 0)
    return editor


def restored(editor):
    editor.act("restore_rewards")
    assert not own_rewards(editor.state.scenario)
    return editor.state.problem.rewards


def test_my_rewards_outlast_aims_rates_and_a_link(aimed):
    aimed.act("aim", point=OUTER, style="adversarial")
    aimed.act("flat_rewards")
    aimed.act("set_rate", name="1", rate="2.5")
    other = Editor()
    other.act("open_link", link=to_link(aimed.state.whole()))
    assert restored(other) == TYPED


def test_my_rewards_follow_their_edges(aimed):
    aimed.act("remove_edge", names=["1", "2"])
    aimed.act("rename_class", name="3", to="x")
    aimed.act("add_edge", names=["4"])
    assert restored(aimed) == (*TYPED[1:], 0)


def test_a_reward_typed_between_two_aims_is_mine_too(aimed):
    aimed.act("set_reward", names=["2", "3"], reward="7")
    aimed.act("aim", point=OUTER, style="aligned")
    assert restored(aimed) == (*TYPED[:2], 7, *TYPED[3:])


def test_my_rewards_come_and_go_with_undo(aimed):
    for action, fields in (("restore_rewards", {}), ("open_example", {"name": "diamond-bijective"})):
        aimed.act(action, **fields)
        assert not own_rewards(aimed.state.scenario)
        aimed.act("undo")
        assert tuple(own_rewards(aimed.state.scenario)) == TYPED
    aimed.act("undo")
    assert not own_rewards(aimed.state.scenario)


@pytest.mark.parametrize("held", [7, "abcde", [["1", "2"]], [["x", "1"]] * 5, [[None, {}]] * 5])
def test_malformed_rewards_in_a_file_cost_nothing(held):
    editor = Editor(own_rewards=held)
    editor.act("remove_edge", names=["3", "4"])
    assert restored(editor) == TYPED[:4]


@pytest.mark.parametrize(
    ("action", "fields", "told"),
    [
        ("add_edge", {"names": ["4"]}, "items of 4 leave unmatched, at reward 0"),
        ("add_edge", {"names": ["1", "4"]}, "matches 1 with 4, at reward 2"),
        ("add_class", {}, "class 5 arrives at rate 2"),
        ("remove_class", {"name": "2"}, "its 3 edges"),
        ("uniform_rates", {}, "Every rate is now 1"),
        ("degree_rates", {}, "2, 3, 3 and 2"),
        ("set_rates", {"rates": {"2": 5}}, "The rate of 2 goes from 3 to 5"),
        ("flat_rewards", {}, "My rewards"),
        ("aim_anywhere", {}, "My rewards"),
        ("default_policies", {}, "replace the list"),
        ("open_blank", {}, "replaces the problem that you had"),
    ],
)
def test_each_made_up_value_is_told(action, fields, told):
    editor = Editor()
    assert not editor.act("set_rate", name="1", rate="1.5")
    assert told in editor.act(action, **fields)


def test_leaving_an_untouched_example_needs_no_telling():
    assert not Editor(policies=None).act("open_example", name="paw")


def test_going_from_link_to_link_is_told_only_after_an_edit():
    editor = Editor()
    market, diamond = to_link(MARKET), to_link(editor.visit.whole())
    editor.act("open_link", link=market)
    assert not editor.act("open_link", link=diamond)
    editor.act("set_rate", name="1", rate="1.5")
    assert "replaces the problem that you had" in editor.act("open_link", link=market)


def test_the_markets_repairs_say_all_that_they_change(visit):
    page = visit(to_link(replace(MARKET, policies=())))
    _, discard, edge = page.until(lambda: (page["verdict"] or {}).get("repairs"))
    assert (discard["kind"], discard["caution"]) == ("discard", None)
    assert "same side" in edge["caution"]
    assert edge["changes"] == [
        "A new edge matches Driver City centre with Driver East university, at reward 2."
    ]
    assert "Look at it again" in page.refused("repair", kind="discard", shown=edge["changes"])
    page.act("repair", kind="discard", shown=discard["changes"])
    assert (page.problem.edges[18:], page.problem.rewards[18:]) == (((1,),), (0,))


def test_a_reason_stays_short_with_long_names():
    def reason(problem):
        return plain_reason(problem, analyze(problem).stability)

    assert reason(MARKET.problem) == (
        "The 6 “Driver” classes can only match the 6 “Rider” classes (no odd cycle), "
        "and arrive faster: 64.5 against 63.5."
    )
    alone = Problem.build({f"{k} of a dozen long names": k for k in range(1, 13)}, [])
    assert reason(alone).startswith("Class 12 of a dozen long names and 11 others have no edge")
    assert reason(example("triangle-overloaded").problem) == (
        "Class 3 arrives at rate 3 but can only match classes 1 and 2, arriving at only 2."
    )
