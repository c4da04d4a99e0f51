import json

import pytest

from dashboard.cli import main
from engine.catalogue import example


def printed(capsys, *arguments):
    assert main(list(arguments)) == 0
    return capsys.readouterr().out


def test_a_time_with_a_unit_is_the_same_run_as_its_number(capsys):
    run = "simulate", "ride-hailing", "--policy", "batch", "--arrivals", "2e4", "--json", "--param"
    typed, bare = (json.loads(printed(capsys, *run, text)) for text in ("30 s", "0.5"))
    assert typed["param"] == 0.5
    assert typed["reward"] == bare["reward"]


@pytest.mark.parametrize("name, said", [("ride-hailing", True), ("diamond-injective", False)])
def test_the_text_names_the_units_if_there_are_any(capsys, name, said):
    text = printed(capsys, "simulate", name, "--policy", "longest", "--arrivals", "2e4")
    assert ("Units: waits, in minutes; reward and regret, $ a minute." in text) == said
    assert ("Units" in text) == said


def test_a_frame_of_the_classes_has_their_spreads_and_profiles():
    problem = example("ride-hailing").problem
    timed = problem.with_patience(problem.patience, spreads=0).with_profiles([1, 3], 60)
    frame = timed.to_frame("classes")
    assert set(frame["spread"]) == {0} and set(frame["profile"]) == {"1 3"}
