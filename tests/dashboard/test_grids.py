import csv
import io
import random
from dataclasses import replace
from itertools import pairwise

import pytest

from dashboard.grids.allowance import Allowance
from dashboard.grids.choice import choose_grid
from engine.catalogue import example
from engine.formats import from_link, to_link
from engine.policies import Policy
from engine.policies.progressions import thresholds
from engine.scenario import PolicyChoice
from engine.simulation import Run, Sweep
from engine.simulation.milestone import FIRST_MILESTONE, Milestone, next_milestone

DIAMOND = example("diamond-injective")
THRESHOLDS = thresholds(DIAMOND.problem)
ALLOWANCE = Allowance(usual=2**23, budget=10**8, reach=0)


def settled(delay, regret, need):
    return Milestone("settled", next_milestone(int(need) - 1), need, delay, regret)


def trade_off(k):
    """As at an injective-only vertex: a random walk below k forgets its start in k² steps."""
    return settled(k, 1 / k, 1000 * k**2)


def impatient(k):
    """No queue gets past 16."""
    return settled(min(k, 16), 1, 1000)


def test_a_progression_ends_at_the_last_doubling_that_fits_the_allowance():
    # 1000 k² is 4.1 million at 64, and 16 million at 128.
    found = choose_grid(THRESHOLDS, trade_off, ALLOWANCE)
    assert (max(found.values), found.final, found.further) == (64, True, True)
    assert {1, 2, 4, 8, 16, 32} < found.values
    assert max(choose_grid(THRESHOLDS, trade_off, ALLOWANCE.further()).values) == 128
    assert max(choose_grid(THRESHOLDS, trade_off, replace(ALLOWANCE, budget=10**9)).values) == 256
    assert max(choose_grid(THRESHOLDS, trade_off, replace(ALLOWANCE, budget=10**6)).values) == 16


def test_doublings_that_coincide_are_left_out_and_gaps_are_filled():
    found = choose_grid(THRESHOLDS, impatient, ALLOWANCE)
    assert (sorted(found.values), found.further) == ([1, 2, 3, 4, 6, 8, 12, 16], False)
    late = choose_grid(THRESHOLDS, lambda k: settled(min(max(k, 32), 128), 1, 1000), ALLOWANCE)
    assert sorted(late.values) == [1, 48, 64, 96, 128]
    flat = choose_grid(THRESHOLDS, lambda k: settled(1, 0, 1000), ALLOWANCE)
    assert (flat.values, flat.further) == ({1}, False)


def test_a_doubling_that_does_not_settle_stays_and_ends_the_curve():
    def milestone(k):
        return trade_off(k) if k < 16 else Milestone("unsettled", ALLOWANCE.deadline)

    assert max(choose_grid(THRESHOLDS, milestone, ALLOWANCE).values) == 16
    assert choose_grid(THRESHOLDS, lambda k: Milestone("unstable"), ALLOWANCE) == (
        {1, 2, 4, 8, 16},
        True,
        False,
    )


@pytest.mark.parametrize("model", [trade_off, impatient])
@pytest.mark.parametrize("seed", range(3))
def test_the_order_in_which_results_come_does_not_matter(model, seed):
    chance, known = random.Random(seed), {}
    while not (found := choose_grid(THRESHOLDS, known.get, ALLOWANCE)).final:
        value = chance.choice(sorted(found.values - known.keys()))
        known[value] = model(value)
    assert found == choose_grid(THRESHOLDS, model, ALLOWANCE)


def test_a_milestone_is_the_first_power_of_two_at_which_a_run_is_settled():
    policy = Policy("epsilon-filter", 0.1)
    run = Run(DIAMOND, policy).advance(FIRST_MILESTONE)
    while run.estimate().status != "settled":
        run.advance(run.arrivals)
    (point,) = Sweep(DIAMOND, policy, budget=5 * run.arrivals).run()._points
    assert run.arrivals > FIRST_MILESTONE
    assert (point.milestone.arrivals, point.milestone.delay) == (run.arrivals, run.estimate().delay)


