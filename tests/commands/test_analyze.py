import json
from fractions import Fraction

import pytest

from dashboard.cli import main
from engine.analysis.wording import exact_text
from engine.catalogue import family
from engine.formats import save
from tests import known

ANSWERS = known.answers("analysis")


def output(capsys, *words):
    assert main(["analyze", *map(str, words)]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("name", ANSWERS)
def test_json_and_text_give_the_known_answers(name, capsys):
    path, expected = known.CASES / "scenarios" / f"{name}.json", dict(ANSWERS[name])
    document = json.loads(output(capsys, path, "--json"))
    assert sorted(document["vertices"], key=str) == sorted(expected.pop("vertices"), key=str)
    assert ("optimum" in document) == expected["stabilizable"]
    assert expected.pop("optimum", {}).items() <= document.get("optimum", {}).items()
    assert {key: document[key] for key in expected} == expected
    assert ("\nStabilizable. " if expected["stabilizable"] else "\nNot stabilizable. ") in output(
        capsys, path
    )


def test_too_many_vertices_are_null(tmp_path, capsys):
    save(family("complete", classes=12), path := tmp_path / "k12.json")
    document = json.loads(output(capsys, path, "--json"))
    assert document["vertices"] is document["tight"] is document["irredundant"] is None
    assert document["optimum"]["reward"] == "132"
    assert "too many to list" in output(capsys, path)


def test_an_infinite_gap(tmp_path, capsys):
    (path := tmp_path / "one.json").write_text(
        '{"version": 1, "nodes": [{"id": "a"}], "edges": [{"nodes": ["a"]}]}', encoding="utf-8"
    )
    assert json.loads(output(capsys, path, "--json"))["crp_gap"] == "inf"
    assert "infinite" in output(capsys, path)


def test_a_result_of_any_length_can_be_written():
    assert exact_text(Fraction(-1, 10**5000)) == "-1/1" + "0" * 5000


def test_a_missing_file_exits_2(capsys):
    assert main(["analyze", "no-such-file.json"]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
