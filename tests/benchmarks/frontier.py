"""Times the frontier, warm and in processor time: python -m tests.benchmarks.frontier"""

import random
import sys
from itertools import combinations, pairwise
from time import thread_time

from engine import Problem, Unsolvable, frontier
from engine.decisions import obstacle
from engine.work.cancel import cancellable
from tests import known
from tests.benchmarks.machine import described

TARGETS = [("diamond-injective", 3, 1.0), ("codomino-injective", 1, 5.0)]  # Out to a delay, in seconds.


def random_graph(n):
    """2n − 2 edges with rewards up to 10, and each class's degree as its rate."""
    draw = random.Random(1)
    while True:
        edges = draw.sample(list(combinations(range(n), 2)), 2 * n - 2)
        problem = Problem.build(dict.fromkeys(range(n)), edges, [draw.randint(0, 99) / 10 for _ in edges])
        if not obstacle(problem):
            return problem


def timed(name, problem, max_delay=None):
    """Prints one line, and gives the last delay and the seconds."""
    checks, reached = [thread_time()], 0
    try:
        with cancellable(lambda: checks.append(thread_time())):
            points = frontier(problem, max_delay=max_delay).points
        first, last, reached = points[0], points[-1], points[-1].delay
        outcome = (
            f"{len(points)} points, delay {first.delay:.3g} to {last.delay:.3g}, regret {first.regret:.3g} "
            f"to {last.regret:.3g}, error up to {max(point.error for point in points):.2%}"
        )
    except Unsolvable as refusal:
        outcome = str(refusal)
    checks.append(thread_time())
    seconds, pause = checks[-1] - checks[0], max(late - early for early, late in pairwise(checks))
    print(f"{name:<19}{seconds:6.2f} s (cancels in {1e3 * pause:3.0f} ms) {outcome}", flush=True)
    return reached, seconds


def main():
    frontier(known.problem("abandonment"))
    met = True
    with described():
        for name, delay, target in TARGETS:
            reached, seconds = timed(name, known.problem(name), delay)
            met &= reached >= delay and seconds <= target
        for n in (8, 10, 12, 16):
            timed(f"{n} classes", random_graph(n))
    print("Targets met." if met else "A target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
