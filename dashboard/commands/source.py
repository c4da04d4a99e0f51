"""The FILE argument that every command shares."""

import argparse
import sys

from dashboard.commands.output import warn_of_placeholders
from engine.formats import read_file
from engine.formats.choices import KINDS
from engine.scenario import Scenario


def add_file_argument(parser: argparse.ArgumentParser, default: str | None = None) -> None:
    """FILE is required unless there is a `default`, such as an example's name."""
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs=None if default is None else "?",
        default=default,
        help="a scenario, a graph file, or the name of a built-in example",
    )
    parser.add_argument("--rates", metavar="TABLE", help="a table of classes and their arrival rates")
    parser.add_argument(
        "--as",
        dest="as_",
        metavar="KIND",
        choices=KINDS,
        help=f"how to read a table: {', '.join(KINDS)} (default: by its content)",
    )
    parser.add_argument(
        "--two-way", action="store_true", help="keep only the pairs that FILE lists in both directions"
    )


def load(arguments: argparse.Namespace) -> Scenario:
    """The scenario that the arguments name. What the import merged or assumed goes to standard error."""
    imported = read_file(arguments.file, arguments.rates, as_=arguments.as_, two_way=arguments.two_way)
    for note in imported.notes:
        print(f"note: {note}", file=sys.stderr)
    warn_of_placeholders(imported.scenario)
    return imported.scenario
