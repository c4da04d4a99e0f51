import re
import unicodedata

import pytest

from engine.errors import InputError
from engine.formats import RatesOnly, apply_rates, read
from tests.engine.formats.graphs import edges_of, problem_in, rates_of

TABLES = {
    "edges": "source,target,weight\nZoé,Bo,1.5\nZoé,Cy,2.125\nBo,Cy,-3\n",
    "bare edges": "Zoé,Bo,1.5\nZoé,Cy,2.125\nBo,Cy,-3\n",
    "adjacency": ",Zoé,Bo,Cy\nZoé,0,1.5,2.125\nBo,1.5,0,-3\nCy,2.125,-3,0\n",
    "incidence": "class,e1,e2,e3\nZoé,1,1,0\nBo,1,0,1\nCy,0,1,1\nreward,1.5,2.125,-3\n",
}
RATES = "class,rate\nCy,0.125\nZoé,2.5\nBo,1/3\n"

SAVED_AS = {
    "clean": str,
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "semicolons": lambda text: text.replace(",", ";").replace(".", ","),
    "declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "tabs and decimal commas": lambda text: text.replace(",", "\t").replace(".", ","),
    "spaces and decimal commas": lambda text: text.replace(",", "  ").replace(".", ","),
    "capitals": lambda text: re.sub("source|target|weight|class|rate|reward", lambda m: m[0].upper(), text),
    "padding": lambda text: text.replace(",", " ,\t").replace("\n", "\u00a0\n"),
    "quotes": lambda text: re.sub("[^,\n]+", r'"\g<0>"', text),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n,,\n\n"),
    "spare columns": lambda text: re.sub(r"(?m)^(.+)$", r",\1,,", text),
    "title": lambda text: "Our pairs,,\nDraft of 3 May\n\n" + text,
    "comments": lambda text: "# pairs, as agreed\n" + text + "# the end\n",
    "total": lambda text: text + "Total,,4\n",
    "pasted from a chat": lambda text: f"```csv\n{text}```\n",
}


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("form", SAVED_AS)
def test_a_table_as_people_save_it(table, form):
    problem = problem_in(SAVED_AS[form](TABLES[table]), SAVED_AS[form](RATES))
    assert edges_of(problem) == {"Zoé–Bo": "1.5", "Zoé–Cy": "2.125", "Bo–Cy": "-3"}
    assert rates_of(problem) == {"Zoé": "2.5", "Bo": "1/3", "Cy": "0.125"}


@pytest.mark.parametrize(
    ("page", "names"),
    [("cp1251", ("Москва", "Казань")), ("cp932", ("さくら", "ひまわり")), ("cp1252", ("Ærø", "Müßig"))],
)
def test_a_guessed_code_page_is_noted(page, names):
    imported = read(f"from,to\n{','.join(names)}".encode(page))
    assert imported.scenario.problem.names == names
    assert page in imported.notes[0] and "line 2" in imported.notes[0]


