"""The numbers in the server's plots, comparisons and exports, away from the default settings."""

import csv
import io
from fractions import Fraction

import numpy as np
import pytest
from bokeh.models import GlyphRenderer, Plot

from engine import Policy, Problem
from engine.formats import to_text
from engine.simulation import Stepper
from tests import known
from tests.dashboard.driver import encoded


def panels(page):
    """The data of each panel's glyphs, from the left, once nothing is running."""
    page.finish()
    figure = page.session.renderer.drawn.figure
    plots = [figure] if isinstance(figure, Plot) else [child for child, *_ in figure.children]
    return [[r.data_source.data for r in plot.renderers if isinstance(r, GlyphRenderer)] for plot in plots]


def open_problem(page, rates, edges):
    page.act("open_file", data=encoded(to_text(Problem.build(rates, edges))))


def test_each_plotted_tail_is_that_of_its_class(page):
    # Three triangles, of which the first has the shortest wait for its first class: that one is left out.
    rates = dict(zip("abcdefghi", (5, 4, 3, 3, 3, 4, 2, 2, 3), strict=True)) | {"a": 40, "b": 50, "c": 60}
    triangles = ("abc", "def", "ghi")
    open_problem(page, rates, [t[i] + t[j] for t in triangles for i, j in ((0, 1), (0, 2), (1, 2))])
    page.only({"name": "fcfm"})
    page.adjust(tab="run")
    tails = panels(page)[0]
    plotted = {style: "abcdefghi"[i] for i, _, style in page["run"]["classes"] if style is not None}
    assert "".join(plotted.values()) == "bcdefghi"
    for style, name in plotted.items():
        # In a triangle one queue at a time is busy, and it is a birth-and-death chain.
        triangle = next(t for t in triangles if name in t)
        load = {c: rates[c] / (sum(rates[other] for other in triangle) - rates[c]) for c in triangle}
        empty = 1 / (1 + sum(rho / (1 - rho) for rho in load.values()))
        levels, chances = (np.array(column) for column in list(tails[style].values())[:2])
        busy = (levels > 0) & (levels < 10)
        assert busy.sum() > 3
        assert chances[busy] == pytest.approx(empty * load[name] ** levels[busy] / (1 - load[name]))


@pytest.mark.slow
def test_the_map_has_each_rate_on_its_own_axis(page):
    page.only(budget=1000)
    page.adjust(tab="whatif", study="map", pair=[1, 0])
    page.finish()
    cells = np.array(page["study"]["cells"])
    second, first = np.meshgrid(
        *((np.arange(len(cells)) + 0.5) * top / len(cells) for top in page["study"]["tops"])
    )
    third, fourth = 3, 2
    # Each independent set of the diamond arrives more slowly than its neighbours.
    slack = np.minimum.reduce(
        [second + third - first - fourth, first + third + fourth - second, first + second + fourth - third]
    )
    clear = abs(slack) > 0.01
    assert ((cells >= 0) == (slack > 0))[clear].all()


def test_the_comparison_gives_the_change_from_then_to_now(page):
    page.act("open_example", name="triangle")
    page.only({"name": "fcfm"})
    page.adjust(tab="whatif")
    page.finish()
    page.act("pin")
    page.act(
        "set_rates", rates={name: 2 * rate for name, rate in zip("123", page.problem.rates, strict=True)}
    )
    page.finish()
    rows = {name: rest for name, *rest in page["comparison"]["changes"] + page["comparison"]["effects"]}
    delay = float(Fraction(known.answers("fcfm")["triangle"]["delay"]))
    # Twice the rates is the same system, twice as fast.
    assert rows["delay"] == [f"{delay:.4g} (exact)", f"{delay / 2:.4g} (exact)", "−50.0%"]
    assert rows["rate of 1"] == ["3", "6", "+3"]


@pytest.mark.parametrize("view", [{"tree": 1}, {"origin": "least-squares"}])
def test_exported_vertices_have_the_coordinates_on_the_page(page, view):
    def exported():
        rows = csv.DictReader(io.StringIO(page.act("export", kind="vertices")["text"].lstrip("\ufeff")))
        return {row["vertex"]: [float(row["alpha 1"]), float(row["alpha 2"])] for row in rows}

    page.act("open_example", name="codomino-essential")
    page.only(budget=1000)
    usual = exported()
    page.adjust(**view)
    assert exported() == {
        corner["name"]: pytest.approx(corner["at"]) for corner in page["polytope"]["points"]
    }
    assert exported() != usual


def test_the_watched_arrivals_are_those_of_the_seed(page):
    page.only({"name": "longest"}, budget=1000)
    page.adjust(tab="watch")
    for seed in (5, 6):
        page.act("set_seed", seed=seed)
        page.until(lambda: "queues" in page["watch"])
        stepper = Stepper(page.problem, Policy("longest"), seed)
        for _ in range(12):
            page.act("watch_step")
            assert page["watch"]["arrived"] == stepper.step().arrived
