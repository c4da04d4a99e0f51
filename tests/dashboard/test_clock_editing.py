"""Units, spreads and profiles are read exactly, and outlast every carrier and edit."""

from fractions import Fraction

import pytest

from dashboard.whatif.differences import changes
from dashboard.whatif.sweep_subject import Subject
from engine import InputError, Problem, Scenario
from engine.catalogue import example
from engine.formats import from_link, read, to_link
from engine.formats.conversions import from_networkx, to_networkx
from engine.formats.python_script import script
from engine.formats.text_form import to_text
from engine.inputs.quantities import Units
from tests.dashboard.driver import Page

TIMED = Problem.build(
    {"a": "12/h", "b": "1/min", "c": 2},
    ["ab", "bc"],
    ["$3", 1],
    patience="5 min",
    spreads={"b": "fixed", "c": 0.5},
).with_profiles({"b": [1, 3]}, "1 day")


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("5 min", "time", 5),
        ("35 days", "time", 50_400),
        ("1/3 h", "time", 20),
        ("12/h", "rate", "1/5"),
        ("12 per hour", "rate", "1/5"),
        ("12 an hour", "rate", "1/5"),
        ("-€14", "reward", -14),
        ("10,50 €", "reward", "21/2"),
        ("€6/h", "reward rate", "1/10"),
        ("5%", "share", "1/20"),
    ],
)
def test_quantities_convert_exactly(text, kind, value):
    assert Units("minute", "€").read(text, kind) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [("$4", "reward", "are in €"), ("5 min", "rate", "is a time"), ("5 min", "time", "no time unit")],
)
def test_a_clash_is_named(text, kind, cause):
    with pytest.raises(InputError, match=cause):
        Units("", "€").read(text, kind)


def test_every_carrier_keeps_the_clock():
    assert (TIMED.time_unit, TIMED.reward_unit, TIMED.rates, TIMED.period) == ("hour", "$", (12, 60, 2), 24)
    scenario, made = Scenario(TIMED), {}
    assert to_link(scenario).startswith("v3.") and to_link(Scenario(TIMED.steady)).startswith("v2.")
    assert from_link(to_link(scenario)).problem == read(to_text(TIMED)).scenario.problem == TIMED
    assert from_networkx(to_networkx(scenario)).problem == TIMED
    lines = script(scenario).partition("analysis =")[0].splitlines()
    exec("\n".join(line for line in lines if not line.startswith("sys.")), made)
    assert made["problem"] == TIMED


def test_edits_keep_the_clock():
    page = Page(to_link(Scenario(TIMED, policies=())))
    page.act("remove_class", name="a")
    page.act("add_class")
    page.act("set_patience", name="b", patience="30 min")
    problem = page.problem
    assert (problem.spreads, problem.profiles) == ((0, 0.5, 1), ((1, 3), (), ()))
    assert (problem.patience[0], problem.period, problem.reward_unit) == (0.5, 24, "$")


def test_what_if_varies_the_clock():
    (half,) = Subject.read("strength:all", TIMED).points(TIMED, [Fraction(1, 2)])
    assert half.problem.profiles[1] == (1.5, 2.5)
    (fixed,) = Subject.read("spread:all", TIMED).points(TIMED, [Fraction(0)])
    assert [each.words for each in changes(half.problem, fixed.problem)] == [
        "changed the kind of patience of class a from random to fixed",
        "changed the kind of patience of class c from spread 0.5 to fixed",
        "changed the profile of class b",
    ]


def test_a_run_with_a_clock_has_percentiles_and_nothing_of_the_steady_theory(page):
    market = example("diamond-injective").problem.with_profiles([1, 3], 10)
    page.act("open_link", link=to_link(Scenario(market)))
    page.only(
        {"name": "longest"}, {"name": "priced", "grid": [1]}, {"name": "batch", "grid": [1]}, budget=10**5
    )
    page.adjust(tab="run", bounds=True, run=0)
    page.finish()
    assert page["verdict"]["stabilizable"] is None and "steady arrivals" in page["verdict"]["plain"]
    assert page["frontier"]["points"] == [] and page["bounds"] is None
    longest, priced, _ = page["curves"]["series"]
    assert longest["points"][0]["status"] != "exact" and "fitted for steady" in priced["summary"]
    for (median, _), (ninetieth, ends), _ in page["run"]["percentiles"]:
        assert median <= ends[0] <= ninetieth <= ends[1]
    page.adjust(tab="watch", run=2)
    page.until(lambda: page["watch"].get("queues"))
    while not page["watch"].get("matched"):
        page.act("watch_step")
    assert "a batch runs" in page["watch"]["log"][0]
