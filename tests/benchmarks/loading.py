"""A first and a second visit on slow Wi-Fi, in Chromium: `python -m tests.benchmarks.loading`."""

import sys
import time

from playwright.sync_api import expect

from tests.benchmarks import machine
from tests.browser.harness import Server, Visitor, chromium

SLOW = {"offline": False, "latency": 40, "downloadThroughput": 1.5e6 / 8, "uploadThroughput": 0.75e6 / 8}
PANEL = [sys.executable, "-m", "panel", "serve", "dashboard/app.py", "--address", "127.0.0.1"]
COMMANDS = {"matchscope serve": None, "panel serve": [*PANEL, "--port", "{port}"]}


def slow_visit(context, url):
    """Until the verdict shows: the seconds, the bytes over HTTP, and the characters over the web socket."""
    page, http, socket = context.new_page(), [], []
    network = context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", SLOW)
    network.on("Network.loadingFinished", lambda event: http.append(event["encodedDataLength"]))
    network.on(
        "Network.webSocketFrameReceived", lambda event: socket.append(event["response"]["payloadData"])
    )
    start = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_function("document.querySelector('.verdict strong')")
    figures = time.perf_counter() - start, sum(http), sum(map(len, socket))
    expect(page.locator(".verdict strong")).to_be_visible()
    page.goto("about:blank")
    return figures


def main():
    with machine.described(), chromium() as browser:
        for name, command in COMMANDS.items():
            with Server(command=command) as server:
                # The server's own start is the page benchmark's subject.
                Visitor(browser, server.url).close()
                with browser.new_context() as context:
                    for visit in ("first", "second"):
                        seconds, http, socket = slow_visit(context, server.url)
                        sizes = f"{http / 1000:,.0f} kB over HTTP, {socket / 1000:,.0f} kB over the socket"
                        print(f"{name}, {visit} visit: {seconds:.1f} s, {sizes}", flush=True)


if __name__ == "__main__":
    main()
