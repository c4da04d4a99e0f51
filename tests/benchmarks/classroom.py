"""One server, many Chromium tabs, on loopback: `python -m tests.benchmarks.classroom`."""

import signal
import sys
import time
from statistics import median

import psutil

from tests.benchmarks.page import report
from tests.browser.harness import PATIENCE_MS, Server, chromium

VISITORS = 20
PASSING_TABS = 100

# Students' browsers draw on their own machines. So these tabs keep asking and parsing, and draw nothing more.
STOP_DRAWING = """() => {
  const parse = JSON.parse
  window.parts = {}
  window.queueMicrotask = () => {}
  JSON.parse = (text) => {
    const value = parse(text)
    Object.assign(window.parts, value?.parts)
    return value
  }
}"""

# Milliseconds from a typed rate to the verdict that answers it.
EDIT = """async ([rate, stabilizable]) => {
  const field = document.querySelector("[aria-label='Rate of class 1']")
  const start = performance.now()
  field.value = rate
  field.dispatchEvent(new Event("change"))
  while (window.parts.verdict?.stabilizable !== stabilizable) await new Promise((r) => setTimeout(r, 5))
  return performance.now() - start
}"""

PROGRESS = """() => {
  const { curves, runs } = window.parts
  return [curves?.arrivals, curves?.series.flatMap((s) => s.points).length === runs?.labels.length]
}"""


def arrive(context, server):
    tab = context.new_page()
    tab.goto(server.url)
    tab.wait_for_function("document.querySelector('.curve-view .run')", timeout=PATIENCE_MS)
    return tab


def full_room(context, server):
    tabs = []
    for _ in range(VISITORS):
        tabs.append(arrive(context, server))
        tabs[-1].evaluate(STOP_DRAWING)
    time.sleep(3)
    before = [tab.evaluate(PROGRESS) for tab in tabs]
    time.sleep(3)
    after = [tab.evaluate(PROGRESS) for tab in tabs]
    streaming = sum(new[0] > old[0] and new[1] for old, new in zip(before, after, strict=True))
    report("visitors with all their points streaming", f"{streaming} of {VISITORS}", "all")
    waits = [tab.evaluate(EDIT, edit) for tab in tabs for edit in (["9", False], ["2.5", True])]
    report("an edit answered, median", f"{median(waits):.0f} ms", "1000 ms")
    report("  slowest", f"{max(waits):.0f} ms", "1000 ms")
    for tab in tabs:
        tab.close()


def passing_tabs(context, server):
    process = psutil.Process(server.process.pid)
    for count in range(1, PASSING_TABS + 1):
        tab = arrive(context, server)
        # Every other tab vanishes without a goodbye, as in a crash.
        if count % 2:
            tab.goto("about:blank")
        tab.close()
        if count % 20 == 0:
            report(f"memory after {count} tabs", f"{process.memory_info().rss / 2**20:.0f} MB", "levels off")
    time.sleep(20)
    report("memory 20 s after the last", f"{process.memory_info().rss / 2**20:.0f} MB", "levels off")
    report("CPU then", f"{process.cpu_percent(5):.1f} %", "idle")


def interruption(context, server):
    arrive(context, server)
    start = time.perf_counter()
    server.process.send_signal(signal.SIGINT)
    server.process.wait()
    report("Ctrl-C to exit, in mid-sweep", f"{1000 * (time.perf_counter() - start):.0f} ms", "at once")


def main():
    with chromium() as browser:
        context = browser.new_context()
        with Server() as server:
            full_room(context, server)
        with Server() as server:
            passing_tabs(context, server)
            if sys.platform != "win32":  # Windows sends Ctrl-C only to a whole console.
                interruption(context, server)


if __name__ == "__main__":
    main()
