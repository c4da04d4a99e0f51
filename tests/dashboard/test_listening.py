"""Every listener here is the test's own, on a port that the system chose."""

import errno
import socket

import pytest

from dashboard.serving import listening
from dashboard.serving.listening import listen
from engine.errors import InputError

both_ways = pytest.mark.parametrize("address", [listening.LOOPBACK, listening.EVERY_INTERFACE])


@pytest.fixture(autouse=True)
def never_on_the_network(monkeypatch):
    create_server = socket.create_server

    def on_loopback(address, **options):
        return create_server((address[0].replace("0.0.0.0", "127.0.0.1"), address[1]), **options)

    monkeypatch.setattr(socket, "create_server", on_loopback)


@pytest.fixture
def twin():
    """The port of another program that listens on ::1 alone."""
    try:
        other = socket.create_server(("::1", 0), family=socket.AF_INET6)
    except OSError:
        pytest.skip("This machine has no IPv6.")
    with other:
        yield other.getsockname()[1]


def bound(opened):
    addresses = [listener.getsockname()[:2] for listener in opened.sockets]
    url, port = opened.url, opened.port
    opened.close()
    return url, port, addresses


@both_ways
def test_a_port_whose_twin_is_taken_is_passed_over(twin, address, monkeypatch):
    monkeypatch.setattr(listening, "USUAL_PORT", twin)
    url, port, addresses = bound(listen(None, address))
    assert port > twin and url == f"http://localhost:{port}/"
    assert addresses == [("127.0.0.1", port), ("::1", port)]


@both_ways
def test_such_a_port_when_asked_for_is_named_by_its_address(twin, address):
    assert bound(listen(twin, address))[0] == f"http://127.0.0.1:{twin}/"


@both_ways
def test_a_port_in_use_is_refused(address):
    with socket.create_server(("127.0.0.1", 0)) as other, pytest.raises(InputError, match="is in use"):
        listen(other.getsockname()[1], address)


@pytest.mark.parametrize("cause", [errno.EAFNOSUPPORT, errno.EADDRNOTAVAIL])
def test_a_machine_without_ipv6(cause, monkeypatch):
    create_server = socket.create_server

    def ipv4_only(address, family=socket.AF_INET):
        if family == socket.AF_INET6:
            raise OSError(cause, "No IPv6")
        return create_server(address)

    monkeypatch.setattr(socket, "create_server", ipv4_only)
    url, port, addresses = bound(listen(0))
    assert (url, addresses) == (f"http://localhost:{port}/", [("127.0.0.1", port)])
