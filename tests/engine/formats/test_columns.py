"""The tables that operators keep: each column's role and unit, and what the user can say instead."""

import re
import warnings
from fractions import Fraction

import pytest

from dashboard.cli import main
from engine import InputError, Problem
from engine.formats import RatesOnly, apply_rates, load, read
from engine.formats.choices import Choices
from engine.formats.reading import read_with
from tests.engine.formats.books import book, rewritten
from tests.engine.formats.test_readings import graph, meaning

PARTIES = "Party,tank,healer,damage,Quality\nfull,1,1,2,10\nrough,0,1,3,4"
BLOOD = "Donor \\ Patient,O,A\nO,Y,Y\nA,,Y"
TRANSFUSIONS = "Donor_O-Patient_O Donor_O-Patient_A Donor_A-Patient_A"
UNITS = (
    "Group,Donated per day,Requested per day,Shelf life (days),Max wait (hours)\nO,11,10,35,12\nA,7,6,30,6"
)
SHAPES = [
    ("source,target,compatible\na,x,yes\na,y,no\nb,y,yes", "a-x b-y"),
    ("rider,driver,allowed,fare\na,x,✓,5\na,y,✗,\nb,y,✓,6", "a-x=5 b-y=6"),
    ("rider,driver,compatible\na,x,1\na,y,0\nb,y,1", "a-x b-y"),
    ("zone,n,s,e\n101,12.5,8,0\n102,0,20,9", "101-n=12.5 101-s=8 102-s=20 102-e=9"),
    ("pair_id,rider,driver,fare\nP1,a,x,12\nP2,a,y,9", "a-x=12 a-y=9"),
    ("donor_id,patient_id,town\nd1,p1,Rome\nd2,p1,Oslo", "d1-p1 d2-p1"),
    (BLOOD, TRANSFUSIONS),
    ("Blood\n\n| Donor \\ Patient | O | A |\n|--|--|--|\n| O | ✓ | ✓ |\n| A | | ✓ |", TRANSFUSIONS),
    ("rider,driver\nAnn,Bo\nCy,Di", "Ann-Bo Cy-Di"),
    ('skills,team\n"p,\xa0q",A\nq,B', "A-p A-q B-q"),
    ("store,n,s,e\n101,20,8,0\n102,0,30,9\n103,0,0,7", "101-n=20 101-s=8 102-s=30 102-e=9 103-e=7"),
    ("Match,a,b,reward,minutes\nm1,1,1,5,30\nm2,2,0,3,45", "a-b=5 a-a=3"),
    ("id,u,v,weight\n10,0,1,5\n11,0,2,4\n12,1,2,7", "0-1=5 0-2=4 1-2=7"),
    (
        "donor,patient,compatible\nO,O,yes\nO,A,yes\nA,O,no\nA,A,yes",
        TRANSFUSIONS.replace("D", "d").replace("P", "p"),
    ),
    ("From \\ To,a,b\na,0,3\nb,3,0", "a-b=3"),
    ('team,skills\nA,"x, y"\nB,y', "A-x A-y B-y"),
    ("team,handles,reward\nA,x; y,3\nB,y,4", "A-x=3 A-y=3 B-y=4"),
    ('depot,town\nA,"Austin, TX"\nA,"Dallas, TX"', "A-Austin,_TX A-Dallas,_TX"),
    (PARTIES, "tank-healer-damage-damage=10 healer-damage-damage-damage=4"),
    ("product,part,quantity\nstool,seat,1\nstool,leg,3\nbench,leg,2", "stool-seat-leg-leg-leg bench-leg-leg"),
    (',Van,Car\nPort,$14,$0\nMall,"$1,200.50",$13', "Port-Van=14 Mall-Van=1200.5 Mall-Car=13"),
    ("rider;driver;fare\na;x;10,50 €\na;y;7 EUR", "a-x=10.5 a-y=7"),
    ("| source | target |\n|:--|--:|\n| **a** | b |\n| b | c |", "a-b b-c"),
    ("|   | x | y |\n|---|---|---|\n| a | ✓ |   |\n| b | ✓ | ✓ |", "a-x b-x b-y"),
    (",O,A,B\ndO,TRUE,TRUE,TRUE\ndA,FALSE,TRUE,FALSE", "dO-O dO-A dO-B dA-A"),
    (",e1,e2\nsupply,1,1\ndemand,1,0\nstock,0,1", "supply-demand supply-stock"),
    (
        "agent,Billing,Sales,Returns,Quality\nAnn,x,,,x\nBo,,x,x,",
        "Ann-Billing Ann-Quality Bo-Sales Bo-Returns",
    ),
    ('*Network "N"\n*Description "D"\n*Vertices 3\n*Arcslist\n-1 -2 3', "1-2 1-3"),
    (
        '<gexf><graph><edges><edge source="a" target="b" weight="3"/>'
        '<edge source="b" target="c"/></edges></graph></gexf>',
        "a-b=3 b-c=1",
    ),
]


