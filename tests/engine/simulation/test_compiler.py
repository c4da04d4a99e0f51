import subprocess
import sys

import numba
import pytest

from engine.policies import Policy
from engine.simulation import compiler, simulate, warm_up
from tests.engine.simulation.rules import random_problem


def test_importing_waits_for_no_compiler():
    code = "import sys, engine.policies, engine.simulation; assert 'numba' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_no_new_graph_or_parameter_compiles(monkeypatch):
    warm_up()
    monkeypatch.setattr(compiler, "_compile", lambda name: pytest.fail(f"compiled {name}"))
    for seed in range(4):
        for policy in (
            Policy("k-filter", 1 + seed),
            Policy("crpd", seed / 4),
            Policy("fcfm"),
            Policy("steer"),
        ):
            assert simulate(random_problem(seed, hyper=seed > 1), policy, 100).arrivals == 100


def test_kernels_compile_with_nowhere_to_cache_them(monkeypatch):
    cfunc = numba.cfunc

    def without_folder(signature, cache=False, **options):
        if cache:
            raise RuntimeError("cannot cache function: no locator available")
        return cfunc(signature, **options)

    monkeypatch.setattr(numba, "cfunc", without_folder)
    assert compiler._compile("mixture").address
