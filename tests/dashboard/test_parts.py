"""The declared types against the real JSON, and against their TypeScript copy."""

from typing import Literal, NotRequired, TypedDict

import pytest

from dashboard.editing.settings import _CHOICES
from dashboard.parts import Parts, typescript
from dashboard.parts.shapes import shape_of
from engine.logs.cells import SYNTHETIC
from tests.dashboard.conformity import mismatches
from tests.dashboard.driver import encoded

PARTS = shape_of(Parts).fields
# Sent only when a view fails, which the driver refuses, or by a `Conversation`, which it bypasses.
UNREACHABLE = {"notice", "figure"}


def test_the_typescript_declarations_are_up_to_date():
    current = typescript.DECLARATIONS.read_text(encoding="utf-8") == typescript.declarations()
    assert current, f"Run `{typescript.COMMAND}`, and commit what it writes."


def test_the_first_answer_holds_every_part_that_cannot_be_null(visit):
    always = [name for name, shape in PARTS.items() if list(mismatches(None, shape, name))]
    page = visit()
    assert "drawing" in always
    assert [name for name in always if page[name] is None] == []


def tour(page):
    """The parts seen over every tab, labelling, map and study. The driver checks each answer."""
    page.finish()
    seen = set()
    stops = [{name: choice} for name in ("tab", "labels", "map") for choice in _CHOICES[name]]
    stops += [{"map": "none", "tab": "whatif", "study": study} for study in _CHOICES["study"]]
    for changes in stops:
        page.adjust(**changes)
        page.until(lambda: not page["map"] or page["map"]["points"] or not page.poll)
        seen |= {name for name, part in page.parts.items() if part is not None}
    return seen


def test_every_part_is_sent_as_declared(page):
    page.act("open_lesson", key=page["menu"]["lessons"][0]["key"], step=0)
    assert page["lesson"]
    page.act("open_example", name="diamond-injective")
    page.only({"name": "longest"}, {"name": "k-filter", "grid": [2]}, budget=20_000)
    page.finish()
    page.act("pin")
    page.act("set_rate", name="1", rate=3)
    page.act("steer_to_goal", goal="fair")
    page.until(lambda: "run" in (page["steer"] or {}))
    page.adjust(bounds=True, exact=False, limit=1, tab="watch")
    page.until(lambda: page["watch"].get("label"))
    page.act("watch_step")
    page.until(lambda: page["watch"].get("count"))
    page.act("open_file", data=encoded(SYNTHETIC.read_bytes()))
    page.act("open_file", data=encoded("a b\nb c"))
    page.act("want_report", wanted=True)
    assert PARTS.keys() - tour(page) == {"lesson", "outcomes", "region", *UNREACHABLE}


@pytest.mark.parametrize("name", ["triangle-overloaded", "square", "isolated-class", "abandonment", None])
def test_awkward_problems_are_sent_as_declared(page, name):
    page.act("open_example", name=name) if name else page.act("open_blank")
    page.only({"name": "longest"}, budget=20_000)
    assert {"drawing", "verdict", "polytope", "detail"} <= (seen := tour(page))
    assert ("outcomes" in seen) == bool(page.problem.patience)


class Sample(TypedDict):
    kind: Literal["a", "b"]
    ends: tuple[float, str | None]
    counts: NotRequired[dict[int, list[int]]]


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({}, []),
        ({"counts": {"3": [1]}}, []),
        ({"extra": 1}, ["it.extra is not declared"]),
        ({"ends": ...}, ["it.ends is missing"]),
        ({"kind": "c"}, ["it.kind is not 'a' or it.kind is not 'b'"]),
        ({"ends": [1]}, ["it.ends has 1 items"]),
        ({"ends": [True, "x"]}, ["it.ends[0] is no number"]),
        ({"counts": {"3": [1, "2"]}}, ["it.counts[3][1] is no number"]),
    ],
)
def test_each_kind_of_mismatch_is_found(changes, found):
    value = {key: item for key, item in ({"kind": "a", "ends": [1.5, None]} | changes).items() if item != ...}
    assert list(mismatches(value, shape_of(Sample), "it")) == found


def test_a_type_with_no_json_form_is_refused():
    with pytest.raises(TypeError, match="no JSON form"):
        shape_of(set[int])


def test_an_edit_is_declared_with_its_own_fields_and_its_gesture():
    expected = (
        "interface MoveClassFields {\n  gesture?: number | null\n  name: string\n  x: number\n  y: number\n}"
    )
    assert expected in typescript.declarations()
