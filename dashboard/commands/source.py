"""The FILE argument that every command shares."""

import argparse
import sys

from engine.formats import read_file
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


def load(arguments: argparse.Namespace) -> Scenario:
    """The scenario that the arguments name. What the import merged or assumed goes to standard error."""
    imported = read_file(arguments.file, arguments.rates)
    for note in imported.notes:
        print(f"note: {note}", file=sys.stderr)
    return imported.scenario
