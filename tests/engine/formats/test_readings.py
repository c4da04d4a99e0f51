"""How a table's frame is found, which reading is chosen, and what the user can choose instead."""

import csv
import re
import warnings

import pytest

from dashboard.cli import main
from engine.errors import InputError
from engine.formats import RatesOnly, load, read, read_file
from engine.formats.choices import KINDS, Choices, Unreadable
from engine.formats.reading import read_with
from tests.engine.formats.graphs import SAMPLES, edges_of, rates_of

CASES = SAMPLES.parent / "tables"
with (CASES / "INDEX.tsv").open(encoding="utf-8") as index:
    INDEX = {row["file"]: row for row in csv.DictReader(index, delimiter="\t")}

PAW = "1-2 1-3 2-3 3-4"
MARKET = "c1-s1 c1-s2 c2-s2 c2-s3"
# Each case's edges, with their rewards where those are not the default, and words that its notes must hold.
RIGHT = {
    "compatibility-square.csv": ("c1-s2 c1-s3 c2-s1 c2-s3 c3-s1 c3-s2", ""),
    "compatibility.csv": (MARKET, ""),
    "compatibility-rewards.csv": ("c1-s1=3 c1-s2=5 c2-s2=4 c2-s3=2", ""),
    "compatibility-marks.csv": (MARKET, "compatibility table"),
    "r-row-names.csv": (PAW, "index"),
    "pandas-index.csv": ("a-b=3 a-c=1.5 b-c=2 c-d=5", "index"),
    "r-adjacency-loop.csv": ("1-1=1 1-2=1 1-3=1 2-3=1 3-4=1", "self-loop"),
    "one-way-arcs.txt": ("1-2=1 1-3=1 2-3=1 3-4=1", "3 one-way arcs"),
    "counts-line.txt": (PAW, "line 1, “4 4”, as counts"),
    "adjacency-list.txt": ("1-2 2-3 3-4 4-5 1-5", ""),
    "totals.csv": ("a-b=1 a-c=1 b-c=1", "“Total”"),
    "header-words.csv": ("d1-r1 d1-r2 d2-r2", "Line 1 was read as a header"),
    "header-numbers.csv": ("a-b=3 a-c=1.5 b-c=2 c-d=5", "Line 1 was read as a header"),
    "numpy-print.txt": ("1-2=1 1-3=1 2-3=1 3-4=1", ""),
    "latex.txt": ("1-2=1 1-3=1 2-3=1 3-4=1", ""),
    "tuples.txt": ("0-1 0-2 1-2 2-3", ""),
    "r-console.txt": ("1-2=1 1-3=1 2-3=1", ""),
    "numpy-savetxt.txt": ("0-1=3 0-2=1.5 1-2=2 2-3=5", "whole numbers"),
    "matrix-with-rates.csv": ("a-b=1 a-c=1 b-c=1", ""),
    "declared-kind.txt": ("1-2 1-3 2-3", ""),
    "yed-edge-labels.graphml": ("ant-bee=5 bee-cricket=7", ""),
    "unknown-attributes.json": ("a-b", "“mu”"),
}


def graph(imported):
    edges = edges_of(imported.scenario.problem).items()
    return {tuple(sorted(edge.split("–"))): reward for edge, reward in edges}


def meaning(text):
    """ "a-b=3 b-c" in the form that `graph` gives. A blank in a name is written “_”."""
    edges = (edge.replace("_", " ").partition("=") for edge in text.split())
    return {tuple(sorted(e.split("-"))): reward or str(e.count("-") + 1) for e, _, reward in edges}


@pytest.mark.parametrize("file", sorted(set(INDEX) - {"bad-cell.csv"}))
def test_cases(file):
    case, (edges, said) = INDEX[file], RIGHT[file]
    imported = read_file(CASES / file, as_=case["needs --as"] or None)
    problem = imported.scenario.problem
    assert (problem.n, problem.m) == (int(case["classes"]), int(case["edges"]))
    assert graph(imported) == meaning(edges)
    assert said in " ".join(imported.notes)


