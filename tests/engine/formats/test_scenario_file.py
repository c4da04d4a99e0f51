import json
import math
import re
from fractions import Fraction

import pytest

from engine.errors import InputError
from engine.formats import dumps, from_link, load, read, save, to_link
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from tests import known
from tests.engine.formats.graphs import SAMPLES, edges_of, problem_in

VERSION_1 = Scenario(
    Problem.build(
        {"1": Fraction(1, 10), "Zoé": Fraction(1, 3), "=1+1": 2},
        [("1", "Zoé"), ("=1+1",), ("Zoé", "Zoé"), ("1", "Zoé", "=1+1")],
        [Fraction(29, 10), 0, Fraction(-2, 7), 3],
    ),
    positions=((-1.5, 0), (0.25, 100), (3, -2)),
    title="Café <b>x</b>",
    notes="Every optional field of version 1.\nThis file must open in every later release.",
    policies=(
        PolicyChoice("longest"),
        PolicyChoice("k-filter", (1, 4), {"trigger": "total"}),
        PolicyChoice("priority", None, {"weights": [1, "1/3", 0.5, 0]}),
        PolicyChoice("egpd", (0.01, 1.0)),
    ),
    seed=42,
    budget=10**6,
    view={"theme": "dark", "axes": [0, 1], "gain": 0.1, "exact": False},
)


VERSION_2 = Scenario(
    Problem.build(
        {"rider": 2, "Zoé": Fraction(1, 3), "driver": 1},
        [("rider", "driver"), ("Zoé",)],
        [5, 0],
        patience={"rider": Fraction(1, 10), "Zoé": Fraction(7, 3)},
        penalties={"rider": Fraction(5, 2), "driver": Fraction(-1, 3)},
    ),
    positions=((0, 0), (1, 0.5), (2, 0)),
    notes="What version 2 adds.\nThis file must open in every later release.",
)


def document(**fields):
    return json.dumps({"version": 1, "nodes": [{"id": "a"}, {"id": "b"}], "edges": []} | fields)


def test_the_frozen_version_1_file_and_link_open():
    link = (SAMPLES / "version-1.link").read_text(encoding="utf-8")
    assert load(SAMPLES / "version-1.json") == VERSION_1
    assert from_link(link) == from_link(f"http://localhost:5006/#{link}") == VERSION_1
    assert read(link).scenario == VERSION_1


def test_the_frozen_version_2_file_and_link_open():
    assert load(SAMPLES / "version-2.json") == VERSION_2
    assert from_link((SAMPLES / "version-2.link").read_text(encoding="utf-8")) == VERSION_2


@pytest.mark.parametrize(
    ("patience", "penalties", "version"), [(None, None, 1), (None, 0, 1), (3, None, 2), (None, 1, 2)]
)
def test_version_2_is_written_only_where_it_is_needed(patience, penalties, version):
    problem = VERSION_1.problem.with_patience(patience, penalties)
    assert json.loads(dumps(problem))["version"] == version
    assert to_link(problem).startswith(f"v{version}.")
    assert problem_in(dumps(problem)) == from_link(to_link(problem)).problem == problem


def test_patience_means_nothing_in_version_1_and_a_note_says_so():
    nodes = [{"id": "a", "patience": 2, "penalty": "high"}]
    imported = read(document(nodes=nodes))
    assert imported.scenario.problem == Problem.build({"a": 1}, [])
    assert len(imported.notes) == 2 and all('needs "version": 2' in note for note in imported.notes)


def test_patience_with_no_version_is_read_with_a_note():
    imported = read('{"nodes": [{"id": "a", "patience": 2}]}')
    assert imported.scenario.problem.patience == (2,) and "as version 2" in imported.notes[0]


@pytest.mark.parametrize("path", sorted((known.CASES / "scenarios").iterdir()), ids=lambda path: path.stem)
def test_known_scenarios(path):
    imported = read(path.read_bytes())
    assert (imported.scenario.problem, imported.notes) == (known.problem(path.stem), ())


def test_a_number_is_the_decimal_as_written():
    problem = problem_in('{"nodes": [{"id": 1, "rate": 1.000000000000000000001}]}')
    assert problem.rates == (1 + Fraction(1, 10**21),)


