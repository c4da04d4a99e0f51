"""How soon a launch shows the page and its curves, in Chromium: `python -m tests.benchmarks.launch`."""

import argparse
import compileall
import tempfile
import time
from statistics import median

import psutil

from tests.benchmarks import machine
from tests.browser.harness import ROOT, Server, Visitor, chromium

MOMENTS = ("a usable page", "the first points", "all default points")
TARGETS = {"first": ("5 s", "none", "8 s"), "bytecode": ("none",) * 3, "warm": ("5 s", "none", "none")}
TITLES = {
    "first": "first launch ever, with Python's bytecode",
    "bytecode": "first launch ever, with no bytecode at all",
    "warm": "later launch",
}
# Every default curve is shown, and each point that the server lists has an estimate.
ALL_POINTS = """({ store }) => store.curves.series.every(({ points }) => points.length) &&
  store.curves.series.flatMap(({ points }) => points).length === store.runs.labels.length &&
  !document.querySelector("#curves footer .more")"""


def launch(browser, env, fill_cache=False):
    """Seconds from the command to each of the moments."""
    start = time.perf_counter()
    with Server(env=env) as server:
        user = Visitor(browser, server.url)
        times = [time.perf_counter() - start]
        user.page.wait_for_function("document.querySelector('.curve-view .run')", polling=50)
        times.append(time.perf_counter() - start)
        user("#curves footer .more").dispatch_event("click")
        store = user.page.evaluate_handle("importShim('matchscope/core/store')")
        user.page.wait_for_function(ALL_POINTS, arg=store, polling=50)
        times.append(time.perf_counter() - start)
        user.close()
        children = psutil.Process(server.process.pid).children()
        if fill_cache:
            psutil.wait_procs(children)
    psutil.wait_procs(children)
    return times


def measure(browser, row, rounds):
    if row == "warm":
        launch(browser, {}, fill_cache=True)
    for _ in range(rounds):
        with tempfile.TemporaryDirectory() as kernels, tempfile.TemporaryDirectory() as bytecode:
            env = {} if row == "warm" else {"NUMBA_CACHE_DIR": kernels}
            yield launch(browser, env | ({"PYTHONPYCACHEPREFIX": bytecode} if row == "bytecode" else {}))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TITLES)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    for package in ("engine", "dashboard"):
        compileall.compile_dir(ROOT / package, quiet=1)  # As pip does when it installs.
    with machine.described(), chromium() as browser:
        for row in [arguments.only] if arguments.only else TITLES:
            print(f"{TITLES[row]}: median and slowest of {arguments.rounds}")
            columns = zip(*measure(browser, row, arguments.rounds), strict=True)
            for moment, times, target in zip(MOMENTS, columns, TARGETS[row], strict=True):
                print(
                    f"  to {moment:<20}{median(times):6.1f} s{max(times):6.1f} s   target {target}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
