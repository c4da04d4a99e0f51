import signal
import socket
import sys
from urllib.request import urlopen

import psutil
import pytest

from dashboard.cli import main
from tests.browser.harness import Server


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C only to a whole console.")
def test_it_listens_on_loopback_alone_and_ctrl_c_stops_it():
    with Server("paw") as server:
        with urlopen(server.url) as page:
            assert b"<title>Matchscope</title>" in page.read()
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} - {"::1"} == {"127.0.0.1"}
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.output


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
        (["--lessons", "nowhere"], "lesson"),
    ],
)
def test_bad_arguments_exit_2_with_one_line(capsys, words, cause):
    assert main([*words, "--no-browser"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
