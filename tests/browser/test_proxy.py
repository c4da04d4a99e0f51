"""Behind a proxy that serves the page at /course/."""

import io
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.harness import Server, free_port


@contextmanager
def proxy(port, to, path):
    """It puts `path` in the place of /course/, and passes everything else on, web sockets too."""

    def relay(source, target):
        with suppress(OSError):
            while data := source.recv(2**16):
                target.sendall(data.replace(b"GET /course/", b"GET " + path))
            target.shutdown(socket.SHUT_WR)

    class Relay(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", to)) as server:
                threading.Thread(target=relay, args=(self.request, server), daemon=True).start()
                relay(server, self.request)

    with socketserver.ThreadingTCPServer(("127.0.0.1", port), Relay) as running:
        running.daemon_threads = True
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield
        running.shutdown()


@pytest.mark.parametrize("named", [True, False], ids=["named, path kept", "unnamed, path taken off"])
def test_share_and_the_qr_code_keep_the_path(browser, named):
    port = free_port()
    # Browsers take every name under localhost to this machine.
    url = f"http://class.localhost:{port}/course/"
    flags = ["--prefix", "/course", "--public-url", url] if named else ["--share", "--address", "127.0.0.1"]
    with (
        Server(*flags) as server,
        proxy(port, server.port, b"/course/" if named else b"/"),
        browser.new_context() as context,
    ):
        page, answers = context.new_page(), []
        page.on("response", lambda answer: answers.append((answer.url.removeprefix("blob:"), answer.status)))
        page.goto(url)
        page.get_by_role("button", name="Share", exact=True).click()
        assert page.get_by_label("Link", exact=True).input_value().startswith(f"{url}#v")
        (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.screenshot())))
        assert code.text.startswith(f"{url}#")
        assert {status for _, status in answers} == {200}
        assert all(asked.startswith(url) for asked, _ in answers if "/static/" in asked)
        student = context.new_page()
        student.goto(code.text)
        expect(student.locator(".verdict strong")).to_have_text("Stabilizable")
