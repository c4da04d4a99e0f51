"""One's own lesson: written in the page, saved as TOML, and carried by links."""

import json
import tomllib
from dataclasses import replace
from fractions import Fraction

import pytest

from dashboard.session import Session
from dashboard.teaching.lesson_writer import write_lesson
from dashboard.teaching.lessons import MAX_STEPS, Lesson, Step, built_in_lessons, read_lesson
from dashboard.teaching.library import OWN
from dashboard.visit import Launch
from engine.catalogue import example
from engine.errors import InputError
from engine.formats import from_link, read, to_link
from engine.scenario import PolicyChoice
from tests.dashboard.driver import encoded

FILE = 'title = "Mine"\n[[step]]\nheading = "H"\ntry = "T"\nnotice = "N"\nexample = "paw"\nbudget = 1000\n'


def headings(page):
    return [step["heading"] for step in page["own_lesson"]["steps"]]


@pytest.fixture
def written(page):
    page.act("name_lesson", text="Two graphs")
    for step, name in enumerate(("triangle", "paw")):
        page.act("open_example", name=name)
        page.act("add_step", step=step)
        page.act("word_step", step=step, part="heading", text=name)
    return page


@pytest.mark.parametrize("key", built_in_lessons())
def test_a_built_in_lesson_is_written_back_whole(key):
    lesson = built_in_lessons()[key]
    assert read_lesson(write_lesson(lesson).encode()) == lesson


@pytest.mark.parametrize(
    ("name", "patience", "penalties"),
    [("paw", ["1/3", None, 2, None], [0, -1, 0.5, 0]), ("ride-hailing", None, 0), ("ride-hailing", 7, None)],
)
def test_a_step_writes_its_patience_beside_its_examples_name(name, patience, penalties):
    base = example(name)
    scenario = replace(base, problem=base.problem.with_patience(patience, penalties))
    text = write_lesson(Lesson("L", (Step("H", "T", "N", scenario),)))
    assert tomllib.loads(text)["step"][0]["example"] == name
    assert read_lesson(text.encode()).steps[0].scenario.problem == scenario.problem


@pytest.mark.parametrize("field", ['[0.1, inf, "never", inf]', '{ 1 = 0.1, 2 = "never" }'])
def test_a_step_may_leave_some_classes_patient(field):
    problem = read_lesson(f"{FILE}patience = {field}".encode()).steps[0].scenario.problem
    assert problem.patience == (Fraction(1, 10), None, None, None)


@pytest.mark.parametrize("field", ["0", "nan", "true", "[1]", "{ z = 1 }", "2024-01-01", "[[1], 1, 1, 1]"])
def test_a_steps_bad_patience_is_refused(field):
    with pytest.raises(InputError, match=r"Step 1: .*patience"):
        read_lesson(f"{FILE}patience = {field}".encode())


@pytest.mark.parametrize(
    "text", ['"""\n\\u0041 \\', "a\n'''b'", "x\n[[step]]\ny", "<b>é😀</b>\x7f\t\x01.", "a\r\nb", "a\nb'", ""]
)
def test_any_words_and_any_scenario_are_written_back_whole(text):
    own = read('[rates]\n"it\'s" = 1/3\n"é \\"b\\"" = 0.1\n[edges]\n"it\'s" "it\'s" = -2/7').scenario
    scenarios = (
        replace(own, positions=((0.1, 1e-7), (2, 3)), notes=text, seed=2**53 - 1, view={"a b": [1e-9, True]}),
        replace(example("paw"), policies=(PolicyChoice("priority", None, {"weights": None}),)),
        replace(example("paw"), problem=example("paw").problem.with_rewards(["1/3", 10**25, 0.1, -1])),
        example("matchmaking"),
        replace(example("matchmaking"), policies=None, view={}),
        replace(example("matchmaking"), problem=example("matchmaking").problem.with_patience(None, 0)),
        replace(example("paw"), problem=example("paw").problem.with_patience({"1": "1/3"}, 2)),
    )
    lesson = Lesson(text, tuple(Step(text, text, text, scenario) for scenario in scenarios))
    assert read_lesson(write_lesson(lesson).encode()) == lesson


def test_steps_are_reordered_deleted_and_brought_back(written):
    written.act("move_step", step=1, to=0)
    assert headings(written) == ["paw", "triangle"]
    written.act("delete_step", step=0)
    assert headings(written) == ["triangle"]
    for text in ("a", "ab"):
        written.act("word_step", step=0, part="heading", text=text, gesture=1)
    written.act("undo_writing")
    written.act("undo_writing")
    assert headings(written) == ["paw", "triangle"]
    assert "no step 3" in written.refused("delete_step", step=2)


def test_a_step_holds_the_view_and_its_key_chart_but_not_the_room(written):
    written.act("choose_key_chart", step=0, key="curves")
    written.adjust(tab="kernel", theme="dark", present=True)
    written.act("replace_step_view", step=0)
    saved = written.act("save_lesson")
    first = tomllib.loads(saved["text"])["step"][0]
    assert (saved["name"], first["heading"], first["example"]) == ("two-graphs.toml", "triangle", "paw")
    assert (first["view"]["tab"], first["view"]["key"]) == ("kernel", "curves")
    assert first["view"].keys().isdisjoint({"theme", "present", "lesson", "lessons"})


