"""Results at a prompt, in a notebook, in a data frame and in another process."""

import copy
import math
import multiprocessing
import os
import pickle
import subprocess
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import pytest

import matchscope as ms
from engine.analysis import Analysis, bounds, repairs, scan, shape
from engine.analysis.lazy import lazy
from engine.formats import read
from engine.text.display import brief

DIAMOND = ms.load("diamond-injective").problem
MARKUP = "<img src=x>&"


def nested(value):
    return [part for part in vars(value).values() if hasattr(part, "_repr_html_")]


@cache
def results():
    """One of each kind, after use, so that their caches and locks exist."""
    marked = ms.Problem((MARKUP, *"bcd"), DIAMOND.rates, DIAMOND.edges, DIAMOND.rewards)
    analysis, frame = ms.analyze(marked), ms.coordinates(marked)
    analysis.to_frame(), analysis.rate_range(0), frame.locate([1] * 5), frame.formula(0)
    sweep = ms.Sweep(marked, ["longest", "k-filter"], budget=1000).run()
    drawn, overloaded = shape(frame, [0]), marked.with_rates([9, 1, 1, 1])
    found = [ms.Scenario(marked, title=MARKUP, notes=MARKUP), read("a b"), analysis, frame, bounds(marked)]
    found += [analysis.vertices, analysis.vertices[0], analysis.gap, analysis.inequalities, drawn]
    found += [frame.basis.vectors[0], drawn.points[0], drawn.faces[0], ms.analyze(overloaded).stability]
    found += [repairs(overloaded)[0], next(scan(marked, "rate", 0, [1])), ms.solve(marked, "fcfm")]
    found += [sweep, sweep.snapshot(), sweep.snapshot().points[0], sweep.details(0)]
    return {type(x).__name__: x for value in found for x in (*nested(value), value)}


def test_results_are_short_and_keep_text_as_text():
    assert {"Problem", "Optimum", "Estimate", "Tails", "History", "Fractions"} <= set(results())
    for name, result in results().items():
        assert repr(result).startswith(f"{name}(") and len(repr(result)) < 250, name
        assert "\n" not in repr(result) and "Fraction(" not in repr(result) + str(result)
        page = ElementTree.fromstring(result._repr_html_())
        assert {part.tag for part in page.iter()} <= {
            "div",
            "strong",
            "table",
            "thead",
            "tbody",
            "tr",
            "th",
            "td",
        }
    assert MARKUP in ElementTree.fromstring(results()["Problem"]._repr_html_()).itertext()


def test_a_small_analysis_shows_its_answers():
    shown = dict(line.strip().split(": ") for line in str(Analysis(DIAMOND)).splitlines()[1:])
    expected = {"stabilizable": "True", "gap.value": "2", "vertices": "2", "optimum.rates": "(2, 0, 1, 0, 2)"}
    assert expected.items() <= shown.items()


def test_showing_a_large_result_computes_nothing_and_stays_short():
    scenario = ms.family("complete", classes=40)
    analysis = Analysis(scenario)
    before = set(vars(analysis))
    for result in (scenario, scenario.problem, analysis):
        assert len(repr(result)) < 200 and len(str(result)) < 1000 and len(result._repr_html_()) < 5000
    assert set(vars(analysis)) == before
    assert "780 in all" in str(scenario) and "stabilizable=" not in repr(analysis)
    assert analysis.stabilizable and "stabilizable=True, graph_type='surjective-only'" in repr(analysis)


def test_showing_lists_no_vertices_in_many_dimensions():
    analysis = Analysis(ms.family("complete", classes=9))
    assert "optimum.reward: 72" in str(analysis) and "all_vertices" not in vars(analysis)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="There is no fork here.")
def test_a_forked_child_does_not_wait_for_its_parents_thread():
    parent = os.getpid()

    class Forking:
        @lazy
        def value(self):
            if os.getpid() != parent:
                return 7
            # The fork happens while this attribute's lock is held.
            child = multiprocessing.get_context("fork").Process(target=lambda: os._exit(self.value))
            child.start()
            child.join(30)
            child.kill()
            return child.exitcode

    assert Forking().value == 7


def test_a_fraction_beyond_floats_is_shown():
    assert brief(Fraction(10**5000, 3)) == "≈3.333e+4999"


