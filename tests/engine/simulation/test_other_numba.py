"""A numba whose internals have changed, or that is switched off."""

import json
import os
import subprocess
import sys

import pytest

from dashboard.cli import main

WORDS = ["simulate", "paw", "--policy", "longest", "--arrivals", "1000", "--json"]


def simulate(tmp_path, damage="", **env):
    code = f"import sys; from dashboard.cli import main\n{damage}\nsys.exit(main({WORDS}))"
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)} | env
    return subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage",
    [
        "sys.modules['engine.jit.pipeline'] = None",
        "from numba.core.codegen import CPUCodeLibrary; del CPUCodeLibrary.serialize_using_object_code",
    ],
)
def test_the_stock_compiler_stands_in_and_gives_the_same_numbers(tmp_path, capsys, damage):
    done = simulate(tmp_path, damage)
    (line,) = done.stderr.splitlines()
    assert done.returncode == main(WORDS) == 0 and "compiles slowly" in line
    stock, usual = (json.loads(text) | {"seconds": 0} for text in (done.stdout, capsys.readouterr().out))
    assert stock == usual


@pytest.mark.parametrize(
    ("damage", "env", "advice"),
    [
        ("from numba import extending; del extending.lower_getattr_generic", {}, "Versions 0.61 to"),
        ("", {"NUMBA_DISABLE_JIT": "1"}, "Unset NUMBA_DISABLE_JIT"),
    ],
)
def test_where_it_cannot_one_line_says_what_works(tmp_path, damage, env, advice):
    done = simulate(tmp_path, damage, **env)
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and advice in line
