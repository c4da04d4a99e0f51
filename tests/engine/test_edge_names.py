import pytest

from engine.problem import Problem
from engine.simulation import Stepper
from engine.text.edge_names import edge_name

NAMED = [
    (["1", "2", "2"], "1–2–2"),
    (["O/A"], "O/A–∅"),
    (["O+", "A+"], "O+–A+"),
    (["O-A", "A-O"], "O-A + A-O"),
    (["O-A"], "O-A (discard)"),
    (["Driver North", "b"], "Driver North + b"),
    (["a + b", "c"], "“a + b” + c"),
    (["a", "∅"], "a + ∅"),
]


@pytest.mark.parametrize(("names", "expected"), NAMED)
def test_a_name_shows_where_each_class_ends(names, expected):
    assert edge_name(names) == expected


def test_people_get_the_name_and_files_keep_the_label():
    problem = Problem(names=["O-A", "A-O"], rates=[1, 1], edges=[(0, 1)], rewards=[1])
    assert problem.edge_label(0) == "O-A–A-O"
    stepper = Stepper(problem, "longest")
    stepper.step(0)
    assert "edge O-A + A-O " in stepper.step(1).why
