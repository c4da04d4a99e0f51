"""`matchscope bound`: a reward that no stable policy exceeds."""

import argparse

from dashboard.commands import source
from dashboard.commands.output import json_text
from engine.advice import bound


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_file_argument(parser)
    parser.add_argument("--max-delay", metavar="D", help="among the policies with a mean delay of at most D")
    parser.add_argument("--goal", action="append", default=[], metavar="TEXT", help="as for recommend")
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    scenario = source.load(arguments)
    found = bound(scenario, max_delay=arguments.max_delay, goals=arguments.goal)
    document = {"reward": found.reward, "notes": found.notes, "sentence": found.sentence}
    print(json_text(document, scenario) if arguments.json else found.sentence)
    return 0
