"""A file is shown as it was read, and changes nothing until it is accepted."""

import gc
import weakref
from io import BytesIO

import pytest
from openpyxl import Workbook

from dashboard.views.sketch import MOST_CLASSES
from engine.catalogue import example
from engine.formats import dumps, to_link
from tests.dashboard.driver import encoded

PATH = "source,target,reward\na,b,3\nb,c,1/2\n"
TOTALLED = ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\nTotal,2,2,2\n"
MARKET = ",s1,s2,s3\nc1,0,1,1\nc2,1,0,1\nc3,1,1,0\n"


@pytest.fixture
def page(page):
    page.only()
    return page


def workbook(**sheets):
    book, file = Workbook(), BytesIO()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(file)
    return file.getvalue()


def offer(page, content, action="open_file"):
    assert page.act(action, data=encoded(content)) is None
    return page["preview"]


def choose(page, **choice):
    page.act("choose_reading", **choice)
    return page["preview"]


def assign(page, column, role, table=0, **more):
    page.act("choose_column", table=table, column=column, role=role, **more)
    return page["preview"]


def drawn(preview):
    sketch = preview["graph"]["sketch"]
    return sorted("-".join(sorted(sketch["names"][i] for i in edge)) for edge in sketch["edges"])


def test_a_file_changes_nothing_until_accepted_and_is_then_one_step(page):
    before = page["link"], page.problem
    preview = offer(page, PATH)
    assert drawn(preview) == ["a-b", "b-c"]
    assert preview["graph"]["samples"] == [
        ["a–b", "reward 3, rates 1 and 2"],
        ["b–c", "reward 0.5, rates 2 and 1"],
    ]
    assert any("No rate" in note for note in preview["notes"])
    assert (page["link"], page.problem) == before
    page.act("accept_preview")
    assert (page["preview"], page.problem.names) == (None, ("a", "b", "c"))
    page.act("undo")
    assert page.problem == before[1]


def test_cancelling_lets_go_of_the_file_and_keeps_the_work(page):
    before = page["link"], page["history"]
    offer(page, PATH)
    held = weakref.ref(page.session.visit.preview)
    page.act("close_preview")
    gc.collect()
    assert (held(), page["preview"], (page["link"], page["history"])) == (None, None, before)
    assert "no longer held" in page.refused("accept_preview")


@pytest.mark.parametrize(
    "content", [dumps(example("paw")), to_link(example("paw")), "[edges]\na b\nb c\nc a\nc d"]
)
def test_our_own_formats_open_at_once(page, content):
    page.act("open_file", data=encoded(content))
    assert (page["preview"], page.problem.m) == (None, 4)


def test_what_no_choice_can_mend_is_refused_with_no_preview(page):
    assert "empty" in page.refused("open_file", data=encoded(""))
    assert "JSON" in page.refused("open_file", data=encoded('{"nodes": ['))
    assert page["preview"] is None


@pytest.mark.parametrize(
    "content",
    [
        "source,target\na,b\nb,a\nb,c\nc,d\n",
        '{"directed": true, "nodes": [], "links": [{"source": "a", "target": "b"},'
        ' {"source": "b", "target": "a"}, {"source": "b", "target": "c"}, {"source": "c", "target": "d"}]}',
    ],
    ids=["table", "node-link"],
)
def test_one_way_arcs_can_be_dropped_and_taken_back(page, content):
    assert offer(page, PATH)["two_way"] is None
    assert offer(page, content)["two_way"] is False
    assert drawn(choose(page, two_way=True)) == ["a-b"]
    assert drawn(choose(page, two_way=False)) == ["a-b", "b-c", "c-d"]
    choose(page, two_way=True)
    page.act("accept_preview")
    assert page.problem.m == 1


def test_a_table_of_rates_shows_what_it_would_change(page):
    rates = page.problem.rates
    preview = offer(page, f"class,rate\n1,{rates[0]}\n2,{rates[1]}\n3,7\n4,{rates[3]}\n")
    assert preview["graph"]["samples"] == [["3", "rate 3 → 7"]]
    assert preview["graph"]["sketch"]["marked"] == [2]
    assert page.problem.rates == rates


def test_a_table_accepted_in_the_text_tab_leaves_its_classes_in_place(page):
    one, two, three, four = page["drawing"]["positions"]
    offer(page, "source,target\n4,3\n3,2\n2,1\n", "apply_text")
    page.act("accept_preview")
    assert (page.problem.m, page["drawing"]["positions"]) == (3, [four, three, two, one])


def test_a_large_graph_is_counted_whole_and_drawn_in_part(page):
    graph = offer(page, "\n".join(f"n{i} n{(i + 1) % 501}" for i in range(501)))["graph"]
    assert (graph["classes"], graph["edges"]) == (501, 501)
    assert (len(graph["sketch"]["points"]), len(graph["sketch"]["edges"])) == (MOST_CLASSES, MOST_CLASSES - 1)


