"""Workbooks on the page."""

from tests.dashboard.driver import encoded
from tests.engine.formats.books import book

OLD, NEW = ([["source", "target"], [name, "z"]] for name in "ab")


def test_a_sheet_is_chosen_then_a_workbook_of_rates_applied(page):
    page.only()
    page.act("open_file", data=encoded(book(Old=OLD, New=NEW)))
    page.act("choose_reading", sheet="New")
    page.act("accept_preview")
    assert page.problem.names == ("b", "z")
    page.act(
        "open_file", data=encoded(book(Notes=[["By hand"]], Data=[["class", "rate"], ["b", 3], ["z", 4]]))
    )
    page.act("accept_preview")
    assert (page.problem.names, page.problem.rates) == (("b", "z"), (3, 4))