TRIANGLE = {"1–2": "2", "1–3": "2", "2–3": "2"}
UNIT_TRIANGLE = dict.fromkeys(TRIANGLE, "1")


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("1 2\n1 3 # a remark\n2\t3", TRIANGLE),
        ("1-2\n1-3\n2-3", TRIANGLE),
        ("1 -- 2\n1 -- 3\n2 -- 3", TRIANGLE),
        ("A small test graph\n1 2\n1 3\n2 3", TRIANGLE),
        ("u,v\n1,2\n1,3\n2,3", TRIANGLE),
        ("[[1, 2], [1, 3], [2, 3]]", TRIANGLE),
        ("1 2 1\n1 3 1\n2 3 1", UNIT_TRIANGLE),
        ("left,right,gain\n1,2,1\n1,3,1\n2,3,1", UNIT_TRIANGLE),
        (",weight,target,source\n0,1,2,1\n1,1,3,1\n2,1,3,2", UNIT_TRIANGLE),
        ("0 1 1\n1 0 1\n1 1 0", UNIT_TRIANGLE),
        ("0 1 1\n0 0 1\n0 0 0", UNIT_TRIANGLE),
        ("1,2,3\n0,1,1\n1,0,1\n1,1,0", UNIT_TRIANGLE),
        (",3,1,2\n1,1,,1\n2,1,1,\n3,,1,1", UNIT_TRIANGLE),
        ("# incidence matrix\n1 1 0\n1 0 1\n0 1 1", TRIANGLE),
        ("1 1 0 0\n1 0 1 0\n0 1 1 1\n0 0 0 1", TRIANGLE | {"3–4": "2"}),
        ("1 1 0 1\n1 0 1 1\n0 1 1 1", TRIANGLE | {"1–2–3": "3"}),
        ("node1,node2\nnode2,node3", {"node1–node2": "2", "node2–node3": "2"}),
        ("node1,node2,node3\na,b,c\na,,", {"a–b–c": "3", "a–∅": "1"}),
        ("from,to\n#cats,#dogs", {"#cats–#dogs": "2"}),
        ('from,to\n"Lee, Ann",Bo Li', {"Lee, Ann–Bo Li": "2"}),
        ("from;to;weight\na;b;2,125", {"a–b": "2.125"}),
        ("from;to;weight\na;b;1.234,5\na;c;1.200", {"a–b": "1234.5", "a–c": "1200"}),
        ('from,to,weight\na,b,"1,200"\na,c,0.5', {"a–b": "1200", "a–c": "0.5"}),
        ("[edges]\n1 2 3\n1–∅ = 0\n1, 1", {"1–2–3": "3", "1–∅": "0", "1–1": "2"}),
    ],
)
def test_layouts(text, edges):
    assert edges_of(problem_in(text)) == edges


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('from,to,weight\na,b,2\n\na,c,"1,234"', "Line 4: The number “1,234” is ambiguous"),
        ("from;to;weight\na;b;1,234\na;c;1.234", "Line 2: The number “1,234” is ambiguous"),
        ("from,to,weight\na,b,0,5", "Line 2 has 4 values"),
        ("a,b,1\nb,c,0,5", "Line 2 is ambiguous"),
        ("a b\nb c d", "Line 2 is ambiguous"),
        ("a b\nc\nb c", "Line 2 needs two classes"),
        ("\n1 1 0\n1 0 1\n0 1 1", "Line 2 is ambiguous: it could start an adjacency matrix or an incidence"),
        ("1 2 1 1500\n2 3 1 1600", "Line 1 is ambiguous"),
        ("0 1 1 0\n1 0 1\n1 1 0 1\n0 0 1 0", "Line 2 has 3 numbers"),
        ("inf,1.5,2,0\n1.5,0,1,3\n2,1,0,1\n0,3,1,0", "Line 1: the matrix holds “inf”"),
        (",a,b\na,0,1\nc,1,0", "Line 3: the row “c” has no column"),
        ("from,to,weight,Weight\na,b,1,2", "Line 1 has two columns"),
        ("Target,Weight\na,1\na,2", "Line 1 is a header that lacks"),
        ('from,to\na,"b\nc,d', "Line 2 has a quote that is never closed"),
        ("from,to,weight\na,b,#DIV/0!", "Line 2: The reward must be a number"),
        ("from,to\nZoé,Noël\n".encode() + b"a,\xff", "Line 3 holds a byte that is not UTF-8"),
        ("# adjacency matrix\na;b;c\nreward;1;1", "Line 3: an adjacency matrix is square"),
        ("[rates]\na b = 1", "Line 2: Write a rate"),
    ],
)
def test_refusals_name_the_cause_and_the_line(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text)


def test_names_that_differ_only_in_case_stay_apart_with_a_note():
    imported = read("from,to\nAa,b\naa,b")
    assert imported.scenario.problem.names == ("Aa", "b", "aa")
    assert "“Aa” and “aa”" in imported.notes[0]


@pytest.mark.parametrize(
    "table",
    [
        "a,2\nb,0.5",
        "A 2\nB 0,5",
        "a = 2\nb = 1/2",
        "who;how often\na;2\nb;0,5",
        "Id,Label,Arrival rate (per hour)\n0,a,2\n1,b,5e-1",
    ],
)
def test_tables_of_rates(table):
    assert rates_of(apply_rates(read("a b").scenario, table).scenario.problem) == {"a": "2", "b": "0.5"}


@pytest.mark.parametrize("table", [RATES, "a,2\nb,3", "1,0.5\n2,3"])
def test_rates_alone_are_not_a_graph(table):
    with pytest.raises(RatesOnly):
        read(table)


def test_rates_may_leave_classes_out_or_add_isolated_ones():
    partial = read("a b\nb c", "a,5")
    assert partial.scenario.problem.rates == (5, 2, 1)
    assert "no rate for 2 classes" in partial.notes[-1]
    assert rates_of(problem_in("a b", "a,1\nb,2\nc,3")) == {"a": "1", "b": "2", "c": "3"}


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,1\nbb,2", "Line 2 names “bb”, which is not in the graph, while “b” has no rate"),
        ("a,1\nb,2\na,3", "Line 3 gives the class “a” a second"),
        ("class,rate\na,0", "Line 2: The rate of class “a” must be above 0"),
        ("class,rate\na,0,5", "Line 2: There are 3 values"),
        ("", "holds no rate"),
    ],
)
def test_bad_rates(table, cause):
    with pytest.raises(InputError, match="In the table of rates: .*" + re.escape(cause)):
        read("a b", table)
