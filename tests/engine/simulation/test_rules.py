import random

import numpy as np
import pytest

from engine.analysis import analyze
from engine.policies import Policy
from engine.policies.builtin import BUILT_IN
from engine.problem import Problem
from engine.simulation import Run, Stepper
from engine.simulation.accelerators import table
from engine.simulation.rules import optimal
from tests.engine.simulation.rules import plain, random_decisions, random_problem

SHAPES = {
    "small graph": {"hyper": False, "classes": (4, 5)},
    "graph": {"hyper": False, "classes": (6, 8)},
    "small hypergraph": {"hyper": True, "classes": (3, 4), "repeats": False},
    "hypergraph": {"hyper": True, "classes": (3, 6)},
    "discards and self-pairs": {"hyper": True, "classes": (3, 5), "sizes": (1, 2, 2)},
}


@pytest.fixture(autouse=True)
def small_tables_for_optimal(monkeypatch):
    monkeypatch.setattr(optimal, "best_decisions", random_decisions)
    monkeypatch.setattr(optimal, "_lookup_or_refusal", optimal._lookup_or_refusal.__wrapped__)


def policies(name, problem, rng):
    def weights():
        return [rng.randint(0, 3) for _ in problem.edges]

    if name == "priority":
        switching = (
            Policy(name, rng.randint(1, 4), weights=weights(), second_weights=weights(), trigger=trigger)
            for trigger in ("longest", "total")
        )
        return [Policy(name), *switching]
    if name == "crpd":
        return [Policy(name, a, prices=prices) for a in (0, 0.2, 0.7) for prices in ("known", "observed")]
    if name == "k-filter":
        sided = all(len(problem.edges[e]) <= 2 for e in analyze(problem).optimum.support)
        return [
            Policy(name, rng.randint(1, 5), trigger=t) for t in ("longest", "total", "imbalance")[: 2 + sided]
        ]
    if name == "optimal" and analyze(problem).optimum.flat:
        return []
    if name == "priced":
        return [Policy(name, 4)]  # The quickest to fit.
    if name == "steer":
        return [Policy(name, rng.uniform(0.1, 1), target=analyze(problem).maximin)]
    if name == "mixture":
        return [
            Policy(name, 0.3, first={"name": "epsilon-filter", "param": 0.4}, second="fcfm"),
            Policy(name),
        ]
    grids = {"egpd": (0.3, 1, 10), "egpd-plus": (0.2, 3), "epsilon-filter": (0.2, 1)}
    return [Policy(name, param) for param in grids.get(name, (None,))]


def cases(name, shape, seeds):
    for seed in seeds:
        problem = random_problem(seed, **SHAPES[shape])
        for policy in policies(name, problem, random.Random(seed)):
            yield problem, policy, seed


every_policy = pytest.mark.parametrize("name", [kind.name for kind in BUILT_IN if not kind.timed])
every_shape = pytest.mark.parametrize("shape", SHAPES)


@every_policy
@every_shape
@pytest.mark.slow
def test_steps_and_statistics_follow_the_plain_rule(name, shape):
    steps = 400
    for problem, policy, seed in cases(name, shape, range(3)):
        stepper, rule, queues, matches = Stepper(problem, policy, seed), plain(problem, policy, seed), [], []
        for t in range(steps):
            step = stepper.step()
            assert (step.matched, step.queues) == (rule.step(step.arrived, t), rule.queues), (policy, seed, t)
            assert step.pending == tuple(edge for edge, _ in rule.pending)
            virtual = tuple(rule.virtual[i, 0] + rule.virtual[i, 1] for i in range(problem.n))
            assert step.virtual == (virtual if rule.is_virtual else None)
            assert step.matched is None or problem.edge_label(step.matched) in step.why
            queues.append(rule.queues)
            matches.append(step.matched)
        run, queues, total = (
            Run(problem, policy, seed).advance(steps),
            np.array(queues),
            float(problem.total_rate),
        )
        estimate, details = run.estimate(), run.details()
        assert estimate.rates == pytest.approx([matches.count(e) * total / steps for e in range(problem.m)])
        assert estimate.delay == pytest.approx(queues.sum() / steps / total)
        assert details.class_delays == pytest.approx(
            queues.mean(axis=0) / np.array(problem.rates, dtype=float)
        )
        above = (queues[:, :, None] >= details.tails.levels).mean(axis=0)
        assert details.tails.probabilities == pytest.approx(above)
        assert (details.history.queues[:, 1:] == queues[details.history.arrivals[1:] - 1].T).all()


