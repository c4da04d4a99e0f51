"""The system's Firefox and WebKit, by WebDriver commands. Playwright drives only its own builds of them."""

import json
import os
import shutil
import socket
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection

import psutil

from tests.browser.harness import TIMEOUT_MS, free_port

TIMEOUT = TIMEOUT_MS / 1000
# Each command's name in Marionette, Firefox's own form of WebDriver.
MARIONETTE = {
    "url": "Navigate",
    "execute/sync": "ExecuteScript",
    "actions": "PerformActions",
    "window/rect": "SetWindowRect",
}
KEEP_ERRORS = """
const errors = (window.errors = [])
window.addEventListener("error", (event) => errors.push(event.message))
window.addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)))
window.console.error = (...words) => errors.push(words.join(" "))
"""


class MissingProgram(Exception):
    pass


def eventually(probe, what):
    """The first true answer of `probe`."""
    deadline = time.monotonic() + TIMEOUT
    while not (answer := probe()):
        assert time.monotonic() < deadline, f"Still waiting for {what}"
        time.sleep(0.1)
    return answer


class Window:
    """A browser's window. `send` takes a WebDriver command and its body."""

    def __init__(self, send):
        self.send = send
        send("window/rect", {"width": 1366, "height": 850})

    def open(self, url):
        self.send("url", {"url": url})
        # WebDriver has no hook before a page's first scripts, but the dashboard's wait for its websocket.
        self.run(KEEP_ERRORS)

    @property
    def errors(self):
        return self.run("return window.errors")

    def run(self, script, *arguments):
        return self.send("execute/sync", {"script": script, "args": arguments})

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector
        )

    def spot(self, selector, across=0.5, down=0.5):
        script = "return document.querySelector(arguments[0])?.getBoundingClientRect().toJSON()"
        box = eventually(lambda: self.run(script, selector), selector)
        return round(box["x"] + across * box["width"]), round(box["y"] + down * box["height"])

    def drag(self, start, end, steps=4):
        path = [
            [round(a + (b - a) * k / steps) for a, b in zip(start, end, strict=True)]
            for k in range(steps + 1)
        ]
        self._press(*path)

    def click(self, place):
        self._press(place)

    def _press(self, *path):
        first, *rest = ({"type": "pointerMove", "x": x, "y": y, "duration": 0} for x, y in path)
        actions = [first, {"type": "pointerDown", "button": 0}, *rest, {"type": "pointerUp", "button": 0}]
        mouse = {"type": "pointer", "id": "mouse", "parameters": {"pointerType": "mouse"}, "actions": actions}
        self.send("actions", {"actions": [mouse]})


@contextmanager
def firefox(folder):
    program, port = _find("firefox-esr", "firefox"), free_port()
    # Headless, it would report no mouse. It needs no host but localhost.
    settings = {"marionette.port": port, "ui.primaryPointerCapabilities": 6, "network.dns.disabled": True}
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items())
    (folder / "user.js").write_text("".join(lines), encoding="utf-8")
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", folder]
    with _running(command, folder), _connect(port) as link, link.makefile("rb") as answers:

        def receive():
            length = b"".join(iter(lambda: answers.read(1) or b":", b":"))
            return json.loads(answers.read(int(length)))

        def send(name, body):
            message = json.dumps([0, 1, f"WebDriver:{MARIONETTE.get(name, name)}", body]).encode()
            link.sendall(b"%d:%s" % (len(message), message))
            _, _, error, answer = receive()
            assert not error, error
            return answer and answer.get("value")

        receive()  # Its greeting.
        send("NewSession", {})
        yield Window(send)


@contextmanager
def webkit(folder):
    driver, xvfb, port = _find("WebKitWebDriver"), _find("xvfb-run"), free_port()
    screen = [xvfb, "--auto-servernum", "--server-args=-screen 0 1400x900x24"]
    command = [*screen, driver, f"--port={port}"]
    with _running(command, folder):
        _connect(port).close()

        def request(path, body):
            link = HTTPConnection("127.0.0.1", port, timeout=TIMEOUT)
            link.request("GET" if body is None else "POST", path, body and json.dumps(body))
            with link.getresponse() as response:
                answer = json.load(response)["value"]
            link.close()
            assert response.status == 200, answer
            return answer

        session = request("/session", {"capabilities": {}})["sessionId"]
        yield Window(lambda name, body: request(f"/session/{session}/{name}", body))


def _find(*names):
    if program := next(filter(None, map(shutil.which, names)), None):
        return program
    raise MissingProgram(f"No {names[-1]} on PATH.")


def _connect(port):
    def attempt():
        with suppress(ConnectionError):
            return socket.create_connection(("127.0.0.1", port), TIMEOUT)

    return eventually(attempt, "the browser to start")


@contextmanager
def _running(command, folder):
    """A process, which ends with all that it started."""
    env = os.environ | {"XDG_CACHE_HOME": str(folder), "TMPDIR": str(folder)}
    process = psutil.Popen(command, env=env)
    try:
        yield
    finally:
        family = []
        with suppress(psutil.NoSuchProcess):
            family = [*process.children(recursive=True), process]
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.terminate()
        process.wait()
