"""What `--out` writes."""

import csv
import io
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from dashboard.cli import main
from engine.errors import InputError
from engine.formats.workbooks.writer import workbook_bytes

COMMANDS = {
    "sweep": ["sweep", "diamond-injective", "--policy", "k-filter:1,4", "--arrivals", "1e4"],
    "recommend": [
        "recommend",
        "diamond-injective",
        "--policy",
        "longest",
        "--max-delay",
        "99",
        "--arrivals",
        "1e6",
    ],
}


@pytest.mark.parametrize("name", COMMANDS)
def test_the_workbook_holds_the_table_of_the_csv(tmp_path, name):
    for file in ("out.csv", "out.XLSX"):
        assert main([*COMMANDS[name], "--out", str(tmp_path / file)]) == 0
    data = (tmp_path / "out.csv").read_bytes()
    assert data[:1].isalpha() and b"\r" not in data
    rows = list(csv.reader(io.StringIO(data.decode())))
    sheet = load_workbook(io.BytesIO((tmp_path / "out.XLSX").read_bytes())).active
    assert len(rows) > 2
    for texts, values in zip(rows, sheet.values, strict=True):
        for text, value in zip(texts, values, strict=True):
            try:
                assert value == pytest.approx(float(text), rel=1e-15)
            except ValueError:
                assert value == (text or None)


@pytest.mark.parametrize(("name", "work"), [("sweep", "_follow"), ("recommend", "advise")])
def test_a_bad_path_is_refused_before_the_work(tmp_path, monkeypatch, capsys, name, work):
    monkeypatch.setattr(f"dashboard.commands.{name}.{work}", lambda *_, **__: pytest.fail("The work began."))
    assert main([*COMMANDS[name], "--out", str(tmp_path / "missing" / "out.xlsx")]) == 2
    assert "Cannot write" in capsys.readouterr().err


def test_text_stays_text_and_numbers_numbers():
    row = ["=1+1", "#N/A", "007", "a\x07b–é", Fraction(3, 2), 7, None, float("inf")]
    sheet = load_workbook(io.BytesIO(workbook_bytes("Curves", list("abcdefgh"), [row]))).active
    assert [cell.value for cell in sheet[2]] == ["=1+1", "#N/A", "007", "a\ufffdb–é", 1.5, 7, None, "inf"]
    assert "".join(cell.data_type for cell in sheet[2]) == "ssssnnns"


def test_a_table_too_wide_for_a_sheet_is_refused():
    with pytest.raises(InputError, match="Write CSV"):
        workbook_bytes("Curves", ["rate"] * 16_385, [])
