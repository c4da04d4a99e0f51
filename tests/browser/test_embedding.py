"""`matchscope.app` in a real JupyterLab, and in a Panel layout of the user's own."""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.harness import ROOT, TIMEOUT_MS, Server

# With a budget that no test outlasts, so that only a stop ends the work.
FIRST = """
import matchscope as ms

first = ms.app(ms.Scenario(ms.load("diamond-injective").problem, budget=10**11))

def news():
    working = any(page.visit.runs.busy for page in first._conversations.values())
    return f"rate {first.scenario.problem.rates[0]}, {'working' if working else 'at rest'}"
"""
LAYOUT = f"""{FIRST}
import panel as pn

second = ms.app("triangle")
tabs = pn.Tabs(("One", first), ("Other", "Elsewhere"), dynamic=True, sizing_mode="stretch_width")
report = pn.pane.Str("")
ask = pn.widgets.Button(label="Report")
ask.on_click(lambda _: report.param.update(object=news()))
pn.Column(ask, report, tabs, second, sizing_mode="stretch_width").servable(title="Mine")
"""


@contextmanager
def host_page(browser, url):
    """Checks that the page threw no error and asked no other host for anything."""
    with browser.new_context(viewport={"width": 1400, "height": 1000}) as context:
        page, errors, requests = context.new_page(), [], []
        page.set_default_timeout(TIMEOUT_MS)
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(url)
        yield page
        page.goto("about:blank")
    assert errors == []
    assert [url for url in requests if not re.match(r"(blob:)?http://localhost:|data:", url)] == []


def dashboard(page, index):
    return page.locator("iframe[title=Matchscope]").nth(index).content_frame


def overload_first_class(frame):
    expect(frame.locator(".verdict strong")).to_have_text("Stabilizable")
    field = frame.get_by_label("Rate of class 1", exact=True)
    field.fill("50")
    field.press("Enter")
    expect(frame.locator(".verdict strong")).to_have_text("Not stabilizable")


def ask_until(ask, answer):
    """For an answer that changes by itself in a while."""
    for _ in range(TIMEOUT_MS // 2000):
        ask()
        with suppress(AssertionError):
            return expect(answer).to_be_visible(timeout=2000)
    expect(answer).to_be_visible(timeout=1)


def jupyter_lab(folder):
    settings = folder / "settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text(
        json.dumps({"fetchNews": "false"}), encoding="utf-8"
    )
    own = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
    env = {name: str(folder / name) for name in own}
    env |= {"JUPYTERLAB_SETTINGS_DIR": str(folder / "settings"), "PYTHONPATH": str(ROOT)}
    flags = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port={port}",
        "--IdentityProvider.token=test",
    ]
    flags += ["--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    return Server(*flags, command=[sys.executable, "-m", "jupyterlab"], cwd=folder, env=env)


def test_jupyterlab(browser, tmp_path):
    sources = [
        f"{FIRST}\nfirst",
        "ms.app('triangle')",
        "ms.plot('paw')",
        "print(news())",
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel)
    nbformat.write(notebook, tmp_path / "mine.ipynb")
    with (
        jupyter_lab(tmp_path) as server,
        host_page(browser, f"{server.url}lab/tree/mine.ipynb?token=test") as page,
    ):

        def on_cell(index, command="run-cell"):
            page.evaluate(
                """async ([index, command]) => {
                  const { content, sessionContext } = jupyterapp.shell.currentWidget
                  await sessionContext.ready
                  content.activeCellIndex = index
                  await content.scrollToItem(index)
                  await jupyterapp.commands.execute(`notebook:${command}`)
                }""",
                [index, command],
            )

        expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible()
        on_cell(0)
        first = dashboard(page, 0)
        expect(first.locator(".curve-view [data-policy=longest] .run")).to_have_count(1)
        first.get_by_role("button", name="Run", exact=True).click()
        expect(first.locator("#plot .bk-Figure")).to_have_count(2)
        overload_first_class(first)
        on_cell(1)
        expect(dashboard(page, 1).locator(".graph-node")).to_have_count(3)
        expect(dashboard(page, 1).locator(".verdict strong")).to_have_text("Stabilizable")
        on_cell(2)
        expect(page.locator(".jp-OutputArea .bk-Figure")).to_have_count(1)
        on_cell(3)
        expect(page.get_by_text("rate 50, working")).to_be_visible()
        assert "#" not in page.url and "JupyterLab" in page.title()

        on_cell(0, "clear-cell-output")
        ask_until(lambda: on_cell(3), page.get_by_text("rate 50, at rest"))
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


def test_in_vs_code_plots_stand_alone_and_the_dashboard_is_a_link(browser, tmp_path, monkeypatch):
    for name, value in {"VSCODE_PID": 1, "PYTHONPATH": ROOT, "IPYTHONDIR": tmp_path}.items():
        monkeypatch.setenv(name, str(value))
    cells = list(map(nbformat.v4.new_code_cell, [f"{FIRST}\nfirst", "ms.plot('paw')", "print(news())"]))
    client = NotebookClient(nbformat.v4.new_notebook(cells=cells))

    def output(index):
        # On a thread, since Playwright has this one's event loop.
        *before, last = kernel.submit(client.execute_cell, cells[index], index).result().outputs
        assert before == []
        return last

    with ThreadPoolExecutor(1) as kernel:
        running = client.setup_kernel()
        kernel.submit(running.__enter__).result()
        try:
            with host_page(browser, output(0).data["text/plain"].split()[-1]) as page:
                overload_first_class(dashboard(page, 0))
                assert output(2).text.startswith("rate 50")
                page.goto("about:blank")
                page.set_content(output(1).data["text/html"])
                expect(page.frame_locator("iframe").locator(".bk-Figure")).to_be_visible()
        finally:
            kernel.submit(running.__exit__, None, None, None).result()


def test_a_layout_of_the_users_own(browser, tmp_path):
    (tmp_path / "mine.py").write_text(LAYOUT, encoding="utf-8")
    flags = ["--address", "127.0.0.1", "--port", "{port}", "--allow-websocket-origin", "localhost:{port}"]
    command = [sys.executable, "-m", "panel", "serve", "mine.py", *flags]
    with (
        Server(command=command, cwd=tmp_path, env={"PYTHONPATH": str(ROOT)}) as server,
        host_page(browser, f"{server.url}mine#own") as page,
    ):
        first, second = dashboard(page, 0), dashboard(page, 1)
        overload_first_class(first)
        expect(second.locator(".verdict strong")).to_have_text("Stabilizable")
        expect(second.get_by_text("Share", exact=True)).to_be_hidden()
        assert (page.url.endswith("#own"), page.title()) == (True, "Mine")
        assert page.evaluate("getComputedStyle(document.body).getPropertyValue('--series-0')") == ""

        # Undo, typed on the host, is the host's. Leaving the tab ends the work, and loses no edit.
        page.get_by_text("Other", exact=True).focus()
        page.keyboard.press("Control+z")
        page.get_by_text("Other", exact=True).click()
        expect(page.get_by_text("Elsewhere")).to_be_visible()
        ask_until(page.get_by_role("button", name="Report").click, page.get_by_text("rate 50, at rest"))
        page.get_by_text("One", exact=True).click()
        expect(page.locator("iframe")).to_have_count(2)
        expect(first.locator(".verdict strong")).to_have_text("Not stabilizable")
        assert "Traceback" not in server.output
