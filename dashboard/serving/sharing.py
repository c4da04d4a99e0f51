"""Serving a class: where others find this server, and short addresses for long links."""

import hashlib
import ipaddress
import re
import socket
import threading
from base64 import b32encode

from engine.errors import InputError

SHORT = "s."
# A key of a browser's own storage (assets/js/shell/kept.js). It comes here only if the browser lacks it.
KEPT = "kept."
MOST_LINKS = 1000
MOST_LETTERS = 32 * 2**20
# Containers, virtual machines and tunnels, which a phone in the room can't reach.
_VIRTUAL = re.compile(
    r"docker|br-|bridge|veth|virbr|vmnet|vmware|vbox|virtualbox|tailscale|u?tun|tap|wg", re.I
)


def own_hosts() -> list[str]:
    """This machine's addresses, the likeliest first. Read afresh, since a laptop changes networks."""
    import psutil

    running = {name for name, status in psutil.net_if_stats().items() if status.isup}
    found = [
        (bool(_VIRTUAL.match(name)), ipaddress.IPv4Address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in running and entry.family == socket.AF_INET
    ]
    found.sort(key=lambda pair: pair[0])
    reachable = [str(address) for _, address in found if not (address.is_loopback or address.is_link_local)]
    return [*reachable, socket.gethostname()]


class Sharing:
    """One for the whole server. Past its limits, the short address that was used longest ago is forgotten."""

    def __init__(self, port: int, prefix: str = "", public_url: str = "", host: str = "") -> None:
        self._port, self._prefix, self.public_url, self._host = port, prefix, public_url, host
        self._links: dict[str, str] = {}
        self._lock = threading.Lock()

    def origins(self) -> list[str]:
        """The page's addresses, with their path and no final slash."""
        if self.public_url:
            return [self.public_url]
        hosts = [self._host] if self._host else own_hosts()
        return [f"http://{host}:{self._port}{self._prefix}" for host in hosts]

    def shorten(self, link: str) -> str:
        key = SHORT + b32encode(hashlib.sha256(link.encode()).digest()[:5]).decode().lower()
        with self._lock:
            self._links.pop(key, None)
            self._links[key] = link
            while len(self._links) > MOST_LINKS or sum(map(len, self._links.values())) > MOST_LETTERS:
                del self._links[next(iter(self._links))]
        return key

    def recall(self, key: str) -> str | None:
        with self._lock:
            if link := self._links.pop(key, None):
                self._links[key] = link
            return link


def in_full(link: str, sharing: Sharing | None) -> str:
    if link.startswith(KEPT):
        raise InputError(
            "This address stands for a scenario too long for a link, which this browser doesn't have. "
            "Save it as a file in the browser that made it, and open the file here."
        )
    if not link.startswith(SHORT):
        return link
    if whole := sharing and sharing.recall(link):
        return whole
    raise InputError("This short address is mistyped, or the server has forgotten it. Ask for a new one.")
