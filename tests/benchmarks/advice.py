"""Fits, refusals and searches: `python -m tests.benchmarks.advice [--only ROW]`."""

import argparse
import time
from contextlib import suppress
from pathlib import Path

from engine import Policy, frontier, recommend, solve
from engine.advice import advise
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


MODELS = Path(__file__).parents[1] / "cases" / "models"
STEADY_BANK = as_problem("blood-bank").steady
QUESTIONS = {
    "ride-hailing": ("ride-hailing", ()),
    "kidney-exchange": ("kidney-exchange", ()),
    "matchmaking": ("matchmaking", ()),
    "assemble-to-order": ("assemble-to-order", ()),
    "blood-bank": ("blood-bank", ()),
    "steady blood bank": (STEADY_BANK, ()),
    "  with a goal": (STEADY_BANK, ("Patient*: lost <= 5%",)),
    "role queue": (MODELS / "role-queue.json", ()),
    "  with goals": (MODELS / "role-queue.json", ("*: wait <= 3",)),
}


def ask(name, source, goals):
    """The times to the first policy and to the last, and what the best plain rule keeps of the gain."""
    started, spent, first = time.perf_counter(), time.process_time(), float("nan")
    for answer in advise(source, goals=goals):
        if answer.best and first != first:
            first = time.perf_counter() - started
    wall, processor = time.perf_counter() - started, time.process_time() - spent
    gain, plain = answer.gain, answer.plain and answer.gain_of(answer.plain)
    kept = f"plain keeps {plain.value / gain.value:.0%}" if plain and gain and gain.low > 0 else ""
    found = f"{answer.policy.name} earns {answer.reward:.5g}" if answer.best else "none found"
    print(
        f"{name:<22}first {first:4.1f} s, final {wall:4.1f} s ({processor:.1f} s of processor); "
        f"{found}; {kept}"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=[*ROWS, *QUESTIONS], action="append", help="measure this row alone")
    names = parser.parse_args().only or [*ROWS, *QUESTIONS]
    warm_up()
    solve("matchmaking", Policy("optimal", 100))
    with machine.described():
        for name in names:
            if name in QUESTIONS:
                ask(name, *QUESTIONS[name])
                continue
            started, spent = time.perf_counter(), time.process_time()
            with suppress(Unsolvable):
                ROWS[name]()
            wall, processor = time.perf_counter() - started, time.process_time() - spent
            print(f"{name:<22}{wall:6.2f} s, with {processor:5.2f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
