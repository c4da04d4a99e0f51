import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from queue import Queue
from types import SimpleNamespace

import pytest

from engine.jit import compiler
from engine.policies import Policy
from engine.simulation import simulate, warm_up
from tests.engine.simulation.rules import random_problem


def test_importing_waits_for_no_compiler():
    code = "import sys, engine.policies, engine.simulation; assert 'numba' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_no_new_graph_or_parameter_compiles(monkeypatch):
    warm_up()
    monkeypatch.setattr(compiler, "_compile_in_turn", lambda kernel, _: pytest.fail(f"compiled {kernel}"))
    for seed in range(4):
        for policy in (
            Policy("k-filter", 1 + seed),
            Policy("crpd", seed / 4),
            Policy("fcfm"),
            Policy("steer"),
        ):
            assert simulate(random_problem(seed, hyper=seed > 1), policy, 100).arrivals == 100


def test_a_run_never_waits_for_the_rest_of_the_warm_up(monkeypatch):
    started, outcomes = Queue(), Queue()

    class Slow(str):
        def compile(self):
            started.put(self)
            if isinstance(outcome := outcomes.get(timeout=60), Exception):
                raise outcome
            return SimpleNamespace(address=outcome)

    def ask_for(name):
        asked = threads.submit(lambda: compiler.code_of(Slow(name)).cfunc.address)
        while name not in compiler._awaited:
            time.sleep(0.001)
        return asked

    monkeypatch.setattr(compiler, "_code", {})
    with ThreadPoolExecutor(4) as threads:
        names = ("first", "second", "third")
        warming = threads.submit(lambda: [compiler.code_of(Slow(name), awaited=False) for name in names])
        assert started.get(timeout=60) == "first"
        first, third = ask_for("first"), ask_for("third")
        outcomes.put(1)
        assert (first.result(60), started.get(timeout=60)) == (1, "third")
        faulty = ask_for("faulty")
        for outcome in (3, KeyError(), 2):
            outcomes.put(outcome)
        warming.result(60)
    assert (third.result(), type(faulty.exception())) == (3, KeyError)
    assert list(started.queue) == ["faulty", "second"]
