import json

import pytest

from dashboard.cli import main

COMMAND = ["recommend", "diamond-injective", "--policy", "k-filter", "--policy", "longest"]


def test_json_names_the_policy_and_the_best_of_each_other(capsys):
    # k = 16 has delay 1.35306, and each step of k adds about 0.1.
    assert main([*COMMAND, "--max-delay", "1.4", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["policy"], answer["param"]) == ("k-filter", 16)
    assert (answer["delay"], answer["regret"]) == pytest.approx((1.35306, 0.0047361), rel=5e-4)
    assert answer["delay_ci"][0] <= answer["delay"] <= answer["delay_ci"][1] <= 1.4
    assert answer["regret_ci"][0] <= answer["regret"] <= answer["regret_ci"][1]
    assert [(other["policy"], other["verdict"]) for other in answer["others"]] == [("longest", "worse")]


@pytest.mark.parametrize(("name", "start"), [("rule.csv", "edge,open,"), ("rule.txt", "The rule of")])
def test_the_rule_is_written_out(name, start, tmp_path, capsys):
    assert main([*COMMAND, "--max-regret", "0.0048", "--out", str(tmp_path / name)]) == 0
    assert capsys.readouterr().out.startswith("For a regret of at most 0.0048, use k-filter with k = 16:")
    text = (tmp_path / name).read_text(encoding="utf-8")
    assert text.startswith(start) and "is 16 or more" in " ".join(text.split())


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--max-delay", "0.01"], "The nearest is"),
        (["--goal", "1: lost"], "should read"),
        (["--max-delay", "soon"], "The limit on delay"),
    ],
)
def test_no_answer_exits_2_with_its_cause(flags, cause, capsys):
    assert main([*COMMAND, *flags, "--json"]) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and cause in printed.err