def everything(run):
    details = run.details()
    return (
        run.estimate(),
        details.class_delays,
        details.tails.probabilities.tolist(),
        details.history.queues.tolist(),
    )


@every_policy
@every_shape
@pytest.mark.slow
def test_fast_paths_in_any_chunks_give_the_general_numbers(name, shape):
    for problem, policy, seed in cases(name, shape, range(10, 16)):
        fast, rng = Run(problem, policy, seed), random.Random(seed)
        for _ in range(6):
            fast.advance(rng.choice([1, 1023, 7_777, 30_000]))
        general = Run(problem, policy, seed, fast=False).advance(fast.arrivals)
        assert everything(fast) == everything(general), (policy, seed)


@pytest.mark.parametrize("name", ["longest", "priority", "k-filter", "epsilon-filter"])
def test_a_table_with_departures_starts_afresh_and_hands_over(name, monkeypatch):
    monkeypatch.setattr(table, "FIRST_STATES", 4)
    paths = set()
    for steps_per_cell in (0, 10**6):
        monkeypatch.setattr(table, "AGAINST_GENERAL", table.BreakEven(600, steps_per_cell))
        for problem, policy, seed in cases(name, "small graph", range(3)):
            problem = problem.with_patience([None, *range(1, problem.n)])
            run = Run(problem, policy, seed).advance(5_000)
            paths.add(type(run._simulator.loop.path).__name__)
            assert everything(run) == everything(Run(problem, policy, seed, fast=False).advance(5_000))
    assert paths == {"Table", "Impatient"}


def test_weights_too_large_for_a_key_keep_their_order():
    problem = Problem.build(dict.fromkeys("abc", 1), ["ab", "bc", "ac"], [10**20, 3 * 10**20, 2 * 10**20])
    stepper = Stepper(problem, Policy("egpd", 1))
    assert [stepper.step(0) for _ in range(5)][-1].pending == (1,) * 5


@pytest.mark.parametrize("limit", ["own", "shared"])
@pytest.mark.parametrize("name", ["longest", "priority", "filter", "k-filter", "epsilon-filter"])
def test_a_full_table_hands_over(name, limit, monkeypatch):
    monkeypatch.setattr(table, "FIRST_STATES", 4)
    if limit == "shared":
        monkeypatch.setattr(table, "SHARED_CELLS", 120)
    else:
        monkeypatch.setattr(table, "AGAINST_GENERAL", table.BreakEven(120, 10**6))
        monkeypatch.setattr(table, "AGAINST_SIMD", table.BreakEven(120, 10**6))
    for problem, policy, seed in cases(name, "graph", range(4)):
        run = Run(problem, policy, seed).advance(20_000)
        assert not isinstance(run._simulator.loop.path, table.Table)
        assert everything(run) == everything(Run(problem, policy, seed, fast=False).advance(20_000))


@pytest.mark.parametrize("name", ["longest", "priority", "filter", "k-filter", "epsilon-filter"])
def test_a_table_that_is_full_late_starts_afresh_and_does_not_grow(name, monkeypatch):
    monkeypatch.setattr(table, "FIRST_STATES", 16)
    monkeypatch.setattr(table, "LAST_GROWTH", 0)
    for worth in ("AGAINST_GENERAL", "AGAINST_SIMD"):
        monkeypatch.setattr(table, worth, table.BreakEven(2**19, 0))
    for problem, policy, seed in cases(name, "graph", range(2)):
        run = Run(problem, policy, seed).advance(3_000)
        assert run._simulator.loop.path.states.capacity == 16
        assert run._simulator.loop.path.earlier_matches.any()
        assert everything(run) == everything(Run(problem, policy, seed, fast=False).advance(3_000))


@every_policy
@every_shape
def test_items_are_conserved(name, shape):
    steps = 2**16
    for problem, policy, seed in cases(name, shape, [20]):
        arrived = Run(problem.build(dict(enumerate(problem.rates)), []), Policy("longest"), seed).advance(
            steps
        )
        run = Run(problem, policy, seed).advance(steps)
        matches = np.rint(np.array(run.estimate().rates) * steps / float(problem.total_rate))
        left = run.details().history.queues[:, -1]
        assert (problem.incidence() @ matches + left == arrived.details().history.queues[:, -1]).all()
