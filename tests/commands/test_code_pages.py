"""On Windows, a pipe or a redirected file has a code page, which lacks −, λ and most alphabets."""

import io
import json
import os
import re
import subprocess
import sys

import pytest

from dashboard.cli import COMMANDS, main
from dashboard.commands.terminal import spelt
from engine import Problem, Scenario
from engine.formats import save
from tests.browser.harness import ROOT


@pytest.fixture
def piped(monkeypatch):
    def run(encoding, *words):
        pipes = [io.TextIOWrapper(io.BytesIO(), encoding, newline="", write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", pipes[0])
            patch.setattr(sys, "stderr", pipes[1])
            try:
                main([str(word) for word in words])
            except SystemExit as stop:
                assert stop.code == 0
        return [pipe.buffer.getvalue().decode(encoding) for pipe in pipes]

    return run


def triangle(folder, first, second, third):
    edges = [(first, second), (second, third), (first, third)]
    problem = Problem.build({first: 1, second: 1, third: 1}, edges, ["-0.05", 1, 2])
    save(Scenario(problem), path := folder / "triangle.json")
    return path


def test_a_real_pipe_gets_a_plain_minus(tmp_path):
    command = [sys.executable, "-m", "dashboard.cli", "analyze", triangle(tmp_path, "a", "b", "é")]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, check=True
    )
    assert b" -0.05 " in done.stdout and "b–é".encode("cp1252") in done.stdout
    assert b"\\" not in done.stdout + done.stderr


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp932", "ascii"])
@pytest.mark.parametrize(
    "line",
    [
        "analyze diamond-injective",
        "analyze ride-hailing",
        "solve fish --policy fcfm",
        "simulate diamond-injective --policy k-filter --param −1",
        *(f"{command} --help" for command in COMMANDS),
    ],
)
def test_the_commands_own_words_need_no_escape(piped, encoding, line):
    text = "".join(piped(encoding, *line.split()))
    assert text and "\\" not in text


def test_utf_8_keeps_the_symbols(piped, tmp_path):
    out, err = piped("utf-8", "analyze", triangle(tmp_path, "α", "Київ", "c"))
    assert " −0.05 " in out and "α–Київ" in out and err == ""


def test_names_that_do_not_fit_are_escaped_and_that_is_said(piped, tmp_path):
    path = triangle(tmp_path, "Київ", "Αθήνα", "東京")
    out, err = piped("cp1252", "analyze", path)
    restored = re.sub(r"\\u(\w{4})", lambda code: chr(int(code[1], 16)), out)
    assert "Київ–Αθήνα" in restored and "Αθήνα–東京" in restored
    assert err.count("PYTHONIOENCODING") == 1
    as_json = [piped(encoding, "analyze", path, "--json") for encoding in ("cp1252", "utf-8")]
    assert as_json[0] == as_json[1] and json.loads(as_json[0][0])["classes"] == 3


@pytest.mark.parametrize(
    "words",
    [["analyze"], ["solve", "--policy", "fcfm"], ["simulate", "--policy", "longest", "--arrivals", "1000"]],
    ids=lambda words: words[0],
)
def test_columns_are_those_of_the_names_spelt_out(piped, tmp_path, words):
    def rows(*names):
        out, _ = piped("cp1252", words[0], triangle(tmp_path, *names), *words[1:])
        return [line for line in out.splitlines() if "  " in line]

    assert rows("λ", "b", "ε₁") == rows("lambda", "b", "epsilon_1") != []


def test_an_exponent_is_spelt_whole():
    assert spelt("10¹⁵ ± 3², 10⁻³", "cp1252") == "10^15 ± 3², 10^-3"
    assert spelt("10¹⁵ ± 3², 10⁻³", "ascii") == "10^15 +/- 3^2, 10^-3"
