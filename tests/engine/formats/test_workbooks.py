from datetime import date
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.formats import RatesOnly, apply_rates, load, read
from engine.formats.choices import Choices, Unreadable
from engine.formats.reading import read_with
from tests.engine.formats.books import book, parts_of, rewritten, zipped
from tests.engine.formats.graphs import edges_of, problem_in, rates_of

HEADER = ["source", "target", "weight"]
EDGES = [HEADER, ["a", "b", 2.5], ["b", "c", 0.1 + 0.2], ["a", "c", 1]]
TRIANGLE = {"a–b": "2.5", "b–c": "0.3", "a–c": "1"}
RATES = [["class", "rate"], ["a", 3], ["b", 4.0], ["c", "9/2"]]
RATED = {"a": "3", "b": "4", "c": "4.5"}
NOTES = [["Made by", "the planning team"], ["Checked", "yes"]]


def test_edges_and_rates_on_sheets_in_any_order(tmp_path):
    data = book(Notes=NOTES, Sheet2=RATES, Sheet3=EDGES, Sheet4=[])
    imported = read(data)
    assert (edges_of(imported.scenario.problem), rates_of(imported.scenario.problem)) == (TRIANGLE, RATED)
    assert imported.notes == ("Read each class's rate from the sheet “Sheet2”.", "Ignored the sheet “Notes”.")
    assert (imported.reading.sheet, imported.reading.sheets) == ("Sheet3", ("Notes", "Sheet2", "Sheet3"))
    (tmp_path / "misnamed.csv").write_bytes(data)
    assert load(tmp_path / "misnamed.csv") == imported.scenario


def test_a_sheet_s_name_says_what_its_numbers_are():
    data = book(Patience=[["a", 10]], Edges=EDGES, Rates=RATES[1:], Penalties=[["who", "cost"], ["b", 0.5]])
    problem = problem_in(data)
    assert rates_of(problem) == RATED
    assert (problem.patience, problem.penalties) == ((10, None, None), (0, Fraction(1, 2), 0))
    assert not any("no rate" in note.lower() for note in read(data).notes)


def test_only_the_first_of_two_sheets_of_rates_counts():
    imported = read(book(Edges=EDGES, Summer=RATES, Winter=[["class", "rate"], ["a", 9]]))
    assert rates_of(imported.scenario.problem) == RATED
    assert "Ignored the sheet “Winter”." in imported.notes


def test_a_matrix_under_a_title_and_away_from_the_corner():
    matrix = [[None, "a", "b", "c"], ["a", None, 2.5, 1], ["b", 2.5, None, 0.3], ["c", 1, 0.3]]
    rows = [[], [None, "Our market"], *([None, *row] for row in matrix)]
    imported = read(book(lambda workbook: workbook.active.merge_cells("B2:E2"), Plan=rows))
    assert edges_of(imported.scenario.problem) == TRIANGLE
    assert any("“Plan”" in note and "row 2" in note for note in imported.notes)


def test_the_sheet_can_be_chosen():
    data = book(Old=EDGES, New=[HEADER, ["x", "y", 7]])
    assert edges_of(problem_in(data)) == TRIANGLE
    assert edges_of(read_with(data, Choices(sheet="New")).scenario.problem) == {"x–y": "7"}
    with pytest.raises(InputError, match=r"“Gone”.*“Old”, “New”"):
        read_with(data, Choices(sheet="Gone"))


def test_a_refusal_offers_the_other_sheets_and_its_advice_works():
    broken = [HEADER, ["a", "b", "much"]]
    with pytest.raises(Unreadable, match=r"Sheet “Links”: Row 2.*much.*named “Edges”") as refusal:
        read(book(Links=broken, Second=EDGES))
    assert refusal.value.reading.sheets == ("Links", "Second")
    assert refusal.value.reading.rows[1].cells == broken[1]
    assert edges_of(problem_in(book(Links=broken, Edges=EDGES))) == TRIANGLE


