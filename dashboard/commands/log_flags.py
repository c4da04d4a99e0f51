"""The LOG argument, and the flags that say how to read it."""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from engine.logs.columns import Columns


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("log", metavar="LOG", help="a CSV file or a workbook, with a row for each item")
    flags = parser.add_argument_group(
        "how to read LOG", 'What is left out is guessed. "" says that there is no such column.'
    )
    flags.add_argument("--time", metavar="COL[,COL]", help="when it arrived: a column, or a date and a time")
    flags.add_argument("--class", dest="class_", metavar="COL", help="its class")
    flags.add_argument("--left", metavar="COL", help="when it stopped waiting")
    flags.add_argument("--wait", metavar="COL", help="or else how long it waited")
    flags.add_argument("--outcome", metavar="COL", help="what became of it")
    flags.add_argument(
        "--gave-up", metavar="VALUE", action="append", help="an outcome that means so; repeat it for more"
    )
    flags.add_argument("--patience", metavar="COL", help="how long it would have waited")
    flags.add_argument("--unit", metavar="UNIT", help="the time unit of the results, such as hour")
    flags.add_argument("--wait-unit", metavar="UNIT", help="that of the waits, if their header names none")
    order = flags.add_mutually_exclusive_group()
    order.add_argument("--day-first", action="store_true", default=None, help="03/04 is the 3rd of April")
    order.add_argument(
        "--month-first", dest="day_first", action="store_false", help="03/04 is the 4th of March"
    )
    flags.add_argument("--zone", metavar="NAME", help="the local time zone, such as Europe/Paris")
    flags.add_argument(
        "--where", metavar="TEST", action="append", help='keep only such rows, as in "status != test"'
    )
    flags.add_argument("--sheet", metavar="NAME", help="a workbook's sheet (default: the longest)")
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def chosen(arguments: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(arguments, field.name) for field in fields(Columns)}


def tell(notes: Iterable[str], warnings: Iterable[str]) -> None:
    serious = set(warnings)
    for note in notes:
        print(f"{'warning' if note in serious else 'note'}: {note}", file=sys.stderr)
