"""The pictures, read back from what Bokeh is given."""

import math
import re

import holoviews as hv
import numpy as np
import pytest

import matchscope as ms
from engine.catalogue import EXAMPLES
from engine.inputs.resources import ASSETS
from engine.simulation import Estimate, Snapshot, SweepPoint


def layers(picture, group):
    return [layer for layer in picture if layer.group == group]


def rows(picture, group, *columns):
    return [row for layer in layers(picture, group) for row in zip(*(layer[c] for c in columns), strict=True)]


def strokes(picture, edge):
    paths = [
        path for group in ("Edges", "Used edges") for layer in layers(picture, group) for path in layer.data
    ]
    return [path["x"] + 1j * path["y"] for path in paths if path["edge"] == edge]


def run(name, param, delay, regret, status="settled", regret_ci=None):
    interval = regret_ci or (0.9 * regret, 1.2 * regret)
    estimate = Estimate(10**6, delay, (0.8 * delay, 1.1 * delay), regret, interval, 0, (), 0, status, "")
    return SweepPoint(ms.Policy(name, param), estimate)


def curves(*points):
    return ms.plot(Snapshot(0, points, 0, 1, "done"))


@pytest.mark.parametrize("name", [example.name for example in EXAMPLES])
@pytest.mark.slow
def test_every_example_draws(name):
    scenario = ms.load(name)
    names = [] if name == "random-100" else list(scenario.problem.names)  # Too many to write.
    assert [text.replace("\n", " ") for (text,) in rows(ms.plot(name), "Names", "text")] == names
    assert hv.render(ms.plot(name)).renderers and hv.render(ms.plot(ms.analyze(name))).renderers


def test_giving_up_is_a_way_out_of_its_class_beside_any_discard():
    problem = ms.Problem.build({"a": 3, "b": 1}, ["ab", "a"], [1, -2], patience={"a": 5}, penalties=1)
    picture = ms.plot(problem)
    (way_out, _), (discard, _) = strokes(picture, "a gives up"), strokes(picture, problem.edge_name(1))
    assert way_out[0] == discard[0] and abs(way_out[1] - discard[1]) > 30
    assert not strokes(picture, "b gives up")
    assert sorted(text for (text,) in rows(picture, "Edge labels", "text")) == ["0", "1", "2"]
    assert rows(picture, "Arrival rates", "text") == [("λ 3, τ 5",), ("λ 1",)]
    assert any("a gives up: 2" in text for (text,) in rows(ms.plot(ms.analyze(problem)), "Vertices", "rates"))


def test_the_graph_has_the_optimums_rates_between_the_right_classes():
    picture = ms.plot("diamond-injective")
    at = {name: complex(x, y) for x, y, name in rows(picture, "Classes", "x", "y", "name")}
    assert at["2"].imag > at["3"].imag and at["1"].real < at["4"].real
    written = {complex(x, y): text for x, y, text in rows(picture, "Edge labels", "x", "y", "text")}
    for (i, j), rate in {"12": "2", "13": "0", "23": "1", "24": "0", "34": "2"}.items():
        assert list(*strokes(picture, f"{i}–{j}")) == [at[i], at[j]]
        assert written[min(written, key=lambda spot: abs(spot - (at[i] + at[j]) / 2))] == rate


def test_discards_self_pairs_and_hyperedges():
    problem = ms.Problem.build({"a": 1, "b": 1, "c": 1}, [("a",), ("b", "b"), ("a", "b", "c", "c")])
    picture = ms.plot(problem)
    a, b, c = (complex(*point) for point in rows(picture, "Classes", "x", "y"))
    (stub, _), (loop,), spokes = (strokes(picture, problem.edge_label(e)) for e in range(3))
    assert stub[0] == a != stub[1]
    assert loop[0] == pytest.approx(b) == loop[-1] and np.abs(loop - b).max() > 20
    assert [spoke[1] for spoke in spokes] == [a, b, c] and len({spoke[0] for spoke in spokes}) == 1
    assert ("×2",) in rows(picture, "Edge labels", "text")


def test_the_diamonds_segment():
    picture = ms.plot(ms.analyze("diamond-injective"))
    found = {
        layer.label: sorted(zip(layer["x"], layer["reward"], strict=True))
        for layer in layers(picture, "Vertices")
    }
    assert found == {"injective-only": [(-1, "4.8"), (1, "5")], "optimal": [(1, "5")]}


@pytest.mark.parametrize(("name", "vertices", "faces"), [("triangle", 1, 0), ("k4", 3, 1), ("pyramid", 5, 5)])
def test_polytopes_of_each_dimension(name, vertices, faces):
    picture = ms.plot(ms.analyze(name))
    assert len(set(rows(picture, "Vertices", "x", "y"))) == vertices
    assert sum(len(layer.data) for group in ("Body", "Back") for layer in layers(picture, group)) == faces


