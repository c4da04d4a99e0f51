"""The template workbook opens as it was saved, and as it was then edited."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from io import BytesIO

import pytest
from hypothesis import given, settings
from openpyxl import load_workbook

from engine import InputError, Problem, Scenario, load, save
from engine.catalogue import EXAMPLES, example
from engine.formats import read
from engine.formats.workbooks.template import template_bytes
from tests.engine.formats.graphs import scenarios

MARKET = Scenario(
    Problem.build(
        {"rider": "1/3", "=1+1": 2, "007": 0.1},
        [("rider", "=1+1"), ("rider", "rider", "007", "=1+1"), ("007",)],
        ["22/7", -1.5, 0],
        patience={"rider": "5 min", "007": "1/7"},
        penalties={"rider": "$2"},
        spreads={"rider": "fixed", "007": "2/3"},
        profiles={"rider": [1, "1/3", 0]},
        period="1 day",
    ),
    title="@market",
    notes="Two\nlines",
    placeholders={"=1+1": Fraction(2)},
)


def edited(sheet, *rows, **cells):
    book = load_workbook(BytesIO(template_bytes(MARKET)))
    for row in rows:
        book[sheet].append(row)
    for reference, value in cells.items():
        book[sheet][reference] = value
    book.save(data := BytesIO())
    return read(data.getvalue())


@pytest.mark.parametrize("name", [entry.name for entry in EXAMPLES])
def test_every_example_opens_unchanged(tmp_path, name):
    save(name, tmp_path / "book.XLSX")
    assert (tmp_path / "book.XLSX").read_bytes().startswith(b"PK")
    assert load(tmp_path / "book.XLSX") == example(name)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(scenarios())
def test_any_scenario_opens_unchanged(scenario):
    imported = read(template_bytes(scenario))
    assert (imported.scenario, imported.notes) == (scenario, ())


def test_the_clock_and_the_placeholders_are_kept_and_text_is_no_formula():
    opened = edited("Classes").scenario
    assert opened == MARKET and opened.placeholders == {"=1+1": 2}
    book = load_workbook(BytesIO(template_bytes(MARKET)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in book["Classes"]["B"]] == ["rate", "1/3", None, 0.1]


def test_awkward_text_and_a_long_view_are_kept():
    names = (" a", "a", '" a"', '"a"', "_x000D_", "#N/A", "# b", "class")
    scenario = Scenario(
        Problem.build(dict.fromkeys(names, 1), [names]), notes="a\r\n", view={"k": "a _" * 9000}
    )
    assert read(template_bytes(scenario)).scenario == scenario
    long = MARKET.problem.with_profiles([Fraction(10**20, 3**40)] * 1440)
    with pytest.raises(InputError, match="too large for a workbook"):
        template_bytes(replace(MARKET, problem=long))


def test_added_and_edited_rows_are_read():
    opened = edited("Classes", ["van", "12/h", "30 s"], [5], B3=2, J1="Notes", J2="Ask Ann").scenario
    assert opened.problem.rates == (Fraction(1, 3), 2, Fraction(1, 10), Fraction(1, 5), 1)
    assert opened.problem.patience[3] == Fraction(1, 2) and opened.placeholders == {"5": 1}
    imported = edited("Matches", ["007", None, "rider"], E2="$3")
    assert (imported.scenario.problem.edges[3], imported.scenario.problem.rewards) == (
        (0, 2),
        (3, -1.5, 0, 2),
    )
    assert "No reward for 1 edge" in imported.notes[0]


@pytest.mark.parametrize(
    ("sheet", "cells", "cause"),
    [
        ("Classes", {"B2": date(2020, 1, 3)}, "row 2: Cell B2 holds a date"),
        ("Classes", {"B2": "=1/3"}, "row 2: Cell B2 has a formula with no saved value"),
        ("Classes", {"B4": 0}, "row 4: The rate of class “007” must be above 0"),
        ("Classes", {"B5": 1}, "row 5: A class needs a name"),
        ("Classes", {"C1": "patiance"}, "“patiance” is not one of"),
        ("Classes", {"C1": "Rate"}, "two columns “rate”"),
        ("Classes", {"L2": 4}, "“4” is in a column with no heading"),
        ("Matches", {"A2": "ryder"}, "“Matches”, row 2: There is no class “ryder”"),
        ("Settings", {"A2": "titel"}, "no setting “titel”"),
        ("Settings", {"B1": 2}, "not of version 1"),
    ],
)
def test_a_slip_is_refused_with_its_place(sheet, cells, cause):
    with pytest.raises(InputError, match=cause):
        edited(sheet, **cells)
