"""A made-up rate is marked everywhere until it is set."""

import json
from dataclasses import replace

import pandas as pd
import pytest

from dashboard.cli import main
from engine import InputError, fit
from engine.advice import advise
from engine.catalogue import EXAMPLES, example
from engine.formats import apply_rates, dumps, from_link, read, script, to_link, to_text
from tests.dashboard.driver import Page, encoded

EDGES = "source,target\na,b\nb,c\na,c\n"
BARE = replace(read(EDGES).scenario, policies=())


@pytest.fixture
def page():
    page = Page(to_link(BARE))
    yield page
    page.session.close()


def marked(page):
    names = page["drawing"]["placeholders"]
    assert list(from_link(page["link"]).placeholders) == names
    assert bool(page["drawing"]["warning"]) == bool(names)
    return "".join(names)


def test_only_rates_that_a_file_lacks_are_marked():
    assert BARE.placeholders == {"a": 2, "b": 2, "c": 2}
    assert read("[rates]\na = 1\n[edges]\na b").scenario.placeholders == {"b": 1}
    assert not any(example(entry.name).placeholders for entry in EXAMPLES)
    assert "placeholders" not in dumps(example("paw")) + script(example("paw"))
    assert "placeholders" in script(BARE)


def test_a_file_keeps_the_marks_in_its_old_version_until_a_rate_is_edited():
    document = json.loads(dumps(BARE))
    assert document["version"] == 1 and read(dumps(BARE)).scenario.placeholders == BARE.placeholders
    document["nodes"][0]["rate"] = 3
    assert list(read(json.dumps(document)).scenario.placeholders) == ["b", "c"]
    for wrong in (["a"], {"b": "many"}):
        with pytest.raises(InputError, match="placeholder"):
            read(json.dumps(document | {"placeholders": wrong}))


def test_a_table_or_a_log_sets_a_rate_even_to_the_same_value():
    assert list(apply_rates(BARE, "class,rate\na,2\nb,3").scenario.placeholders) == ["c"]
    assert len(apply_rates(BARE, "class,patience\na,2\nb,3").scenario.placeholders) == 3
    found = fit(pd.DataFrame({"time": range(200), "class": ["a", "b"] * 100}), unit="hour")
    same = replace(found, by_class=tuple(replace(each, rate=2.0) for each in found.by_class))
    assert list(same.to_scenario(BARE).placeholders) == ["c"]


def test_marks_follow_edits_and_undo(page):
    page.act("rename_class", name="a", to="z")
    assert marked(page) == "zbc"
    page.act("set_rate", name="b", rate="2")
    assert marked(page) == "zc" and "2 classes, such as “z”" in page["drawing"]["warning"]
    page.act("remove_class", name="z")
    assert marked(page) == "c"
    page.act("add_class")
    assert marked(page) == "c1"
    for action in ("keep_rates", "degree_rates", "uniform_rates"):
        page.act(action)
        assert marked(page) == ""
        page.act("undo")
    for names in ("c", "zc", "zbc", "abc"):
        page.act("undo")
        assert marked(page) == names


def test_the_text_tab_sets_only_the_rates_that_it_changes(page):
    page.act("apply_text", data=encoded(to_text(BARE).replace("a = 2", "a = 3", 1) + "c d\n"))
    assert marked(page) == "bcd"
    page.act("apply_text", data=encoded(to_text(page.problem).replace("\nb ", "\nx ").replace(" b ", " x ")))
    assert marked(page) == "xcd"


def test_a_recommendation_says_so():
    for source, count in ((BARE, 1), (BARE.problem, 0)):
        answers = list(advise(source, max_delay=5, policies=["fcfm"]))
        assert answers[-1].best and {each.sentence.count("placeholders") for each in answers} == {count}


@pytest.mark.parametrize(
    "command",
    [
        "analyze",
        "solve --policy fcfm",
        "simulate --policy fcfm --arrivals 1000",
        "sweep --policy fcfm --arrivals 1000",
        "recommend --policy fcfm --max-delay 5",
        "frontier --weight 1",
    ],
)
def test_commands_warn_until_the_rates_are_given(tmp_path, capsys, command):
    (tmp_path / "edges").write_text("source,target,reward\na,b,1\na,c,1\nb,c,1\nb,d,1\nc,d,2")
    (tmp_path / "rates").write_text("class,rate\na,2\nb,3\nc,3\nd,2")
    words = [*command.split(), str(tmp_path / "edges"), "--json"]
    assert main(words) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["placeholders"] == list("abcd") and "warning: The rates are made-up" in err
    assert main([*words, "--rates", str(tmp_path / "rates")]) == 0
    assert "placeholder" not in "".join(capsys.readouterr())
