"""The bound beside the best policy found: `python -m tests.benchmarks.bound`."""

import random
import time
from pathlib import Path

from engine import Policy, Problem, analyze, bound, recommend, simulate
from engine.formats.arguments import as_problem
from tests.benchmarks import machine
from tests.benchmarks.priced import random_graph

APPLIED = {
    name: as_problem(name)
    for name in ("ride-hailing", "matchmaking", "assemble-to-order", "kidney-exchange", "blood-bank")
}
APPLIED["steady blood bank"] = APPLIED["blood-bank"].steady
APPLIED["role queue"] = as_problem(Path(__file__).parents[1] / "cases" / "models" / "role-queue.json")


def market(side, rng):
    """Each buyer suits five sellers."""
    rates = {f"{kind}{k}": rng.randint(5, 15) / 10 for kind in "bs" for k in range(side)}
    edges = [(f"b{k}", f"s{j}") for k in range(side) for j in rng.sample(range(side), 5)]
    return Problem.build(rates, edges, [rng.randint(1, 12) for _ in edges], patience=5)


def timed(problem, **terms):
    started = time.process_time()
    return bound(problem, **terms).reward, time.process_time() - started


def main():
    with machine.described():
        for name, problem in (APPLIED | {"market of 100": market(50, random.Random(1))}).items():
            most, seconds = timed(problem)
            best = (
                recommend(problem).reward
                if problem.n < 100
                else simulate(problem, Policy("priced", 16), 4e6).reward
            )
            optimum = float(analyze(problem).optimum.reward)
            print(
                f"{name:<20}optimum {optimum:<8.5g}bound {most:<8.5g}policy "
                f"{best:<8.5g}{most / best - 1:.1%} apart, {seconds:.1f} s",
                flush=True,
            )
        for n, chance in (30, 0.2), (100, 0.1):
            problem = random_graph(n, chance, random.Random(1))
            for theta in 1, 16:
                run = simulate(problem, Policy("priced", theta), 4e6)
                most, seconds = timed(problem, max_delay=run.delay)
                share = (float(analyze(problem).optimum.reward) - most) / run.regret
                print(
                    f"patient graph of {n}, θ = {theta}: {share:.0%} of priced's regret, {seconds:.1f} s",
                    flush=True,
                )


if __name__ == "__main__":
    main()
