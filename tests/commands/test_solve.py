import json

import pytest

from dashboard.cli import main
from tests import known

PAW = str(known.CASES / "scenarios" / "paw.json")


def test_fcfm_gives_numbers_and_exact_fractions(capsys):
    assert main(["solve", PAW, "--policy", "fcfm", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["delay"], answer["regret"], answer["rates"]) == (17 / 64, 0, [3, 1, 1, 1])
    assert (answer["exact_delay"], answer["exact_rates"]) == ("17/64", ["3", "1", "1", "1"])


def test_a_chain_reports_its_error(capsys):
    assert main(["solve", "diamond-injective", "--policy", "k-filter", "--param", "16", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["delay"], answer["regret"]) == pytest.approx((1.35306, 0.0047361), rel=5e-4)
    assert 0 < answer["error"] < 1e-6 and "exact_delay" not in answer


def test_text_for_people(capsys):
    assert main(["solve", PAW, "--policy", "fcfm"]) == 0
    assert "Delay:  17/64 ≈ 0.265625" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([PAW, "--policy", "priority", "--weights", "0,1,1,0"], "unstable"),
        ([PAW, "--policy", "priority", "--weights", "0,1"], "2 values for 4 edges"),
        ([PAW, "--policy", "longest", "--states", "10"], "10 states"),
        (["diamond-injective", "--policy", "filter"], "Unstable"),
        (["diamond-injective", "--policy", "crpd"], "no exact method"),
    ],
)
def test_no_answer_exits_2_with_one_line(capsys, words, cause):
    assert main(["solve", *words, "--json"]) == 2
    out, err = capsys.readouterr()
    assert not out and cause in err and err.count("\n") == 1
