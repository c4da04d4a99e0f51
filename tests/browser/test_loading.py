"""What a visitor downloads, and from whom."""

import gzip
import re
import sys
import time
from importlib.metadata import version
from urllib.request import Request, urlopen

import pytest
from packaging.version import Version
from playwright.sync_api import expect

from dashboard.serving import bundle
from tests.browser.harness import TIMEOUT_MS, Server

# Sessions expire at once, and the log says when.
HASTY_MATCHSCOPE = """
import logging, sys
from dashboard import cli
from dashboard.serving import server
server.UNUSED_SESSION_MS, server.SESSION_CHECK_MS = 300, 50
logging.basicConfig()
logging.getLogger("bokeh.server.contexts").setLevel("DEBUG")
sys.exit(cli.main())
"""
HASTY_PANEL = "--unused-session-lifetime 300 --check-unused-sessions 50 --log-level debug"
# Older versions compress nothing by themselves.
if Version(version("panel")) < Version("1.11"):
    HASTY_PANEL += " --plugins dashboard.serving.delivery"
COMMANDS = {
    "matchscope": ["-c", HASTY_MATCHSCOPE, "serve", "--no-browser"],
    "panel": f"-m panel serve dashboard/app.py --address 127.0.0.1 {HASTY_PANEL}".split(),
}
TRANSFERRED = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"


@pytest.fixture(scope="module", params=COMMANDS)
def hasty(request):
    with Server(command=[sys.executable, *COMMANDS[request.param], "--port", "{port}"]) as server:
        yield server
        assert "Traceback" not in server.output, server.output


def discarded(server):
    return server.output.count("Discarding session")


def wait_for_discarded(server, count):
    deadline = time.monotonic() + TIMEOUT_MS / 1000
    while discarded(server) < count:
        assert time.monotonic() < deadline, server.output
        time.sleep(0.02)


def test_a_load_that_outlives_its_session_asks_no_other_host(browser, hasty):
    outside, before = [], discarded(hasty)

    def route(route):
        url = route.request.url
        if not url.removeprefix("blob:").startswith(hasty.url):
            outside.append(url)
            return route.abort()
        if "panel.min.js" in url:
            wait_for_discarded(hasty, before + 1)
        # As from a process of `panel serve --num-procs` that has had no visitor yet.
        return route.fulfill(status=404) if "/matchscope-" in url else route.continue_()

    with browser.new_context() as context:
        page = context.new_page()
        page.route("**/*", route)
        page.goto(hasty.url)
        expect(page.locator(".verdict strong")).to_have_css("color", "rgb(255, 255, 255)")
        assert outside == []
    wait_for_discarded(hasty, before + 2)


def test_a_first_visit_is_compressed_and_a_second_loads_only_the_html(browser, hasty):
    loaded = []
    with browser.new_context() as context:
        for _ in range(2):
            page = context.new_page()
            page.goto(hasty.url)
            expect(page.locator(".verdict strong")).to_be_visible()
            loaded.append(page.evaluate(TRANSFERRED))
            page.close()
    assert 500_000 < loaded[0] < 1_100_000 and loaded[1] < 10_000


def test_every_script_is_kept_for_good_and_also_served_plain(hasty):
    def get(path, **headers):
        with urlopen(Request(hasty.url + path, headers=headers)) as answer:
            return answer.headers, answer.read()

    paths = re.findall(r'(?:src|href)="(static/[^"]+\.js(?:on)?\b[^"]*)"', get("")[1].decode())
    assert len(paths) >= 4
    for path in paths:
        headers, packed = get(path, **{"Accept-Encoding": "gzip"})
        assert re.search(r"max-age=\d{8}", headers["Cache-Control"]) and "?v=" in path
        assert (gzip.decompress(packed) if headers["Content-Encoding"] else packed) == get(path)[1]


@pytest.mark.parametrize(("part", "edited"), [("style", "p {}"), ("modules", {"matchscope/main": ""})])
def test_any_change_renames_the_bundle(part, edited, monkeypatch):
    name = bundle.bundle().name
    assert bundle.bundle.__wrapped__().name == name
    monkeypatch.setattr(bundle, part, lambda: edited)
    assert bundle.bundle.__wrapped__().name != name
