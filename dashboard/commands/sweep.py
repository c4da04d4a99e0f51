"""`matchscope sweep`: the delay–regret curves."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from dashboard.commands import policy_flags, source
from dashboard.commands.fates import loss_cells, units_line
from dashboard.commands.output import check_writable, json_text, write, write_table
from dashboard.commands.progress import INTERRUPTED, delay_text, interruption, progress_bar, regret_text
from dashboard.commands.terminal import columns
from engine.errors import InputError
from engine.policies import DEFAULT_CHOICES, expand
from engine.problem import Problem
from engine.simulation import Pool, Sweep, SweepPoint, point_record
from engine.simulation.curves import curves_cells


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    parser.add_argument(
        "--policy",
        action="append",
        metavar="NAME[:X,Y,…]",
        help="a curve, over its default grid or these values; repeat for more (default: the scenario's)",
    )
    policy_flags.add_option_arguments(parser)
    policy_flags.add_run_arguments(parser)
    parser.add_argument("--threads", metavar="N", help="worker threads (default: one for each core)")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="write CSV there; an Excel workbook if it ends in .xlsx, or JSON if in .json",
    )


def run(arguments: argparse.Namespace) -> int:
    policy_flags.load_plugins(arguments)
    scenario = source.load(arguments)
    named = DEFAULT_CHOICES if scenario.policies is None else scenario.policies
    policies = [
        policy
        for choice in policy_flags.chosen_curves(arguments, named, scenario.problem)
        for policy in expand(choice, scenario.problem)
    ]
    budget, seed = (
        policy_flags.chosen_arrivals(arguments, scenario),
        policy_flags.chosen_seed(arguments, scenario),
    )
    sweep = Sweep(scenario.problem, policies, seed, budget, Pool(arguments.threads))
    if arguments.out:
        check_writable(arguments.out, columns=len(curves_cells(scenario.problem, ())[0]))
    complete = _follow(sweep, budget * len(policies))
    points = sweep.snapshot().points
    if all(point.error for point in points):
        raise InputError(points[0].error if points else "The scenario has no policy to run: add --policy.")
    records = [point_record(point) for point in points]
    for record in records if scenario.problem.patience else ():
        record.setdefault("abandonment", None)
    document = json_text(
        {"seed": seed, "arrivals": budget, "complete": complete, "points": records}, scenario
    )
    if arguments.out and arguments.out.suffix.lower() == ".json":
        write(arguments.out, document + "\n")
    elif arguments.out:
        write_table(arguments.out, "Curves", *curves_cells(scenario.problem, points))
    print(document if arguments.json else _table(scenario.problem, points))
    if not complete:
        print("matchscope: interrupted; the results so far are kept.", file=sys.stderr)
    return 0 if complete else INTERRUPTED


def _follow(sweep: Sweep, total: int) -> bool:
    """Whether the sweep ran to its end."""
    with interruption() as interrupted, progress_bar(total) as bar:
        sweep.start()
        while not sweep.wait(0.1):
            if interrupted.is_set():
                sweep.cancel()
                sweep.wait(1)
                return False
            snapshot = sweep.snapshot()
            bar.set_description("compiling" if snapshot.state == "compiling" else "", refresh=False)
            bar.update(round(snapshot.progress * total) - bar.n)
    return True


def _table(problem: Problem, points: Sequence[SweepPoint]) -> str:
    losses = ("lost", "hardest hit") if problem.patience else ()
    rows = [("policy", "delay [95% interval]", "regret [95% interval]", *losses, "arrivals", "status")]
    for point in points:
        estimate = point.estimate
        if estimate is None or point.error:
            rows.append((point.policy.label, *[""] * (len(rows[0]) - 2), point.error or "not started"))
        else:
            lost = loss_cells(problem, estimate) if losses else ()
            measures = delay_text(estimate), regret_text(estimate), *lost
            rows.append((point.policy.label, *measures, f"{estimate.arrivals:,}", estimate.status))
    return "\n".join([*units_line(problem), columns(rows)])