def test_another_reading_is_drawn_and_the_choices_keep_their_order(page):
    kinds = offer(page, MARKET)["table"]["kinds"]
    assert "compatibility" in kinds[:2]
    assert drawn(choose(page, kind="adjacency")) == ["c1-c2", "c1-c3", "c2-c3"]
    preview = choose(page, kind="compatibility")
    assert drawn(preview) == ["c1-s2", "c1-s3", "c2-s1", "c2-s3", "c3-s1", "c3-s2"]
    assert [x for x, _ in preview["graph"]["sketch"]["points"]] == [0, 0, 0, 1, 1, 1]
    assert preview["table"]["kinds"] == kinds
    page.act("accept_preview")
    assert (page.problem.n, page.problem.m) == (6, 6)


def test_the_header_is_marked_and_can_be_moved(page):
    preview = offer(page, "My market\nsource,target\na,b\nb,c\n")
    assert [row["use"] for row in preview["table"]["cells"][0]["rows"]] == [
        "skipped",
        "header",
        "data",
        "data",
    ]
    assert drawn(choose(page, header=3)) == ["b-c"]
    preview = choose(page, header=0)
    assert [row["use"] for row in preview["table"]["cells"][0]["rows"]] == ["skipped", "data", "data", "data"]
    assert drawn(preview) == ["a-b", "b-c", "source-target"]


def test_a_refusal_keeps_the_cells_so_that_a_role_can_mend_it(page):
    preview = offer(page, "source,target,reward\na,b,#DIV/0!\nb,c,2\n")
    assert preview["graph"] is None
    assert "#DIV/0!" in preview["refusal"]
    assert preview["table"]["cells"][0]["rows"][1]["cells"] == ["a", "b", "#DIV/0!"]
    assert drawn(assign(page, 2, "ignored")) == ["a-b", "b-c"]


def test_what_looks_like_rates_can_be_read_as_edges_and_back(page):
    assert offer(page, "1,2.5\n2,7\n")["table"]["kind"] == "rates"
    assert drawn(choose(page, kind="edges")) == ["1-2.5", "2-7"]
    choose(page, kind="rates")
    page.act("accept_preview")
    assert (page.problem.m, page.problem.rates[1]) == (5, 7)


def test_a_workbook_offers_its_sheets(page):
    content = workbook(North="source,target\na,b", South="source,target\nc,d")
    assert offer(page, content)["table"]["sheets"] == ["North", "South"]
    assert drawn(choose(page, sheet="South")) == ["c-d"]


@pytest.mark.parametrize(
    ("content", "lines"),
    [("4 4\n1 2\n1 3\n2 3\n3 4\n", [1]), (TOTALLED, [5]), (workbook(Graph=TOTALLED), [5])],
    ids=["counts", "total", "workbook"],
)
def test_skipped_rows_are_marked(page, content, lines):
    assert [
        row["line"] for row in offer(page, content)["table"]["cells"][0]["rows"] if row["use"] == "skipped"
    ] == lines


@pytest.mark.parametrize("saved", [str, lambda text: workbook(Graph=text)], ids=["text", "workbook"])
def test_a_doubtful_guess_is_set_apart_from_the_other_notes(page, saved):
    assert offer(page, saved(PATH))["doubts"] == []
    preview = offer(page, saved(",s1,s2,s3\nc1,1,1,0\nc2,0,1,1\n"))
    (doubt,) = preview["doubts"]
    assert "compatibility" in doubt
    assert not any("compatibility" in note for note in preview["notes"])


def test_a_tie_leaves_the_choice_to_the_user(page):
    preview = offer(page, "1 1 0\n1 0 1\n0 1 1")
    assert (preview["graph"], preview["table"]["settled"]) == (None, False)
    assert set(preview["table"]["kinds"][:2]) == {"adjacency", "incidence"}
    preview = choose(page, kind="incidence")
    assert (drawn(preview), preview["table"]["settled"]) == (["1-2", "1-3", "2-3"], True)


def test_a_table_of_rates_shows_its_columns_and_takes_roles_and_units(page):
    preview = offer(page, "class,calls,rate (per hour),wait\n1,9,30,6\n2,9,12,15\n")
    columns = preview["table"]["cells"][0]["columns"]
    assert [(each["role"], each["unit"]) for each in columns[1:3]] == [("ignored", ""), ("rate", "hour")]
    assert "“calls”, “wait” were ignored" in preview["doubts"][0]
    assert "“calls” was ignored" in assign(page, 3, "patience", unit="minute")["doubts"][0]
    page.act("accept_preview")
    problem = page.problem
    assert (problem.time_unit, problem.rates[0], problem.patience[0] * 60) == ("hour", 30, 6)


def test_a_sheet_of_rates_beside_the_graph_can_be_mended(page):
    content = workbook(Edges="source,target\na,b", Rates="class,rate,patience\na,3,soon\nb,4,5")
    preview = offer(page, content)
    assert [each["sheet"] for each in preview["table"]["cells"]] == ["Edges", "Rates"]
    assert "soon" in preview["refusal"]
    assign(page, 2, "ignored", table=1)
    assign(page, 1, "rate", table=1, unit="day")
    page.act("accept_preview")
    assert (page.problem.rates, page.problem.patience, page.problem.time_unit) == ((3, 4), (), "day")


def test_any_table_can_be_read_as_rates(page):
    offer(page, "who,one,two\n1,30,6\n2,12,15\n")
    assert "No header names a rate" in choose(page, kind="rates")["refusal"]
    assign(page, 2, "rate")
    page.act("accept_preview")
    assert page.problem.rates[:2] == (6, 15)
