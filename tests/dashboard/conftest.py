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


@pytest.fixture
def visit():
    return Page


@pytest.fixture
def page(visit):
    opened = visit()
    opened.until(lambda: not opened["theory"]["busy"])
    return opened
