"""What patience and `priced` add to the time of an arrival: python -m tests.benchmarks.overheads

Each pair of runs takes turns on one core, after a start that is not timed and holds any fit of prices.
"""

import time

from engine.formats import load
from engine.policies import Policy
from engine.simulation import Run
from tests.benchmarks import machine
from tests.benchmarks.speed import model, random_graph, verdict

START, TURN, TURNS = 10**6, 2 * 10**5, 10
# Those of each example's policies that need no optimum, since most have none without patience.
APPLIED = {
    "ride-hailing": [Policy("priority"), Policy("egpd", 1.5)],
    "kidney-exchange": [Policy("longest"), Policy("fcfm"), Policy("random-edge")],
    "kidney-small": [Policy("longest"), Policy("fcfm")],
    "assemble-to-order": [Policy("priority"), Policy("egpd", 10)],
    "matchmaking": [Policy("longest")],
}


def nanoseconds(*runs):
    """For an arrival of each run, in its best turn. A turn that ends at the memory cap does not count."""
    times = [[] for _ in runs]
    for run in runs:
        run.advance(START)
    for _ in range(TURNS):
        for run, own in zip(runs, times, strict=True):
            started = time.process_time()
            if not run.advance(TURN).capped:
                own.append((time.process_time() - started) * 1e9 / TURN)
    return map(min, times)


def report(what, target, run, plain):
    slow, fast = nanoseconds(run, plain)
    ratio = slow / fast
    print(
        f"| {what} | {slow:.1f} | {fast:.1f} | {ratio:.2f}× | {target}×{verdict(ratio <= target)} |",
        flush=True,
    )


def main():
    with machine.described():
        print("| example and policy | with patience, ns | without | ratio | target |\n" + "|---" * 5 + "|")
        for name, policies in APPLIED.items():
            problem = load(name).problem
            for policy in policies:
                patient = problem.with_patience(None, None)
                report(f"{name}, {policy.label}", 2, Run(problem, policy), Run(patient, policy))
        print("\n| problem | `priced` (θ = 8), ns | `longest` | ratio | target |\n" + "|---" * 5 + "|")
        problems = {name: load(name).problem for name in ("diamond-injective", "codomino-injective")}
        problems |= {name: model(name) for name in ("market-discards", "kidney-discards")}
        problems |= {
            f"{n:,} classes": random_graph(n, degree) for n, degree in ((20, 6), (100, 20), (1000, 20))
        }
        for name, problem in problems.items():
            report(name, 1.5, Run(problem, Policy("priced", 8)), Run(problem, "longest"))


if __name__ == "__main__":
    main()