def test_a_bad_cell_is_named_and_the_cells_can_still_be_shown():
    with pytest.raises(Unreadable, match=r"Line 2: .*“#DIV/0!” in column 3") as refusal:
        read_file(CASES / "bad-cell.csv")
    reading = refusal.value.reading
    assert (reading.kind, reading.header, reading.roles) == ("adjacency", 1, ("class", *["entry"] * 4))
    assert reading.rows[1].cells[2] == "#DIV/0!"


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ('"V1" "V2"\n"1" 1 2\n"2" 1 3\n"3" 2 3\n"4" 3 4', PAW),
        ("from to\n1 a b\n2 b c", "a-b b-c"),
        (",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4", PAW),
        (",Unnamed: 0,X1,X2\n0,0,1,2\n1,1,1,3\n2,2,2,3\n3,3,3,4", PAW),
        (",u,v\n7,1,2\n9,2,3", "1-2 2-3"),
        ("id,giver,taker\n1,a,b\n2,b,c", "a-b b-c"),
        ("0,a,b,3\n1,b,c,4", "a-b=3 b-c=4"),
        ("V1,V2\na,b\nc,d", "a-b c-d"),
        ("V1,V2\nV3,V4", "V1-V2 V3-V4"),
        ("left,right\nAnn,Bo\nAnn,Cy", "Ann-Bo Ann-Cy"),
        ("a,b\nc,d\nd,e", "a-b c-d d-e"),
        ("d0,r0\nd1,r1\nd1,r2", "d0-r0 d1-r1 d1-r2"),
        ("Ann,Bo\nCy,Di", "Ann-Bo Cy-Di"),
        ("0,1\n0,2\n1,2", "0-1 0-2 1-2"),
        ("giver,taker,town,reward\na,b,Rome,3\nb,c,Oslo,4", "a-b=3 b-c=4"),
        ("3 2\n0 1 5\n1 2 6", "0-1=5 1-2=6"),
        ("4 4 4\n1 2\n1 3\n2 3\n3 4", PAW),
        ("3\n0 1 1\n1 0 0\n1 0 0", "1-2=1 1-3=1"),
        ("3 4\n1 2\n1 3\n2 3", PAW),
        *((f"1 2\n1 3\n2 3\n3 4\n{end}", PAW) for end in ("-1 -1", "-1", "0 0", "END", "EOF")),
        ("start,mid\nmid,end\nend,end", "start-mid mid-end end-end"),
        (",a,b,All\na,0,3,3\nb,3,0,3\nAll,3,3,6", "a-b=3"),
        (",a,b,Total\na,0,3,1\nb,3,0,1\nTotal,1,1,0", "a-b=3 a-Total=1 b-Total=1"),
        ("1.0,2.0\n2.0,3.0", "1-2 2-3"),
        ("from,to\n1.0,1.5", "1.0-1.5"),
        ("a,b,NaN\nb,c,nan\nc,d,3", "a-b b-c c-d=3"),
        ("node1,node2,node3\na,b,c\na,b,NaN", "a-b-c a-b"),
        ("NaN,3,NaN\n3,NaN,4\nNaN,4,NaN", "1-2=3 2-3=4"),
        (",3,5\n3,,4\n5,4,0.0", "3-5=4"),
        ("1: 2 3\n2: 3\n3: 4\n4:", PAW),
        ("New York: Rome, San Jose\nRome: Oslo", "New_York-Rome New_York-San_Jose Rome-Oslo"),
        ("1 2 3\n2 3\n3 4\n4", PAW),
        ("1 2 3\n2 1 3\n3 1 2 4\n4 3", PAW),
        ("#run.py\n# GMT Mon May  3 10:00:00 2021\n# \n1 2\n2 3\n3", "1-2 2-3"),
        ('node,neighbours\n1,"2, 3"\n2,3\n3,4', PAW),
        ("x:1,y:2\nx:1,y:3", "x:1-y:2 x:1-y:3"),
        (",s1,s2,s3\nc1,✓,✓,✗\nc2,✗,✓,✓", MARKET),
        ("Who;s1;s2;s3\nc1;yes;Yes;no\nc2;no;yes;yes", MARKET),
        ("s1 s2 s3\nc1 x x .\nc2 . x x", MARKET),
        ("Who,s1,s2,s3\nc1,x\nc2,,x\nc3,x", "c1-s1 c2-s2 c3-s1"),
        (",s1,s2\nc1,0.5,\nc2,x,1", "c1-s1=0.5 c2-s1 c2-s2=1"),
        (",s1,s2,s3,Remarks\nc1,x,x,,checked\nc2,,x,x,", MARKET),
        (",u,v,w,Remarks\n0,a,b,3,checked\n1,b,c,4,checked", "a-b=3 b-c=4"),
        ("node1,node2,node3\nEU,NA,AS\nEU,AS,NA", "EU-NA-AS EU-AS"),
        (",a,b,all\na,0,1,1\nb,1,0,1\nall,1,1,0", "a-b=1 a-all=1 b-all=1"),
        (",e1,e2\nmu,1,0\nlambda,1,1\nnu,0,1", "mu-lambda lambda-nu"),
        ("x1,x2\ny1,y2", "x1-x2 y1-y2"),
        (",a,b,c\na,,x,x\nb,x,,\nc,x,,", "a-b a-c"),
        (",kappa,lambda\nkappa,0,3\nlambda,3,0", "kappa-lambda=3"),
        ('"","New.York","Rome"\n"New York",0,3\n"Rome",3,0', "New_York-Rome=3"),
    ],
)
def test_frames_and_readings(text, edges):
    assert graph(read(text)) == meaning(edges)