def test_results_come_back_whole_from_another_process():
    code = (
        "import pickle, sys, matchscope as ms; found = pickle.load(sys.stdin.buffer);"
        "problem = found['Problem']; assert {problem.with_rates(problem.rates): 1}[problem];"
        "pickle.dump((found, [str(result) for result in found.values()]), sys.stdout.buffer)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code],
        input=pickle.dumps(results()),
        capture_output=True,
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONHASHSEED": "1"},
    )
    assert done.returncode == 0, done.stderr.decode()
    back, texts = pickle.loads(done.stdout)
    assert texts == [str(result) for result in results().values()]
    assert all(back[name] == results()[name] for name in ("Scenario", "Vertices", "Estimate", "Snapshot"))
    assert "optimum" in vars(back["Analysis"]) and back["Analysis"].rate_range(0) == (0, 4)
    assert back["Coordinates"].to_kernel([2, 0, 1, 0, 2]) == (1,)
    assert back["Sweep"].details(0).class_delays == results()["Details"].class_delays


def test_an_error_keeps_its_words_when_pickled():
    with pytest.raises(ms.Unsolvable, match="budget of 2 states") as caught:
        ms.solve(DIAMOND, "longest", ms.Budget(states=2))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("copied", [lambda sweep: pickle.loads(pickle.dumps(sweep)), copy.copy])
def test_a_copied_sweep_goes_on_to_the_same_numbers(copied):
    sweep = ms.Sweep(DIAMOND, ["longest"], 3, 1000).run()
    sweep.pause()
    sweep.set_budget(5000)
    twin = copied(sweep)
    assert (twin.snapshot().state, twin.snapshot().arrivals) == ("paused", 1000)
    assert twin.run().snapshot().points[0].estimate == ms.simulate(DIAMOND, "longest", 5000, 3)
    assert sweep.snapshot().arrivals == 1000


def test_an_interrupted_run_pauses(monkeypatch):
    def interrupt(timeout):
        raise KeyboardInterrupt

    sweep = ms.Sweep(DIAMOND, "longest", budget=10**12)
    monkeypatch.setattr(sweep, "wait", interrupt)
    with pytest.raises(KeyboardInterrupt):
        sweep.run()
    assert sweep.snapshot().state == "paused"


def test_vertices_are_a_sequence_and_a_table():
    vertices, corners = ms.analyze(DIAMOND).vertices, [(0, 2, 1, 2, 0), (2, 0, 1, 0, 2)]
    assert (len(vertices), [vertex.rates for vertex in vertices]) == (2, corners)
    assert vertices[-1].rates == corners[1] and vertices[:1] == (vertices[0],) and vertices[1] in vertices
    assert vertices.to_frame()["rate 1–3"].tolist() == [2, 0]
    assert ms.analyze("triangle-overloaded").vertices.to_frame().shape == (0, 4)


def test_theory_comes_as_data_frames():
    edges = ms.analyze(DIAMOND).to_frame().set_index("edge")
    assert edges.loc["1–3"].tolist()[:5] == [2.9, 0, 2, 1, 0] and edges.loc["1–3", "reduced_reward"] < 0
    assert edges["reward"] @ edges["optimal"] == 5
    assert ms.analyze("triangle-overloaded").to_frame()["optimal"].isna().all()
    assert ms.coordinates(DIAMOND).to_frame()["α₁"].tolist() == [1, -1, 0, -1, 1]
    assert DIAMOND.to_frame("classes").to_dict("list") == {"class": [*"1234"], "rate": [2, 3, 3, 2]}


def test_a_sweeps_frame_has_a_row_for_each_point():
    sweep = ms.Sweep("square", ["longest", "filter"], budget=50)
    waiting = sweep.to_frame()
    assert waiting["status"].tolist() == ["waiting"] * 2 and waiting["delay"].isna().all()
    frame, estimate = sweep.run().to_frame(), ms.simulate(sweep.problem, "longest", 50)
    ran, refused = frame.to_dict("records")
    assert (ran["delay"], ran["delay_low"], ran["delay_high"]) == (estimate.delay, 0, math.inf)
    assert tuple(frame.filter(like="rate ").iloc[0]) == estimate.rates and math.isnan(ran["regret"])
    assert refused["status"] == "error" and "not stabilizable" in refused["note"]
    assert frame["regret"].dtype == float and frame.groupby(["policy", "options"]).ngroups == 2
    assert list(ms.Sweep("square", []).to_frame()) == list(frame)


def test_queues_come_as_data_frames():
    details = results()["Details"]
    tails, history = details.tails.to_frame(), details.history.to_frame()
    assert tails.loc[1].tolist() == details.tails.probabilities[:, 0].tolist()
    assert history.loc[0].tolist() == [0, 0, 0, 0] and history.index[-1] <= 1000