def test_a_projection_and_an_empty_polytope_say_so():
    assert hv.render(ms.plot(ms.analyze("k5"))).title.text == "Projection on 2 of 5 dimensions"
    assert "is empty" in rows(ms.plot(ms.analyze("triangle-overloaded")), "Message", "text")[0][0]


def test_curves_place_runs_and_intervals_in_the_pages_colours():
    picture = curves(run("k-filter", 8, 2, 0.01), run("k-filter", 2, 0.5, 0.1), run("egpd", 1, 1, 0.2))
    css = (ASSETS / "css" / "theme.css").read_text(encoding="utf-8")
    first, third = (re.search(rf"--series-{k}: (#\w+)", css)[1] for k in (0, 2))
    assert rows(picture, "Runs", "x", "y", "fill") == [(0.5, 0.1, first), (2, 0.01, first), (1, 0.2, third)]
    assert [layer.opts.get().kwargs["marker"] for layer in layers(picture, "Runs")] == ["circle", "triangle"]
    bars = rows(picture, "Intervals", "x0", "y0", "x1", "y1")[-2:]
    assert np.allclose(bars, [(0.8, 0.2, 1.1, 0.2), (1, 0.18, 1, 0.24)])
    figure = hv.render(picture)
    assert (figure.xaxis.axis_label, figure.yaxis.axis_label) == ("delay", "regret")


def test_zeros_have_lanes_and_hide_no_small_value():
    picture = curves(
        run("k-filter", 2, 0, 0.1),
        run("k-filter", 8, 1, 1e-6, "unconverged", (0, math.inf)),
        run("k-filter", 64, 2, 0, "unconverged", (0, 1e-6)),
        run("filter", None, 3, 0),
    )
    figure = hv.render(picture)
    (no_delay, _), (_, small), (_, unseen), (_, proved) = rows(picture, "Runs", "x", "y")
    assert 0 < figure.y_range.start < proved < unseen < small == 1e-6
    assert [figure.yaxis.major_label_overrides[level] for level in (unseen, proved)] == ["none seen", "0"]
    assert figure.xaxis.major_label_overrides[no_delay] == "0" and no_delay > figure.x_range.start > 0
    ends = np.array(rows(picture, "Unsettled intervals", "x0", "y0", "x1", "y1"))
    assert len(ends) == 3 and np.isfinite(np.log(ends)).all()


@pytest.mark.parametrize("status", ["unconverged", "growing", "unstable", "capped"])
def test_only_settled_runs_look_settled(status):
    picture = curves(run("egpd", 1, 1, 0.1), run("egpd", 2, 5, 0.01, status))
    assert [fill == "#fff" for (fill,) in rows(picture, "Runs", "fill")] == [False, True]
    assert max(rows(picture, "Intervals", "x1")) < (2,)
    diverges = status != "unconverged"
    assert (bool(layers(picture, "Signs")), bool(layers(picture, "Line"))) == (diverges, not diverges)


def test_without_regret_each_policy_has_a_row():
    sweep = ms.Sweep("triangle", ["longest", "fcfm"], budget=10**4)
    with pytest.raises(ms.InputError, match="start"):
        ms.plot(sweep)
    sweep.start().wait()
    picture = ms.plot(sweep)
    names = hv.render(picture).yaxis.major_label_overrides
    assert [names[y] for (y,) in rows(picture, "Runs", "y")] == ["longest", "fcfm"]


@pytest.mark.parametrize("wrong", [None, 3, ["paw"], "no-such-example", ms.Policy("longest")])
@pytest.mark.parametrize("function", ["plot", "app"])
def test_wrong_arguments(function, wrong):
    with pytest.raises(ms.InputError):
        getattr(ms, function)(wrong)


@pytest.mark.parametrize(("name", "weight"), [("ns19-a", None), ("repeated-class", None), ("ns19-a", 5)])
def test_a_frontier_is_drawn_with_its_zeros_in_sight(name, weight):
    found = ms.frontier(name, weight)
    picture = ms.plot(found)
    assert rows(picture, "Corners", "delay", "regret") == [(p.delay, p.regret) for p in found.points]
    figure = hv.render(picture)
    for x, y in rows(picture, "Corners", "x", "y") + rows(picture, "Frontier", "x", "y"):
        assert figure.x_range.start < x < figure.x_range.end and figure.y_range.start < y < figure.y_range.end
    assert layers(picture, "Beyond") and "numerically" in figure.title.text
