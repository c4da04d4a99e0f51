"""Times the exact solver, warm and in processor time: python -m tests.benchmarks.exact"""

import sys
from itertools import pairwise
from time import thread_time

from engine import Policy, Unsolvable, solve
from engine.work.cancel import cancellable
from tests import known

TARGET_SECONDS = 0.5
OTHERS = [
    ("fish", Policy("fcfm")),
    ("triangle", Policy("longest")),
    ("diamond-injective", Policy("k-filter", 128)),
    ("diamond-bijective", Policy("k-filter", 64)),
    ("diamond-injective", Policy("epsilon-filter", 0.1)),
    ("diamond-bijective", Policy("epsilon-filter", 0.001)),
    ("codomino-injective", Policy("k-filter", 16)),
    ("diamond-injective", Policy("k-filter", 8192)),
    ("diamond-injective", Policy("epsilon-filter", 0.001)),
    ("pyramid", Policy("longest")),
    ("paw", Policy("priority", weights=[0, 1, 1, 0])),
]


def timed(name, policy):
    """Prints one line, and gives the solution or None, and the seconds."""
    problem, checks = known.problem(name), [thread_time()]
    try:
        with cancellable(lambda: checks.append(thread_time())):
            solution = solve(problem, policy)
        outcome = f"{solution.states:>7,} states, regret {solution.regret:.6g}, error {solution.error:.0e}"
    except Unsolvable:
        solution, outcome = None, "refused"
    checks.append(thread_time())
    seconds, pause = checks[-1] - checks[0], max(late - early for early, late in pairwise(checks))
    print(f"{name:<19}{policy.label:<27}{1e3 * seconds:6.0f} ms (cancels in {1e3 * pause:3.0f}) {outcome}")
    return solution, seconds


def published_curve(name):
    """Whether the k-filter points up to k = 32 are right, and in time."""
    total, agrees = 0, True
    for point in known.answers("curves"):
        if (point["scenario"], point["policy"]) == (name, "k-filter") and point["param"] <= 32:
            solution, seconds = timed(name, Policy("k-filter", point["param"]))
            total += seconds
            agrees &= abs(solution.delay / point["delay"] - 1) <= 0.005
            agrees &= abs(solution.regret - point["regret"]) <= max(0.005 * point["regret"], 1e-6)
    print(f"Together {total:.3f} s (target {TARGET_SECONDS} s); as published: {agrees}\n")
    return agrees and total < TARGET_SECONDS


def main():
    solve(known.problem("k4"), "longest")
    met = [published_curve(name) for name in ("diamond-injective", "diamond-bijective")]
    for name, policy in OTHERS:
        timed(name, policy)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
