"""`matchscope replay`: a policy on a log's own arrivals, beside the log and the model."""

import argparse
from typing import Any

from dashboard.commands import log_flags, policy_flags, source
from dashboard.commands.fates import class_records, section
from dashboard.commands.output import json_text
from engine.logs import Replay, replay
from engine.text.units import time_text


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    log_flags.add_arguments(parser)
    policy_flags.add_policy_arguments(parser)
    parser.add_argument("--seed", metavar="S", help="the seed (default: the scenario's, or 0)")
    policy_flags.add_plugin_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    policy_flags.load_plugins(arguments)
    scenario = source.load(arguments)
    policy = policy_flags.chosen_policy(arguments, scenario.problem)
    seed = policy_flags.chosen_seed(arguments, scenario)
    found = replay(scenario, arguments.log, policy, seed, **log_flags.chosen(arguments))
    log_flags.tell(found.notes, found.warnings)
    print(json_text(_document(found), scenario) if arguments.json else _as_text(found))
    return 0


def _document(found: Replay) -> dict[str, Any]:
    document = {name: getattr(found, name) for name in ("matches", "lost", "reward", "repeats", "notes")}
    document["by_class"] = class_records(found.by_class, timed=True)
    document["observed"] = [each._asdict() for each in found.observed]
    document["model"] = {
        "status": found.model.status,
        "by_class": class_records(found.model.by_class, timed=True),
    }
    return document


def _as_text(found: Replay) -> str:
    problem, table = found.problem, found.side_by_side()
    rows = [("class", "lost: log", "replay", "model", "mean wait: log", "replay", "model")]
    for name, *figures in map(table.row, range(table.count)):
        shares = ("?" if share is None else f"{share:.1%}" for share in figures[:3])
        waits = ("?" if wait is None else time_text(wait, problem.time_unit) for wait in figures[3:])  # type: ignore[arg-type]
        rows.append((str(name), *shares, *waits))  # type: ignore[arg-type]
    matches = [(problem.edge_name(e), f"{count:,}") for e, count in enumerate(found.matches)]
    head = (
        f"{found.policy.label} on {sum(each.items for each in found.observed):,} items earns "
        f"{found.reward:.5g}."
    )
    doubt = (
        [] if found.model.status == "settled" else ["", f"The model's figures are rough. {found.model.note}"]
    )
    return "\n".join([head, *section("By class", rows), *doubt, *section("Matches by edge", matches)])
