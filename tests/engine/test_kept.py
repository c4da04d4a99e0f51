import gc
import random
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.work.kept import Keeper

UNIT = 100_000  # Bytes: far more than any bookkeeping.


def block(units=1):
    return np.zeros(units * UNIT, dtype=np.uint8)


def test_the_longest_unused_results_go_first_whatever_their_function():
    keeper, chance, calls, expected = Keeper(20 * UNIT + UNIT // 2), random.Random(0), [], {}

    def maker(name):
        return keeper(lambda k: calls.append((name, k)) or block(1 + k % 4))

    functions = {name: maker(name) for name in "ab"}
    for _ in range(1000):
        name, k = key = chance.choice("ab"), chance.randrange(8)
        calls.clear()
        assert len(functions[name](k)) == (1 + k % 4) * UNIT
        assert calls == ([] if expected.pop(key, 0) else [key])
        expected[key] = 1 + k % 4
        while sum(expected.values()) > 20:
            del expected[next(iter(expected))]
        assert keeper.bytes // UNIT == sum(expected.values())
    functions["a"].cache_clear()
    assert keeper.bytes // UNIT == sum(units for (name, _), units in expected.items() if name == "b")


def test_a_subject_counts_once_and_goes_with_its_last_result():
    class Subject:
        pass

    keeper, subject = Keeper(10 * UNIT), Subject()
    subject.load, alive = block(2), weakref.ref(subject)
    pair = keeper(lambda subject, k: (subject, k))
    for k in range(20):
        pair(subject, k=k)
    assert keeper.bytes // UNIT == 2
    del subject
    for k in range(10):
        keeper(lambda k: block())(k)
    gc.collect()
    assert alive() is None


def test_results_that_fill_later_are_weighed_again():
    keeper, blocks = Keeper(10 * UNIT), []
    empty = keeper(lambda k: [])
    for k in range(100):
        empty(k).append(block())
        blocks.append(weakref.ref(empty(k)[0]))
    assert 10 <= sum(each() is not None for each in blocks) <= 10 + 4  # The last four are not yet due.


def test_a_result_larger_than_the_room_is_kept_beside_others_until_it_is_old():
    made = Keeper(8 * UNIT)(lambda name, units: block(units))
    small, large = made("small", 1), made("large", 20)
    assert made("large", 20) is large and made("small", 1) is small
    for k in range(8):
        made(k, 1)
    assert made("large", 20) is not large


def test_threads_leave_the_count_right():
    keeper = Keeper(5 * UNIT)
    made = keeper(lambda k: (k, block()))
    keys = random.Random(1).choices(range(12), k=5000)
    with ThreadPoolExecutor(4) as pool:
        assert [*pool.map(lambda k: made(k)[0], keys)] == keys
    assert 0 < keeper.bytes <= keeper.room
    made.cache_clear()
    assert keeper.bytes == 0
