"""Panel's server, on sockets that are already open. `pn.serve` can only open one address of its own."""

import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from panel.io.application import build_applications
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import RedirectHandler, RequestHandler

from dashboard.serving.delivery import ROUTES
from dashboard.serving.listening import LOOPBACK, Listening
from engine.inputs.limits import MAX_BYTES

# A page that takes longer to load gets a new session when it connects.
UNUSED_SESSION_MS = 10_000
SESSION_CHECK_MS = 2_000


class _UnknownHost(RequestHandler):
    """Any web site can point a name of its own at this machine, and its scripts would then be let in."""

    def prepare(self) -> None:
        self.set_status(403)
        self.finish("Matchscope does not answer to this name. Start it with --public-url, or with --share.")


def start_server(
    page: Callable[[], Any],
    listening: Listening,
    prefix: str = "",
    public_url: str = "",
    any_name: bool = False,
) -> BaseServer:
    """It answers once its `io_loop` is started. A shared laptop needs `any_name`: it can't know its own."""
    own = [f"{host}:{listening.port}" for host in ("localhost", LOOPBACK, "[::1]", listening.address)]
    own += [urlsplit(public_url).netloc.lower()] if public_url else []
    application = BokehTornado(
        build_applications({"/": page}, title="Matchscope", location=False),
        prefix=prefix,
        extra_websocket_origins=["*"] if any_name else own,
        check_unused_sessions_milliseconds=SESSION_CHECK_MS,
        unused_session_lifetime_milliseconds=UNUSED_SESSION_MS,
        websocket_max_message_size_bytes=3 * MAX_BYTES,
        compress_response=True,
    )
    if not any_name:
        names = "|".join(re.escape(re.sub(r":\d+$", "", host)) for host in own)
        application.add_handlers(f"(?!(?:{names})$).*", [(".*", _UnknownHost)])
    application.add_handlers(".*", [(prefix + path, handler, options) for path, handler, options in ROUTES])
    if prefix:
        # The page names its files relative to itself, so its address must end in a slash.
        application.add_handlers(".*", [(prefix, RedirectHandler, {"url": f"{prefix}/"})])
    http = HTTPServer(application)
    for listener in listening.sockets:
        listener.setblocking(False)
    http.add_sockets(listening.sockets)
    server = BaseServer(IOLoop.current(), application, http)
    server.start()
    return server