def test_links_and_saved_scenarios_carry_the_lesson(written, visit):
    written.act("open_blank")
    assert headings(visit(written["link"])) == ["triangle", "paw"]
    written.act("open_lesson", key=OWN, step=1)
    assert len(written["link"]) < 1500
    student = visit()
    student.act("open_file", data=encoded(written.act("export", kind="scenario")["text"]))
    for reader in (student, visit(written["link"])):
        assert (reader["lesson"]["title"], reader["lesson"]["heading"]) == ("Two graphs", "paw")
        reader.act("turn_lesson", by=-1)
        assert reader.problem == example("triangle").problem


def test_a_question_hides_its_answer_until_the_next_turn(written, visit):
    for part, text in (("ask", "Why?"), ("notice", "Because.")):
        written.act("word_step", step=0, part=part, text=text)
    written.act("open_lesson", key=OWN, step=0)
    student = visit(written["link"])
    student.adjust(labels="none")
    seen = []
    for by in (1, -1, 1, 1, -1):
        student.act("turn_lesson", by=by)
        seen.append((student["lesson"]["step"], student["lesson"]["notice"], student["settings"]["labels"]))
    assert seen[:3] == [(0, "Because.", "none"), (0, None, "none"), (0, "Because.", "none")]
    assert seen[3:] == [(1, "", "rates"), (0, None, "rates")]


def test_a_step_keeps_its_cards_and_gains_the_tabs_when_one_is_opened(written):
    written.act("choose_step_cards", step=0, cards=["curves", "nothing", "graph"])
    written.adjust(revealed=True)
    written.act("replace_step_view", step=0)
    written.act("open_lesson", key=OWN, step=0)
    assert (written["settings"]["cards"], written["settings"]["revealed"]) == (["curves", "graph"], False)
    written.adjust(tab="run")
    assert written["settings"]["cards"] == ["curves", "graph", "drawer"]


def test_a_new_lesson_is_formatted_but_a_file_only_if_it_says_so(written, visit):
    assert visit(written["link"])["own_lesson"]["formatted"]
    written.act("open_file", data=encoded(FILE))
    assert not visit(written["link"])["lesson"]["formatted"]
    written.act("format_lesson", on=True)
    assert read_lesson(written.act("save_lesson")["text"].encode()).formatted


def test_a_title_alone_survives_a_reload(page, visit):
    page.act("name_lesson", text="Soon")
    assert visit(page["link"])["own_lesson"]["title"] == "Soon"


def test_a_link_carries_a_lesson_of_the_servers_folder_but_no_built_in_one(page, visit):
    page.act("open_lesson", key="1-triangle", step=0)
    assert "lessons" not in from_link(page["link"]).view
    served = Session(Launch(lessons={"mine": read_lesson(FILE.encode())}))
    link = served.respond([{"type": "open_lesson", "key": "mine", "step": 0}])["parts"]["link"]
    served.close()
    assert visit(link)["lesson"]["notice"] == "N"


def test_another_lesson_takes_the_place_of_ones_own_with_a_way_back(written):
    assert "replaces your lesson" in written.act("open_file", data=encoded(FILE))[1]
    assert headings(written) == ["H"]
    written.act("undo_writing")
    assert headings(written) == ["triangle", "paw"]


@pytest.mark.parametrize("carried", ["title = ", 3, FILE.replace("paw", "nothing")])
def test_a_wrong_lesson_in_a_link_costs_neither_the_drawing_nor_ones_own(written, carried):
    written.act("open_link", link=to_link(replace(example("k4"), view={"lessons": {OWN: carried}})))
    assert "left out" in written.notes[0]
    assert (written.problem, headings(written)) == (example("k4").problem, ["triangle", "paw"])


def test_a_lesson_too_large_for_a_link_says_so_and_still_plays(page):
    step = (
        FILE.partition("\n")[2].replace('"N"', json.dumps("n" * 10_000)).replace('"T"', json.dumps("t" * 999))
    )
    told = page.act("open_file", data=encoded('title = "Long"\n' + step * MAX_STEPS))
    assert "leave it out" in told[-1] and page["own_lesson"]["warning"]
    assert page["lesson"]["steps"] == MAX_STEPS and "lessons" not in from_link(page["link"]).view
    assert "at most 100 steps" in page.refused("add_step", step=0)


def test_turning_crosses_from_one_lesson_to_the_next_and_stops_at_the_end(page):
    page.act("open_lesson", key="1-triangle", step=1)
    page.send([{"type": "turn_lesson", "by": 1}] * 2)
    assert (page["lesson"]["key"], page["lesson"]["step"]) == ("2-bipartite", 0)
    page.act("turn_lesson", by=-1)
    assert (page["lesson"]["key"], page["lesson"]["step"]) == ("1-triangle", 2)
    page.act("open_lesson", key="13-assumptions", step=3)
    page.act("turn_lesson", by=1)
    assert (page["lesson"]["key"], page["lesson"]["step"]) == ("13-assumptions", 3)
