import multiprocessing
import pickle
import subprocess
import sys
import threading

import pytest

from engine import Run, simulate
from engine.simulation import Pool

STUDY = """
import multiprocessing, sys
import matchscope as ms

def study(policy):
    # A problem that the parent has not analysed, so that the child needs the solver too.
    problem = ms.load("codomino-injective").problem.with_rewards(range(8))
    (point,) = ms.Sweep(problem, [policy], budget=20_000).run().snapshot().points
    return point.error or point.estimate

if __name__ == "__main__":
    @ms.register_policy("first")
    def first(now):
        return now.candidates[0] if len(now.candidates) else -1

    policies = [ms.Policy("k-filter", 4), ms.Policy("mixture", first="first")]
    ms.Sweep("diamond-injective", ["longest"], budget=1000).run()
    busy = ms.Sweep("pyramid", budget=10**12).start()
    with multiprocessing.get_context(sys.argv[1]).Pool(2) as processes:
        found = processes.map_async(study, policies).get(240)
    busy.cancel()
    assert found == [study(policy) for policy in policies], found
    assert all(estimate.arrivals == 20_000 for estimate in found)
"""


class Client:
    def __init__(self, *tasks):
        self.tasks = list(tasks)

    def take_task(self):
        return self.tasks.pop(0) if self.tasks else None


class BrokenClient:
    def take_task(self):
        raise KeyError


def test_no_error_costs_a_worker(caplog):
    pool, done = Pool(1), threading.Event()
    pool.offer(BrokenClient())
    pool.offer(Client(lambda: 1 / 0, sys.exit, done.set))
    assert done.wait(60)
    assert {record.exc_info[0] for record in caplog.records} == {KeyError, ZeroDivisionError, SystemExit}


@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
@pytest.mark.slow
def test_a_study_spreads_over_processes_in_mid_sweep(method, tmp_path):
    (tmp_path / "study.py").write_text(STUDY, encoding="utf-8")
    done = subprocess.run(
        [sys.executable, tmp_path / "study.py", method], capture_output=True, text=True, timeout=400
    )
    assert done.returncode == 0, done.stderr


def test_a_pickled_run_goes_on_where_it_was():
    copy = pickle.loads(pickle.dumps(Run("diamond-injective", "egpd", 3).advance(5_000)))
    assert copy.advance(5_000).estimate() == simulate("diamond-injective", "egpd", 10_000, 3)