@pytest.mark.parametrize(("text", "edges"), SHAPES)
def test_shapes(text, edges):
    imported = read(text)
    assert graph(imported) == meaning(edges)
    if reading := imported.reading:
        assert (
            read_with(text, Choices(reading.kind, reading.header, reading.roles)).scenario
            == imported.scenario
        )


def test_supply_and_demand_are_rates():
    problem = read(",x,y,Supply per day\na,4,6,30\nb,5,3,40\nDemand per week,140,350,").scenario.problem
    assert (problem.names, problem.rates, problem.time_unit) == (
        ("a", "b", "x", "y"),
        (30, 40, 20, 50),
        "day",
    )


@pytest.mark.parametrize(
    "table",
    [
        "class,rate (per hour),patience (min)\na,30,6\nb,12,15",
        "who,patience_minutes,arrivals_per_hour\na,6,30\nb,15,12",
        "class,rate,patience\na,30/h,6 min\nb,288/day,900 s",
        "Role,Hourly arrivals,Shelf life\na,30,0.1 h\nb,12,15min",
    ],
)
def test_units_are_converted(table):
    sheets = book(
        Edges=[["source", "target"], ["a", "b"]], Data=[row.split(",") for row in table.split("\n")]
    )
    for imported in (read("a b", table), read(sheets)):
        problem = imported.scenario.problem
        assert (problem.time_unit, problem.rates) == ("hour", (30, 12))
        assert problem.patience == (Fraction(1, 10), Fraction(1, 4))
        assert not imported.doubts


def test_the_problem_keeps_its_own_unit():
    problem = Problem.build({"a": 1, "b": 1}, ["ab"], time_unit="minute")
    assert apply_rates(problem, "a,30/h\nb,1/s").scenario.problem.rates == (Fraction(1, 2), 60)


def test_a_header_says_more_than_its_sheet_s_name():
    problem = read(
        book(Edges=[["from", "to"], ["a", "b"]], Rates=[["class", "patience_minutes"], ["a", 6]])
    ).scenario.problem
    assert (problem.rates, problem.patience) == ((1, 1), (6, None))


@pytest.mark.parametrize(
    ("graph_text", "table", "doubt"),
    [
        ("a b", "class,rate,patience (min)\na,30,6", "The rate of class “a” has no unit.*per minute"),
        ("[rates]\na = 3\nb = 3\n[edges]\na b", "class,patience (min)\na,6", "had no unit.*now per minute"),
        ("a b", "class,rate per 15 min\na,30", "unit of the column “rate per 15 min” is not known"),
        ("a b", "class,rate,patience per hour\na,30,6", "“patience per hour” was ignored"),
        ("a b", "class,arrivals per day,cost per day\na,30,6", "“cost per day” was ignored"),
        ("a b", "class,size\na,30", "Took the column “size” for the rate"),
        ("source,target,active\na,b,yes\nb,c,no", None, "“active” was ignored"),
        ("rider,driver,quantity\na,x,3\nb,x,4", None, "“quantity” was ignored"),
        ("rider,driver,cost\na,x,3\nb,x,4", None, "“cost” may be no reward"),
        (",s,t,rate,patience (h)\na,x,x,3,1\nb,,x,4,2", None, "has no unit.*per hour"),
    ],
)
def test_doubts(graph_text, table, doubt):
    imported = read(graph_text, table)
    assert re.search(doubt, " ".join(imported.doubts))
    assert set(imported.doubts) <= set(imported.notes)


