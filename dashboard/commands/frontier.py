"""`matchscope frontier`: the best trade-offs with at most one match an arrival."""

import argparse
from dataclasses import asdict

from dashboard.commands import budget_flags, source
from dashboard.commands.fates import units_line
from dashboard.commands.output import json_text
from engine.decisions import frontier
from engine.decisions.tracing import BUDGET


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    extent = parser.add_mutually_exclusive_group()
    extent.add_argument("--weight", metavar="W", help="only the point with the least regret + W × delay")
    extent.add_argument("--max-delay", metavar="D", help="stop at the first point past this delay")
    budget_flags.add_arguments(parser, BUDGET)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    budget, scenario = budget_flags.chosen(arguments), source.load(arguments)
    problem = scenario.problem
    found = frontier(problem, arguments.weight, max_delay=arguments.max_delay, budget=budget)
    if arguments.json:
        print(json_text(asdict(found), scenario))
        return 0
    print("The frontier, found numerically, of policies that make at most one match at an arrival.")
    print("Each point has the least cost, regret + weight × delay.", *units_line(problem), "", sep="\n")
    print("".join(f"{name:>12}" for name in ("weight", "delay", "regret", "cost", "its error")))
    for point in found.points:
        figures = (point.weight, point.delay, point.regret, point.cost)
        print(*(f"{figure:12.4g}" for figure in figures), f"{max(point.error, 1e-5):12.3%}", sep="")
    print(f"\n{found.note}")
    return 0
