"""`matchscope serve`: the dashboard."""

import argparse
import gc
import os
import signal
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from dashboard.commands.policy_flags import add_plugin_argument, load_plugins
from dashboard.commands.source import add_file_argument, load
from dashboard.serving.listening import USUAL_PORT, Listening, listen
from dashboard.serving.sharing import Sharing
from engine.errors import InputError, quoted
from engine.inputs.numbers import whole
from engine.scenario import Scenario


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, default="diamond-injective")
    parser.add_argument(
        "--port", metavar="N", help=f"default: the first free one from {USUAL_PORT}; 0 for any"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--share", action="store_true", help="serve everyone who can reach this machine, with no password"
    )
    parser.add_argument(
        "--lessons", metavar="FOLDER", type=Path, help="also offer this folder's .toml lessons"
    )
    add_plugin_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    scenario = load(arguments)
    wanted = None if arguments.port is None else whole(arguments.port, "The port", 0, 65535)
    with closing(listen(wanted, arguments.share)) as listening:
        _serve(arguments, scenario, listening)
    return 0


def _serve(arguments: argparse.Namespace, scenario: Scenario, listening: Listening) -> None:
    with _never_collected():
        from dashboard.serving.process import prepare_process
        from dashboard.serving.server import start_server
        from dashboard.teaching.lessons import built_in_lessons, read_folder
        from dashboard.visit import Launch

    load_plugins(arguments)
    own = read_folder(arguments.lessons) if arguments.lessons else {}
    if arguments.lessons and not own:
        raise InputError(f"There is no .toml lesson in {quoted(arguments.lessons, 200)}.")
    sharing = Sharing(listening.port) if arguments.share else None
    server = start_server(Launch(scenario, {**built_in_lessons(), **own}, sharing), listening)
    # Compiling kernels and busy solvers can't be interrupted, and nothing here needs saving.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: os._exit(0))
    prepare_process()
    print(f"Matchscope is at {listening.url}  (Ctrl-C stops it)", flush=True)
    if listening.shadowed:
        print("Use this very address: at this port, localhost leads to another program.", flush=True)
    if sharing:
        print(f"Others can open {sharing.origins()[0]}/. The Share button shows a QR code.", flush=True)
    if not arguments.no_browser:
        server.io_loop.run_in_executor(None, webbrowser.open, listening.url)
    server.io_loop.start()


@contextmanager
def _never_collected() -> Iterator[None]:
    """Imports make little garbage, and searching for it takes a sixth of their time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
