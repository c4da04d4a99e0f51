"""What the pictures show, read back through their axes and compared with known values."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from playwright.sync_api import expect

from engine import Policy, simulate
from engine.catalogue import example
from engine.formats import to_link
from engine.scenario import PolicyChoice
from tests import known
from tests.browser.reader import (
    CURVES,
    POLYTOPE,
    Chart,
    Graph,
    Picture,
    evaluate,
    is_filled,
    number,
    numbers_in,
)

VERTEX = r"V\d+: .*"
# Few enough for intervals that are many pixels long.
ARRIVALS = 100_000


@pytest.fixture
def show(visit, server):
    """Opens an example with these policies and settings, and waits for its runs to end."""

    def open_finished(name, *policies, budget=ARRIVALS, seed=0, **view):
        scenario = replace(example(name), policies=policies, budget=budget, seed=seed, view=view)
        user = visit(f"{server.url}#{to_link(scenario)}", width=1700, height=1000)
        wait_for_runs(user, exact=view.get("exact", True))
        return user

    return open_finished


def wait_for_runs(user, exact):
    expect(user.page.get_by_text("Done", exact=True)).to_be_visible()
    if exact:
        expect(user(f"{CURVES} [data-status=settled], {CURVES} [data-status=unconverged]")).to_have_count(0)


def eventually(user, check):
    """Read the picture again until it has caught up with the last gesture."""
    for _ in range(100):
        try:
            return check()
        except (AssertionError, ValueError):
            user.page.wait_for_timeout(100)
    return check()


def by_edge(name, values):
    problem = known.problem(name)
    edges = ("".join(sorted(problem.names[i] for i in edge)) for edge in problem.edges)
    return dict(zip(edges, (float(Fraction(value)) for value in values), strict=True))


def published(name, policy):
    points = (p for p in known.answers("curves") if (p["scenario"], p["policy"]) == (name, policy))
    return {point["param"]: (point["delay"], point["regret"]) for point in points}


def k_filter(*grid):
    return PolicyChoice("k-filter", grid)


def rates_at(user, mark):
    """The edge rates at a mark, from its place on the axes and the formulas on the graph."""
    chart = Chart(user, POLYTOPE)
    alphas = {
        axis.title: axis.read(at).value for axis, at in zip((chart.x, chart.y), mark.centre, strict=True)
    }
    return {edge: evaluate(formula, alphas) for edge, formula in Graph(user).labels().items()}


def rates_on_hover(user, mark, expected=None):
    user.page.mouse.move(*mark.centre)
    expect(user(".graph-editor")).to_contain_text(expected or f"Rates at {mark.name.split(':')[0]}")
    return Graph(user).rates()


@pytest.mark.parametrize("logarithmic", [True, False])
def test_the_curve_is_the_papers(show, logarithmic):
    grid = (8, 1, 4, 2)
    user = show("diamond-injective", k_filter(*grid), log_delay=logarithmic, log_regret=logarithmic)
    chart, paper = Chart(user, CURVES), published("diamond-injective", "k-filter")
    assert (chart.x.title, chart.y.title) == ("average wait (delay)", "reward lost (regret)")
    assert chart.x.logarithmic == chart.y.logarithmic == logarithmic
    marks = {k: chart.mark(f"Threshold (k-filter), k = {k}") for k in sorted(grid)}
    for k, mark in marks.items():
        assert chart.place(mark) == paper[k]
        assert is_filled(mark)
        assert chart.bars(mark) == (None, None)
    assert chart.joins(list(marks.values()))


def test_zero_regret_has_its_own_lane(show):
    user = show("diamond-bijective", k_filter(1, 4, 8), PolicyChoice("filter"))
    chart, paper = Chart(user, CURVES), published("diamond-bijective", "filter")
    assert chart.row(chart.mark("Best edges only (filter)")) == "0"
    assert chart.x.read(chart.mark("Best edges only (filter)").centre[0]) == paper[None][0]
    assert (
        chart.place(chart.mark("Threshold (k-filter), k = 8"))
        == published("diamond-bijective", "k-filter")[8]
    )


def test_with_flat_rewards_each_policy_has_a_row_of_delays(show):
    chart = Chart(show("k4", PolicyChoice("fcfm"), PolicyChoice("longest"), log_delay=False), CURVES)
    rows = [chart.row(chart.mark(name)) for name in ("First come, first matched", "Longest queue")]
    assert rows == ["First come, first matched", "Longest queue"]
    assert chart.x.read(chart.mark("First come, first matched").centre[0]) == Fraction(
        known.answers("fcfm")["k4"]["delay"]
    )


def check_estimates(user, seed):
    """The markers and bars are those of the library's run with this seed."""
    chart, places = Chart(user, CURVES), []
    for k in (4, 8, 16):
        run = simulate(known.problem("diamond-injective"), Policy("k-filter", k), ARRIVALS, seed)
        mark = chart.mark(f"Threshold (k-filter), k = {k}")
        assert chart.place(mark) == (run.delay, run.regret)
        assert is_filled(mark) == (run.status == "settled")
        for bar, interval in zip(chart.bars(mark), (run.delay_ci, run.regret_ci), strict=True):
            assert bar, "An interval is not drawn."
            assert (bar.low, bar.high) == tuple(interval)
            assert bar.dashed == (run.status != "settled")
        said = {line.split()[0]: numbers_in(line) for line in mark.tip.splitlines()}
        assert said["Delay"] == pytest.approx([run.delay, *run.delay_ci], rel=0.005)
        assert said["Regret"] == pytest.approx([run.regret, *run.regret_ci], rel=0.005)
        places.append(chart.place(mark))
    return places


