import json

import pytest

from dashboard.cli import main


def test_a_weight_gives_one_point(capsys):
    assert main(["frontier", "diamond-injective", "--weight", "1/5", "--json"]) == 0
    (point,) = json.loads(capsys.readouterr().out)["points"]
    assert set(point) == {"weight", "delay", "regret", "error"}
    assert point["regret"] + 0.2 * point["delay"] == pytest.approx(0.082311, rel=3e-3)


def test_text_says_that_it_is_numerical_and_why_it_stops(capsys):
    assert main(["frontier", "diamond-injective", "--states", "5000"]) == 0
    text = capsys.readouterr().out
    assert "numerically" in text and "budget of 5,000 states" in text


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["triangle-overloaded"], "No policy is stable"),
        (["paw"], "same reward"),
        (["ns19-a", "--weight", "heavy"], "The weight must be a number"),
        (["ns19-a", "--weight", "1", "--max-delay", "1"], "not allowed"),
    ],
)
def test_no_frontier_exits_2_with_one_line(capsys, words, cause):
    assert main(["frontier", *words]) == 2
    out, error = capsys.readouterr()
    assert not out and cause in error and error.count("\n") == 1