@pytest.mark.parametrize(
    ("text", "kind", "rates"),
    [
        (
            ",s1,s2,rate\nc1,1,1,3\nc2,0,1,0.5\nrate,2,4,",
            "compatibility",
            {"c1": 3, "c2": 0.5, "s1": 2, "s2": 4},
        ),
        (",s1,s2\nRate,5,4\nc1,1,1\nc2,0,1", "compatibility", {"c1": 2, "c2": 1, "s1": 5, "s2": 4}),
        ("class,rate,s1,s2\nc1,3,x,x\nc2,7,,x", "compatibility", {"c1": 3, "c2": 7, "s1": 1, "s2": 2}),
        ((CASES / "matrix-with-rates.csv").read_text(), "adjacency", {"a": 3, "b": 4, "c": 5}),
        (",b,a\na,1,0\nb,0,1\nrate,3,4", "adjacency", {"a": 4, "b": 3}),
        (",e1,e2,rate\na,1,1,3\nb,1,0,4\nreward,5,6", "incidence", {"a": 3, "b": 4}),
    ],
)
def test_rates_in_a_margin(text, kind, rates):
    imported = read(text)
    assert imported.reading.kind == kind
    assert rates_of(imported.scenario.problem) == {name: str(rate) for name, rate in rates.items()}


def test_patience_and_penalties_in_a_margin():
    problem = read(",s1,s2,patience,penalty\nc1,x,x,3,7\npatience,never,5").scenario.problem
    assert (problem.patience, problem.penalties) == ((3, None, 5), (7, 0, 0))


@pytest.mark.parametrize("text", ["id,x,y,rate\na,0,1,3\nb,1,0,4", "class,rate,rank,group\na,3,1,2\nb,4,2,1"])
def test_other_facts_beside_rates_are_no_matrix(text):
    with pytest.raises(RatesOnly):
        read(text)


def test_a_rates_table_may_write_whole_names_as_floats():
    assert read("1.0 2.0\n2.0 3.0", "1.0,5\n2.0,6\n3.0,7").scenario.problem.rates == (5, 6, 7)


def test_a_label_on_both_sides_of_a_market_is_two_classes_with_a_note():
    imported = read(",O,A\nO,1,1\nA,0,1", as_="compatibility")
    assert graph(imported) == meaning("O_(row)-O_(column) O_(row)-A_(column) A_(row)-A_(column)")
    assert "“O” became “O (row)” and “O (column)”" in imported.notes[0]


@pytest.mark.parametrize(
    ("text", "first", "other"),
    [
        ((CASES / "compatibility.csv").read_text(), "incidence", "compatibility"),
        ((CASES / "compatibility-rewards.csv").read_text(), "incidence", "compatibility"),
        ((CASES / "compatibility-square.csv").read_text(), "compatibility", "adjacency"),
        ((CASES / "adjacency-list.txt").read_text(), "edges", "adjacency-list"),
        (",O,A\nO,1,1\nA,0,1", "adjacency", "compatibility"),
    ],
)
def test_a_doubtful_guess_names_the_other_reading_even_in_load(text, first, other, tmp_path):
    imported = read(text)
    assert (imported.reading.kind, imported.reading.others[0], imported.reading.sure) == (first, other, False)
    (path := tmp_path / "table").write_text(text)
    with pytest.warns(UserWarning, match=f"--as {other}"):
        assert load(path) == imported.scenario
    with warnings.catch_warnings(action="error"):
        assert load(path, as_=first) == imported.scenario != load(path, as_=other)


@pytest.mark.parametrize(
    ("comment", "kind"),
    list(
        zip(
            ("edge list", "adjacency matrix", "adjacency list", "incidence matrix", "compatibility table"),
            KINDS,
            strict=True,
        )
    ),
)
def test_a_first_line_declares_the_kind(comment, kind):
    text = "1 2 1\n2 1 2\n3 1 1"
    imported = read(f"# {comment}\n{text}")
    assert (imported.format, imported.scenario) == (comment, read(text, as_=kind).scenario)


