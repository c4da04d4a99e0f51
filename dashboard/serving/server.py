"""Panel's server, on sockets that are already open. `pn.serve` can only open one address of its own."""

from bokeh.server.server import BaseServer
from bokeh.server.tornado import BokehTornado
from panel.io.application import build_applications
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop

from dashboard.serving.delivery import ROUTES
from dashboard.serving.listening import LOOPBACK, Listening
from dashboard.serving.page import build_page
from dashboard.visit import Launch
from engine.inputs.limits import MAX_BYTES

# A page that takes longer to load gets a new session when it connects.
UNUSED_SESSION_MS = 10_000
SESSION_CHECK_MS = 2_000


def start_server(launch: Launch, listening: Listening) -> BaseServer:
    """It answers once its `io_loop` is started."""
    own = [f"{host}:{listening.port}" for host in ("localhost", LOOPBACK, "[::1]")]
    application = BokehTornado(
        build_applications({"/": lambda: build_page(launch)}, title="Matchscope", location=False),
        # Visitors reach a shared laptop by names that it can't know.
        extra_websocket_origins=["*"] if launch.sharing else own,
        check_unused_sessions_milliseconds=SESSION_CHECK_MS,
        unused_session_lifetime_milliseconds=UNUSED_SESSION_MS,
        websocket_max_message_size_bytes=3 * MAX_BYTES,
        compress_response=True,
    )
    application.add_handlers(".*", [*ROUTES])
    http = HTTPServer(application)
    for listener in listening.sockets:
        listener.setblocking(False)
    http.add_sockets(listening.sockets)
    server = BaseServer(IOLoop.current(), application, http)
    server.start()
    return server
