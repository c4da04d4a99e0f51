"""Follows the manual's guide to a new rule, word for word, in a copy of the source."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
CHECKS = """
from dashboard.cli import main
from dashboard.views.menus import _menu
from engine import Policy, simulate, solve
from engine.simulation import Stepper

# With no toll it is `longest`, and with one that no queue reaches it is `filter`.
for toll, twin in ((0, "longest"), (1e9, "filter")):
    mine, theirs = (simulate("diamond-bijective", p, 10**5) for p in (Policy("toll", toll), twin))
    assert (mine.rates, mine.delay) == (theirs.rates, theirs.delay)
mine, theirs = (solve("diamond-bijective", p) for p in (Policy("toll", 0), "longest"))
assert abs(mine.delay / theirs.delay - 1) < 1e-5
stepper = Stepper("diamond-bijective", "toll")
assert any("toll" in stepper.step().why for _ in range(200))
assert "Toll" in [entry["title"] for entry in _menu({})["policies"]]
assert main(["solve", "diamond-injective", "--policy", "toll", "--param", "2"]) == 0
"""


@pytest.mark.slow
def test_a_new_rule_is_one_file_and_one_declaration(tmp_path):
    guide = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    rule, declaration = re.findall(r"^```py\n(.*?)^```", guide, re.DOTALL | re.MULTILINE)
    for folder in ("engine", "dashboard", "assets"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "engine/simulation/rules/toll.py").write_text(rule, encoding="utf-8")
    declared = tmp_path / "engine/policies/builtin.py"
    source = declared.read_text(encoding="utf-8").removesuffix(")\n")
    declared.write_text(f"{source}{declaration.rstrip()},\n)\n", encoding="utf-8")
    own = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", CHECKS], cwd=tmp_path, env=own, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
