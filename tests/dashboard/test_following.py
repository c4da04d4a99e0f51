"""Whatever is per edge or per class stays with its edge or class, however the graph changes."""

import json
import random
from dataclasses import replace

import pytest

from dashboard.actions import ACTIONS
from dashboard.visit import Launch, Visit
from engine.catalogue import example
from engine.scenario import PolicyChoice
from tests.dashboard.driver import encoded

WEIGHTS = [10, 20, 30, 40, 50]  # Of the diamond's edges 1–2, 1–3, 2–3, 2–4 and 3–4.
PRIORITY = {"name": "priority", "options": {"weights": WEIGHTS, "second_weights": WEIGHTS}}
POLICIES = (
    PolicyChoice(**PRIORITY),
    PolicyChoice("mixture", options={"first": PRIORITY, "second": PRIORITY}),
)
REORDERED = "[rates]\n4=2\n1=2\n3=3\n2=3\n[edges]\n2 3=1\n3 4=1\n1 2=1\n2 4=-1\n1 3=2.9"
RENAMED = "[rates]\na=2\nb=3\nc=3\nd=2\n[edges]\nc d=1\na b=1\na c=2.9\nb c=1\nb d=-1"
SHIFTED = "[rates]\n0=2\n1=3\n2=3\n3=2\n[edges]\n0 1=1\n0 2=2.9\n1 2=1\n1 3=-1\n2 3=1"
REPLACED = "[rates]\n1=2\n2=3\n3=3\n5=2\n[edges]\n1 2=1\n1 3=2.9\n2 3=1\n1 5=7"


class Editor:
    """A visit without views, so that nothing is simulated."""

    def __init__(self, policies=POLICIES, **view):
        self.visit = Visit(Launch(example("diamond-injective")))
        self.state = self.visit.state
        self.state.open(replace(example("diamond-injective"), policies=policies, view=view))

    def act(self, type, **fields):
        """Returns what the user is told."""
        return " ".join([*(ACTIONS[type](self.visit, **fields) or ()), *self.state.take_notes()])

    def by_edge(self, values):
        problem = self.state.problem
        keys = ("".join(sorted(problem.names[i] for i in edge)) for edge in problem.edges)
        return dict(zip(keys, map(float, values), strict=True))

    def weights(self):
        """Each edge's weight, on which all six lists must agree."""
        alone, mixture = (choice.options for choice in self.state.scenario.policies)
        holders = alone, mixture["first"]["options"], mixture["second"]["options"]
        first, *others = (self.by_edge(values) for options in holders for values in options.values())
        assert others == [first] * 5
        return first


def text(content):
    return "apply_text", {"data": encoded(content)}


AS_GIVEN = {"12": 10, "13": 20, "23": 30, "24": 40, "34": 50}


@pytest.mark.parametrize(
    ("action", "fields", "expected", "told"),
    [
        ("remove_edge", {"names": ["1", "2"]}, {"13": 20, "23": 30, "24": 40, "34": 50}, ""),
        ("remove_class", {"name": "2"}, {"13": 20, "34": 50}, "its 3 edges"),
        ("add_edge", {"names": ["4", "1"]}, AS_GIVEN | {"14": 2}, "1–4 gets 2"),
        ("add_class", {}, AS_GIVEN, "arrives at rate 2"),
        ("rename_class", {"name": "1", "to": "x"}, {"2x": 10, "3x": 20, "23": 30, "24": 40, "34": 50}, ""),
        (
            "change_edge",
            {"names": ["2", "3"], "to": ["1", "4"]},
            {"12": 10, "13": 20, "14": 30, "24": 40, "34": 50},
            "",
        ),
        (*text(REORDERED), AS_GIVEN, ""),
        (*text(RENAMED), {"ab": 10, "ac": 20, "bc": 30, "bd": 40, "cd": 50}, ""),
        (*text(SHIFTED), {"01": 10, "02": 20, "12": 30, "13": 40, "23": 50}, ""),
        (*text(REPLACED), {"12": 10, "13": 20, "23": 30, "15": 7}, "1–5 gets 7"),
    ],
)
def test_weights_follow_each_kind_of_edit_and_its_undoing(action, fields, expected, told):
    editor = Editor(run=3)
    said = editor.act(action, **fields)
    assert told in said if told else not said
    assert editor.weights() == expected
    editor.act("undo")
    assert editor.weights() == AS_GIVEN
    editor.act("redo")
    assert editor.weights() == expected
    assert editor.state.settings.run == 3


