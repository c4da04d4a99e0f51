import signal
import socket
import sys
from http.client import HTTPConnection
from urllib.request import urlopen

import psutil
import pytest

from dashboard.cli import main
from tests.browser.harness import Server


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C only to a whole console.")
def test_it_listens_on_loopback_alone_and_ctrl_c_stops_it():
    with Server(opening="paw") as server:
        with urlopen(server.url) as page:
            assert b"<title>Matchscope</title>" in page.read()
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} - {"::1"} == {"127.0.0.1"}
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.output


def test_it_answers_to_its_own_names_alone():
    def status(host, path, **headers):
        connection = HTTPConnection("127.0.0.1", server.port)
        connection.request("GET", path, headers={"Host": host, "Origin": f"http://{host}", **headers})
        with connection.getresponse() as answer:
            return answer.status

    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade"}
    with Server("--prefix", "course/", "--public-url", "https://Class.test") as server:
        for host in ("localhost:8000", f"127.0.0.1:{server.port}", f"[::1]:{server.port}", "class.test"):
            assert (status(host, "/course/"), status(host, "/course")) == (200, 301)
        for host in (f"other.test:{server.port}", "localhost.other.test", "class-test"):
            assert status(host, "/course/") == status(host, "/course/ws", **upgrade) == 403
        assert "Others can open https://Class.test/course/." in server.output


def test_a_busy_port_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--no-browser", "--port", str(port)]) == 2
    assert capsys.readouterr().err == f"matchscope: Port {port} is in use. Choose another with --port.\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["no-such-thing"], "no file or example"),
        (["--port", "99999"], "port"),
        (["--address", "everywhere"], "--address"),
        (["--prefix", "a(b"], "--prefix"),
        (["--public-url", "example.test"], "--public-url"),
        (["--lessons", "nowhere"], "lesson"),
    ],
)
def test_bad_arguments_exit_2_with_one_line(capsys, words, cause):
    assert main([*words, "--no-browser"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
