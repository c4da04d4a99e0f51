"""Compare's sentence on a plan made for the pinned rates, and the Run page's second moment."""

import pytest

from engine.exact import solve
from engine.policies import Policy

PINNED, NOW = {"1": 2, "2": 6, "3": 5, "4": 3}, {"1": 5, "2": 4, "3": 6, "4": 1}


def pin_and_change(page, policy):
    page.act("open_example", name="diamond-injective")
    page.act("set_rates", rates=PINNED)
    page.only(policy, view={"tab": "whatif"})
    page.act("pin")
    assert page["misplanned"] is None
    page.act("set_rates", rates=NOW)
    page.finish()


def planned_rates(page):
    return page["policies"]["choices"][1]["options"]["planned_rates"]


def test_the_sentence_sets_the_old_plan_against_a_new_one(page):
    pin_and_change(page, {"name": "k-filter", "grid": [8]})
    new, old = (solve(page.problem, Policy("k-filter", 8, planned_rates=r)) for r in (None, [2, 6, 5, 3]))
    assert f"delay rises from {new.delay:.4g} to {old.delay:.4g}" in page["misplanned"]
    page.act("add_curve_as_pinned")
    page.act("add_curve_as_pinned")
    page.finish()
    assert len(page["curves"]["series"]) == 2
    assert page.points("k-filter for other rates")[0]["delay"] == pytest.approx(old.delay)


def test_a_filter_for_the_wrong_rates_is_called_unstable(page):
    pin_and_change(page, {"name": "filter"})
    assert "the queues grow without end" in page["misplanned"]
    page.act("unpin")
    assert page["misplanned"] is None


def test_planned_rates_follow_their_classes(page):
    pin_and_change(page, {"name": "longest"})
    page.act("add_curve_as_pinned")
    page.act("remove_class", name="2")
    assert planned_rates(page) == "2 5 3"
    page.act("undo")
    assert planned_rates(page) == "2 6 5 3"
    page.act("add_class", x=3, y=3)
    assert planned_rates(page) == f"2 6 5 3 {page.problem.rates[-1]}"
    assert any("a new class takes the rate that it has now" in note for note in page.notes)
    assert "each of the 5 classes, not 2" in page.refused(
        "set_option", index=1, name="planned_rates", text="1 2"
    )


def test_the_trigger_goes_with_the_second_weights(page):
    page.only({"name": "priority", "options": {"second_weights": [1, 2, 3, 4, 5], "trigger": "total"}})
    page.act("set_option", index=0, name="second_weights", text="")
    assert page["policies"]["choices"][0]["options"] == {}


@pytest.mark.slow
def test_the_second_moment_is_shown_only_beside_a_bound(page):
    page.act("open_example", name="diamond-injective")
    page.only({"name": "k-filter", "grid": [1, 16]}, view={"tab": "run", "run": 1})
    page.finish()
    moment = page["run"]["second_moment"]
    assert 0 < moment["bound"] < moment["low"] <= moment["high"]
    page.adjust(run=0)
    assert page["run"]["second_moment"] is None
