import json

import pytest

from dashboard.cli import main


def test_a_graph_file_and_its_rates_with_notes_on_standard_error(tmp_path, capsys):
    (tmp_path / "edges").write_text("a b\na c\nb c\nc b\n", encoding="utf-8")
    (tmp_path / "rates").write_text("class;rate\na;3,0\nb;4\nc;5\n", encoding="utf-16")
    files = [str(tmp_path / "edges"), "--rates", str(tmp_path / "rates")]
    assert main(["solve", *files, "--policy", "fcfm", "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["exact_delay"] == "23/120"
    assert "note: Merged 1" in err and "No rate" not in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["nowhere"], "no file or example"), (["diamond-injective", "--rates", "nowhere"], "no file named")],
)
def test_a_missing_file_exits_2(capsys, words, cause):
    assert main(["analyze", *words]) == 2
    assert cause in capsys.readouterr().err
