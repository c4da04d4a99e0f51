import csv
import json
import signal

import pytest

from dashboard.cli import main
from engine.policies import POLICIES, Policy
from engine.simulation import Run, Sweep, simulate
from tests import known

PLUGIN = """
from engine import register_policy

@register_policy("never")
def never(now):
    return -1
"""


@pytest.fixture
def command(capsys):
    def run(line, *more, code=0):
        name, scenario, *words = line.split()
        assert (
            main([name, str(known.CASES / "scenarios" / f"{scenario}.json"), *words, *map(str, more)]) == code
        )
        output = capsys.readouterr()
        return json.loads(output.out, parse_constant=pytest.fail) if "--json" in words else output

    return run


@pytest.mark.parametrize(
    ("flags", "policy"),
    [
        ("--policy k-filter --param 4 --trigger total", Policy("k-filter", 4, trigger="total")),
        ("--policy steer --target 1.5,0.5,1,1/2,1.5", Policy("steer", target=[1.5, 0.5, 1, 0.5, 1.5])),
        ("--policy mixture --first egpd:2", Policy("mixture", first=Policy("egpd", 2))),
        ('--policy mixture --first {"name":"fcfm"}', Policy("mixture", first="fcfm")),
    ],
)
def test_simulate_gives_the_engine_s_numbers(command, flags, policy):
    report = command(f"simulate diamond-injective {flags} --arrivals 1e5 --seed 3 --json")
    estimate = simulate(known.problem("diamond-injective"), policy, 10**5, 3)
    for key in ("delay", "regret", "rates", "delay_ci", "regret_ci", "arrivals"):
        assert report[key] == pytest.approx(getattr(estimate, key))
    assert report["seconds"] > 0


def test_simulate_for_people(command):
    text = command("simulate diamond-bijective --policy k-filter --param 512 --arrivals 1e5").out
    assert "none in 100,000 arrivals" in text
    assert "3–4" in text


def test_a_problem_that_is_not_stabilizable_has_no_regret(command):
    report = command("simulate square --policy longest --arrivals 1 --json")
    assert (report["regret"], report["status"]) == (None, "unstable")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate triangle --policy best", "no policy"),
        ("simulate triangle --policy longest --arrivals 0", "whole number"),
        ("simulate triangle --policy longest --target 1,2,3", "no option"),
        ("simulate triangle --policy steer --target 1,1,1", "nearest feasible point is 1,2,3"),
        ("simulate triangle --policy mixture --first {", "not valid JSON"),
        ("simulate square --policy filter", "not stabilizable"),
        ("sweep square --policy filter", "not stabilizable"),
        ("sweep triangle --threads 0", "threads"),
        ("sweep triangle --policy egpd:1,x", "must be a number"),
        ("sweep triangle --policy longest --trigger total", "--trigger"),
        ("sweep triangle --out no/such/folder.csv", "Cannot write"),
    ],
)
def test_bad_input_exits_2_with_one_line(command, line, cause):
    output = command(line, code=2)
    assert (output.out, output.err.count("\n")) == ("", 1)
    assert cause in output.err


def test_sweep_writes_the_same_points_as_csv_and_json(command, tmp_path):
    report = command(
        "sweep diamond-injective --arrivals 2e4 --threads 2 --json --out", tmp_path / "curves.csv"
    )
    rows = list(csv.DictReader((tmp_path / "curves.csv").read_text("utf-8-sig").splitlines()))
    assert len(rows) == 56
    assert [float(row["delay"]) for row in rows] == [point["delay"] for point in report["points"]]
    assert report["complete"]
    assert {point["arrivals"] for point in report["points"]} == {20_000}


def test_sweep_runs_a_plugin_beside_the_others(command, tmp_path):
    (tmp_path / "plugin.py").write_text(PLUGIN, encoding="utf-8")
    line = "sweep triangle --policy never --policy k-filter:2,4 --trigger total --arrivals 1000"
    table = command(line, "--plugin", tmp_path / "plugin.py", "--out", tmp_path / "curves.json").out
    del POLICIES["never"]
    assert "k-filter (k = 4, total)" in table
    assert json.loads((tmp_path / "curves.json").read_text(encoding="utf-8"))["points"][0]["rates"] == [
        0,
        0,
        0,
    ]


def press_ctrl_c_in(monkeypatch, owner, method, when):
    original = getattr(owner, method)

    def pressing(self, *arguments):
        result = original(self, *arguments)
        if when(result):
            signal.raise_signal(signal.SIGINT)
        return result

    monkeypatch.setattr(owner, method, pressing)


def test_ctrl_c_keeps_a_sweep_s_results(command, monkeypatch, tmp_path):
    press_ctrl_c_in(monkeypatch, Sweep, "snapshot", lambda seen: seen.arrivals and seen.state == "running")
    report = command(
        "sweep triangle --policy longest --arrivals 1e12 --json --out", tmp_path / "out.csv", code=130
    )
    assert not report["complete"]
    assert 0 < report["points"][0]["arrivals"] < 10**12
    assert "longest" in (tmp_path / "out.csv").read_text("utf-8")


def test_ctrl_c_keeps_a_run_s_result(command, monkeypatch):
    press_ctrl_c_in(monkeypatch, Run, "advance_chunk", lambda _: True)
    assert (
        0
        < command("simulate triangle --policy longest --arrivals 1e12 --json", code=130)["arrivals"]
        < 10**12
    )


@pytest.mark.parametrize(("beside", "trigger"), [([], "total"), (["--policy", "k-filter:2"], None)])
def test_the_trigger_flag_is_priority_s_only_without_a_k_filter(beside, trigger, capsys):
    line = "sweep triangle --policy priority:2 --second-weights 3,2,1 --trigger total --arrivals 1000 --json"
    assert main([*line.split(), *beside]) == 0
    assert json.loads(capsys.readouterr().out)["points"][0]["options"].get("trigger") == trigger
