"""The region that no policy leaves, against simulated runs and a chain solved by hand."""

from dataclasses import replace
from math import factorial

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from engine import Policy, simulate
from engine.catalogue import example
from engine.formats import to_link
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from tests.dashboard.driver import Page
from tests.dashboard.test_following import Editor

RIDES = example("ride-hailing")
PAIR = Scenario(Problem.build({"a": 1, "b": 1}, ["ab"], [1], patience=1))
# Matching at once loses least. The queue is then k long with weight 1/(k + 1)!, on either side.
LEAST_LOST = 1 / (1 + 2 * sum(1 / factorial(k + 1) for k in range(1, 20)))


def opened(scenario, **view):
    view = {"middle": "polytope", "exact": False} | view
    page = Page(to_link(replace(scenario, policies=(PolicyChoice("longest"),), budget=10_000, view=view)))
    page.until(lambda: page["polytope"])
    return page


def region_of(page):
    return np.array(page.until(lambda: page["region"] and page["region"]["corners"]))


@pytest.mark.slow
@pytest.mark.parametrize("plane", [["lost", "reward"], ["share:0", "share:4"]])
def test_runs_lie_in_a_region_smaller_than_the_outline(plane):
    page = opened(RIDES, plane=plane)
    region = ConvexHull(region_of(page))
    outline = ConvexHull([corner["at"] for corner in page["polytope"]["points"]])
    assert region.volume < outline.volume * (1 - 1e-4)
    assert (outline.equations @ np.c_[region.points, np.ones(region.npoints)].T).max() < 1e-6
    geometry = page.session.visit.geometry.value
    page.session.close()
    for policy in (Policy("longest"), Policy("fcfm"), Policy("filter"), Policy("k-filter", 4)):
        run = simulate(RIDES.problem, policy, 1_000_000, 0)
        place = geometry.place([*run.rates, *run.abandonment])
        assert (region.equations @ [*place, 1]).max() < 0.05, policy
    if "reward" in plane:
        assert region.points[:, 1].max() < 0.9 * outline.points[:, 1].max()


def test_one_pair_loses_at_least_what_matching_at_once_does():
    shares = region_of(opened(PAIR, plane=["share:0"]))
    assert 0.9 * 100 * LEAST_LOST < shares.min() <= 100 * LEAST_LOST
    assert shares.max() == 100


def test_the_strictest_goal_on_a_share_is_its_line():
    goals = ["*: lost <= 90%", "a: lost <= 60%", "b: lost <= 50%", "a: wait <= 0.1"]
    page = opened(PAIR, plane=["share:0"], goals=goals)
    assert page.until(lambda: page["region"])["goals"] == [{"axis": 0, "at": 60, "goal": 1}]
    page.adjust(plane=["lost"])
    assert page.until(lambda: page["region"])["goals"] == []


def test_no_region_is_stale_unseen_or_for_patient_items():
    page = opened(PAIR, plane=["lost"])
    region_of(page)
    page.adjust(plane=["reward"])
    assert region_of(page).max() < 1  # The last one reached 2.
    page.adjust(middle="outcomes")
    assert page["region"] is None
    patient = opened(example("diamond-injective"))
    patient.finish()
    assert patient["region"] is None


def test_a_share_follows_its_class():
    editor = Editor()
    editor.state.open(replace(RIDES, view={"plane": ["share:2", "share:4"]}))
    editor.act("remove_class", name="West riders")
    assert editor.state.settings.plane == ("share:1", "share:3")
    editor.act("remove_class", name="East riders")
    assert editor.state.settings.plane == ()
