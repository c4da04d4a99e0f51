"""One server, many Chromium tabs, on loopback: `python -m tests.benchmarks.classroom [--only PART]`.

Exits 1 if memory does not level off.
"""

import argparse
import random
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from operator import gt
from statistics import median

import psutil

from dashboard.serving.process import prepare_process
from dashboard.work.store import BRIEFLY_HELD, STORE
from engine.catalogue import example
from engine.formats import to_link
from tests.benchmarks.page import report
from tests.browser.harness import TIMEOUT_MS, Server, chromium
from tests.dashboard.driver import Page

VISITORS = 20
PASSING_TABS = 100
PARTS = ("memory", "sharing", "room", "passing")
MODELS = (
    *("diamond-injective", "ride-hailing", "codomino-injective", "blood-bank", "kidney-small"),
    *("matchmaking", "k4", "kidney-exchange", "assemble-to-order", "language-exchange"),
)
LESSON_SECONDS = 660  # The caches take half of this to fill.
LEVEL = 1.1  # The most that memory may grow from the lesson's third quarter to its last.

# Students' browsers draw on their own machines. So these tabs keep asking and parsing, and draw nothing.
NO_DRAWING = """{
  const parse = JSON.parse
  window.parts = {}
  window.curves = () => window.parts.curves?.series.filter((s) => s.points.length).length ?? 0
  JSON.parse = (text, ...rest) => {
    const value = parse(text, ...rest)
    Object.assign(window.parts, value?.parts)
    if (document.querySelector("[aria-label='Rate of class 1']")) window.queueMicrotask = () => {}
    return value
  }
}"""

# Milliseconds from a typed rate to the verdict that answers it, with points on this many curves.
# The points themselves are no measure, since a curve drops those that coincide.
EDIT = """async ([rate, stabilizable, curves]) => {
  const field = document.querySelector("[aria-label='Rate of class 1']")
  const start = performance.now()
  field.value = rate
  field.dispatchEvent(new Event("change"))
  while (window.parts.verdict?.stabilizable !== stabilizable || window.curves() < curves)
    await new Promise((resolve) => setTimeout(resolve, 5))
  return performance.now() - start
}"""


def link(step=0, **fields):
    """The diamond, with another rate at each step."""
    scenario = example("diamond-injective")
    first, *others = scenario.problem.rates
    problem = scenario.problem.with_rates([first + Fraction(step, 200), *others])
    return to_link(replace(scenario, problem=problem, policies=None, **fields))


