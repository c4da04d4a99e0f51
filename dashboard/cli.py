"""The `matchscope` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from dashboard.commands.terminal import readable_streams
from dashboard.serving.compiling import start_compiling
from engine.errors import InputError

COMMANDS = {
    "serve": "open the dashboard (the default)",
    "analyze": "the theory: type, verdict, vertices and optimum",
    "simulate": "one run of one policy",
    "solve": "the exact stationary answer for one policy",
    "sweep": "the delay–regret curves",
    "frontier": "the best trade-offs with at most one match an arrival",
    "recommend": "which policy to use, within your goals or a limit",
    "bound": "a reward that no policy can exceed",
    "fit": "each class's rate, profile and patience, from a log",
    "replay": "a policy on a log's own arrivals, beside what really happened",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0] not in (*COMMANDS, "-h", "--help", "--version"):
        words.insert(0, "serve")
    with readable_streams():
        return _run(words)


def _run(words: list[str]) -> int:
    try:
        if words[0] == "serve" and not {"-h", "--help"} & {*words}:
            start_compiling()
        arguments = _parser(words[0]).parse_args(words)
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"matchscope: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return code


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = _Parser(prog="matchscope", description="Online stochastic matching, live.")
    parser.add_argument("--version", action="version", version=f"matchscope {version('matchscope')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        # Only the chosen command is imported, so `analyze` never waits for Panel or numba.
        if name == chosen:
            module = import_module(f"dashboard.commands.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


if __name__ == "__main__":
    sys.exit(main())
