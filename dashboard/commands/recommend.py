"""`matchscope recommend`: which policy to use under a limit on delay or regret."""

import argparse
from dataclasses import asdict
from math import isfinite
from pathlib import Path
from typing import Any

from tqdm import tqdm

from dashboard.commands import policy_flags, source
from dashboard.commands.fates import lost_text, units_line, wait_text
from dashboard.commands.output import check_writable, json_text, write, write_table
from dashboard.commands.progress import with_interval
from dashboard.commands.terminal import columns
from engine.advice import Candidate, Recommendation, advise
from engine.advice.search import ARRIVALS
from engine.advice.tables import rule_cells
from engine.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    limit = parser.add_mutually_exclusive_group(required=True)
    limit.add_argument("--max-delay", metavar="D", help="the least regret with a mean delay of at most D")
    limit.add_argument("--max-regret", metavar="R", help="the least delay with a regret of at most R")
    parser.add_argument(
        "--policy",
        action="append",
        metavar="NAME[:X,Y,…]",
        help="choose among these, from these values (default: the stable ones, and mixtures of two)",
    )
    policy_flags.add_option_arguments(parser)
    policy_flags.add_run_arguments(parser, f"arrivals of the longest run (default: {ARRIVALS:,})")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        help="write the chosen rule there: CSV; an Excel workbook if it ends in .xlsx, or text if in .txt",
    )


def run(arguments: argparse.Namespace) -> int:
    policy_flags.load_plugins(arguments)
    scenario = source.load(arguments)
    if arguments.out:
        check_writable(arguments.out)
    answers = advise(
        scenario,
        max_delay=arguments.max_delay,
        max_regret=arguments.max_regret,
        policies=policy_flags.chosen_curves(arguments, (), scenario.problem) or None,
        seed=arguments.seed,
        arrivals=arguments.arrivals or ARRIVALS,
    )
    with tqdm(bar_format="{elapsed} {desc}", leave=False, delay=0.5, mininterval=0.25, miniters=0) as bar:
        for answer in answers:
            bar.set_description_str(
                f"best so far: {answer.policy.label}" if answer.best else "", refresh=False
            )
            bar.update()
    if answer.best is None:
        raise InputError(answer.sentence)
    # First, so that a failure to write does not cost the answer.
    print(
        json_text(_document(answer, answer.best), scenario)
        if arguments.json
        else _as_text(answer, answer.best)
    )
    if arguments.out and arguments.out.suffix.lower() == ".txt":
        write(arguments.out, answer.rule().to_text())
    elif arguments.out:
        write_table(arguments.out, "Rule", *rule_cells(answer.rule()))
    return 0


def _document(answer: Recommendation, best: Candidate) -> dict[str, Any]:
    others = [
        _record(point) | {"verdict": verdict, "meets_limit": answer.limit.is_met_by(point)}
        for point, verdict in answer.others
    ]
    more = {name: getattr(answer, name) for name in ("reward", "excess", "least", "sentence")}
    return _record(best) | more | {"others": others, "skipped": dict(answer.skipped)}


def _record(point: Candidate) -> dict[str, Any]:
    policy = point.policy
    record: dict[str, Any] = {"policy": policy.name, "param": policy.param, "options": policy.options}
    record |= {key: getattr(point, key) for key in ("delay", "regret", "class_delays", "arrivals", "status")}
    for key in ("delay_ci", "regret_ci"):
        record[key] = [end if isfinite(end) else None for end in getattr(point, key)]
    if point.by_class:
        record["by_class"] = [*map(asdict, point.by_class)]
    if point.abandonment:
        record["abandonment"] = point.abandonment
    return record


def _by_class(answer: Recommendation, best: Candidate) -> str:
    names, has_losses = answer.problem.names, bool(answer.shares_lost)
    if best.by_class:
        header = ["class", "mean wait [95% interval]", "lost [95% interval]"]
        waits, losses = [*map(wait_text, best.by_class)], [*map(lost_text, best.by_class)]
    else:
        header = ["class", "mean wait", "give up"]
        waits, losses = (
            [f"{w:.4g}" for w in best.class_delays or ()],
            [f"{s:.1%}" for s in answer.shares_lost],
        )
    rows = zip(names, waits, *[losses] * has_losses, strict=True)
    return "By class\n" + columns([header[: 2 + has_losses], *rows])


def _as_text(answer: Recommendation, best: Candidate) -> str:
    rows = [("policy", "delay [95% interval]", "regret [95% interval]", "")]
    for point, verdict in [(best, "recommended"), *answer.others]:
        figures = (point.figure("delay"), point.figure("regret"))
        texts = [
            f"{x:.5g}, exact" if point.exact else with_interval(x, (low, high)) for x, low, high in figures
        ]
        rows.append((point.policy.label, texts[0], texts[1], verdict))
    parts = [
        answer.sentence,
        *units_line(answer.problem),
        _by_class(answer, best),
        columns(rows),
        "\n".join(f"Left out: {name}. {why}" for name, why in answer.skipped),
    ]
    return "\n\n".join(filter(None, parts))
