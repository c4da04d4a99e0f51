"""`matchscope simulate`: one run of one policy, on one thread."""

import argparse
import json

from dashboard.commands import policy_flags, source
from dashboard.commands.fates import fate_lines
from dashboard.commands.progress import INTERRUPTED, delay_text, interruption, progress_bar, regret_text
from dashboard.commands.terminal import printed
from engine.simulation import Run, SweepPoint, point_record


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    policy_flags.add_policy_arguments(parser)
    policy_flags.add_run_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    policy_flags.load_plugins(arguments)
    scenario, policy = source.load(arguments), policy_flags.chosen_policy(arguments)
    arrivals, seed = (
        policy_flags.chosen_arrivals(arguments, scenario),
        policy_flags.chosen_seed(arguments, scenario),
    )
    simulation = Run(scenario.problem, policy, seed)
    with interruption() as interrupted, progress_bar(arrivals) as bar:
        for done in simulation.chunks(arrivals):
            bar.update(done - bar.n)
            if interrupted.is_set():
                break
    print(_as_json(simulation, seed) if arguments.json else _as_text(simulation, seed))
    return INTERRUPTED if interrupted.is_set() else 0


def _as_json(simulation: Run, seed: int) -> str:
    record = point_record(SweepPoint(simulation.policy, simulation.estimate()))
    del record["error"]
    return json.dumps(
        record | {"seed": seed, "class_delays": simulation.details().class_delays}, allow_nan=False
    )


def _as_text(simulation: Run, seed: int) -> str:
    problem, estimate = simulation.problem, simulation.estimate()
    rates = {problem.edge_name(e): rate for e, rate in enumerate(estimate.rates)}
    delays = dict(zip(problem.names, simulation.details().class_delays, strict=True))
    width = max(len(printed(name)) for name in [*rates, *delays])
    lines = [
        f"{simulation.policy.label}, seed {seed}: {estimate.arrivals:,} arrivals in {estimate.seconds:.3g} s",
        estimate.note,
        "",
        f"Delay [95% interval]:  {delay_text(estimate)}",
        f"Regret [95% interval]: {regret_text(estimate)}",
    ]
    lists = {"Rate by edge": rates} | ({} if problem.patience else {"Delay by class": delays})
    for title, values in lists.items():
        lines += ["", title, *(f"  {printed(name):<{width}}  {value:.5g}" for name, value in values.items())]
    if problem.patience:
        lines += fate_lines(problem, estimate, list(delays.values()), estimate.status == "settled")
    return "\n".join(lines)
