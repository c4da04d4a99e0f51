"""The polytope on rewards and edge rates, against floating-point linear programs."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

import matchscope as ms
from dashboard.editing.settings import Settings
from dashboard.polytope.geometry import Viewpoint, find_geometry
from dashboard.views.polytope import polytope_part
from engine.catalogue import example
from tests.dashboard.test_following import Editor

MODELS = Path(__file__).parents[1] / "cases" / "models"


def model(name):
    path = MODELS / f"{name}.json"
    return ms.load(path) if path.exists() else example(name)


def drawn(problem, viewpoint):
    *_, geometry = find_geometry(problem, viewpoint)
    return polytope_part(geometry)


def seen(editor):
    return drawn(editor.state.problem, editor.visit.viewpoint())


def opened(name, **view):
    editor = Editor()
    editor.state.open(replace(model(name), view=view))
    return editor


def weights(problem, key):
    if key == "reward":
        return np.array(problem.rewards, float)
    if key == "discards":
        return np.array([len(edge) == 1 for edge in problem.edges], float)
    return np.eye(problem.m)[int(key.removeprefix("edge:"))]


@pytest.mark.parametrize(
    ("name", "plane"),
    [
        ("market-discards", ("edge:1", "reward")),
        ("market-discards", ("discards", "edge:11", "reward")),
        ("kidney-discards", ("edge:19", "reward")),
        ("kidney-discards", ("discards", "reward")),
        ("codomino-essential", ("edge:0", "edge:3")),
        ("diamond-injective", ("reward",)),
    ],
)
def test_the_outline_reaches_as_far_as_the_polytope_each_way(name, plane):
    problem = model(name).problem
    part = drawn(problem, Viewpoint.of(Settings(plane=plane)))
    assert part["axes"] == list(plane)
    assert part["complete"]
    sums = np.array([weights(problem, key) for key in plane])
    incidence = [[edge.count(i) for edge in problem.edges] for i in range(problem.n)]
    corners = np.array([corner["at"] for corner in part["points"]])
    for way in np.random.default_rng(0).normal(size=(40, len(plane))) / np.ptp(corners, axis=0):
        best = linprog(-way @ sums, A_eq=incidence, b_eq=np.array(problem.rates, float))
        assert max(corners @ way) == pytest.approx(-best.fun, abs=1e-7)


def test_a_kernel_axis_keeps_its_values_beside_another_kind():
    problem = model("codomino-essential").problem
    frame = ms.coordinates(problem)
    for corner in drawn(problem, Viewpoint.of(Settings(plane=("alpha:1", "edge:0"))))["points"]:
        rates = dict(zip(corner["point"]["edges"], corner["point"]["exact"], strict=True))
        assert corner["at"][0] == frame.to_kernel([rates.get(e, 0) for e in range(problem.m)])[1]


@pytest.mark.parametrize(
    ("name", "view", "axes"),
    [
        # City centre with itself, which can carry 35; then A/B with B/A, which can carry 9.17.
        ("market-discards", {}, ["edge:1", "reward"]),
        ("kidney-discards", {}, ["edge:19", "reward"]),
        ("market-discards", {"axes": [4, 0]}, ["alpha:4", "alpha:0"]),
        ("market-discards", {"slice": True}, ["alpha:0", "alpha:1"]),
        ("market-discards", {"plane": ["edge:99", "edge:²", "", "alpha:-1"]}, ["edge:1", "reward"]),
        ("pyramid", {}, ["alpha:0", "alpha:1", "alpha:2"]),
        ("diamond-injective", {"plane": ["discards", "edge:1", "reward"]}, ["edge:1"]),
    ],
)
def test_the_axes_that_a_link_opens_on(name, view, axes):
    assert seen(opened(name, **view))["axes"] == axes


def test_flat_rewards_open_on_two_edges_that_span_a_plane():
    part = seen(opened("k5"))
    assert [key.partition(":")[0] for key in part["axes"]] == ["edge", "edge"]
    assert len(part["points"]) >= 3


def test_no_slider_changes_the_opening_plane():
    editor = opened("market-discards")
    before = seen(editor)["frame"]
    editor.act("set_rate", name="Rider City centre", rate=1)
    editor.act("set_reward", names=["Driver City centre", "Rider City centre"], reward=3)
    assert seen(editor)["frame"] == before


def test_an_axis_follows_its_edge_until_it_is_gone():
    editor = Editor(plane=["edge:4", "reward"])
    assert "axes" not in editor.act("remove_class", name="1")
    assert editor.state.settings.plane == ("edge:2", "reward")
    assert editor.state.problem.edge_label(2) == "3–4"
    assert "back on its first axes, since edge" in editor.act("remove_class", name="4")
    assert editor.state.settings.plane == ()


def test_the_arrow_on_an_edge_points_to_the_better_end():
    # The diamond's best rates are (2, 0, 1, 0, 2).
    problem = model("diamond-injective").problem
    ways = [
        drawn(problem, Viewpoint.of(Settings(plane=(key,))))["direction"]
        for key in ("edge:0", "edge:1", "reward")
    ]
    assert ways == [[1], [-1], [0]]
