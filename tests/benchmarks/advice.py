"""Fits, refusals and searches: `python -m tests.benchmarks.advice [--only ROW]`."""

import argparse
import time
from contextlib import suppress
from pathlib import Path

from engine import Policy, frontier, recommend, solve
from engine.formats.arguments import as_problem
from engine.policies import expand
from engine.simulation import warm_up
from engine.simulation.rules.priced import prices_for
from engine.work.budget import Budget, Unsolvable
from tests.benchmarks import machine

KIDNEY_DISCARDS = str(Path(__file__).parents[1] / "cases" / "models" / "kidney-discards.json")


def fit(name):
    problem = as_problem(name)
    for policy in expand("priced", problem):
        prices_for(problem, policy.param)


ROWS = {
    "fit-diamond": lambda: fit("diamond-injective"),
    "fit-codomino": lambda: fit("codomino-injective"),
    "fit-kidney-discards": lambda: fit(KIDNEY_DISCARDS),
    "fit-ride-hailing": lambda: fit("ride-hailing"),
    "refuse-solve": lambda: solve("kidney-exchange", "longest"),
    "refuse-frontier": lambda: frontier("kidney-exchange", budget=Budget(500_000, seconds=2)),
    "recommend-diamond": lambda: recommend("diamond-injective", max_delay=1),
    "recommend-codomino": lambda: recommend("codomino-injective", max_delay=0.5),
    "recommend-kidney": lambda: recommend("kidney-exchange", max_delay=0.85),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=ROWS, action="append", help="measure this row alone")
    names = parser.parse_args().only or ROWS
    warm_up()
    solve("matchmaking", Policy("optimal", 100))
    with machine.described():
        for name in names:
            started, spent = time.perf_counter(), time.process_time()
            with suppress(Unsolvable):
                ROWS[name]()
            wall, processor = time.perf_counter() - started, time.process_time() - spent
            print(f"{name:<22}{wall:6.2f} s, with {processor:5.2f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
