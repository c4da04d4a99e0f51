import csv
import io
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

from engine import Policy, Problem, Scenario, simulate
from engine.errors import InputError
from engine.formats import csv_text, from_incidence, from_networkx, script, to_networkx
from engine.scenario import PolicyChoice
from tests import known
from tests.engine.formats.graphs import edges_of, problem_in

ROOT = Path(__file__).parents[3]


def cells(*row):
    return list(csv.reader(io.StringIO(csv_text(["h"] * len(row), [row]), newline="")))[1]


@pytest.mark.parametrize("text", ["=1+1", "+a", "-a", "@SUM(A1)", " =1", "\t1", "-1+1"])
def test_text_never_starts_a_formula(text):
    assert cells(text) == ["'" + text]
    assert csv_text([text], []).startswith("'")


def test_other_text_and_numbers_are_unchanged():
    assert cells("<b>x</b>", 'a,"b"\rc', "-2", None) == ["<b>x</b>", 'a,"b"\rc', "-2", ""]
    assert cells(-1, np.float64(-1e-9), Fraction(-29, 10), Fraction(1, 3)) == [
        "-1",
        "-1e-09",
        "-2.9",
        str(1 / 3),
    ]
    assert cells("a;=1+1") == ["a;'=1+1"]


def run_script(scenario, folder, *arguments):
    (folder / "reproduce.py").write_text(script(scenario), encoding="utf-8")
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "reproduce.py", *arguments]
    return subprocess.check_output(command, cwd=folder, env=environment, encoding="utf-8").splitlines()


def test_the_script_reproduces_each_point_and_keeps_names_as_text(tmp_path):
    names = ("<b>x</b>", "=1+1", "'''\"\"\"\\", "'+str(open('made','w'))+'{0}")
    diamond = known.problem("diamond-injective")
    problem = Problem(names, diamond.rates, diamond.edges, diamond.rewards)
    choices = (
        PolicyChoice("k-filter", (2, 8), {"trigger": "total"}),
        PolicyChoice("none\nopen('made','w')"),
        PolicyChoice("longest"),
    )
    title = '"""\nopen("made", "w")'
    lines = run_script(Scenario(problem, title=title, policies=choices, seed=7, budget=5000), tmp_path)
    assert lines[:2] == title.splitlines() and "Optimal rates: 2 0 1 0 2" in lines
    policies = [
        Policy("k-filter", 2, trigger="total"),
        Policy("k-filter", 8, trigger="total"),
        Policy("longest"),
    ]
    for line, policy in zip(lines[-3:], policies, strict=True):
        run = simulate(problem, policy, 5000, seed=7)
        assert line.startswith(f"{policy.label}: delay {run.delay}, regret {run.regret},")
    assert [path.name for path in tmp_path.iterdir()] == ["reproduce.py"]


def test_the_script_keeps_patience_and_penalties(tmp_path):
    problem = Problem.build({"a": 2, "{b}": 1}, [("a", "{b}")], patience={"a": "1/3"}, penalties={"a": 4})
    *_, point, first, second = run_script(Scenario(problem, policies=["longest"], budget=5000), tmp_path)
    run = simulate(problem, "longest", 5000)
    assert point.startswith(f"longest: delay {run.delay}, regret {run.regret},")
    assert (first, second) == (f"  a: {run.abandonment[0] / 2:.2%} give up", "  {b}: 0.00% give up")


def test_the_script_takes_arrivals_and_skips_what_does_not_apply(tmp_path):
    square = known.problem("square")
    scenario = Scenario(square, policies=(PolicyChoice("k-filter"), PolicyChoice("longest")))
    *_, skipped, last = run_script(scenario, tmp_path, "1e3")
    assert skipped.startswith("k-filter: skipped.")
    assert last.startswith(f"longest: delay {simulate(square, 'longest', 1000).delay},")


def test_networkx_multigraphs_merge_and_say_so():
    graph = nx.MultiDiGraph([(0, 1, {"weight": 1}), (1, 0, {"weight": np.float32(2.5)}), (1, 1)])
    nx.set_node_attributes(graph, {0: np.array([1.0, 2.0]), 1: (3, 4)}, "pos")
    scenario = from_networkx(graph)
    assert edges_of(scenario.problem) == {"0–1": "2.5", "1–1": "2"}
    assert scenario.positions == ((1, 2), (3, 4))
    assert "Merged 1" in scenario.notes


def test_networkx_can_write_our_graphs_but_not_hold_hyperedges():
    diamond = known.problem("diamond-injective")
    assert problem_in("\n".join(nx.generate_graphml(to_networkx(diamond)))) == diamond
    with pytest.raises(InputError, match="two ends"):
        to_networkx(known.problem("abandonment"))


def test_incidence_matrices():
    assert edges_of(from_incidence(csr_array([[1, 2], [1, 0]]), names="ab")) == {"a–b": "2", "a–a": "2"}
    for matrix in ([[0.5]], [[-1]], [[1], [1, 1]], [1, 1], [[0]], [[1, 1]], [[np.nan]]):
        with pytest.raises(InputError):
            from_incidence(matrix)
    with pytest.raises(InputError, match="one rate"):
        from_incidence([[1], [1]], rates=[1])
