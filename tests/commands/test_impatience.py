"""One edge with λ = τ = (1, 1) is empty with probability 1/(2e − 3), and each class loses that share."""

import csv
import json
import math
import re

import pytest

import matchscope as ms
from dashboard.cli import main
from dashboard.commands.fates import fate_lines, loss_cells
from engine.simulation import ClassEstimate, Estimate

LOST = 1 / (2 * math.e - 3)
EDGE = ms.Problem.build({"a": 1, "b": 1}, ["ab"], patience=1)
RUN = ("--policy", "longest", "--arrivals", "2e5")


@pytest.fixture
def output(tmp_path, capsys):
    def run(command, *flags, problem=EDGE):
        ms.save(problem, path := tmp_path / "market.json")
        assert main([command, str(path), *flags]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(("words", "error"), [(("simulate", *RUN), 0.01), (("solve", *RUN[:2]), 1e-4)])
def test_one_answer_has_each_classs_fate(output, words, error):
    record = json.loads(output(*words, "--json"))
    assert record["rates"] == pytest.approx([1 - LOST], abs=error)
    assert record["abandonment"] == pytest.approx([LOST, LOST], abs=error)
    text = output(*words)
    assert "class  matched  gave up" in text and "mean wait" in text
    assert ("lost [95% interval]" in text) == (words[0] == "simulate")
    matched, lost, wait = map(
        float, re.search(r"  b +(\S+)% +(\S+)% +(?:\S+% \[.*?\] +)?(\S+)", text).groups()
    )
    assert (matched / 100, lost / 100, wait) == pytest.approx((1 - LOST, LOST, LOST), abs=error)


def test_a_run_has_its_reward_and_each_classs_intervals(output):
    record = json.loads(output("simulate", *RUN, "--json"))
    assert record["reward_ci"][0] <= record["reward"] <= record["reward_ci"][1]
    assert [each.pop("name") for each in record["by_class"]] == ["a", "b"]
    for each in record["by_class"]:  # With a patience of 1, the mean wait is the share that gives up.
        assert [each["share_lost"], each["wait"]] == pytest.approx([LOST, LOST], abs=0.01)
        assert each["share_lost_ci"] + each["wait_ci"] == pytest.approx([LOST] * 4, abs=0.02)


def test_a_sweep_has_abandonment_in_every_form(output, tmp_path):
    flags = (*RUN, "--out", str(tmp_path / "out.csv"))
    (point,) = json.loads(output("sweep", *flags, "--json"))["points"]
    assert point["abandonment"] == pytest.approx([LOST, LOST], abs=0.01)
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8").splitlines())
    assert [float(row[f"abandonment {name}"]) for name in "ab"] == point["abandonment"]
    assert re.search(r"  4[01][.\d]*%  +[ab]: 4", output("sweep", *RUN))

    sweep = ms.Sweep(EDGE, "longest", budget=2 * 10**5)
    assert sweep.to_frame()["abandonment b"].isna().all()
    assert sweep.run().to_frame()["abandonment b"][0] == pytest.approx(LOST, abs=0.01)
    assert re.search(r"gave up.*\n.* 4[01][.\d]*% ", str(sweep))
    assert "abandonment: (0.4" in str(sweep.snapshot().points[0].estimate)


def test_without_patience_nothing_is_added(output):
    paw = ms.load("paw").problem
    for words in (("simulate", *RUN), ("solve", "--policy", "fcfm"), ("sweep", *RUN)):
        assert "abandonment" not in output(*words, "--json", problem=paw)
    assert not ms.Sweep(paw, "longest").to_frame().filter(like="abandonment").size


def flows(rates, abandonment, by_class, delay=0, status="settled"):
    return Estimate(1, delay, (0, 0), None, None, 0, rates, 0, status, "", abandonment, by_class=by_class)


def test_a_pair_of_one_class_counts_twice_and_a_discard_is_no_match():
    problem = ms.Problem.build({"a": 10, "b": 4}, ["aa", "ab", "b"], patience={"a": 1})
    classes = ClassEstimate("a", 0.5, (0.4, 0.6), 0.5, (0.4, 0.7)), ClassEstimate("b", 0.75, None, 0, None)
    estimate = flows((2, 1, 3), (5, 0), classes, delay=5 / 14)
    assert [" ".join(line.split()) for line in fate_lines(problem, estimate)[3:]] == [
        "a 50% 50% 0% 50% [40%, 60%] 0.5 [0.4, 0.7]",
        "b 25% 0% 75% 75% [too few seen] 0 [too few seen]",
        "(all) 42.86% 35.71% 21.43% 57.14% 0.35714",
    ]
    assert loss_cells(problem, estimate) == ("57.14%", "b: 75% [too few seen]")
    assert "only discards" in fate_lines(problem, flows((0, 0, 4), (10, 0), classes))[-1]


def test_items_that_pile_up_are_not_called_matched():
    problem = ms.Problem.build({"a": 1, "b": 4}, ["ab"], patience={"a": 1})
    row = fate_lines(problem, ms.simulate(problem, "longest", 10**5))[4].split()
    assert row[0] == "b" and float(row[1].rstrip("%")) == pytest.approx(25, abs=1)
