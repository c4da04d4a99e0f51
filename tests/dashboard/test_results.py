import csv
import io
from fractions import Fraction

import pytest

from tests import known


def published(scenario, policy, param):
    points = known.answers("curves")
    return next(p for p in points if (p["scenario"], p["policy"], p["param"]) == (scenario, policy, param))


@pytest.mark.slow
def test_exact_points_take_the_place_of_simulated_ones_until_switched_off(page):
    page.only({"name": "k-filter", "grid": [4]})
    page.finish()
    (point,) = page.points("k-filter")
    assert point["status"] == "exact"
    assert point["delay"] == pytest.approx(published("diamond-injective", "k-filter", 4)["delay"], rel=5e-3)
    page.adjust(exact=False)
    page.finish()
    assert page.points("k-filter")[0]["arrivals"] == 200_000


def test_the_three_kinds_of_zero_and_instability_are_told_apart(page):
    page.only({"name": "filter"}, {"name": "k-filter", "grid": [8192]}, {"name": "longest"})
    page.finish()
    kinds = [
        (p["status"] in ("exact", "settled"), p.get("zero"))
        for n in ("filter", "k-filter", "longest")
        for p in page.points(n)
    ]
    assert kinds == [(False, "proved"), (False, "unseen"), (True, None)]
    assert page.points("filter")[0]["status"] == "unstable"


def test_an_edit_cancels_the_old_runs_and_never_shows_their_points(page):
    page.only({"name": "egpd", "grid": [1]}, budget=10**12)
    page.until(lambda: page.points("egpd"))
    old = page.session.visit.runs.live.sweep
    page.act("set_rates", rates={"1": 2000, "2": 3000, "3": 3000, "4": 2000})
    assert old.wait(60)
    # A thousand times the rates is a thousandth of the delay.
    assert page.until(lambda: page.points("egpd"))[0]["delay"] < 0.001


def test_renaming_and_moving_keep_the_runs(page):
    sweep = page.session.visit.runs.live.sweep
    page.act("rename_class", name="1", to="O")
    page.act("move_class", name="O", x=5, y=5)
    assert page.session.visit.runs.live.sweep is sweep


@pytest.mark.slow
def test_runs_stop_at_the_budget_and_go_on_when_it_is_raised(page):
    page.only({"name": "vqml"}, budget=50_000)
    page.finish()
    assert (page["curves"]["state"], page["curves"]["arrivals"]) == ("done", 50_000)
    page.act("set_budget", budget="5e5")
    page.finish()
    assert page["curves"]["arrivals"] == 500_000


def test_closing_stops_every_run(page):
    page.only({"name": "vqml"}, budget=10**12)
    sweep = page.session.visit.runs.live.sweep
    page.session.close()
    assert sweep.wait(60)


@pytest.mark.slow
def test_one_failing_policy_leaves_the_rest_going(page):
    page.only({"name": "priority", "options": {"weights": [1, 2]}}, {"name": "gone"}, {"name": "vqml"})
    page.finish()
    weights, unknown, fine = page["curves"]["series"]
    assert "weights" in weights["error"].lower()
    assert "no policy" in unknown["error"]
    assert fine["error"] is None and fine["points"]


def test_visitors_never_see_each_other(page, visit):
    other = visit()
    page.act("open_example", name="paw")
    page.adjust(theme="dark")
    other.send([])
    assert (other.problem.m, other["settings"]["theme"]) == (5, "auto")


@pytest.mark.slow
def test_steering_reaches_typed_rates(page):
    page.only({"name": "longest"}, budget=4_000_000)
    assert page.act("steer_to_typed", text="1,5 0,5 1 0,5 1,5", nearest=False) is None
    page.finish()
    assert page["steer"]["at"] == pytest.approx([0.5])
    assert page["steer"]["run"]["rates"] == pytest.approx([1.5, 0.5, 1, 0.5, 1.5], abs=0.01)
    page.act("set_rate", name="1", rate=1)
    assert page["steer"] is None