def test_duplicate_edges_merge_with_a_note():
    edges = [{"nodes": ["a", "b"], "reward": 1}, {"nodes": ["a"]}, {"nodes": ["b", "a"], "reward": 5}]
    imported = read(document(edges=edges))
    assert edges_of(imported.scenario.problem) == {"a–b": "5", "a–∅": "1"}
    assert "Merged 1" in imported.notes[0] and "larger" in imported.notes[1]


def test_a_mistyped_field_is_pointed_out():
    assert "did you mean “rate”" in read(document(nodes=[{"id": "a", "rates": 2}])).notes[0]


def test_missing_positions_are_filled_in_and_given_ones_kept():
    nodes = [{"id": 0, "x": 500, "y": 0}, {"id": 1, "x": 600, "y": 0}, *({"id": i} for i in range(2, 9))]
    edges = [{"nodes": [0, i]} for i in (2, 3, 4)] + [{"nodes": [5, 6]}]
    points = read(document(nodes=nodes, edges=edges)).scenario.positions
    assert points[:2] == ((500, 0), (600, 0))
    assert all(10 < math.dist(p, q) < 500 for i, p in enumerate(points) for q in points[:i])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"version": 4, "classes": 3}', "newer Matchscope"),
        (document(version=4, edges=[{"source": "a", "target": "b"}]), "newer Matchscope"),
        (document(version=2, nodes=[{"id": "a", "patience": 0}]), "Node 1: The patience of class “a” must"),
        (document(version=2, nodes=[{"id": "a", "patience": [1]}]), "must be a number"),
        (document(version=2, nodes=[{"id": "a", "penalty": "high"}]), "Node 1: The penalty of class “a”"),
        (document(version="one"), "format version"),
        (document(nodes=[{"id": "a", "rate": 0}]), "Node 1: The rate of class “a” must be above 0"),
        (document(nodes=[{"id": "a", "rate": True}]), "must be a number"),
        (document(nodes=[{"id": "a", "rate": math.nan}]), "must be a number"),
        (document(nodes=[{"id": "a", "x": math.inf, "y": 0}]), "must be finite"),
        (document(nodes=[{"id": 1}, {"id": "1"}]), "Node 2: Two classes"),
        (document(nodes=[{"rate": 1}]), "needs a name"),
        (document(nodes={}), "must be a list"),
        (document(edges=[{"nodes": ["a", "c"]}]), "Edge 1: The class “c”"),
        (document(edges=[{"nodes": []}]), "1 to 16 items"),
        (document(view={"zoom": math.nan}), "not a finite number"),
        (document(policies=[{"name": "egpd", "grid": []}]), "1 to 64 values"),
        (document(policies=["longest"] * 33), "Too many policies"),
        (document(seed=-1), "The seed"),
        ('{"nodes": [{"id": 1, "rate": 1, "rate": 2}]}', "given twice"),
        ('{\n"nodes": [\n1,,]}', "Line 3, column 3"),
        ('{"name": "something else"}', "no “nodes”"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(text)


def test_damage_to_a_link_never_gives_another_scenario():
    link = to_link(VERSION_1)
    assert re.fullmatch(r"[\w.-]+", link, re.ASCII)
    # The last character may carry unused bits.
    for i in range(len(link) - 1):
        with pytest.raises(InputError):
            from_link(link[:i])
        try:
            opened = from_link(link[:i] + ("A" if link[i] != "A" else "B") + link[i + 1 :])
        except InputError:
            continue
        assert opened == VERSION_1


def test_a_newer_link_says_so():
    with pytest.raises(InputError, match="newer Matchscope"):
        from_link("v4.anything at all")


def test_save_and_load(tmp_path):
    save(VERSION_1, tmp_path / "saved")
    assert load(tmp_path / "saved") == VERSION_1
    with pytest.raises(InputError, match="Can't write"):
        save(VERSION_1, tmp_path / "no folder" / "saved")
    with pytest.raises(InputError, match="can't be saved"):
        dumps(Scenario(view={"zoom": math.nan}))


def test_load_takes_an_example_or_says_what_there_is(tmp_path):
    assert load("diamond-injective").problem.rates == (2, 3, 3, 2)
    for source, cause in [
        ("diamond-injectiv", "mean diamond-injective"),
        ("zzz", "Examples: "),
        (tmp_path, "read"),
    ]:
        with pytest.raises(InputError, match=cause):
            load(source)
