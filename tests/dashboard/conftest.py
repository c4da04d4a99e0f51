import pytest

from dashboard.work.store import STORE
from tests.dashboard.driver import Page


@pytest.fixture
def visit():
    """Opens pages, and closes them so that their runs don't slow the next test."""
    pages = []

    def open_page(link=""):
        pages.append(Page(link))
        return pages[-1]

    yield open_page
    for page in pages:
        page.session.close()
    STORE.clear()


@pytest.fixture
def page(visit):
    opened = visit()
    opened.until(lambda: not opened["theory"]["busy"])
    return opened
