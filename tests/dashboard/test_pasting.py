"""Cells pasted into the lists of numbers."""

from fractions import Fraction

import pytest

from dashboard.editing.pasting import paste
from engine import InputError, Problem, Scenario
from engine.formats import to_link
from tests.dashboard.driver import Page

NAMED = Scenario(
    Problem.build(dict.fromkeys("abc", 9), ["ab", "bc", "abc"], [9] * 3, time_unit="hour"),
    policies=(),
    placeholders=dict.fromkeys("abc", Fraction(9)),
)
NUMBERED = Scenario(Problem.build(dict.fromkeys("123", 9), ["12", "23"]))


@pytest.mark.parametrize(
    ("scenario", "text", "column", "names", "expected"),
    [
        (NAMED, "1\r\n0,5\r\n2/min\r\n", "rate", "a", {"rates": (1, 0.5, 120)}),
        (NAMED, "*2\n+100%", "rate", "b", {"rates": (9, 18, 18)}),
        (NAMED, "\n\n3\n\n", "rate", "a", {"rates": (9, 9, 3)}),
        (NAMED, "Demand\n1\n2\n3", "rate", "a", {"rates": (1, 2, 3)}),
        (NAMED, "Who\tHow many\nC\t1\na\t2", "rate", "c", {"rates": (2, 9, 1)}),
        (NAMED, "rate per day\n48\n3/h", "rate", "a", {"rates": (2, 3, 9)}),
        (
            NAMED,
            "30 min\t$4\nnever\t1",
            "patience",
            "",
            {"patience": (0.5, None, None), "penalties": (4, 1, 0)},
        ),
        (NAMED, "1\n2", "penalty", "b", {"penalties": (0, 1, 2), "patience": ()}),
        (
            NAMED,
            "class\tpatience (min)\tcity\trate\nb\t15\tOslo\t4",
            "rate",
            "a",
            {"patience": (None, 0.25, None), "rates": (9, 4, 9)},
        ),
        (NAMED, "$1\n-2", "reward", "bc", {"rewards": (9, 1, -2), "reward_unit": "$"}),
        (NAMED, "c\tb\t\t1\nb\ta\tc\t2", "reward", "ab", {"rewards": (9, 1, 2)}),
        (NAMED, "edge\treward\nb–c\t1\na-b\t2", "reward", "ab", {"rewards": (2, 1, 9)}),
        (NUMBERED, "3\t5\n1\t6", "rate", "1", {"rates": (6, 9, 5)}),
        (NUMBERED, "1\t5\n2\t6", "patience", "1", {"patience": (5, 6, None), "penalties": ()}),
        (NUMBERED, "2\t5\n2\t6", "patience", "1", {"patience": (2, 2, None), "penalties": (5, 6, 0)}),
    ],
)
def test_cells_land_where_they_are_meant(scenario, text, column, names, expected):
    problem = paste(scenario, text, column, list(names))[0].problem
    assert {field: getattr(problem, field) for field in expected} == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1\n2\n3\n4", "4 rows, but from there down the list has 3"),
        ("1\nmany", "Row 2: The rate of class “b” must be a number"),
        ("n/a\n2\n3", "Row 1: The rate of class “a” must be a number"),
        ("1\n0", "Row 2: .* above 0"),
        ("1\n5 min", "is a time"),
        ("a\t1\nd\t2", "Row 2: There is no class “d”"),
        ("a\t1\nA\t2", "given twice"),
        ("1\t2\n3\t4", "2 columns of numbers, but there is room for 1"),
        ("rate\tclass\n1\tb", "names in the first column"),
        ("reward\n1", "another list"),
        ("rate per 15 min\n1", "not a plain one"),
        ("\t\n\t", "empty"),
    ],
)
def test_a_bad_paste_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        paste(NAMED, text, "rate", ["a"])


def test_a_paste_is_one_edit_and_sets_its_placeholders():
    page = Page(to_link(NAMED))
    page.act("paste_numbers", text="8\n9", column="rate", names=["a"])
    assert page.notes == ["Pasted the rate of 2 classes."]
    assert (page["drawing"]["rates"], page["drawing"]["placeholders"]) == (["8", "9", "9"], ["c"])
    page.act("undo")
    assert page.problem == NAMED.problem and len(page["drawing"]["placeholders"]) == 3
    page.session.close()
