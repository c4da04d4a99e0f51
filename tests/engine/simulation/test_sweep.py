import csv
import gc
import io
import time
import weakref

import pytest

from engine.policies import DEFAULT_CHOICES, Policy, expand
from engine.simulation import Pool, Run, Sweep, curves_csv, point_record, simulate, warm_up
from tests import known

DIAMOND = known.problem("diamond-injective")
POLICIES = [policy for choice in DEFAULT_CHOICES for policy in expand(choice)]
ENDLESS = 10**12


@pytest.fixture(autouse=True)
def _compiled():
    warm_up()


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def finished(sweep):
    assert sweep.start().wait(120)
    return sweep.snapshot()


def at_rest(sweep):
    until(lambda: not any(point.busy for point in sweep._points))
    return sweep.snapshot()


@pytest.mark.parametrize("threads", [1, 3])
def test_threads_pauses_and_a_raised_budget_change_no_number(threads):
    sweep = Sweep(DIAMOND, POLICIES, 7, 30_000, Pool(threads))
    finished(sweep)
    sweep.set_budget(200_000)
    for _ in range(5):
        sweep.pause()
        time.sleep(0.003)
        sweep.resume()
        time.sleep(0.003)
    snapshot = finished(sweep)
    assert (snapshot.state, snapshot.progress, snapshot.arrivals) == ("done", 1, 200_000 * len(POLICIES))
    assert [point.estimate for point in snapshot.points] == [
        simulate(DIAMOND, p, 200_000, 7) for p in POLICIES
    ]


@pytest.mark.parametrize(("stop", "state"), [(Sweep.pause, "paused"), (Sweep.cancel, "done")])
def test_stopping_keeps_the_estimates(stop, state):
    sweep = Sweep(DIAMOND, POLICIES[:4], budget=ENDLESS)
    assert sweep.details(0) is None
    sweep.start()
    until(lambda: all(point.estimate for point in sweep.snapshot().points))
    stop(sweep)
    before = at_rest(sweep)
    time.sleep(0.05)
    assert sweep.snapshot() == before
    assert before.state == state
    assert len(sweep.details(0).class_delays) == 4


def test_a_cancelled_sweep_is_let_go():
    sweep = Sweep(DIAMOND, POLICIES, budget=ENDLESS).start()
    until(lambda: sweep.snapshot().arrivals)  # noqa: F821
    sweep.cancel()
    reference = weakref.ref(sweep)
    del sweep
    until(lambda: gc.collect() >= 0 and reference() is None)


def test_retired_points_end_the_sweep():
    sweep = Sweep(DIAMOND, POLICIES[:2], budget=ENDLESS).start()
    sweep.retire(0)
    sweep.retire(1)
    assert finished(sweep).progress == 1


def test_an_error_stays_on_its_own_point(monkeypatch):
    advance = Run.advance_chunk
    monkeypatch.setattr(
        Run, "advance_chunk", lambda run, stop: advance(run, stop // (run.policy.name != "fcfm"))
    )
    policies = [Policy("filter"), Policy("fcfm"), Policy("longest")]
    refused, broken, fine = finished(Sweep(known.problem("square"), policies, budget=10**4)).points
    assert "not stabilizable" in refused.error
    assert "ZeroDivisionError" in broken.error
    assert (fine.error, fine.estimate.arrivals) == (None, 10**4)


def seconds(sweep):
    return [point.estimate.seconds if point.estimate else 0 for point in sweep.snapshot().points]


def test_sweeps_share_the_pool_evenly_whatever_their_size():
    pool = Pool(1)
    small, large = (Sweep(DIAMOND, [Policy("egpd")] * count, 0, ENDLESS, pool).start() for count in (1, 12))
    until(lambda: sum(seconds(large)) > 1)
    small.cancel()
    large.cancel()
    assert sum(seconds(small)) > 0.5 * sum(seconds(large))


def test_the_least_settled_point_gets_the_most_time():
    sweep = Sweep(DIAMOND, [Policy("longest"), Policy("k-filter", 1024)], 0, ENDLESS, Pool(1)).start()
    until(lambda: sum(seconds(sweep)) > 1)
    sweep.cancel()
    settled, unsettled = seconds(sweep)
    assert unsettled > 2 * settled


def test_rows_hold_estimates_errors_and_gaps():
    problem = known.problem("square")
    points = finished(Sweep(problem, [Policy("longest"), Policy("filter")], budget=50)).points
    ran, refused = csv.DictReader(io.StringIO(curves_csv(problem, points).lstrip("\ufeff")))
    assert float(ran["delay"]) == points[0].estimate.delay
    assert float(ran[f"rate {problem.edge_label(3)}"]) == points[0].estimate.rates[3]
    assert (ran["regret"], refused["delay"], refused["status"]) == ("", "", "error")
    assert point_record(points[0])["delay_ci"] == [0, None]