def opened(visit, *names, problem=DIAMOND.problem, budget=10**6, **view):
    choices = tuple(map(PolicyChoice, names))
    scenario = replace(
        DIAMOND, problem=problem, policies=choices, budget=budget, view={"exact": False, **view}
    )
    page = visit(to_link(scenario))
    page.until(lambda: page["curves"]["state"] == "done")
    return page


def grid(page, index=0):
    return [float(value) for value in page["policies"]["choices"][index]["grid"].split()]


def followed(page):
    return page["runs"]["labels"][page["runs"]["chosen"]]


def test_the_chosen_points_settle_apart_and_are_those_exported(visit):
    page = opened(visit, "k-filter")
    points = page.points("k-filter")
    assert len(points) >= 6 and {point["status"] for point in points} == {"settled"}
    assert all(after["delay"] > 1.05 * before["delay"] for before, after in pairwise(points))
    rows = csv.DictReader(io.StringIO(page.act("export", kind="curves")["text"].lstrip("\ufeff")))
    assert [float(row["param"]) for row in rows] == grid(page)
    assert f"('k-filter', {list(map(int, grid(page)))}" in page.act("export", kind="script")["text"]
    assert from_link(page["link"]).policies == (PolicyChoice("k-filter"),)


def test_other_units_give_the_same_picture(visit):
    problem = DIAMOND.problem
    scaled = replace(
        problem.with_rates([60 * r for r in problem.rates]), rewards=tuple(100 * r for r in problem.rewards)
    )
    usual, other = opened(visit, "egpd"), opened(visit, "egpd", problem=scaled)
    assert grid(other) == pytest.approx([100 * value for value in grid(usual)])
    delays = [[point["delay"] for point in page.points("egpd")] for page in (usual, other)]
    assert [60 * delay for delay in delays[1]] == pytest.approx(delays[0], rel=0.05)


def test_typing_fixes_a_grid_and_clearing_gives_it_back(visit):
    page = opened(visit, "k-filter")
    chosen = grid(page)
    page.act("set_grid", index=0, text="4096 8192")
    assert (grid(page), page["policies"]["choices"][0]["suited"]) == ([4096, 8192], False)
    assert page["policies"]["further"] is None
    page.act("set_grid", index=0, text="")
    assert (grid(page), page["policies"]["choices"][0]["suited"]) == (chosen, True)


def test_going_further_extends_the_curve_and_its_link_and_keeps_the_followed_point(visit):
    page = opened(visit, "epsilon-filter", "k-filter", followed="1 8.0")
    before, offer = grid(page, 1), page["policies"]["further"]
    page.act("go_further")
    assert f"{offer['budget']:,}" in page.notes[0]
    page.until(lambda: not page["policies"]["growing"])
    assert max(grid(page, 1)) > max(before)
    assert followed(page) == "Threshold (k-filter), k = 8"
    other = visit(page["link"])
    other.until(lambda: not other["policies"]["growing"])
    assert (grid(other, 1), followed(other)) == (grid(page, 1), followed(page))


@pytest.mark.parametrize(
    ("view", "label"),
    [
        ({"run": 13}, "Threshold (k-filter), k = 8192"),
        ({"run": 14}, "Reward-led (EGPD), β = 0.001"),
        ({"followed": "1 0.123"}, "Reward-led (EGPD), β = 0.123"),
        *(
            ({"followed": text}, "Threshold (k-filter), k = 4")
            for text in ("7 1", "0 -3", "0 nan", "x", "-1 1")
        ),
    ],
)
def test_a_link_opens_on_its_point_even_off_the_progression(visit, view, label):
    assert followed(opened(visit, "k-filter", "egpd", budget=1000, **view)) == label


def test_the_run_to_compare_with_stays_on_its_curve(visit):
    assert 512 in grid(opened(visit, "k-filter", budget=1000, against="k-filter (k = 512)"))


def test_progressions_end_where_no_policy_is_stable_or_can_run(visit):
    page = opened(visit, "k-filter", "egpd", problem=DIAMOND.problem.with_rates([9, 3, 3, 2]))
    assert "stabilizable" in page["policies"]["choices"][0]["error"]
    assert [point["status"] for point in page.points("egpd")] == ["unstable"] * 5
    assert (page["policies"]["growing"], page["policies"]["further"]) == (False, None)
