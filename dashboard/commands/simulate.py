"""`matchscope simulate`: one run of one policy, on one thread."""

import argparse
from typing import Any

from dashboard.commands import policy_flags, source
from dashboard.commands.fates import (
    class_records,
    fate_lines,
    percentile_lines,
    section,
    units_line,
    wait_text,
)
from dashboard.commands.output import json_text
from dashboard.commands.progress import INTERRUPTED, delay_text, interruption, progress_bar, regret_text
from engine.simulation import Run, SweepPoint, point_record
from engine.simulation.curves import strict_json


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    policy_flags.add_policy_arguments(parser)
    policy_flags.add_run_arguments(parser)
    parser.add_argument(
        "--timed", action="store_true", help="use the clock even where it is not needed, for percentiles"
    )


def run(arguments: argparse.Namespace) -> int:
    policy_flags.load_plugins(arguments)
    scenario = source.load(arguments)
    policy = policy_flags.chosen_policy(arguments, scenario.problem)
    arrivals, seed = (
        policy_flags.chosen_arrivals(arguments, scenario),
        policy_flags.chosen_seed(arguments, scenario),
    )
    simulation = Run(scenario.problem, policy, seed, timed=arguments.timed)
    with interruption() as interrupted, progress_bar(arrivals) as bar:
        for done in simulation.chunks(arrivals):
            bar.update(done - bar.n)
            if interrupted.is_set():
                break
    print(json_text(_document(simulation, seed), scenario) if arguments.json else _as_text(simulation, seed))
    return INTERRUPTED if interrupted.is_set() else 0


def _document(simulation: Run, seed: int) -> dict[str, Any]:
    estimate = simulation.estimate()
    record = point_record(SweepPoint(simulation.policy, estimate))
    del record["error"]
    record |= {
        "seed": seed,
        "class_delays": [each.wait for each in estimate.by_class],
        "reward": estimate.reward,
        "reward_ci": strict_json(estimate.reward_ci),
        "by_class": class_records(estimate.by_class, estimate.timed),
    }
    return record


def _as_text(simulation: Run, seed: int) -> str:
    problem, estimate = simulation.problem, simulation.estimate()
    rates = [(problem.edge_name(e), f"{rate:.5g}") for e, rate in enumerate(estimate.rates)]
    lines = [
        f"{simulation.policy.label}, seed {seed}: {estimate.arrivals:,} arrivals in {estimate.seconds:.3g} s",
        estimate.note,
        *units_line(problem),
        "",
        f"Delay [95% interval]:  {delay_text(estimate)}",
        f"Regret [95% interval]: {regret_text(estimate)}",
        *section("Rate by edge", rates),
    ]
    waits = [(each.name, wait_text(each)) for each in estimate.by_class]
    lines += fate_lines(problem, estimate) if problem.patience else section("Delay by class", waits)
    return "\n".join(lines + percentile_lines(estimate.by_class) * estimate.timed)
