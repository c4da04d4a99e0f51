import numpy as np

from dashboard.work import store
from dashboard.work.store import Store, Work
from engine.catalogue import example
from engine.simulation import Run
from engine.work.sizes import weigh

MEGABYTE = 2**20


class Block(Work):
    def __init__(self):
        self.bytes = np.zeros(MEGABYTE, dtype=np.uint8)[:10]


def test_the_least_recently_used_goes_first_and_what_is_held_never(monkeypatch):
    monkeypatch.setattr(store, "BRIEFLY_HELD", 0)
    monkeypatch.setattr(store, "RESULTS_BYTES", int(2.5 * MEGABYTE))
    kept = Store()
    blocks = {"held": kept.hold("held", Block)}
    for key in "abac":
        blocks[key] = kept.hold(key, Block)
        kept.release(blocks[key])
        kept.tidy()
    assert [key for key, block in blocks.items() if kept.hold(key, Block) is block] == ["held", "a", "c"]


def test_a_runs_pending_matches_weigh_on_it():
    run = Run(example("diamond-injective").problem.with_rates([9, 3, 3, 2]), "fcfm").advance(2 * 10**6)
    # At least one item in 17 is left waiting, and each takes 16 bytes.
    assert 16 * run.arrivals / 17 < weigh(run, set()) < 32 * MEGABYTE