@pytest.mark.parametrize(
    ("text", "count", "kept"),
    [
        ((CASES / "one-way-arcs.txt").read_text(), 3, "1-2=1"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nc,0,1,0", 2, "a-b=1"),
        ("a: b c\nb: a\nc:", 1, "a-b"),
        ("graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", 1, ""),
        ("0 1 1\n1 0 0\n1 0 0", 0, "1-2=1 1-3=1"),
    ],
)
def test_one_way_arcs_are_counted_and_may_be_dropped(text, count, kept):
    imported = read(text)
    assert imported.one_way == count
    assert any(f"{count} one-way arc" in note and "--two-way" in note for note in imported.notes) == bool(
        count
    )
    assert graph(read(text, two_way=True)) == meaning(kept)


@pytest.mark.parametrize("text", ["0 2 3\n0 0 4\n0 0 0", "0 0 0\n2 0 0\n3 4 0"], ids=["upper", "lower"])
def test_a_triangle_stands_for_the_whole_matrix(text):
    imported = read(text, as_="adjacency")
    assert graph(imported) == meaning("1-2=2 1-3=3 2-3=4")
    assert not imported.one_way and any("one half of the matrix" in note for note in imported.notes)


@pytest.mark.parametrize(
    ("text", "choices", "edges"),
    [
        ("a,b\nb,c", Choices(header=1), "b-c"),
        ("donor,recipient\nd1,r1", Choices(header=0), "donor-recipient d1-r1"),
        ("p,q\nq,r\nr,s", Choices(header=2), "r-s"),
        ("5,a,x,b\n6,b,y,c", Choices(roles=("reward", "class", "ignored", "class")), "a-b=5 b-c=6"),
        ("1 2 3\n2 3 4", Choices(roles=("class",) * 3), "1-2-3 2-3-4"),
        ("from,to,weight,gain\na,b,1,7", Choices(roles=("class", "class", "ignored", "reward")), "a-b=7"),
        (",a,b,age\na,0,3,old\nb,3,0,new", Choices(roles=("class", "entry", "entry", "ignored")), "a-b=3"),
        ("7,1,0\n8,1,1", Choices("compatibility", 0, ("class",)), "7-column_1 8-column_1 8-column_2"),
        ("9,8,7\n1,1,0\n2,1,1", Choices("compatibility", 1, ("class",)), "1-8 2-8 2-7"),
        ("1,1,5\n1,0,6", Choices("incidence", 0, ("entry", "entry", "ignored")), "1-2 1-∅=1"),
        ("a,note,b,c", Choices("adjacency-list", 0, ("class", "ignored")), "a-b a-c"),
    ],
)
def test_the_users_header_and_roles(text, choices, edges):
    assert graph(read_with(text, choices)) == meaning(edges)


@pytest.mark.parametrize(
    ("text", "kind", "roles"),
    [
        ("a,3,b,4", "edges", ("class", "rate", "class", "rate")),
        ("a,3,b\nb,4", "adjacency-list", ("class", "rate")),
        (",a,b,mu\na,0,1,3\nb,1,0,4", "adjacency", ("class", "entry", "entry", "rate")),
        ("a,3,1\nb,4,1", "incidence", ("class", "rate")),
    ],
)
def test_a_column_may_be_marked_as_rates(text, kind, roles):
    assert rates_of(read_with(text, Choices(kind, roles=roles)).scenario.problem) == {"a": "3", "b": "4"}


@pytest.mark.parametrize("file", sorted(name for name in RIGHT if name.endswith((".csv", ".txt"))))
def test_choosing_what_the_reader_chose_changes_nothing(file):
    imported = read_file(CASES / file)
    reading = imported.reading
    again = read_with((CASES / file).read_bytes(), Choices(reading.kind, reading.header, reading.roles))
    assert again.scenario == imported.scenario


@pytest.mark.parametrize(
    ("text", "choices", "cause"),
    [
        ("a,b", Choices(roles=("class", "ignored")), "two or more columns"),
        ("a,b,1,2", Choices(roles=("class", "class", "reward", "reward")), "Only one column"),
        ("a,b", Choices(header=9), "Line 9 is blank or past the end"),
        ("a,b\nb,c", Choices("incidence"), "Line 1: the matrix holds “b”"),
        (",a,b,rate\na,0,1,3\nb,1,0,4\nrate,3,5", Choices(), "Line 4 gives the class “b” a second"),
        (",a,b,rate\na,0,1,3\nb,1,0,-4", Choices(), "Line 3: The rate of class “b” must be above 0"),
        (",s1,s2,rate\nc1,#REF!,1,3\nc2,0,1,4\nrate,2,5", Choices(), "Line 2: the matrix holds “#REF!”"),
        ("rate,1,2\npatience,3,4", Choices("adjacency"), "only margins"),
        ("2\nEND\nEND", Choices(), "needs two classes"),
        ("a,b,1\nb,c,#REF!", Choices(), "Line 2: The reward must be a number, not “#REF!”"),
    ],
)
def test_refusals(text, choices, cause):
    with pytest.raises(Unreadable, match=re.escape(cause)):
        read_with(text, choices)


def said_about(text):
    try:
        return " ".join(read(text).notes)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "text",
    [
        "1 1 0\n1 0 1\n0 1 1",
        "a b\nb c d",
        "0 1\n1 2\n2",
        ",a,b\na,0,1\nc,1,0",
        "a,2\nb,3",
        "1 2 1 1500\n2 3 1 1600",
        "# adjacency matrix\n,s1,s2,s3\nc1,1,1,0\nc2,0,1,1",
    ],
)
def test_every_kind_that_a_refusal_offers_opens_the_file(text):
    kinds = re.findall(r'as_="([\w-]+)"', said_about(text))
    assert kinds
    assert [read(text, as_=kind).reading.kind for kind in kinds] == kinds