def test_markers_and_bars_are_those_of_the_seed(show):
    user = show("diamond-injective", k_filter(4, 8, 16), seed=3, exact=False, tab="policies")
    before = check_estimates(user, 3)
    user.tune_policies()
    user.type("Seed", "4")
    after = eventually(user, lambda: check_estimates(user, 4))
    # The two seeds are far enough apart to tell.
    assert after[-1] != tuple(reading.value for reading in before[-1])


def test_a_settled_run_is_filled_and_near_the_papers_value(show):
    chart = Chart(show("diamond-injective", k_filter(2, 4), budget=5_000_000, exact=False), CURVES)
    for k in (2, 4):
        mark = chart.mark(f"Threshold (k-filter), k = {k}")
        assert is_filled(mark)
        place = [reading.value for reading in chart.place(mark)]
        assert place == pytest.approx(published("diamond-injective", "k-filter")[k], rel=0.04)


def test_a_segment_has_its_vertices_and_runs_in_place(show):
    # The rates are (1 + α, 1 − α, 1, 1 − α, 1 + α).
    user = show("diamond-injective", k_filter(1, 2, 4))
    chart, paper = Chart(user, POLYTOPE), published("diamond-injective", "k-filter")
    left, right = sorted(chart.marks(VERTEX), key=lambda mark: mark.centre[0])
    assert [chart.x.read(mark.centre[0]) for mark in (left, right)] == [-1, 1]
    assert not is_filled(left)
    assert not is_filled(right)
    for k in (1, 2, 4):
        # Each unit of α gains a reward of 0.1 per unit of time.
        assert chart.x.read(chart.mark(f"Threshold (k-filter), k = {k}").centre[0]) == 1 - paper[k][1] / 0.1
    graph = Graph(user)
    assert graph.arrival_rates() == {"1": 2, "2": 3, "3": 3, "4": 2}
    assert graph.rates() == {"12": 2, "13": 0, "23": 1, "24": 0, "34": 2}
    widths = {edge: line.width for edge, line in graph.edges.items()}
    assert widths["12"] == widths["34"] > widths["23"] > widths["13"] == widths["24"]
    assert rates_on_hover(user, left) == {"12": 0, "13": 2, "23": 1, "24": 2, "34": 0}


@pytest.mark.parametrize("view", [{}, {"axes": [1, 0], "tree": 1, "origin": "least-squares"}])
def test_a_polygon_has_its_vertices_and_runs_in_place(show, view):
    name = "codomino-essential"
    user = show(name, PolicyChoice("fcfm"), labels="formulas", **view)
    chart = Chart(user, POLYTOPE)
    vertices = [by_edge(name, vertex["rates"]) for vertex in known.answers("analysis")[name]["vertices"]]
    marks = chart.marks(VERTEX)
    read = [rates_at(user, mark) for mark in marks]
    fcfm = by_edge(name, known.answers("fcfm")[name]["rates"])
    assert rates_at(user, chart.mark("First come, first matched")) == pytest.approx(fcfm, abs=0.01)
    assert len(marks) == len(vertices)
    for mark, rates in zip(marks, read, strict=True):
        assert is_filled(mark)
        shown = rates_on_hover(user, mark)
        assert rates == pytest.approx(shown, abs=0.01)
        vertices.remove(shown)
    assert rates_on_hover(
        user, chart.mark("First come, first matched"), "Rates of First come, first matched"
    ) == pytest.approx(fcfm, rel=0.005)


