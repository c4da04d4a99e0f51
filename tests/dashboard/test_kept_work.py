"""Work is kept for whoever comes back to it and shared between visitors, whose states stay their own."""

import time

import pytest

from dashboard.work import store
from dashboard.work.store import STORE
from engine.policies import Policy
from engine.simulation import Run, simulate

ENDLESS = 10**12
SIMULATED = {"name": "egpd", "grid": [1]}
SOLVED = {"name": "k-filter", "grid": [2]}
RESULTS = ("curves", "frontier", "answer", "verdict", "optimum", "ranges", "polytope", "theory")


@pytest.fixture(autouse=True)
def _no_frontier(request, monkeypatch):
    if "frontier" not in request.node.name:
        monkeypatch.setattr("dashboard.results.tracing._trace", lambda subject, seconds: iter(()))


@pytest.fixture
def steps(monkeypatch):
    """The arrivals of each chunk that anybody simulates from now on."""
    counts, advance = [], Run.advance_chunk

    def counted(run, stop):
        before = run.arrivals
        advance(run, stop)
        counts.append(run.arrivals - before)

    monkeypatch.setattr(Run, "advance_chunk", counted)
    return counts


def opened(visit, *policies, **fields):
    page = visit()
    page.only(*policies, **fields)
    return page


def arrivals(page):
    page.send([])
    return page["curves"]["arrivals"]


def delay(page):
    page.finish()
    return page.points("egpd")[0]["delay"]


def alone(page, budget, seed=0):
    return pytest.approx(simulate(page.problem, Policy("egpd", 1), budget, seed).delay, rel=1e-5)


@pytest.mark.slow
def test_undo_brings_back_points_theory_frontier_and_answer_in_its_own_response(visit):
    page = opened(visit, SIMULATED, SOLVED)
    page.adjust(limit=2)
    page.finish()
    before = {name: page[name] for name in RESULTS}
    assert before["frontier"]["points"] and before["answer"]["ranking"]
    page.act("set_rate", name="1", rate=2.5)
    STORE.tidy()
    page.attempt("undo")
    assert {name: page[name] for name in RESULTS} == before
    assert not page.poll


def test_an_unfinished_run_goes_on_from_where_it_was(visit, monkeypatch):
    monkeypatch.setattr(store, "BRIEFLY_HELD", 0)
    page = opened(visit, SIMULATED, budget=ENDLESS)
    reached = page.until(lambda: page["curves"]["arrivals"])
    (point,) = page.session.visit.runs.live.sweep._points
    run = point.run
    page.act("set_rate", name="1", rate=2.5)
    STORE.tidy()
    page.attempt("undo")
    assert page["curves"]["arrivals"] >= reached
    assert page.session.visit.runs.live.sweep._points[0].run is run


def test_a_run_that_was_let_go_keeps_its_estimate_and_ends_with_the_same_numbers(visit, monkeypatch):
    monkeypatch.setattr(STORE.runs, "room", 0)
    page = opened(visit, SIMULATED)
    page.finish()
    (point,) = page.session.visit.runs.live.sweep._points
    page.act("set_rate", name="1", rate=2.5)
    STORE.tidy()
    assert point.run is None
    page.attempt("undo")
    assert (page["curves"]["state"], page["curves"]["arrivals"]) == ("done", 200_000)
    page.adjust(tab="run")
    assert page["run"]["classes"]
    page.act("set_budget", budget="3e5")
    assert page["curves"]["arrivals"] >= 200_000
    assert delay(page) == alone(page, 300_000)


def test_a_long_drag_stays_within_its_room_and_spares_the_state_that_it_began_from(visit, monkeypatch):
    monkeypatch.setattr(STORE.brief_results, "room", 100_000)
    monkeypatch.setattr(store, "BRIEFLY_HELD", 0)
    page = opened(visit, SIMULATED)
    settled = delay(page)
    page.act("set_rate", name="1", rate=2.9)
    monkeypatch.setattr(store, "BRIEFLY_HELD", 1000)
    counts = []
    for step in range(60):
        page.act("set_rate", name="1", rate=2.001 + step / 100)
        STORE.tidy()
        assert STORE.brief_results.bytes <= 100_000
        counts.append(len(STORE._known))
    assert counts[-1] < 1.5 * counts[29]
    page.attempt("set_rate", name="1", rate=2)
    assert page["curves"]["state"] == "done"
    assert page.points("egpd")[0]["delay"] == settled


