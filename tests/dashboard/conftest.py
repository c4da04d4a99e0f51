import pytest

from dashboard.work.store import STORE
from tests.dashboard.driver import OPENED, Page


@pytest.fixture(autouse=True)
def _close_pages():
    """Or their runs and searches would go on under the next test."""
    yield
    if OPENED:
        while OPENED:
            OPENED.pop().close()
        STORE.clear()


@pytest.fixture(autouse=True)
def _no_ceiling(request, monkeypatch):
    """It would add seconds to every test that waits for the page to finish."""
    if "test_ceiling" not in request.node.nodeid:
        monkeypatch.setattr("dashboard.results.ceiling._stages", lambda problem: iter(()))


@pytest.fixture
def visit():
    return Page


@pytest.fixture
def page(visit):
    opened = visit()
    opened.until(lambda: not opened["theory"]["busy"])
    return opened
