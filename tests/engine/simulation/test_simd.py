import os
import random
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

from engine.analysis import analyze
from engine.policies import Policy
from engine.policies.policy import plan_for
from engine.problem import Problem
from engine.simulation import Run
from engine.simulation.accelerators import table
from engine.simulation.accelerators.simd import SIMD_PATHS, SimdPath, simd_path_for
from engine.simulation.accelerators.simd.path import LONG
from engine.simulation.runtime import fifos
from tests import known
from tests.engine.simulation.test_rules import everything

PAW = Problem.build({1: 1, 2: 1, 3: 1, 4: 4}, [(1, 2), (2, 3), (1, 3), (3, 4)], [0, 0, 0, -1])


@pytest.fixture(autouse=True)
def no_table(monkeypatch):
    monkeypatch.setattr(table, "MAX_QUEUES", 0)


def sparse_problem(rng, classes, edges, sizes=(2,), balanced=True):
    """Balanced rates are stabilizable. The others leave several queues growing at different speeds."""
    choices = [edge for size in sizes for edge in combinations(range(classes), size)]
    while True:
        chosen = rng.sample(choices, edges)
        flows = [rng.randint(1, 3) for _ in chosen]
        rates = {i: sum(f for f, e in zip(flows, chosen, strict=True) if i in e) or 1 for i in range(classes)}
        if not balanced:
            rates = {i: rng.choice([1, 2, 3, 10, 20]) for i in rates}
        problem = Problem.build(rates, chosen, [rng.randint(-100, 300) / 100 for _ in chosen])
        if analyze(problem).stabilizable == balanced:
            return problem


def cases(path, seed):
    """Problems that fill the path's lanes, or leave a few, with every policy that it runs."""
    rng = random.Random(seed)
    lanes = path.WIDTH - seed % 3
    if path.__name__.startswith("Virtual"):
        sizes = (1, 2, 3) if seed % 2 else (2,)
        problem = sparse_problem(rng, path.WIDTH // 2 + 1, lanes, sizes)
        for policy, params in {"egpd": (0.01, 1, 7), "egpd-plus": (0.001, 0.3), "crpd": (0, 0.1, 1)}.items():
            yield from ((problem, Policy(policy, param)) for param in params)
        if not problem.is_simple:
            yield from ((problem, Policy("k-filter", k)) for k in (1, 4, 40, 600))
        yield sparse_problem(rng, lanes, lanes - 1, sizes, balanced=False), Policy("vqml")
        return
    stable, overloaded = (sparse_problem(rng, lanes, 2 * lanes, balanced=b) for b in (True, False))
    if path.__name__.startswith("Fcfm"):
        yield from ((problem, Policy("fcfm")) for problem in (stable, overloaded))
        return
    for problem in (stable, overloaded):
        yield problem, Policy("longest")
        for k in (1, 5, 700, 3000):
            first, second = ([rng.randint(0, 3) for _ in problem.edges] for _ in range(2))
            yield problem, Policy("priority", k, weights=first, second_weights=second)
    yield from (
        (stable, policy) for policy in (Policy("filter"), Policy("k-filter", 3), Policy("k-filter", 30))
    )
    halved = sparse_problem(rng, lanes // 2, min(lanes, 3 * (lanes // 2 - 2)))
    yield from ((halved, Policy("epsilon-filter", share)) for share in (0.01, 0.5, 1))


def assert_same_as_the_general_rule(path, seed):
    rng = random.Random(seed)
    for problem, policy in cases(path, seed):
        assert simd_path_for(problem, plan_for(problem, policy)) is path
        run = Run(problem, policy, seed)
        for count in rng.sample([1, 499, 7_777, 30_000, 170_000], 5):
            run.advance(count)
        assert isinstance(run._simulator.loop.path, SimdPath)
        general = Run(problem, policy, seed, fast=False).advance(run.arrivals)
        assert everything(run) == everything(general), (problem, policy)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("path", SIMD_PATHS)
@pytest.mark.slow
def test_simd_paths_in_any_chunks_give_the_general_numbers(path, seed):
    assert_same_as_the_general_rule(path, seed)


@pytest.mark.slow
def test_simd_paths_need_no_particular_processor(tmp_path):
    code = (
        f"import {__name__} as tests; tests.table.MAX_QUEUES = 0\n"
        "for path in tests.SIMD_PATHS[:2]: tests.assert_same_as_the_general_rule(path, 1)"
    )
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", code], env=generic, check=False).returncode == 0


@pytest.mark.parametrize("gap", [LONG - 2, LONG - 1, LONG, LONG + 1, 10 * LONG])
@pytest.mark.parametrize("threshold", [None, 40 * LONG])
def test_a_lead_that_a_round_can_only_just_undo(gap, threshold):
    # Nearly every arrival is the hub's, and takes from the longer leaf until they are level.
    star = Problem.build({"hub": 10**9, "a": 1, "b": 1}, [("hub", "a"), ("hub", "b")], [1, 0])
    policy = Policy("priority", threshold, second_weights=[0, 1]) if threshold else Policy("longest")
    runs = Run(star, policy), Run(star, policy, fast=False)
    for run in runs:
        queues = [0, 20 * LONG, (threshold or 20 * LONG) + gap]
        (
            run._simulator.counters.spacing,
            run._simulator.counters.waiting,
            run._simulator.counters.queues[:3],
        ) = 2**20, sum(queues), queues
        run._simulator._rule.queues.reset(np.array(queues))
        run.advance_chunk(3 * LONG)
    assert runs[0].estimate() == runs[1].estimate()
    assert np.all(np.array(runs[0].estimate().rates) > 0) == (gap < 3 * LONG)


@pytest.mark.parametrize(
    ("problem", "policy"),
    [
        (PAW, Policy("fcfm")),
        (PAW, Policy("vqml")),
        (known.problem("diamond-injective"), Policy("egpd", 1e-4)),
        (known.problem("diamond-injective"), Policy("egpd", 1e-9)),
        (known.problem("ns19-a"), Policy("egpd-plus", 1e-4)),
        (Problem.build({1: 1, 2: 1}, [(1,), (2,), (1, 2)], [0, 0, 1]), Policy("k-filter", 50)),
    ],
    ids=str,
)
def test_an_outgrown_path_hands_over(problem, policy):
    run = Run(problem, policy).advance(20_000)
    if isinstance(run._simulator.loop.path, SimdPath):
        # The path has no room for another round, and may not grow.
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(fifos, "MAX_LISTED", 0)
            run._simulator.make_room()
    assert not isinstance(run._simulator.loop.path, SimdPath)
    assert everything(run.advance(20_000)) == everything(Run(problem, policy, fast=False).advance(40_000))


@pytest.mark.parametrize("policy", [Policy("fcfm"), Policy("vqml")], ids=str)
def test_a_path_hands_over_when_its_lists_are_too_long(policy):
    run = Run(PAW, policy).advance(2 * 10**6)
    assert not isinstance(run._simulator.loop.path, SimdPath)
    assert everything(run) == everything(Run(PAW, policy, fast=False).advance(2 * 10**6))


def test_one_item_that_waits_for_ever_takes_no_more_memory():
    lonely = Problem.build({1: 1, 2: 1, 3: 1, "rare": 1e-4}, [(1, 2), (2, 3), (1, 3)])
    run = Run(lonely, Policy("fcfm")).advance(10**6)
    assert 0 < run.details().history.queues[3, 100] < 100
    assert run._simulator.loop.path.log.size == Run(lonely, Policy("fcfm"))._simulator.loop.path.log.size
    assert everything(run) == everything(Run(lonely, Policy("fcfm"), fast=False).advance(10**6))
