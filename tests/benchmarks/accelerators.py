"""Nanoseconds of thread time for an arrival on each path that suits a case: the best of seven turns each."""

from time import thread_time
from unittest.mock import patch

import numpy as np

from engine import Policy, Problem
from engine.formats.arguments import as_problem
from engine.policies.policy import plan_for
from engine.simulation import Run
from engine.simulation.accelerators import paths_for

ARRIVALS = 2**20


def ring(n, m):
    """A ring of n classes with chords, m edges in all. Each class's rate is its degree."""
    edges, random = {(0, 2), (0, n - 1), *((i, i + 1) for i in range(n - 1))}, np.random.default_rng(1)
    while len(edges) < m:
        edges.add(tuple(sorted(random.choice(n, 2, replace=False).tolist())))
    rates = {f"c{i}": sum(i in edge for edge in edges) for i in range(n)}
    return Problem.build(rates, [[f"c{i}" for i in edge] for edge in sorted(edges)])


CASES = [
    *(
        (name, each)
        for name in ("diamond-injective", "codomino-injective")
        for each in ("longest", "fcfm", "egpd")
    ),
    ("codomino-injective", "epsilon-filter"),
    *(("ns19-a", "longest"), ("ns19-a", "egpd"), ("ride-hailing", "priority"), ("kidney-small", "longest")),
    *(((12, 16), "longest"), ((12, 16), "fcfm"), ((12, 16), "egpd"), ((30, 80), "longest")),
]


def main():
    for name, policy in CASES:
        problem = as_problem(name) if isinstance(name, str) else ring(*name)
        paths, runs = paths_for(problem, plan_for(problem, Policy(policy))), []
        for first in range(len(paths)):
            with patch("engine.simulation.run.paths_for", return_value=paths[first:]):
                runs.append(Run(problem, policy).advance(ARRIVALS))
        best = np.min([[nanoseconds(run) for run in runs] for _ in range(7)], axis=0)
        print(
            name,
            policy,
            *(
                f"| {type(r._simulator.loop.path).__name__} {ns:.1f}"
                for r, ns in zip(runs, best, strict=True)
            ),
        )


def nanoseconds(run):
    started = thread_time()
    run.advance(ARRIVALS)
    return (thread_time() - started) / ARRIVALS * 1e9


if __name__ == "__main__":
    main()