def test_a_solid_has_its_true_shape(show):
    user = show("pyramid", PolicyChoice("fcfm"), exact=False, muted=["fcfm"])
    marks = Picture(user, POLYTOPE).marks(VERTEX)
    shown = [rates_on_hover(user, mark) for mark in marks]
    for vertex in known.answers("analysis")["pyramid"]["vertices"]:
        assert is_filled(marks[shown.index(by_edge("pyramid", vertex["rates"]))]) == vertex["bijective"]
    rates = np.array([[each[edge] for edge in shown[0]] for each in shown])
    pixels = np.array([mark.centre for mark in marks])
    rates, pixels = rates - rates.mean(axis=0), pixels - pixels.mean(axis=0)
    # The picture is a shadow of the rates: a linear map, with two square axes of one scale.
    shadow = np.linalg.lstsq(rates, pixels, rcond=1e-9)[0]
    assert rates @ shadow == pytest.approx(pixels, abs=0.5)
    square = shadow.T @ shadow
    assert square / square[0, 0] == pytest.approx(np.eye(2), abs=0.01)


def test_the_reward_arrow_points_up_the_rewards(show):
    user = show("codomino-essential", PolicyChoice("fcfm"), labels="formulas", tab="edges")
    user.type("Reward of edge 1–2", "5")

    def check():
        chart, formula = Chart(user, POLYTOPE), Graph(user).labels()["12"]
        tail, head = chart.arrow("Reward direction")
        step = [
            axis.read(head[k]).value - axis.read(tail[k]).value for k, axis in enumerate((chart.x, chart.y))
        ]
        # The other rewards are flat, so the gradient is that of this edge's rate.
        rise = [evaluate(formula, {"α₁": a, "α₂": b}) for a, b in ((1, 0), (0, 1), (0, 0))]
        gradient = np.subtract(rise[:2], rise[2])
        assert step / np.linalg.norm(step) == pytest.approx(gradient / np.linalg.norm(gradient), abs=0.02)

    eventually(user, check)


def test_the_bounds_are_drawn_where_the_theorems_put_them(show):
    chart = Chart(show("diamond-injective", k_filter(1, 512), budget=10**6, bounds=True, exact=False), CURVES)
    x, y = chart.x, chart.y
    # For longest, n / 2δ = 1. It is the one upright line that is dashed.
    (wall,) = (s.strokes[0] for s in chart.shapes if s.dashed and s.strokes and len(s.strokes[0]) == 2)
    assert [x.read(across) for across, _ in wall] == [1, 1]
    # For ε-filter, a delay of 2 / ε and a regret of 2.5 ε, until the line meets the top of the picture.
    bound = max((stroke for shape in chart.shapes if shape.dashed for stroke in shape.strokes), key=len)
    products = [x.read(a).value * y.read(b).value for a, b in bound if b > bound[:, 1].min()]
    assert len(products) > 3
    assert products == pytest.approx([5] * len(products), rel=0.01)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [("rewards", ["1", "2.9", "1", "−1", "1"]), ("ranges", ["0 … 2", "0 … 2", "1 fixed", "0 … 2", "0 … 2"])],
)
def test_each_edge_carries_its_own_label(show, labels, expected):
    user = show("diamond-injective", PolicyChoice("fcfm"), labels=labels)
    assert Graph(user).labels() == dict(zip(("12", "13", "23", "24", "34"), expected, strict=True))


def test_a_runs_rates_are_on_their_edges_in_the_table_and_on_the_graph(show):
    user = show("codomino-essential", PolicyChoice("fcfm"), tab="run")
    rates = by_edge("codomino-essential", known.answers("fcfm")["codomino-essential"]["rates"])
    rows = (row.split() for row in user.page.get_by_role("row").all_inner_texts())
    listed = {row[0].replace("–", ""): number(row[1]) for row in rows if row and "–" in row[0]}
    assert listed == pytest.approx(rates, rel=0.0005)
    assert Graph(user).rates() == pytest.approx(rates, rel=0.005)


def test_the_page_says_what_a_new_edge_weighs(show):
    first = {"name": "priority", "options": {"weights": [10, 20, 30, 40, 50]}}
    user = show(
        "diamond-injective", PolicyChoice("mixture", (0.5,), {"first": first}), exact=False, tab="policies"
    )
    user.tune_policies()
    graph = Graph(user)
    user.page.mouse.click(*graph.edges["12"].centre)
    user.page.keyboard.press("Delete")
    expect(user.field("First policy of mixture")).to_have_value("priority 20 30 40 50")
    user.join("1", "2")
    expect(user.field("First policy of mixture")).to_have_value("priority 20 30 40 50 2")
    expect(user.page.get_by_role("status").filter(has_text="1–2 gets 2")).to_be_visible()
