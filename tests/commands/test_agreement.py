"""A scenario gives the same numbers by every way out: text, JSON and CSV. Flags override it."""

import csv
import json
import re
from dataclasses import replace

import pytest

from dashboard.cli import main
from engine import Policy, simulate
from engine.catalogue import example
from engine.formats import dumps
from engine.scenario import PolicyChoice

# Nothing is at its default, and no two classes or edges have the same numbers.
DIAMOND = example("diamond-injective")
PROBLEM = DIAMOND.problem.with_rates([3, 6, 5, 2])
CHOICE = PolicyChoice("k-filter", (3,), {"trigger": "total"})
SCENARIO = replace(DIAMOND, problem=PROBLEM, policies=(CHOICE,), seed=11, budget=50_000)
POLICY_FLAGS = "--policy k-filter --param 3 --trigger total"


def expected(seed=11, arrivals=50_000, trigger="total"):
    return simulate(PROBLEM, Policy("k-filter", 3, trigger=trigger), arrivals, seed)


@pytest.fixture
def command(tmp_path, capsys):
    path = tmp_path / "scenario.json"
    path.write_text(dumps(SCENARIO), encoding="utf-8")

    def run(name, flags, *more):
        assert main([name, str(path), *flags.split(), *map(str, more)]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    ("flags", "changes"),
    [
        ("", {}),
        ("--seed 0", {"seed": 0}),
        ("--arrivals 20000", {"arrivals": 20_000}),
        ("--trigger longest", {"trigger": "longest"}),
    ],
)
@pytest.mark.slow
def test_the_scenario_decides_unless_a_flag_does(command, flags, changes):
    (swept,) = json.loads(command("sweep", f"{flags} --json"))["points"]
    simulated = json.loads(command("simulate", f"{POLICY_FLAGS} {flags} --json"))
    assert swept["delay"] == simulated["delay"] == expected(**changes).delay


@pytest.mark.parametrize("name", ["simulate", "solve"])
def test_the_text_lists_each_edge_and_class_with_its_own_number(command, name):
    record = json.loads(command(name, f"{POLICY_FLAGS} --json"))
    listed = dict(re.findall(r"^  (\S+) +(\S+)(?: \[.*\])?$", command(name, POLICY_FLAGS), re.MULTILINE))
    labels = ["1–2", "1–3", "2–3", "2–4", "3–4", "1", "2", "3", "4"]
    values = dict(zip(labels, record["rates"] + record["class_delays"], strict=True))
    assert {label: float(text) for label, text in listed.items()} == pytest.approx(values, rel=1e-4)


def test_each_column_of_the_csv_holds_what_it_names(command, tmp_path):
    command("sweep", "--out", tmp_path / "curves.csv")
    (row,) = csv.DictReader((tmp_path / "curves.csv").read_text(encoding="utf-8").splitlines())
    run = expected()
    for measure, interval in (("delay", run.delay_ci), ("regret", run.regret_ci)):
        cells = [float(row[measure + end]) for end in ("", "_low", "_high")]
        assert cells == [getattr(run, measure), *interval]
    assert [float(row[f"rate {edge}"]) for edge in ("1–2", "1–3", "2–3", "2–4", "3–4")] == list(run.rates)
    assert (int(row["off_target"]), int(row["arrivals"])) == (run.off_target, 50_000)
