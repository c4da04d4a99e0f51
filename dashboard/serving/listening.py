"""The server's port. A browser tries `localhost` at ::1 as well as at 127.0.0.1, so both are taken."""

import errno
import socket
import sys
from dataclasses import dataclass

from engine.errors import InputError

USUAL_PORT = 5006
PORTS_TRIED = 50
LOOPBACK = "127.0.0.1"
EVERY_INTERFACE = "0.0.0.0"


@dataclass(frozen=True)
class Listening:
    sockets: tuple[socket.socket, ...]
    # Another program has this port at ::1, and would get the visitors of `localhost`.
    shadowed: bool = False

    @property
    def port(self) -> int:
        return int(self.sockets[0].getsockname()[1])

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK if self.shadowed else 'localhost'}:{self.port}/"

    def close(self) -> None:
        for listener in self.sockets:
            listener.close()


def listen(wanted: int | None, share: bool) -> Listening:
    """On the `wanted` port, any if it is 0, or the first usual one. Only a wanted one may be shadowed."""
    usual = range(USUAL_PORT, USUAL_PORT + PORTS_TRIED)
    for port in usual if wanted is None else [wanted] if wanted else [0] * PORTS_TRIED:
        cause = "is in use"
        try:
            listening = _with_ipv6(_ipv4(port, share))
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                cause = f"can't be opened ({error.strerror})"
            continue
        if wanted or not listening.shadowed:
            return listening
        listening.close()
    raise InputError(f"Port {port} {cause}. Choose another with --port.")


def _ipv4(port: int, share: bool) -> socket.socket:
    # Even to share: macOS and Windows grant every interface while another program keeps the loopback.
    local = socket.create_server((LOOPBACK, port))
    if not share:
        return local
    with local:
        port = local.getsockname()[1]
    return socket.create_server((EVERY_INTERFACE, port))


def _with_ipv6(ipv4: socket.socket) -> Listening:
    try:
        return Listening((ipv4, socket.create_server(("::1", ipv4.getsockname()[1]), family=socket.AF_INET6)))
    except OSError as error:
        held_exclusively = sys.platform == "win32" and isinstance(error, PermissionError)
        # Any other failure is a machine without IPv6, where nobody else can listen there either.
        return Listening((ipv4,), shadowed=error.errno == errno.EADDRINUSE or held_exclusively)
