"""What each turn of a slider's drag brings."""

import pytest

from dashboard import pace, session
from dashboard.views import tables

pytestmark = pytest.mark.slow


@pytest.fixture
def page(page, monkeypatch):
    page.only({"name": "longest"}, {"name": "k-filter", "grid": [1, 2]}, budget=20_000)
    page.adjust(tab="policies")
    page.finish()
    # However slow the machine is, a drag goes on and its first points are waited for.
    monkeypatch.setattr(pace, "REST", 600)
    for limit in ("FOR_THEORY", "FOR_ALL_POINTS", "FOR_ALL_IN_DRAG", "FOR_ANY_POINT"):
        monkeypatch.setattr(session, limit, 600)
    return page


def slide(page, rate):
    assert "error" not in page.attempt("set_rate", name="1", rate=rate, gesture=1)


def counts(page):
    return [len(series["points"]) for series in page["curves"]["series"]]


def test_a_first_step_brings_the_polytope_and_then_the_points_and_later_steps_bring_both(page):
    before = page["curves"]
    slide(page, 2.125)
    assert page["drawing"]["rates"][0] == "2.125" and page["polytope"]["points"]
    assert counts(page) == [0, 0] and all(series["awaited"] for series in page["curves"]["series"])
    assert page["curves"]["edition"] != before["edition"] and page["curves"]["subject"] == before["subject"]
    assert page["frontier"] is None and page.poll == pace.AT_ONCE
    page.send([])
    assert counts(page) == [1, 2]
    for rate in (2.25, 2.375):
        delays = [point["delay"] for point in page.points("k-filter")]
        slide(page, rate)
        assert counts(page) == [1, 2]
        assert [point["delay"] for point in page.points("k-filter")] != delays


def test_no_first_step_leaves_the_old_run_on_its_page(page):
    page.adjust(tab="run")
    page.finish()
    before = page["run"]["point"]
    slide(page, 2.625)
    assert page["run"].get("point") != before


def test_a_slow_table_waits_for_the_drag_to_rest(page, monkeypatch):
    monkeypatch.setattr(tables, "_SLOW", -1)
    page.adjust(tab="vertices")
    slide(page, 2.75)
    assert page["detail"] is None and page.poll
    monkeypatch.setattr(pace, "REST", 0)
    page.until(lambda: page["detail"])


def test_another_problem_on_the_same_graph_is_another_subject(page):
    before = page["curves"]["subject"]
    page.act("open_example", name="diamond-bijective")
    assert page["curves"]["subject"] != before
