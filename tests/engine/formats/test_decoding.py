import re
import tomllib
from pathlib import Path

import pytest

from engine.formats import read


@pytest.mark.parametrize("names", [("Москва", "Казань"), ("донор", "пациент"), ("Киев", "Львов")])
def test_russian_is_not_taken_for_chinese(names):
    assert read(f"from,to\n{','.join(names)}".encode("cp1251")).scenario.problem.names == names


def test_no_release_of_the_detector_that_does_so_is_allowed():
    """Found by trial: 3.4.4 to 3.4.9 read “Москва Казань” as Big5, and 3.5.0 does not."""
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))
    least = re.search(r"charset-normalizer>=(\d+)\.(\d+)", " ".join(project["project"]["dependencies"]))
    assert tuple(map(int, least.groups())) >= (3, 5)
