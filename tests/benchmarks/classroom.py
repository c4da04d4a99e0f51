"""One server, many Chromium tabs, on loopback: `python -m tests.benchmarks.classroom`."""

import signal
import time
from statistics import median

import psutil
from playwright.sync_api import expect

from tests.benchmarks.page import report
from tests.browser.harness import Server, Visitor, chromium

VISITORS = 20
PASSING_TABS = 100

# Milliseconds from a typed rate to the verdict that answers it.
EDIT = """async ([rate, verdict]) => {
  const field = document.querySelector("[aria-label='Rate of class 1']")
  const start = performance.now()
  field.value = rate
  field.dispatchEvent(new Event("change"))
  const shown = () => document.querySelector(".verdict strong")?.textContent
  while (shown() !== verdict) await new Promise((r) => setTimeout(r, 5))
  return performance.now() - start
}"""


def full_room(browser, server):
    users = [Visitor(browser, server.url) for _ in range(VISITORS)]
    for user in users:
        expect(user(".curve-view .run")).to_have_count(56)

    def pictures():
        return [user(".curve-view").inner_html() for user in users]

    before = pictures()
    time.sleep(10)
    moving = sum(old != new for old, new in zip(before, pictures(), strict=True))
    report("visitors whose curves moved within 10 s", f"{moving} of {VISITORS}", "all")
    edits = (["9", "Not stabilizable"], ["2.5", "Stabilizable"])
    waits = [user.page.evaluate(EDIT, edit) for user in users for edit in edits]
    report("an edit answered, median", f"{median(waits):.0f} ms", "1000 ms")
    report("  slowest", f"{max(waits):.0f} ms", "1000 ms")
    for user in users:
        user.close()


def passing_tabs(browser, server):
    process = psutil.Process(server.process.pid)
    for count in range(1, PASSING_TABS + 1):
        user = Visitor(browser, server.url)
        expect(user(".curve-view .run").first).to_be_attached()
        # Every other tab vanishes without a goodbye, as in a crash.
        user.close() if count % 2 else user.context.close()
        if count % 25 == 0:
            report(f"memory after {count} tabs", f"{process.memory_info().rss / 2**20:.0f} MB", "levels off")
    time.sleep(20)
    report("memory 20 s after the last", f"{process.memory_info().rss / 2**20:.0f} MB", "levels off")
    report("CPU then", f"{process.cpu_percent(5):.1f} %", "idle")


def interruption(browser, server):
    user = Visitor(browser, server.url)
    expect(user(".curve-view .run").first).to_be_attached()
    start = time.perf_counter()
    server.process.send_signal(signal.SIGINT)
    server.process.wait()
    report("Ctrl-C to exit, in mid-sweep", f"{1000 * (time.perf_counter() - start):.0f} ms", "at once")


def main():
    with chromium() as browser:
        with Server() as server:
            full_room(browser, server)
        with Server() as server:
            passing_tabs(browser, server)
            interruption(browser, server)


if __name__ == "__main__":
    main()
