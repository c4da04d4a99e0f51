"""Steering on random problems and interior targets: python -m tests.benchmarks.steering

Every rate must end within 1% of Λ/m of its target, with queues that have stopped growing.
"""

import argparse
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.analysis import analyze
from engine.policies import Policy
from engine.problem import Problem
from engine.simulation import Estimate, simulate
from tests.engine.simulation.rules import random_problem


class Trial(NamedTuple):
    problem: Problem
    estimate: Estimate
    error: float

    @property
    def met(self):
        return self.error <= 0.01 and self.estimate.status == "settled"


def trial(seed, arrivals, gain=None):
    """Odd seeds are hypergraphs. The target comes first, with rates over a range of 20 to 1, and sets λ."""
    rng = random.Random(seed)
    graphs = (random_problem(rng.random(), hyper=seed % 2 == 1, classes=(4, 9)) for _ in range(1000))
    graph = next(graph for graph in graphs if analyze(graph).dimension > 0)
    target = [Fraction(round(10 * 20 ** rng.random()), 100) for _ in graph.edges]
    problem = graph.with_rates(graph.incidence().astype(object) @ target)
    estimate = simulate(problem, Policy("steer", gain, target=target), arrivals, seed)
    distance = np.abs(np.array(estimate.rates) - np.array(target, dtype=float)).max()
    return Trial(problem, estimate, distance * problem.m / float(problem.total_rate))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arrivals", default="1e8")
    parser.add_argument("--problems", type=int, default=50)
    parser.add_argument("--gain")
    arguments = parser.parse_args()
    trials = []
    with ThreadPoolExecutor(2) as threads:
        runs = threads.map(
            lambda seed: trial(seed, arguments.arrivals, arguments.gain), range(arguments.problems)
        )
        for seed, found in enumerate(runs):
            problem, estimate = found.problem, found.estimate
            shape = f"{'graph' if problem.is_simple else 'hypergraph':10} n={problem.n} m={problem.m:<2}"
            queue = f"mean total queue {estimate.delay * problem.total_rate:.1f}, {estimate.status}"
            verdict = "" if found.met else "  MISSED"
            print(f"{seed:2} {shape} error {found.error:.3%} of Λ/m, {queue}{verdict}", flush=True)
            trials.append(found)
    met = sum(found.met for found in trials)
    print(
        f"{met} of {len(trials)} met; the largest error is {max(found.error for found in trials):.2%} of Λ/m"
    )
    return int(met < len(trials))


if __name__ == "__main__":
    sys.exit(main())