@pytest.mark.parametrize(
    ("arguments", "columns", "cause"),
    [
        (
            ["from,to,fare\na,b,$3\nb,c,4 €"],
            None,
            "Line 3: The reward is “4 €”, but the problem's rewards are in $",
        ),
        (["Van,Car\n$14,$16\n$15,$13"], None, "holds amounts, not classes"),
        ([BLOOD, UNITS + "\nZ,1,2,3,4"], None, "Line 4: No class is named “Z”, or “Donor Z”"),
        (["a b", "class,rate\na,5 min"], None, "Line 2: The rate of class “a” must be a rate"),
        (["a b", "class,wait (min)\na,5"], None, "No header names a rate"),
        (["from,to,compatible\na,b,yes\na,c,no\nb,c,maybe"], None, "Line 4: Whether the match is possible"),
        (["product,part,qty\nkit,nut,0.5"], None, "Line 2: A match takes from 0 to 16 items"),
        (["from,to,gain\na,b,3"], {"gian": "reward"}, "No table has a column “gian”"),
        (["from,to,gain\na,b,3"], {"gain": "prize"}, "not “prize”"),
        (["from,to,gain\na,b,3"], {"gain": "reward per hour"}, "can't be in “hour”"),
        ([BLOOD, UNITS], {"Donated per day": "rate for Giver"}, "“Giver” is no side"),
    ],
)
def test_refusals(arguments, columns, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(*arguments, columns=columns)


def test_a_row_of_rates_serves_both_sides():
    with pytest.raises(RatesOnly):
        read(UNITS)
    imported = read(BLOOD, UNITS)
    problem = imported.scenario.problem
    assert (problem.rates, problem.patience) == ((11, 7, 10, 6), (35, 30, 0.5, 0.25))
    assert len(imported.doubts) == 2
    swapped = {"Donated per day": "rate for Patient", "Requested per day": "rate per week for Donor"}
    assert read(BLOOD, UNITS, columns=swapped).scenario.problem.rates == (
        Fraction(10, 7),
        Fraction(6, 7),
        11,
        7,
    )


def test_columns_are_assigned_by_header_or_number():
    columns = {
        "KM": "ignored",
        "tip": "reward in €",
        "ok?": "compatible",
        "n": "rate per day",
        "w": "patience (h)",
    }
    imported = read("p,q,km,tip,ok?\na,b,9,3,y\nb,c,8,4,n", "who,w,n\na,12,2\nb,6,3\nc,3,4", columns=columns)
    problem = imported.scenario.problem
    assert (graph(imported), problem.reward_unit, imported.doubts) == (meaning("a-b=3"), "€", ())
    assert (problem.rates, problem.patience) == ((2, 3, 4), (0.5, 0.25, 0.125))
    assert imported.columns[-1] == ("n", "rate", "day", "")
    assert graph(read("a,b,9,3\nb,c,8,4", columns={3: "ignored", 4: "reward"})) == meaning("a-b=3 b-c=4")


def test_an_unused_column_warns_scripts_and_commands_until_it_has_a_role(tmp_path, capsys):
    (path := tmp_path / "pairs.csv").write_text("source,target,tip\na,b,3\nb,c,4\n")
    with pytest.warns(UserWarning, match="“tip” was ignored"):
        load(path)
    assert main(["analyze", str(path)]) == 0
    assert "warning: The column “tip”" in capsys.readouterr().err
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert load(path, columns={"tip": "reward"}).problem.rewards == (3, 4)
    assert not any("tip" in str(each.message) for each in caught)
    assert main(["analyze", str(path), "--column", "tip=reward in $"]) == 0
    said = capsys.readouterr().err
    assert "columns: source=class; target=class; tip=reward in $" in said and "“tip”" not in said


def test_a_merged_mark_stands_in_each_cell():
    rows = [[None, "x", "y", "z"], ["a", "yes"], ["b", None, None, "yes"]]
    data = book(lambda workbook: workbook.active.merge_cells("B2:C2"), Plan=rows)
    assert graph(read(data)) == meaning("a-x a-y b-z")


def test_a_formula_s_zero_counts_only_once_it_was_computed():
    data = rewritten(book(Edges=[["from", "to", "reward"], ["a", "b", "=1-1"]]), "<v />", "<v>0</v>")
    with pytest.raises(InputError, match="Cell C2 has a formula with no saved value"):
        read(data)
    assert graph(read(rewritten(data, 'fullCalcOnLoad="1"', "", "xl/workbook.xml"))) == meaning("a-b=0")
