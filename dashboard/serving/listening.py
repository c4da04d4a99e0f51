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
_WITH_LOOPBACK = (LOOPBACK, EVERY_INTERFACE)


@dataclass(frozen=True)
class Listening:
    sockets: tuple[socket.socket, ...]
    address: str
    # Another program has this port at ::1, and would get the visitors of `localhost`.
    shadowed: bool = False

    @property
    def port(self) -> int:
        return int(self.sockets[0].getsockname()[1])

    @property
    def url(self) -> str:
        local = LOOPBACK if self.shadowed else "localhost"
        return f"http://{local if self.address in _WITH_LOOPBACK else self.address}:{self.port}/"

    def close(self) -> None:
        for listener in self.sockets:
            listener.close()


def listen(wanted: int | None, address: str = LOOPBACK) -> Listening:
    """On the `wanted` port, any if it is 0, or the first usual one. Only a wanted one may be shadowed."""
    usual = range(USUAL_PORT, USUAL_PORT + PORTS_TRIED)
    for port in usual if wanted is None else [wanted] if wanted else [0] * PORTS_TRIED:
        cause = "is in use"
        try:
            listening = _open(address, port)
        except OSError as error:
            if error.errno == errno.EADDRNOTAVAIL:
                raise InputError(f"{address} is not an address of this machine.") from None
            if error.errno != errno.EADDRINUSE:
                cause = f"can't be opened ({error.strerror})"
            continue
        if wanted or not listening.shadowed:
            return listening
        listening.close()
    raise InputError(f"Port {port} {cause}. Choose another with --port.")


def _open(address: str, port: int) -> Listening:
    if address not in _WITH_LOOPBACK:
        return Listening((socket.create_server((address, port)),), address)
    # Even to share: macOS and Windows grant every interface while another program keeps the loopback.
    ipv4 = socket.create_server((LOOPBACK, port))
    port = ipv4.getsockname()[1]
    if address != LOOPBACK:
        ipv4.close()
        ipv4 = socket.create_server((address, port))
    try:
        return Listening((ipv4, socket.create_server(("::1", port), family=socket.AF_INET6)), address)
    except OSError as error:
        held_exclusively = sys.platform == "win32" and isinstance(error, PermissionError)
        # Any other failure is a machine without IPv6, where nobody else can listen there either.
        return Listening((ipv4,), address, shadowed=error.errno == errno.EADDRINUSE or held_exclusively)