def test_a_repair_that_adds_an_edge_gives_it_a_weight():
    editor = Editor()
    editor.act("remove_edge", names=["2", "3"])
    assert "a new edge takes its reward" in editor.act("repair", kind="edge")
    weights = editor.weights()
    assert [weights.pop(edge) for edge in ("12", "13", "24", "34")] == [10, 20, 40, 50]
    assert list(weights.values()) == [2]


def test_weights_follow_a_long_random_session():
    editor, draw = Editor(), random.Random(1)
    expected = {frozenset(edge): weight for edge, weight in AS_GIVEN.items()}
    for step in range(200):
        names = editor.state.problem.names
        edge = frozenset(draw.sample(names, 2))
        if step % 3 == 0:
            old, new = draw.choice(names), draw.choice(sorted(set("abcdefgh") - set(names)))
            editor.act("rename_class", name=old, to=new)
            expected = {frozenset(new if n == old else n for n in e): w for e, w in expected.items()}
        elif expected.pop(edge, None) is None:
            editor.act("add_edge", names=sorted(edge))
            expected[edge] = 2
        else:
            editor.act("remove_edge", names=sorted(edge))
        assert {frozenset(e): weight for e, weight in editor.weights().items()} == expected


def test_a_new_edge_is_unused_in_a_steering_target():
    editor = Editor((PolicyChoice("steer", options={"target": [1.5, 0.5, 1, 0.5, 1.5]}),))
    editor.act("apply_text", data=encoded(REORDERED))
    assert "4–1 gets 0" in editor.act("add_edge", names=["1", "4"])
    target = editor.by_edge(editor.state.scenario.policies[0].options["target"])
    assert target == {"12": 1.5, "13": 0.5, "23": 1, "24": 0.5, "34": 1.5, "14": 0}


def test_a_list_of_the_wrong_length_does_not_come_right_in_silence():
    editor = Editor((PolicyChoice("priority", options={"weights": [1, 2, 3, 4]}),))
    assert "had 4 values for 5 edges" in editor.act("remove_edge", names=["1", "2"])


@pytest.mark.parametrize("part", ["priority", None, {"name": [], "options": {}}, {"options": 3}, [1]])
def test_malformed_options_do_not_stand_in_the_way_of_an_edit(part):
    policies = (PolicyChoice("mixture", options={"first": part}), PolicyChoice("unknown", options={"a": [1]}))
    editor = Editor(policies)
    editor.act("remove_edge", names=["1", "2"])
    assert (editor.state.problem.m, editor.state.scenario.policies) == (4, policies)


def test_pasted_policies_are_those_of_the_pasted_graph():
    editor = Editor()
    saved = json.loads(ACTIONS["export"](editor.visit, kind="scenario")["text"])
    saved["nodes"] = [{"id": node["id"], "rate": node["rate"]} for node in saved["nodes"]]
    saved["edges"].reverse()
    editor.act("apply_text", data=encoded(json.dumps(saved)))
    assert editor.weights() == {"34": 10, "24": 20, "23": 30, "13": 40, "12": 50}


def test_positions_follow_their_classes_through_the_text():
    editor = Editor()
    one, two, three, four = editor.state.scenario.positions
    editor.act("apply_text", data=encoded(RENAMED))
    assert editor.state.scenario.positions == (one, two, three, four)
    editor.act("undo")
    editor.act("apply_text", data=encoded(REORDERED))
    assert editor.state.scenario.positions == (four, one, three, two)
    assert "laid out again" in editor.act("apply_text", data=encoded(REPLACED))


