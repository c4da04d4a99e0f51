from fractions import Fraction

import pytest

from dashboard.editing.typed import read_number, read_numbers
from engine.errors import InputError
from tests.dashboard.test_following import Editor


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("+20%", "6"),
        ("−20 %", "4"),
        ("*2", "10"),
        ("/3", "5/3"),
        ("-2", "-2"),
        ("+2", "2"),
        ("5*1.2", "6"),
        ("0.1+0.2", "3/10"),
        ("1+2×3", "7"),
        ("(1+2)*3", "9"),
        ("8/4/2", "1"),
        ("8-4-2", "2"),
        ("2*-3", "-6"),
        ("0,5*3", "3/2"),
        ("1e-3*2", "1/500"),
        ("50+10%", "55"),
        ("50*10%", "5"),
    ],
)
def test_arithmetic_is_exact(typed, value):
    assert read_number(typed, "It", 5) == Fraction(value)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "must be a number"),
        ("2**3", "must be a number"),
        ("abs(2)", "must be a number"),
        ("2 3", "must be a number"),
        ("(2", "must be a number"),
        ("20%", "ambiguous"),
        ("1,000*2", "ambiguous"),
        ("1/(2-2)", "divides by zero"),
        ("1e30*1e30/1e30", "out of range"),
        ("1e999999999*2", "out of range"),
        ("(" * 40 + "1" + ")" * 40, "too long"),
        ("1+" * 200 + "1", "too long"),
        ("+20%", "no value yet"),
    ],
)
def test_bad_arithmetic_names_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        read_number(typed, "It")


def test_a_list_takes_arithmetic_or_one_change_for_all():
    assert read_numbers("(1+1)*2 3*(1+1)", "It") == ["4", "6"]
    assert read_numbers("(1, 2)", "It") == ["1", "2"]
    assert read_numbers("+50%", "It", [2, "1/3"]) == ["3", "0.5"]


def test_each_field_changes_its_own_value():
    editor = Editor()
    editor.act("set_rate", name="2", rate="+20%")
    editor.act("set_reward", names=["2", "4"], reward="+20%")
    editor.act("set_budget", budget="2*1e5")
    editor.act("set_budget", budget="-50%")
    editor.act("set_seed", seed="6*7")
    editor.act("set_option", index=0, name="weights", text="/10")
    editor.act("set_grid", index=1, text="1/4 1/2")
    editor.act("set_grid", index=1, text="*2")
    scenario = editor.state.scenario
    assert (scenario.problem.rates[1], scenario.problem.rewards[3]) == (Fraction("3.6"), Fraction("-1.2"))
    assert (scenario.budget, scenario.seed, scenario.policies[1].grid) == (100_000, 42, (0.5, 1))
    assert list(scenario.policies[0].options["weights"]) == ["1", "2", "3", "4", "5"]
    editor.act("set_scan_range", ends=["1", "+50%"], shown=["1", "4"])
    assert editor.state.settings.scan_range == ("1", "6")
    editor.act("open_family", name="complete", parameters={"classes": "2*3"})
    assert editor.state.problem.n == 6
