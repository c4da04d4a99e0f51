"""The bound under the curves, as the page is sent it."""

from math import inf

import numpy as np
import pytest

from dashboard.results.ceiling import Line, corners
from engine import bound
from engine.bounding.relaxation import Relaxation

POLICIES = {"name": "longest"}, {"name": "priority"}, {"name": "k-filter", "grid": [1, 4, 16]}


@pytest.fixture(autouse=True)
def _no_frontier(monkeypatch):
    monkeypatch.setattr("dashboard.results.tracing._trace", lambda subject, seconds: iter(()))


def least_regret(points, delay):
    return np.interp(delay, *zip(*points, strict=True))


def opened(page, name, *policies):
    page.act("open_example", name=name)
    page.only(*policies)
    return page


def test_the_corners_follow_the_highest_line_that_still_holds():
    random = np.random.default_rng(1)
    for _ in range(50):
        lines = [Line(0.5), *(Line(*random.exponential([3, 1]), random.choice([1, 3, 9])) for _ in range(6))]
        found = list(corners(lines))
        for delay in random.uniform(0, 12, 30):
            highest = max(line.at(delay) for line in lines if delay <= line.limit)
            assert least_regret(found, delay) == pytest.approx(highest)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["diamond-injective", "ride-hailing", "assemble-to-order"])
def test_no_settled_point_is_past_the_bound_and_some_are_near(page, name):
    opened(page, name, *POLICIES, {"name": "vqml"}).finish()
    points = [point for curve in page["curves"]["series"] for point in curve["points"]]
    shares = [
        least_regret(page["ceiling"]["corners"], p.get("delay_ci", [p["delay"]])[-1])
        / p.get("regret_ci", [p["regret"]])[-1]
        for p in points
        if p["status"] in ("exact", "settled")
    ]
    assert len(shares) >= 3 and 0.4 < max(shares) <= 1 + 1e-6
    assert not page["ceiling"]["busy"] and not page["ceiling"]["failed"]


@pytest.mark.slow
def test_an_edit_takes_the_bound_away_in_its_own_response(page):
    opened(page, "ride-hailing", POLICIES[0]).finish()
    before = page["ceiling"]
    assert before["most"] == pytest.approx(bound("ride-hailing").reward, abs=0.01)
    for gesture, rate in (({}, 4), ({"gesture": 1}, 5)):
        assert "error" not in page.attempt("set_rate", name=page.problem.names[0], rate=rate, **gesture)
        assert page["ceiling"] is None
        page.until(lambda: page["ceiling"])
    page.finish()
    assert before["most"] != page["ceiling"]["most"] == pytest.approx(bound(page.problem).reward, abs=0.01)


@pytest.mark.slow
def test_a_failed_solve_keeps_what_was_proved_and_says_so(page, monkeypatch):
    monkeypatch.setattr(Relaxation, "tangent", lambda self, delay: (inf, 0))
    opened(page, "ride-hailing", POLICIES[0]).finish()
    assert page["ceiling"]["failed"]
    assert page["ceiling"]["corners"] == [[0, pytest.approx(70 - bound("ride-hailing").reward)]]
