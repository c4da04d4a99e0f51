"""A served dashboard and a browser, for the tests and the page benchmark."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from engine.catalogue import example
from engine.formats import from_link
from tests.browser.strict_parts import STRICT_PARTS

ROOT = Path(__file__).parents[2]
# Generous, since a first run compiles the kernels. No test asserts a speed.
TIMEOUT_MS = 60_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
TAB_OF_PAGE = {
    **dict.fromkeys(("Edges", "Text"), "Edit"),
    **dict.fromkeys(("Policies", "Run", "Decisions", "Steer"), "Choose a policy"),
    **dict.fromkeys(("Vertices", "Kernel", "Optimum"), "Theory"),
}
# With all the curves shown: whether each point that is listed so far has its mark, and if so their count.
MARKED = """async () => {
  const { policies, runs } = (await importShim("matchscope/core/store")).store
  const count = document.querySelectorAll(".curve-view .run").length
  return { growing: policies.growing, count: count === runs.labels.length ? count : 0 }
}"""
# A blank page has no storage.
WELCOMED = 'if (location.host) localStorage.setItem("matchscope-welcomed", "yes")'

expect.set_options(timeout=TIMEOUT_MS)


def find_chromium():
    names = (os.environ.get("MATCHSCOPE_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        yield browser
        browser.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`matchscope serve` on `opening`, or another `command` with `{port}` in it, as a process on loopback."""

    def __init__(self, *arguments, opening="diamond-injective", command=None, port=None, cwd=ROOT, env=None):
        self.port = port or free_port()
        self.url = f"http://localhost:{self.port}/"
        command = command or [
            sys.executable,
            "-m",
            "dashboard.cli",
            "serve",
            *filter(None, [opening]),
            "--no-browser",
            "--port",
            "{port}",
        ]
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._log = Path(self._folder.name, "output")
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [str(word).format(port=self.port) for word in (*command, *arguments)],
                cwd=cwd,
                env=os.environ | {"PYTHONIOENCODING": "utf-8"} | (env or {}),
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        deadline = time.monotonic() + TIMEOUT_MS / 1000
        while not re.search(r"is at|running at", self.output):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise RuntimeError(f"The server did not start:\n{self.output}")
            time.sleep(0.02)

    @property
    def output(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()
        self._folder.cleanup()


class Visitor:
    """One tab, driven as a person would. It keeps every console error and request."""

    def __init__(self, browser, url, width=1366, height=768, newcomer=False, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = page = self.context.new_page()
        self.errors, self.requests = [], []
        page.set_default_timeout(TIMEOUT_MS)
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))
        if "PYTEST_CURRENT_TEST" in os.environ:  # The benchmarks time the page as it is.
            page.add_init_script(STRICT_PARTS)
        if not newcomer:
            page.add_init_script(WELCOMED)
        page.goto(url)
        self.ready()

    def __call__(self, selector, **options):
        return self.page.locator(selector, **options)

    def ready(self):
        expect(self(".verdict strong")).to_be_visible()

    @property
    def outside_requests(self):
        return [url for url in self.requests if not re.match(r"(blob:)?http://localhost:|data:", url)]

    def close(self):
        # As a person's browser does, and Playwright's closing alone does not, let the page say goodbye.
        self.page.goto("about:blank")
        self.context.close()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def type(self, label, text):
        self.field(label).select_text()
        self.field(label).press_sequentially(text)
        self.field(label).press("Enter")

    def tab(self, name):
        """Open a tab, or one of the tabs' pages."""
        self.page.get_by_role("tab", name=TAB_OF_PAGE.get(name, name)).click()
        if name in ("Decisions", "Steer"):
            self.option("Tab", name)
        elif name in TAB_OF_PAGE:
            self("#drawer > header").get_by_role("button", name=name, exact=True).click()

    def menu(self, name):
        """Open a menu of the top bar, which a phone has folded away."""
        if self("#top .unfold[aria-expanded=false]").is_visible():
            self("#top .unfold").click()
        self("#top").get_by_role("button", name=name, exact=True).click()

    def choose(self, menu, item):
        self.menu(menu)
        self(".menu-items").get_by_role("button", name=item, exact=True).click()

    def option(self, card, item):
        """Choose from a card's ⋯ menu."""
        self.button(f"{card} options").click()
        self(".menu-items").get_by_role("button", name=item, exact=True).click()

    def edit_classes(self):
        self.option("Numbers", "Add, rename or delete classes")

    def lesson(self, key):
        self.menu("Lessons")
        self(f'.menu-items [name="{key}"]').click()

    def show_all_curves(self):
        self("#curves footer .more").click()

    def all_runs(self, grown=True):
        """The count of points, once all are drawn and, if `grown`, no more will come."""
        deadline = time.monotonic() + TIMEOUT_MS / 1000
        while not (marked := self.page.evaluate(MARKED))["count"] or (grown and marked["growing"]):
            assert time.monotonic() < deadline, marked
            self.page.wait_for_timeout(20)
        return marked["count"]

    def tune_policies(self):
        self.option("Tab", "Policies, seed and budget")
        expect(self.field("Seed")).to_be_visible()

    def example(self, name):
        self.menu("Examples")
        if self(".menu-items [name=all]").get_attribute("aria-expanded") == "false":
            self(".menu-items [name=all]").click()
        self(f'.menu-items [name="{name}"]').click()
        expect(self(".title")).to_have_text(example(name).title)

    def link(self, holds):
        """The address, once the scenario in it satisfies `holds`."""
        self.page.wait_for_url(lambda url: "#" in url and holds(from_link(url)), wait_until="commit")
        return self.page.url

    def centre(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def spot(self, selector, across, down):
        box = self(selector).bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def node(self, name):
        return self.field(f"Class {name}")

    def drag(self, start, end, steps=6):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=steps)
        self.page.mouse.up()

    def join(self, first, second):
        self.drag(self.centre(self.node(first)), self.centre(self.node(second)))

    def download(self, item):
        self.menu("File")
        with self.page.expect_download() as started:
            self.button(item).click()
        return Path(started.value.path()).read_text(encoding="utf-8-sig")

    def upload(self, name, content):
        data = content.encode() if isinstance(content, str) else content
        self("#file-picker").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