def test_visitors_on_one_link_run_each_point_once(visit, request):
    pages = [opened(visit, SIMULATED, budget=1000) for _ in range(4)]
    for page in pages:
        page.finish()
    steps = request.getfixturevalue("steps")
    for page in pages:
        page.attempt("set_budget", budget="1e6")
    assert len({delay(page) for page in pages}) == 1
    assert 10**6 - 1000 <= sum(steps) <= 10**6


def test_each_budget_and_seed_gets_its_own_numbers(visit):
    long, short = opened(visit, SIMULATED, budget=400_000), opened(visit, SIMULATED, budget=400_000)
    long.finish()
    short.act("set_budget", budget="5e4")
    assert delay(short) == alone(short, 50_000)
    short.act("set_budget", budget="4e5")
    short.act("set_budget", budget="6e5")
    assert delay(short) == alone(short, 600_000)
    short.act("set_seed", seed=3)
    assert delay(short) == alone(short, 600_000, seed=3)
    assert (arrivals(long), delay(long)) == (400_000, alone(long, 400_000))


def test_an_exact_answer_does_not_end_the_run_of_a_visitor_who_has_them_off(visit):
    exact = opened(visit, SOLVED, budget=ENDLESS)
    plain = opened(visit, SOLVED, budget=ENDLESS, view={"exact": False})
    exact.finish()
    reached = arrivals(plain)
    plain.until(lambda: plain["curves"]["arrivals"] > reached)
    assert exact.points("k-filter")[0]["status"] == "exact"
    assert plain.points("k-filter")[0]["status"] != "exact"


@pytest.mark.parametrize(
    "action",
    [
        {"type": "pause", "paused": True},
        {"type": "restart"},
        {"type": "set_rate", "name": "1", "rate": 2.5},
        {"type": "set_budget", "budget": "1000"},
        None,
    ],
)
def test_what_one_visitor_does_leaves_the_others_runs_going(visit, action):
    one, other = (opened(visit, SIMULATED, budget=ENDLESS) for _ in range(2))
    reached = other.until(lambda: other["curves"]["arrivals"])
    one.send([action]) if action else one.session.close()
    assert arrivals(other) >= reached
    for _ in range(3):
        reached = arrivals(other)
        other.until(lambda reached=reached: other["curves"]["arrivals"] > reached)


def test_a_pause_holds_the_points_and_the_frontier_while_others_go_on(visit):
    one, other = (opened(visit, SIMULATED, budget=ENDLESS) for _ in range(2))
    one.act("pause", paused=True)
    one.finish()
    held = one["curves"], one["frontier"]
    other.until(lambda: other["frontier"] and other["frontier"] != held[1])
    other.until(lambda: other["curves"]["arrivals"] > held[0]["arrivals"])
    one.send([])
    assert (one["curves"], one["frontier"]) == held
    one.act("pause", paused=False)
    assert one["curves"]["arrivals"] > held[0]["arrivals"] and one["frontier"]["points"]


def test_a_reset_runs_again_from_the_first_arrival(visit, request):
    page = opened(visit, SIMULATED)
    before = delay(page)
    steps = request.getfixturevalue("steps")
    page.act("restart")
    assert (delay(page), sum(steps)) == (before, 200_000)


def test_a_run_that_nobody_follows_stops_within_a_chunk(visit, steps):
    pages = [opened(visit, SIMULATED, budget=ENDLESS) for _ in range(2)]
    pages[0].until(lambda: pages[0]["curves"]["arrivals"])
    sweep = pages[1].session.visit.runs.live.sweep
    for page in pages:
        page.session.close()
    assert sweep.wait(60)
    chunks = len(steps)
    time.sleep(0.1)
    assert len(steps) == chunks


def test_names_are_each_visitors_own_and_the_present_ones(visit):
    one, other = opened(visit, SIMULATED), opened(visit, SIMULATED)
    one.act("rename_class", name="1", to="Alpha")
    for page in (one, other):
        page.act("set_rate", name=page.problem.names[0], rate=9)
        page.finish()
    assert "Alpha" in one["verdict"]["reason"] and "Alpha" not in str(other.parts)
    one.act("rename_class", name="Alpha", to="Beta")
    one.finish()
    assert "Beta" in one["verdict"]["reason"] and "Alpha" not in str([one[name] for name in RESULTS])


def test_a_failed_run_is_tried_again(visit, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(Run, "advance_chunk", lambda run, stop: 1 / 0)
        first = opened(visit, SIMULATED)
        first.finish()
        assert "ZeroDivisionError" in first["curves"]["series"][0]["error"]
    second = opened(visit, SIMULATED)
    assert delay(second) == alone(second, 200_000)