def student(number, end):
    """Drags a rate, sets a limit or opens another example, then watches. Returns each edit's wait."""
    chance, waits = random.Random(number), []
    page = Page(to_link(example(MODELS[number % len(MODELS)])))

    def edit(type, **fields):
        start = time.perf_counter()
        outcome = page.attempt(type, **fields)
        waits.append(1000 * (time.perf_counter() - start))
        assert "error" not in outcome, outcome

    while time.monotonic() < end:
        move = chance.choices(("drag", "limit", "open"), (3, 1, 1))[0]
        if move == "drag":
            name, rate = chance.choice([*zip(page.problem.names, page.problem.rates, strict=True)])
            for _ in range(5):
                moved = f"{float(rate) * chance.uniform(0.95, 1.05):.4g}"
                edit("set_rate", name=name, rate=moved, gesture=len(waits) // 5 + 1)
        elif move == "limit":
            edit("adjust", changes={"limit": round(chance.uniform(0.5, 5), 2)})
        else:
            edit("open_example", name=chance.choice(MODELS))
        watched = min(time.monotonic() + chance.uniform(10, 40), end)
        while time.monotonic() < watched:
            time.sleep(page.poll / 1000 or 1)
            page.poll = page.session.respond([])["poll"]
    page.session.close()
    return waits


def memory_levels_off():
    """Without browsers, which would leave the server little time to fill its memory."""
    prepare_process()
    end, sizes, threads = time.monotonic() + LESSON_SECONDS, [], []
    with ThreadPoolExecutor(VISITORS) as pool:
        students = [pool.submit(student, number, end) for number in range(VISITORS)]
        while time.monotonic() < end:
            sizes.append(psutil.Process().memory_info().rss / 2**20)
            threads.append(threading.active_count() - VISITORS)
            time.sleep(1)
    waits = [wait for each in students for wait in each.result()]
    quarters = [median(sizes[k * len(sizes) // 4 : (k + 1) * len(sizes) // 4]) for k in range(4)]
    by_quarter = ", ".join(f"{size:.0f}" for size in quarters)
    report(f"memory in each quarter of {LESSON_SECONDS} s", f"{by_quarter} MB", "levels off")
    report("  at most, and threads", f"{max(sizes):.0f} MB, {max(threads)}", "")
    report_waits(f"  {len(waits)} edits answered", waits, "1000 ms")
    return quarters[3] <= LEVEL * quarters[2]


def sharing():
    """Without browsers, so that the CPU time is the server's."""

    def seconds(visitors):
        STORE.clear()
        start = time.process_time()
        pages = [Page(link(visitors, budget=10**7)) for _ in range(visitors)]
        while waiting := [page for page in pages if page.poll]:
            time.sleep(waiting[0].poll / 1000)
            for page in waiting:
                page.poll = page.session.respond([])["poll"]
        for page in pages:
            page.session.close()
        return time.process_time() - start

    seconds(2)  # Loads the kernels.
    report(
        f"CPU time to finish one link: 1 and {VISITORS} visitors",
        f"{seconds(1):.1f} and {seconds(VISITORS):.1f} s",
        "about equal",
    )


def arrive(context, server, step=0):
    tab = context.new_page()
    tab.goto(f"{server.url}#{link(step)}")
    tab.wait_for_function("window.curves() > 0", timeout=TIMEOUT_MS, polling=50)
    return tab


def report_waits(what, waits, target):
    report(f"{what}: median and slowest", f"{median(waits):.0f} and {max(waits):.0f} ms", target)


def full_room(context, server):
    tabs = [arrive(context, server) for _ in range(VISITORS)]

    def edit(tab, rate, curves=0):
        return tab.evaluate(EDIT, [f"{rate:.3f}", rate < 4, curves])

    def away_and_to(rates, away, curves):
        """No two visitors go away to the same rate, so that edit is never answered from the store."""
        waits = []
        for k, (tab, rate) in enumerate(zip(tabs, rates, strict=True)):
            wanted = curves(tab)
            waits.append((edit(tab, away + k / 100), edit(tab, rate, wanted)))
        return zip(*waits, strict=True)

    def as_many(tab):
        return tab.evaluate("window.curves()")

    def own(first):
        return [first + k / 100 for k in range(VISITORS)]

    edits, _ = away_and_to([2] * VISITORS, 9, as_many)
    report_waits("an edit answered, on one link", edits, "1000 ms")
    away_and_to(own(2.1), 10, lambda tab: 0)
    edits, firsts = away_and_to(own(2.4), 11, lambda tab: 1)
    report_waits(f"an edit answered, in {VISITORS} different states", edits, "1000 ms")
    report_waits("  with its first points", firsts, "1000 ms")
    time.sleep(2)
    before = [tab.evaluate("window.parts.curves.arrivals") for tab in tabs]
    time.sleep(3)
    after = [tab.evaluate("window.parts.curves.arrivals") for tab in tabs]
    report("visitors whose points are streaming", f"{sum(map(gt, after, before))} of {VISITORS}", "all")
    _, returns = away_and_to(own(2.4), 12, as_many)
    report_waits("going back, with all the curves", returns, "at once")
    report_memory(f"memory with {VISITORS} different states", server, "")
    for tab in tabs:
        tab.close()


def report_memory(what, server, target="levels off"):
    report(what, f"{psutil.Process(server.process.pid).memory_info().rss / 2**20:.0f} MB", target)


def passing_tabs(context, server):
    for count in range(1, PASSING_TABS + 1):
        tab = arrive(context, server, count)
        time.sleep(BRIEFLY_HELD)  # So that its runs are kept.
        # Every other tab vanishes without a goodbye, as in a crash.
        if count % 2:
            tab.goto("about:blank")
        tab.close()
        if count % 20 == 0:
            report_memory(f"memory after {count} tabs, of different states", server)
    time.sleep(20)
    report_memory("memory 20 s after the last", server)
    report("CPU then", f"{psutil.Process(server.process.pid).cpu_percent(3):.1f} %", "idle")


def interruption(context, server):
    arrive(context, server)
    start = time.perf_counter()
    server.process.send_signal(signal.SIGINT)
    server.process.wait()
    report("Ctrl-C to exit, in mid-sweep", f"{1000 * (time.perf_counter() - start):.0f} ms", "at once")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    only = parser.parse_args().only
    is_level = only not in (None, "memory") or memory_levels_off()
    if only in (None, "sharing"):
        sharing()
    with chromium() as browser:
        context = browser.new_context()
        context.add_init_script(NO_DRAWING)
        if only in (None, "room"):
            with Server() as server:
                full_room(context, server)
        if only in (None, "passing"):
            with Server() as server:
                passing_tabs(context, server)
                if sys.platform != "win32":  # Windows sends Ctrl-C only to a whole console.
                    interruption(context, server)
    return 0 if is_level else "Memory did not level off."


if __name__ == "__main__":
    sys.exit(main())
