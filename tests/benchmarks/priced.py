"""How close `priced` comes to the frontier, and how it compares with the paper's stable policies.

    python -m tests.benchmarks.priced [cases] [small] [large] [others] [--seed N]

The seed draws the random problems and the runs' arrivals. The fit was tuned with seeds under 100.
"""

import argparse
import json
import random
import sys
import time
from itertools import combinations
from pathlib import Path

import numpy as np

from engine import Budget, Problem, Run, Unsolvable, analyze, frontier, load, simulate
from engine.formats.arguments import as_problem
from engine.policies import claim, expand
from tests.benchmarks.machine import described
from tests.engine.simulation.rules import random_problem

CASES = Path(__file__).parents[1] / "cases"
PAPER = ("longest", "vqml", "filter", "k-filter", "epsilon-filter", "egpd", "egpd-plus")
NEAR_BEST, REGRET_SHARE, CLEARLY_WORSE = 1.05, 0.7, 1.05


def curve(problem, name, arrivals, seed):
    """The delay and regret of each point of the default grid that is proved stable, as two rows."""
    stable = [policy for policy in expand(name) if claim(problem, policy).stable]
    runs = [simulate(problem, policy, arrivals, seed) for policy in stable]
    return np.array([(run.delay, run.regret) for run in runs]).reshape(-1, 2).T


def least_cost(curves, weight):
    return min((regret + weight * delay).min(initial=np.inf) for delay, regret in curves)


def weights_for(problem, thetas):
    """Weights on the problem's own scale: a wait of θ gaps between a class's arrivals costs a mean loss."""
    losses = [-float(r) for r in analyze(problem).optimum.reduced_rewards if r] or [1]
    return [np.mean(losses) * float(problem.total_rate) ** 2 / (problem.n * each) for each in thetas]


def random_graph(classes, probability, rng):
    while True:
        edges = [edge for edge in combinations(range(classes), 2) if rng.random() < probability]
        rates = dict.fromkeys(range(classes), 0)
        for edge in edges:
            flow = rng.randint(1, 5)
            for i in edge:
                rates[i] += flow
        if all(rates.values()):
            problem = Problem.build(rates, edges, [rng.randint(0, 1000) for _ in edges])
            if analyze(problem).stabilizable:
                return problem


def fitting_seconds(problem):
    start = time.process_time()
    for policy in expand("priced"):
        Run(problem, policy)
    return time.process_time() - start


def report(name, ratios, most, note=""):
    met = max(ratios) <= most
    print(f"{name:24} {' '.join(f'{r:.3f}' for r in ratios)}  {note}{'' if met else '  MISSED'}", flush=True)
    return met


def cases(seed):
    """Cost over J(w), at each known case."""
    known = json.loads((CASES / "frontier.json").read_text(encoding="utf-8"))
    for name in dict.fromkeys(case["scenario"] for case in known):
        seconds, ours = fitting_seconds(as_problem(name)), [curve(name, "priced", 10**7, seed)]
        ratios = [least_cost(ours, c["weight"]) / c["cost"] for c in known if c["scenario"] == name]
        yield report(name, ratios, NEAR_BEST, f"fitted in {seconds:.2f} s")


def small(seed):
    """Cost over J(w), on random problems of 4 to 6 classes, at weights between the grid's."""
    for k in range(12):
        problem = random_problem(1000 * seed + k, hyper=k >= 8, classes=(4, 6))
        ours, ratios = [curve(problem, "priced", 2 * 10**6, seed)], []
        for weight in weights_for(problem, (1.5, 6, 24)):
            try:
                best = frontier(problem, weight, budget=Budget(seconds=3)).points[0]
            except Unsolvable:
                continue
            if best.cost:
                ratios.append(least_cost(ours, weight) / best.cost)
        name = f"{'graph' if problem.is_simple else 'hypergraph'} of {problem.n}, {problem.m} edges"
        if ratios:
            yield report(name, ratios, NEAR_BEST)
        else:
            print(f"{name:24} J(w) is out of reach")


def regret_at(delays, points):
    """Along a curve's undominated points, straight on log scales, and level past the last."""
    delay, regret = points[:, np.argsort(points[0])]
    kept = regret < np.append(np.inf, np.minimum.accumulate(regret)[:-1])
    # No regret at all counts as a millionth of the most.
    logs = np.log(np.maximum(regret[kept], 1e-6 * regret.max() + 1e-300))
    return np.exp(np.interp(np.log(delays), np.log(delay[kept]), logs, left=np.inf))


def large(seed):
    """Regret over that of the paper's best, at seven delays that span those where both have some."""
    rng = random.Random(seed)
    problems = {
        f"graph of {n}, p = {p}": random_graph(n, p, rng) for n, p in ((20, 0.3), (20, 0.5), (100, 0.1))
    }
    problems["graph of 100, p = 20/99"] = random_graph(100, 20 / 99, rng)
    problems["kidney-discards"] = load(CASES / "models" / "kidney-discards.json").problem
    for name, problem in problems.items():
        seconds, ours = fitting_seconds(problem), curve(problem, "priced", 10**6, seed)
        theirs = [points for each in PAPER if (points := curve(problem, each, 10**6, seed)).size]
        measured = ours[0][ours[1] > 1e-3 * ours[1].max()]
        shortest = max(ours[0].min(), min(points[0].min() for points in theirs))
        delays = np.geomspace(shortest * (1 + 1e-9), measured.max(), 7)
        ratios = regret_at(delays, ours) / np.min([regret_at(delays, points) for points in theirs], axis=0)
        note = f"delays {delays[0]:.3g} to {delays[-1]:.3g}, fitted in {seconds:.2f} s"
        yield report(name, ratios, REGRET_SHARE, note)


def others(seed):
    """Cost over that of the paper's best, from a small θ to a large one."""
    problems = {name: as_problem(name) for name in ("pyramid", "repeated-class", "kayak", "triamond")}
    problems["market-discards"] = load(CASES / "models" / "market-discards.json").problem
    for k in range(9):
        problem = random_problem(1000 * seed + 100 + k, hyper=k >= 3, classes=(5, 12))
        problems[f"{k + 1}. {'graph' if problem.is_simple else 'hypergraph'} of {problem.n}"] = problem
    for name, problem in problems.items():
        if analyze(problem).stabilizable:
            ours = [curve(problem, "priced", 5 * 10**5, seed)]
            theirs = [curve(problem, each, 5 * 10**5, seed) for each in PAPER]
            weights = weights_for(problem, (0.4, 1.5, 6, 24, 96, 384))
            yield report(name, [least_cost(ours, w) / least_cost(theirs, w) for w in weights], CLEARLY_WORSE)


def main():
    parts = {part.__name__: part for part in (cases, small, large, others)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--seed", type=int, default=2026)
    arguments, met = parser.parse_args(), []
    simulate("triangle", "priced", 1)  # Compiling is not fitting.
    with described():
        for name in arguments.parts:
            print(parts[name].__doc__)
            met += parts[name](arguments.seed)
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