PROBE = ("3/2", "1/2", "1", "1/2", "3/2")


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        ({"probe": PROBE}, {"probe": ["1", "3/2", "3/2", "1/2", "1/2"]}),
        ({"edge": 2}, {}),
        ({"edge": 1}, {"edge": 4}),
        ({"scan": "reward:1", "scan_range": ["1", "2"]}, {"scan": "reward:4", "scan_range": ["1", "2"]}),
        ({"scan": "rate:1"}, {"scan": "rate:3"}),
        ({"pair": [3, 1]}, {"pair": [0, 3]}),
        ({"tab": "whatif", "study": "scan"}, {"tab": "whatif", "study": "scan", "scan": "rate:1"}),
        ({"tab": "whatif", "study": "map"}, {"tab": "whatif", "study": "map", "pair": [1, 3]}),
    ],
)
def test_settings_follow_a_reordering(view, expected):
    editor = Editor(**view)
    assert editor.act("apply_text", data=encoded(REORDERED)) == ""
    assert editor.state.settings.to_view() == expected


def test_settings_follow_a_removal_and_its_undoing():
    view = {"edge": 2, "scan": "reward:4", "pair": [3, 1]}
    editor = Editor(**view)
    assert editor.act("remove_class", name="1") == "Deleted class “1” and its 2 edges. Undo brings them back."
    assert editor.state.settings.to_view() == {"scan": "reward:2", "pair": [2, 0]}
    editor.act("adjust", changes={"tab": "kernel"})
    editor.act("undo")
    assert editor.state.settings.to_view() == view | {"tab": "kernel"}


@pytest.mark.parametrize(
    ("view", "told"),
    [
        ({"probe": PROBE}, "The probe is cleared"),
        ({"axes": [0]}, "back on its first axes"),
        ({"edge": 2}, "2–3"),
        ({"scan": "reward:3", "scan_range": ["1", "2"]}, "2–4"),
        ({"scan": "rate:1"}, "sweeps the first rate"),
        ({"pair": [3, 1]}, "maps the first two rates"),
    ],
)
def test_a_setting_that_cannot_follow_is_reset_and_told(view, told):
    editor = Editor(**view)
    assert told in editor.act("remove_class", name="2")
    assert editor.state.settings.to_view() == {}
    assert "gone" not in Editor(**view).act("open_example", name="single-edge")


def test_the_probe_outlasts_names_and_rewards_but_not_rates():
    editor = Editor(probe=PROBE)
    editor.act("rename_class", name="1", to="x")
    editor.act("set_reward", names=["2", "3"], reward=9)
    assert editor.state.settings.probe == PROBE
    assert "The probe is cleared" in editor.act("set_rate", name="2", rate=4)


def test_redrawing_an_edge_leaves_a_mixtures_other_weights_in_place(page):
    page.only({"name": "mixture", "grid": [0.5]})
    page.act("set_option", index=0, name="first", text="priority 10 20 30 40 50")
    page.act("remove_edge", names=["1", "2"])
    page.act("add_edge", names=["1", "2"])
    assert page["policies"]["choices"][0]["options"] == {"first": "priority 20 30 40 50 2"}
    assert page.notes == [
        "A new edge matches 1 with 2, at reward 2.",
        "In “Weights” of priority (first policy of mixture), a new edge takes its reward: 1–2 gets 2.",
    ]


@pytest.mark.slow
def test_the_pin_compares_each_edge_and_policy_with_itself(page):
    page.only({"name": "priority", "options": {"weights": WEIGHTS}})
    page.adjust(tab="whatif")
    page.finish()
    page.act("pin")
    page.act("apply_text", data=encoded(REORDERED))
    page.act("rename_class", name="1", to="x")
    page.act("set_reward", names=["x", "3"], reward=2.5)
    page.finish()
    rows = {name: rest for name, *rest in page["comparison"]["changes"] + page["comparison"]["effects"]}
    changed = {name: rest for name, rest in rows.items() if rest[2] and not name.startswith("regret")}
    assert changed == {"reward of x–3": ["2.9", "2.5", "−0.4"]}
    assert rows["delay"][0] == rows["delay"][1] != "–"
    page.act("restore_pin")
    assert page["drawing"]["names"] == ["x", "2", "3", "4"]
    assert page["policies"]["choices"][0]["options"] == {"weights": "10 20 30 40 50"}
