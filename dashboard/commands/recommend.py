"""`matchscope recommend`: the policy that earns most within your goals, against the one that you run."""

import argparse
from collections.abc import Sequence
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
from dashboard.report.document import report_html
from dashboard.report.rows import LEVER_HEADER, goal_rows, lever_rows
from engine.advice import Candidate, Recommendation, advise
from engine.advice.levers import Lever, with_edge
from engine.advice.search import ARRIVALS
from engine.advice.tables import rule_cells
from engine.errors import InputError
from engine.simulation.curves import strict_json


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    limit = parser.add_mutually_exclusive_group()
    limit.add_argument("--max-delay", metavar="D", help="the least regret with a mean delay of at most D")
    limit.add_argument("--max-regret", metavar="R", help="the least delay with a regret of at most R")
    parser.add_argument(
        "--goal",
        action="append",
        default=[],
        metavar="TEXT",
        help='a cap such as "Patient*: lost <= 5%%", "a: wait <= 2" or "a: p90 <= 10 min"; may be repeated',
    )
    parser.add_argument("--baseline", default="priority", metavar="NAME[:X]", help="how you match today")
    parser.add_argument("--levers", action="store_true", help="also rank changes to the market")
    parser.add_argument(
        "--edge", action="append", default=[], metavar="A,B=REWARD", help="an edge to rank among them"
    )
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write a report to hand over")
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
    for path in filter(None, (arguments.out, arguments.report)):
        check_writable(path)
    edges = [
        (names.split(","), pay or "0") for names, _, pay in (each.partition("=") for each in arguments.edge)
    ]
    for edge in edges:
        with_edge(scenario.problem, edge)  # Refused before the search, and not after it.
    answers = advise(
        scenario,
        max_delay=arguments.max_delay,
        max_regret=arguments.max_regret,
        policies=policy_flags.chosen_curves(arguments, (), scenario.problem) or None,
        seed=arguments.seed,
        arrivals=arguments.arrivals or ARRIVALS,
        goals=arguments.goal,
        baseline=policy_flags.named_policy(arguments.baseline, "--baseline", scenario.problem),
    )
    with tqdm(bar_format="{elapsed} {desc}", leave=False, delay=0.5, mininterval=0.25, miniters=0) as bar:
        for answer in answers:
            bar.set_description_str(
                f"best so far: {answer.policy.label}" if answer.best else "", refresh=False
            )
            bar.update()
    wants_levers = answer.best and (arguments.levers or edges or arguments.report)
    levers = answer.levers(edges, policy_flags.chosen_seed(arguments, scenario)) if wants_levers else ()
    if arguments.report:
        write(arguments.report, report_html(answer, scenario, levers))
    if answer.best is None:
        raise InputError(answer.sentence)
    # First, so that a failure to write does not cost the answer.
    print(
        json_text(_document(answer, answer.best, levers), scenario)
        if arguments.json
        else _as_text(answer, answer.best, levers)
    )
    if arguments.out and arguments.out.suffix.lower() == ".txt":
        write(arguments.out, answer.rule().to_text())
    elif arguments.out:
        write_table(arguments.out, "Rule", *rule_cells(answer.rule()))
    return 0


def _document(answer: Recommendation, best: Candidate, levers: Sequence[Lever]) -> dict[str, Any]:
    others = [
        _record(point) | {"verdict": verdict, "meets_limit": answer.limit.is_met_by(point)}
        for point, verdict in answer.others
    ]
    more = {name: getattr(answer, name) for name in ("reward", "excess", "least", "sentence")}
    gain, goals = answer.gain, goal_rows(answer)
    more |= {
        "baseline": answer.baseline and _record(answer.baseline),
        "gain": gain and gain.value,
        "gain_ci": gain and gain[1:],
        "plain": answer.plain and _record(answer.plain),
        "bound": answer.bound and answer.bound.reward,
        "goals": [
            {"goal": text, "reached": strict_json(each.figure.value), "met": each.is_met, "cost": each.cost}
            for (text, *_), each in zip(goals, answer.goals, strict=True)
        ],
        "levers": [
            lever._asdict()
            | {"gain": lever.gain and lever.gain.value, "gain_ci": lever.gain and lever.gain[1:]}
            for lever in levers
        ],
    }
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
    header = ["class", "mean wait [95% interval]", "lost [95% interval]"]
    rows = [header, *([each.name, wait_text(each), lost_text(each)] for each in best.by_class)]
    return "By class\n" + columns([row[: 2 + bool(answer.shares_lost)] for row in rows])


def _as_text(answer: Recommendation, best: Candidate, levers: Sequence[Lever]) -> str:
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
        columns([LEVER_HEADER, *lever_rows(answer.problem, levers)]) if levers else "",
        "\n".join(f"Left out: {name}. {why}" for name, why in answer.skipped),
    ]
    return "\n\n".join(filter(None, parts))
