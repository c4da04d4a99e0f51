import os

import pytest

from tests.browser.harness import Server, Visitor, chromium, find_chromium


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        reason = "No Chromium on PATH. Install it, or name a browser in MATCHSCOPE_CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server(browser):
    with Server() as running:
        yield running
        assert "Traceback" not in running.output, running.output


@pytest.fixture
def visit(browser, server):
    """Opens tabs, and checks that none of them logged an error or asked another host for anything."""
    tabs = []

    def open_tab(url=None, **options):
        tabs.append(Visitor(browser, url or server.url, **options))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.close()
    assert [error for tab in tabs for error in tab.errors] == []
    assert [url for tab in tabs for url in tab.outside_requests] == []


@pytest.fixture
def user(visit):
    return visit()
