"""Who gets the next chunk in a page's sweep. The test is the only worker, so nothing here is timed."""

import pytest

from engine.policies import Policy
from engine.simulation import Pool, warm_up
from engine.simulation.point import Point
from engine.simulation.sharing import SharingSweep
from tests import known

DIAMOND = known.problem("diamond-injective")
QUICK, SLOW = Policy("longest"), Policy("k-filter", 8192)


@pytest.fixture
def pool():
    warm_up()
    pool = Pool(2)
    pool._workers = pool.threads
    return pool


def planned(pool, policies, first):
    points, sweep = [Point(policy) for policy in policies], SharingSweep(DIAMOND, 0, 10**12, pool)
    sweep.start()
    sweep.arrange(points, first, ())
    pool._serve_one()
    return sweep, points


def serve(pool, chunks):
    for _ in range(chunks):
        pool._serve_one()


def test_points_in_sight_get_their_first_estimates_before_hidden_ones_fits_and_other_sweeps(pool):
    _, (earlier,) = planned(pool, [SLOW], {0})
    serve(pool, 3)
    reached = earlier.arrivals
    _, points = planned(pool, [Policy("priced"), Policy("fcfm"), QUICK, Policy("vqml")], {0, 2, 3})
    serve(pool, 2)
    assert [point.arrivals > 0 for point in points] == [False, False, True, True]
    assert earlier.arrivals == reached


def test_an_unsettled_point_in_sight_gets_nearly_all_the_chunks(pool):
    sweep, points = planned(pool, [SLOW, Policy("filter"), Policy("k-filter", 4096)], {0, 1})
    serve(pool, 3)
    chosen = []
    for _ in range(32):
        with pool.lock:
            task = sweep.take_task()
        chosen += [point for point in points if point.busy]
        task()
    assert 28 <= chosen.count(points[0]) < 32


def test_fits_leave_a_worker_free_whoever_they_are_for(pool):
    (one, _), (other, _) = (planned(pool, [Policy("priced", 1)], {0}) for _ in range(2))
    with pool.lock:
        fit, held_back = one.take_task(), other.take_task()
    assert fit and not held_back
    one.cancel()
    fit()
    with pool.lock:
        fit = other.take_task()
    other.cancel()
    fit()