@pytest.mark.parametrize(
    "sheets", [{"Sheet1": RATES}, {"Sheet1": RATES[1:]}, {"Notes": NOTES, "Data": RATES}]
)
def test_a_workbook_of_rates(sheets):
    data, graph = book(**sheets), "a b\nb c"
    with pytest.raises(RatesOnly):
        read(data)
    assert rates_of(problem_in(graph, data)) == RATED
    assert rates_of(apply_rates(read(graph).scenario, data).scenario.problem) == RATED


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["c", "d", "#DIV/0!"], "Sheet “Edges”: Row 5.*Cell C5 holds the error “#DIV/0!”"),
        (["#REF!", "d", 1], "Sheet “Edges”: Cell A5 holds the error “#REF!”"),
        (["c", "d", "=C2*2"], "Row 5.*Cell C5 has a formula with no saved value"),
        (["c", "=A2", 1], "Cell B5 has a formula with no saved value"),
        (["c", "d", date(2024, 1, 3)], "Row 5.*Cell C5 holds a date.*1/3"),
    ],
)
def test_cells_that_hold_no_value(row, message):
    with pytest.raises(Unreadable, match=message):
        read(book(Edges=[*EDGES, row]))


def test_a_bad_rate_names_its_own_sheet():
    with pytest.raises(InputError, match="Sheet “Rates”: Row 3"):
        read(book(Edges=EDGES, Rates=[*RATES[:2], ["b", -1]]))


def test_a_formula_counts_as_its_saved_value():
    data = book(Edges=[HEADER, ["a", "b", "=2*3"], ["b", "c", '=""']])
    data = rewritten(data, "<f>2*3</f><v />", "<f>2*3</f><v>6</v>")
    assert edges_of(problem_in(rewritten(data, 'r="C3"', 'r="C3" t="str"'))) == {"a–b": "6", "b–c": "2"}


def test_merged_and_hidden_cells_are_read_and_noted():
    def edit(workbook):
        workbook["Now"].merge_cells("A2:A3")
        workbook["Now"].row_dimensions[4].hidden = workbook["Now"].column_dimensions["C"].hidden = True
        workbook["Old"].sheet_state = "hidden"

    now = [HEADER, ["a", "b", 2.5], [None, "c", 1], ["b", "c", 0.3]]
    imported = read(book(edit, Old=[HEADER, ["x", "y", 1]], Now=now))
    assert edges_of(imported.scenario.problem) == TRIANGLE
    for part in ("A2:A3", "1 hidden row and 1 hidden column", "“Old” (hidden)"):
        assert part in " ".join(imported.notes)


@pytest.mark.parametrize("size", ["A1:XFD1048576", "A1"])
def test_the_declared_size_is_not_believed(size):
    def edit(workbook):
        workbook.active["D9"].number_format = "0.00"

    data = rewritten(
        rewritten(book(edit, Edges=EDGES), "A1:D9", size), '9"><c r="D9', '999999"><c r="XFD999999'
    )
    assert edges_of(problem_in(data)) == TRIANGLE


def test_text_pasted_into_one_column():
    assert edges_of(problem_in(book(Sheet1=[["from;to;weight"], [], ["a;b;2,5"]]))) == {"a–b": "2.5"}


def test_a_comment_declares_the_kind():
    rows = [["# incidence matrix"], [1, 1, 0], [1, 0, 1], [0, 1, 1]]
    assert read(book(Sheet1=rows)).format == "incidence matrix"


def test_pictures_and_macros_are_not_unpacked():
    parts = parts_of(book(Edges=EDGES)) | dict.fromkeys(("xl/media/a.bmp", "xl/vbaProject.bin"), bytes(2**23))
    assert edges_of(problem_in(zipped(parts))) == TRIANGLE


OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (OLE + "Workbook".encode("utf-16-le"), r"\(\.xls\).*\(\.xlsx\)"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "without the password"),
        (zipped({"mimetype": "", "content.xml": ""}), r"\(\.ods\).*\(\.xlsx\)"),
        (zipped({"xl/workbook.bin": ""}), r"\(\.xlsb\)"),
        (zipped({"edges.csv": "a,b"}), "Unpack it"),
        (zipped({"xl/workbook.xml": "<a/>"}), "damaged"),
        (book(Edges=EDGES)[:-99], "damaged"),
        (book(Edges=[]), "empty"),
    ],
    ids=range(8),
)
def test_other_files_get_advice(data, message):
    for arguments in ((data,), ("a b", data)):
        with pytest.raises(InputError, match=message):
            read(*arguments)


def test_rates_can_be_read_as_edges_after_all():
    data = book(Notes=NOTES, Rates=[["a", 1], ["b", 1]])
    assert read_with(data, Choices("edges", sheet="Rates")).scenario.problem.names == ("a", "1", "b")


def test_rates_on_the_only_filled_sheet_count_though_it_is_hidden():
    data = book(lambda workbook: setattr(workbook["Data"], "sheet_state", "hidden"), Front=[], Data=RATES)
    assert rates_of(problem_in("a b\nb c", data)) == RATED
