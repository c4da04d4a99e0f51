"""`matchscope fit`: each class's rate, profile and patience, from a log."""

import argparse
from dataclasses import fields
from pathlib import Path
from typing import Any

from dashboard.commands import log_flags
from dashboard.commands.output import check_writable, json_text, warn_of_placeholders, write
from dashboard.commands.terminal import columns
from engine.formats import dumps, read_file
from engine.logs import ClassFit, Fit, fit
from engine.scenario import Scenario
from engine.text.units import time_text


def configure(parser: argparse.ArgumentParser) -> None:
    log_flags.add_arguments(parser)
    parser.add_argument("--graph", metavar="FILE", help="who can be matched with whom, for --out")
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the fitted scenario there")


def run(arguments: argparse.Namespace) -> int:
    imported, choices = read_file(arguments.graph) if arguments.graph else None, log_flags.chosen(arguments)
    graph = imported.scenario if imported else None
    if imported:
        log_flags.tell(imported.doubts, imported.doubts)
    if arguments.out:
        check_writable(arguments.out)
    if graph and not choices["unit"]:
        choices["unit"] = graph.problem.time_unit or None
    found = fit(arguments.log, **choices)
    scenario, notes = found.applied_to(graph) if graph or arguments.out else (Scenario(), [])
    log_flags.tell([*found.notes, *notes], [*found.warnings, *notes])
    warn_of_placeholders(scenario)
    print(json_text(_document(found, notes), scenario) if arguments.json else _as_text(found))
    if arguments.out:
        write(arguments.out, dumps(scenario))
    return 0


def _document(found: Fit, notes: list[str]) -> dict[str, Any]:
    names = [field.name for field in fields(ClassFit) if field.repr]
    by_class = [{name: getattr(each, name) for name in names} for each in found.by_class]
    document = {"by_class": by_class, "unit": found.unit, "period": found.period, "origin": found.origin}
    return document | {"notes": [*found.notes, *notes]}


def _as_text(found: Fit) -> str:
    def patience(each: ClassFit) -> str:
        if each.patience is None or each.patience_ci is None:
            return "not known"
        mean, low, high = (time_text(time, found.unit) for time in (each.patience, *each.patience_ci))
        law = {0.0: "fixed", 1.0: "random"}.get(
            each.patience_spread or 0, f"spread {each.patience_spread:.2g}"
        )
        return f"{mean} [{low}, {high}], {law}"

    rows = [("class", "items", f"rate per {found.unit} [95%]", "profile", "patience [95%]")]
    for each in found.by_class:
        rate = f"{each.rate:.4g} [{each.rate_ci[0]:.4g}, {each.rate_ci[1]:.4g}]"
        profile = (
            f"{min(each.profile):.2g} to {max(each.profile):.2g} times that" if each.profile else "steady"
        )
        rows.append((each.name, f"{each.count:,}", rate, profile, patience(each)))
    doubts = [f"{each.name}: {doubt}" for each in found.by_class for doubt in each.doubts]
    period = [f"Profiles repeat every {time_text(found.period, found.unit)}."] if found.period else []
    return "\n\n".join(filter(None, [" ".join([found.origin, *period]), columns(rows), "\n".join(doubts)]))
