"""The FILE argument that every command shares."""

import argparse
import sys
from itertools import groupby

from dashboard.commands.output import warn_of_placeholders
from engine.formats import read_file
from engine.formats.choices import KINDS, ROLES, Reading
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
        "--column",
        metavar="HEADER=ROLE",
        action="append",
        type=_column,
        help=f'what a column holds, as in "calls=rate per hour"; may be repeated. Roles: {", ".join(ROLES)}',
    )
    parser.add_argument(
        "--two-way", action="store_true", help="keep only the pairs that FILE lists in both directions"
    )


def load(arguments: argparse.Namespace) -> Scenario:
    """The scenario that the arguments name. What the import merged or assumed goes to standard error."""
    columns = dict(arguments.column or ())
    imported = read_file(
        arguments.file, arguments.rates, as_=arguments.as_, two_way=arguments.two_way, columns=columns
    )
    for reading in imported.readings:
        print(f"columns: {_roles(reading)}", file=sys.stderr)
    for note in imported.notes:
        print(f"{'warning' if note in imported.doubts else 'note'}: {note}", file=sys.stderr)
    warn_of_placeholders(imported.scenario)
    return imported.scenario


def _column(text: str) -> tuple[str | int, str]:
    header, _, role = text.rpartition("=")
    if not header:
        raise argparse.ArgumentTypeError('write a header and its role, as in "calls=rate per hour"')
    return int(header) if header.isdecimal() else header, role


def _roles(reading: Reading) -> str:
    """As `--column` takes them. A matrix's entries are one range."""
    said = []
    for meaning, run in groupby(enumerate(reading.columns, 1), lambda each: each[1].meaning):
        names = [column.heading or str(number) for number, column in run]
        names = [f"{names[0]} … {names[-1]}"] if len(names) > 3 else names
        said += [f"{name}={meaning}" for name in names]
    return "; ".join(said)
