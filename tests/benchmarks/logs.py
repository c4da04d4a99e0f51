"""Reading, fitting and replaying long logs: python -m tests.benchmarks.logs"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.machine import described

ROWS_A_DAY = 840
FORMS = {"ISO dates": "%Y-%m-%d %H:%M:%S", "day first, AM and PM": "%d/%m/%Y %I:%M:%S %p"}


def write(path, rows, form):
    """With an id and a departure on every row, since texts that never repeat cost most."""
    import pandas as pd

    from tests.engine.logs.synthetic import synthetic

    log = synthetic(round(rows / ROWS_A_DAY))
    log["left"] = log["arrived"] + pd.to_timedelta(log.pop("wait (min)"), unit="min")
    log.to_csv(path, date_format=form, index_label="id")


def measure(path):
    """In a process of its own, for its peak memory."""
    from engine import Policy, fit, replay
    from engine.logs.cells import SYNTHETIC
    from engine.logs.log import as_log

    graph, policies = (
        SYNTHETIC.with_name("synthetic-matches.csv"),
        [Policy("priority"), Policy("widening", 0.1)],
    )
    for policy in policies:
        replay(fit("synthetic").to_scenario(graph), "synthetic", policy)
    started = time.process_time()
    log = as_log(path, {})
    scenario = fit(log).to_scenario(graph)
    seconds = [time.process_time() - started]
    for policy in policies:
        started = time.process_time()
        replay(scenario, log, policy)
        seconds.append(time.process_time() - started)
    print(json.dumps([len(log.times), *seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))


def main():
    met = True
    with described(), TemporaryDirectory() as folder:
        for name, form in FORMS.items():
            for size in (250_000, 10**6):
                path = Path(folder, "log.csv")
                subprocess.run([sys.executable, "-m", __spec__.name, path, str(size), form], check=True)
                rows, fitting, *replays, memory = json.loads(
                    subprocess.check_output([sys.executable, "-m", __spec__.name, path])
                )
                print(
                    f"{name:<22}{rows:>10,} rows: fitted in {fitting:.1f} s, replayed in "
                    f"{max(replays):.2f} s, {memory:.0f} MB"
                )
                met &= fitting <= 10 and max(replays) <= 1 and memory <= 1024
    print("Targets met (10 s, 1 s, 1 GB)." if met else "A target is missed (10 s, 1 s, 1 GB).")
    return 0 if met else 1


if __name__ == "__main__":
    match sys.argv[1:]:
        case [path, rows, form]:
            write(path, int(rows), form)
        case [path]:
            measure(path)
        case _:
            sys.exit(main())
