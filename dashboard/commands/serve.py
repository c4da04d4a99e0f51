"""`matchscope serve`: the dashboard."""

import argparse
import gc
import os
import re
import signal
import webbrowser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from ipaddress import IPv4Address
from pathlib import Path

from dashboard.commands.policy_flags import add_plugin_argument, load_plugins
from dashboard.commands.source import add_file_argument, load
from dashboard.serving.listening import EVERY_INTERFACE, LOOPBACK, USUAL_PORT, Listening, listen
from dashboard.serving.sharing import Sharing
from dashboard.teaching.example_groups import FIRST_EXAMPLE
from engine.errors import InputError, quoted, wrong
from engine.inputs.numbers import whole
from engine.scenario import Scenario


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser, default=FIRST_EXAMPLE)
    parser.add_argument(
        "--port", metavar="N", help=f"default: the first free one from {USUAL_PORT}; 0 for any"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--share", action="store_true", help="serve everyone who can reach this machine, with no password"
    )
    parser.add_argument("--address", metavar="IP", help=f"listen at this address alone; default: {LOOPBACK}")
    parser.add_argument("--prefix", metavar="PATH", default="", help="serve under a path, such as /course")
    parser.add_argument(
        "--public-url", metavar="URL", default="", help="the address that visitors open, behind a proxy"
    )
    parser.add_argument(
        "--lessons", metavar="FOLDER", type=Path, help="also offer this folder's .toml lessons"
    )
    add_plugin_argument(parser)


def run(arguments: argparse.Namespace) -> int:
    scenario = load(arguments)
    wanted = None if arguments.port is None else whole(arguments.port, "The port", 0, 65535)
    address = _address(arguments.address or (EVERY_INTERFACE if arguments.share else LOOPBACK))
    arguments.prefix = _prefix(arguments.prefix)
    arguments.public_url = arguments.public_url and _public_url(arguments.public_url, arguments.prefix)
    arguments.share |= address == EVERY_INTERFACE
    with closing(listen(wanted, address)) as listening:
        _serve(arguments, scenario, listening)
    return 0


def _address(text: str) -> str:
    try:
        return str(IPv4Address(LOOPBACK if text == "localhost" else text))
    except ValueError:
        raise wrong("--address", f"an IPv4 address, such as {LOOPBACK}", text) from None


def _prefix(text: str) -> str:
    if not re.fullmatch(r"[\w/-]*", text, re.ASCII):
        raise wrong("--prefix", "a path of letters, digits and hyphens, such as /course", text)
    return "".join(f"/{part}" for part in text.split("/") if part)


def _public_url(text: str, prefix: str) -> str:
    if not (found := re.fullmatch(r"(https?://[\w.-]+(?::\d{1,5})?)(/[^\s?#]*)?", text, re.ASCII)):
        raise wrong("--public-url", "an address such as https://example.edu/course", text)
    return found[1] + ((found[2] or "").rstrip("/") or prefix)


def _serve(arguments: argparse.Namespace, scenario: Scenario, listening: Listening) -> None:
    with _never_collected():
        from dashboard.serving.page import build_page
        from dashboard.serving.process import prepare_process
        from dashboard.serving.server import start_server
        from dashboard.teaching.lessons import built_in_lessons, read_folder
        from dashboard.visit import Launch

    load_plugins(arguments)
    own = read_folder(arguments.lessons) if arguments.lessons else {}
    if arguments.lessons and not own:
        raise InputError(f"There is no .toml lesson in {quoted(arguments.lessons, 200)}.")
    prefix, public_url = arguments.prefix, arguments.public_url
    sharing = None
    if arguments.share or public_url or listening.address != LOOPBACK:
        host = "" if listening.address == EVERY_INTERFACE else listening.address
        sharing = Sharing(listening.port, prefix, public_url, host)
    launch = Launch(scenario, {**built_in_lessons(), **own}, sharing)
    server = start_server(lambda: build_page(launch), listening, prefix, public_url, arguments.share)
    url = f"{listening.url.rstrip('/')}{prefix}/"
    # Compiling kernels and busy solvers can't be interrupted, and nothing here needs saving.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: os._exit(0))
    prepare_process()
    print(f"Matchscope is at {url}  (Ctrl-C stops it)", flush=True)
    if listening.shadowed:
        print("Use this very address: at this port, localhost leads to another program.", flush=True)
    if sharing:
        print(f"Others can open {sharing.origins()[0]}/. The Share button shows a QR code.", flush=True)
    if not arguments.no_browser:
        server.io_loop.run_in_executor(None, webbrowser.open, url)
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