def test_a_target_outside_is_refused_with_the_nearest_point(page):
    refusal = page.act("steer_to_typed", text="1.5 0.5 4 0.5 1.5", nearest=False)
    assert "outside" in refusal["message"]
    assert page["steer"] is None
    page.act("steer_to_typed", text="1.5 0.5 4 0.5 1.5", nearest=True)
    assert Fraction(page["steer"]["target"]["exact"][2]) == 1


@pytest.mark.slow
def test_the_delay_of_steering_climbs_toward_injective_only_vertices(page):
    page.only({"name": "longest"}, view={"map": "delay"})
    page.finish()
    delays = [cell["delay"] for cell in sorted(page["map"]["points"], key=lambda cell: cell["at"])]
    assert min(delays[0], delays[-1]) > 3 * delays[len(delays) // 2]


@pytest.mark.slow
def test_the_greedy_map_finds_the_published_range(page):
    case = known.answers("greedy")["diamond"][7]
    side = 0.25 + case["beta"]
    page.act("set_rates", rates={"1": 0.25, "2": side, "3": side, "4": 0.25})
    page.only({"name": "longest"}, view={"map": "greedy"})
    page.finish()
    assert [end for (end,) in page["map"]["hull"]] == pytest.approx(
        [-case["alpha_max"], case["alpha_max"]], rel=0.05
    )


def test_a_pin_lists_the_differences_and_says_when_graphs_differ(page):
    page.adjust(tab="whatif")
    page.act("pin")
    page.act("set_rate", name="1", rate=3)
    page.until(lambda: ["CRP gap", "2", "1", "−1"] in page["comparison"]["effects"])
    assert page["comparison"]["changes"] == [["rate of 1", "2", "3", "+1"]]
    assert page.until(lambda: page["ghost"])["polytope"]["frame"] == page["polytope"]["frame"]
    page.act("add_edge", names=["1", "4"])
    assert "can't be compared" in page["comparison"]["note"]


def test_a_sweep_follows_the_triangles_formulas(page):
    page.act("open_example", name="triangle")
    view = {"tab": "whatif", "study": "scan", "scan": "rate:2", "scan_range": ["1", "9"]}
    page.only({"name": "fcfm"}, view=view)
    page.finish()
    for sample in page["study"]["results"]["samples"]:
        rate = sample["value"]
        assert sample["gap"] == pytest.approx(min(7 - rate, rate - 1))
        assert sample["stabilizable"] == (1 < rate < 7) == (sample["delay"] is not None)
        if rate == 5:
            assert (sample["reward"], sample["delay"]) == pytest.approx((12, 23 / 120))


def test_the_rate_map_is_the_triangle_inequality(page):
    page.act("open_example", name="triangle")
    page.only({"name": "fcfm"}, view={"tab": "whatif", "study": "map"})
    page.finish()
    rows = page["study"]["cells"]
    width, height = (top / len(rows) for top in page["study"]["tops"])
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            x, y = (column + 0.5) * width, (row + 0.5) * height
            slack = min(x + y - 5, 5 - abs(x - y))
            assert abs(slack) < 0.01 or (cell >= 0) == (slack > 0)


@pytest.mark.slow
def test_exports_keep_names_as_text_and_exact_points_exact(page):
    page.act("rename_class", name="1", to="=1+1")
    page.only({"name": "fcfm"})
    page.finish()
    curves, vertices = (
        list(csv.DictReader(io.StringIO(page.act("export", kind=kind)["text"].removeprefix("\ufeff"))))
        for kind in ("curves", "vertices")
    )
    assert [(row["policy"], row["status"], row["delay_low"]) for row in curves] == [("fcfm", "exact", "")]
    assert sorted(row["exact rates"] for row in vertices) == ["(0 2 1 2 0)", "(2 0 1 0 2)"]
    assert not any(cell.startswith("=") for row in curves + vertices for cell in (*row, *row.values()))
