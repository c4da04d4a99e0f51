"""`matchscope serve`: the dashboard."""

import argparse
import errno
import gc
import os
import signal
import socket
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dashboard.commands.policy_flags import add_plugin_argument, load_plugins
from dashboard.commands.source import add_file_argument, load
from dashboard.sharing import Sharing
from engine.errors import InputError, quoted
from engine.limits import MAX_BYTES
from engine.numbers import whole

USUAL_PORT = 5006
PORTS_TRIED = 50
EVERY_INTERFACE = "0.0.0.0"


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
    address = EVERY_INTERFACE if arguments.share else "127.0.0.1"
    port = _free_port(address, arguments.port)

    with _never_collected():
        import panel as pn

        from dashboard.lessons import built_in_lessons, read_folder
        from dashboard.page import build_page
        from dashboard.process import prepare_process
        from dashboard.visit import Launch

    load_plugins(arguments)
    own = read_folder(arguments.lessons) if arguments.lessons else {}
    if arguments.lessons and not own:
        raise InputError(f"There is no .toml lesson in {quoted(arguments.lessons, 200)}.")
    sharing = Sharing(port) if arguments.share else None
    launch = Launch(scenario, {**built_in_lessons(), **own}, sharing)

    def page() -> Any:
        return build_page(launch)

    server = pn.serve(
        {"/": page},
        port=port,
        address=address,
        # Visitors reach a shared laptop by names that it can't know.
        websocket_origin=["*"] if arguments.share else [f"localhost:{port}", f"127.0.0.1:{port}"],
        title="Matchscope",
        show=False,
        start=False,
        verbose=False,
        location=False,
        check_unused_sessions_milliseconds=2_000,
        unused_session_lifetime_milliseconds=10_000,
        websocket_max_message_size=3 * MAX_BYTES,
    )
    server.start()
    # Compiling kernels and busy solvers can't be interrupted, and nothing here needs saving.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: os._exit(0))
    prepare_process()
    url = f"http://localhost:{port}/"
    print(f"Matchscope is at {url}  (Ctrl-C stops it)", flush=True)
    if sharing:
        print(f"Others can open {sharing.origins()[0]}/. The Share button shows a QR code.", flush=True)
    if not arguments.no_browser:
        server.io_loop.run_in_executor(None, webbrowser.open, url)
    server.io_loop.start()
    return 0


@contextmanager
def _never_collected() -> Iterator[None]:
    """Imports make little garbage, and searching for it takes a sixth of their time."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _free_port(address: str, wanted: str | None) -> int:
    usual = range(USUAL_PORT, USUAL_PORT + PORTS_TRIED)
    for port in usual if wanted is None else [whole(wanted, "The port", 0, 65535)]:
        try:
            with socket.create_server((address, port)) as probe:
                return int(probe.getsockname()[1])
        except OSError as error:
            cause = "is in use" if error.errno == errno.EADDRINUSE else f"can't be opened ({error.strerror})"
    raise InputError(f"Port {port} {cause}. Choose another with --port.")