@pytest.mark.parametrize(
    ("text", "advice", "mended", "edges"),
    [
        ("1 2 1 9\n2 3 1 8", "header that names every column", "source target weight day\n{}", "1-2=1 2-3=1"),
        ("a,b,c\nb,c,d", "add a first line [edges]", "[edges]\n{}", "a-b-c b-c-d"),
        ("a,2\nb,3", "add the header source, target", "source, target\n{}", "a-2 b-3"),
        ("3 2\n1 2\n1 3", "names the columns source and target", "source target\n{}", "1-2 1-3 2-3"),
        (
            "Al,Bo\nCy,Di\nCy,Ed",
            "names the columns source and target",
            "source,target\n{}",
            "Al-Bo Cy-Di Cy-Ed",
        ),
        (
            "who;what\na;2\nb;0,5",
            "name the columns source and target",
            "source;target\na;2\nb;0,5",
            "a-2 b-0,5",
        ),
        ("from,to\nLee, Al,Bo", "put quotes round", 'from,to\n"Lee, Al",Bo', "Lee,_Al-Bo"),
        ("from,to\na,b,3", "Name every column", "from,to,weight\na,b,3", "a-b=3"),
        ("from,to\n1,3,5\n2,3,7", "name it weight", "from,to,weight\n1,3,5\n2,3,7", "1-3=5 2-3=7"),
        ("from,to,value,Value\na,b,1,2", "Rename one", "from,to,old,Value\na,b,1,2", "a-b"),
        (",a,b\na,0,3\nb,3,?", "write 0 for no edge", ",a,b\na,0,3\nb,3,0", "a-b=3"),
        ("0,1,2\n1,2,3\n1,3,1", "delete it", "1,2,3\n1,3,1", "1-2=3 1-3=1"),
    ],
)
def test_following_the_advice_gives_the_graph(text, advice, mended, edges):
    assert advice in said_about(text)
    assert graph(read(mended.format(text))) == meaning(edges)


def test_ignored_columns_are_named():
    imported = read("giver,taker,town,day\nd1,r1,Rome,3\nd1,r2,Oslo,4")
    assert "Ignored columns: “town”." in imported.notes
    assert "“day” was ignored" in imported.doubts[0]


def test_a_wrong_kind_is_refused():
    with pytest.raises(InputError, match=r"must be edges or .* not “matrix”"):
        read("a b", as_="matrix")
    with pytest.raises(InputError, match="Only a table can be read as “edges”"):
        load("diamond-injective", as_="edges")


def test_the_commands_pass_the_choices_on(capsys):
    assert main(["analyze", str(CASES / "compatibility.csv"), "--as", "compatibility"]) == 0
    assert "s3" in capsys.readouterr().out
    assert main(["analyze", str(CASES / "one-way-arcs.txt"), "--two-way"]) == 0
    assert "dropped 3 one-way arcs" in capsys.readouterr().err
