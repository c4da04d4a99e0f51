"""How soon the page answers, in Chromium: `python -m tests.benchmarks.page`."""

import re
import tempfile
import time
from statistics import median

from playwright.sync_api import expect

from tests.benchmarks import machine
from tests.browser.harness import ALL_RUNS, Server, Visitor, chromium

EXAMPLES = ("diamond-injective", "diamond-bijective", "codomino-injective", "pyramid", "ns19-a")
SLIDER = "[aria-label='Rate of class 2, slider']"

# Milliseconds from a slider's input event to the first frame painted after each thing has happened.
MOVE = """async ([selector, value]) => {
  const painted = (done) => new Promise((resolve) => {
    const finish = () => resolve(performance.now() - start)
    const look = () => done() ? setTimeout(finish) : requestAnimationFrame(look)
    requestAnimationFrame(look)
  })
  const slider = document.querySelector(selector)
  const field = slider.nextElementSibling
  const current = () => document.querySelector(".polytope-view:not(.stale) .polytope-vertex")
  const shown = () => Number(field.value) === value && current()
  const start = performance.now()
  slider.value = value
  slider.dispatchEvent(new Event("input"))
  slider.dispatchEvent(new Event("change"))
  const polytope = await painted(shown)
  return [polytope, await painted(() => document.querySelector(".curve-view .run")),
          await painted(() => document.querySelectorAll(".curve-view .run").length >= ALL_RUNS)]
}""".replace("ALL_RUNS", str(ALL_RUNS))

# The time for the page to catch up after 300 moves, one a frame.
LONG_DRAG = """async (selector) => {
  const slider = document.querySelector(selector)
  const [first, step] = [Number(slider.value), Number(slider.step)]
  for (let k = 0; k < 300; k++) {
    slider.value = k < 299 ? first + step * (k % 7) : first + 8 * step
    slider.dispatchEvent(new Event("input"))
    await new Promise(requestAnimationFrame)
  }
  const start = performance.now()
  while (slider.nextElementSibling.value !== slider.value) await new Promise(requestAnimationFrame)
  slider.dispatchEvent(new Event("change"))
  return performance.now() - start
}"""

TIPS = "(points) => points.map((point) => [point.dataset.status, point.dataset.tip])"


def report(what, value, target):
    print(f"{what:<62}{value:>10}   target {target}", flush=True)


def launch(browser, cache, stay_ms=0):
    """Seconds to a usable page and to the first points, with numba's cache in this folder."""
    start = time.perf_counter()
    with Server(env={"NUMBA_CACHE_DIR": cache}) as server:
        user = Visitor(browser, server.url)
        usable = time.perf_counter() - start
        user.page.wait_for_function("document.querySelector('.curve-view .run')")
        first = time.perf_counter() - start
        user.show_all_curves()
        expect(user(".curve-view .run")).to_have_count(ALL_RUNS)
        everything = time.perf_counter() - start
        user.page.wait_for_timeout(stay_ms)
        user.close()
    return usable, first, everything


def is_known(status, tip):
    """Whether a point is out of the target's scope, or its delay is known to ±5%."""
    delay, *interval = map(float, re.findall(r"[\d.]+", tip.splitlines()[1].replace("95%", ""))[:3])
    if status in ("exact", "unstable") or delay >= 3:
        return True
    return len(interval) == 2 and max(interval[1] - delay, delay - interval[0]) <= 0.05 * delay


def settling(user):
    user.example("triangle")
    start = time.perf_counter()
    user.example("diamond-injective")
    user.show_all_curves()
    while len(tips := user(".curve-view .run").evaluate_all(TIPS)) < ALL_RUNS or not all(
        is_known(*t) for t in tips
    ):
        time.sleep(0.05)
    return time.perf_counter() - start


def main():
    with machine.described(), chromium() as browser, tempfile.TemporaryDirectory() as cache:
        # The other kernels reach the cache during the stay.
        _, first, everything = launch(browser, cache, stay_ms=25_000)
        report("first launch ever to first curve points", f"{first:.1f} s", "15 s")
        report(f"  to all {ALL_RUNS} points", f"{everything:.1f} s", "none")
        launches = [launch(browser, cache)[0] for _ in range(5)]
        report("launch to usable page, median", f"{median(launches):.1f} s", "5 s")
        report("  slowest of five", f"{max(launches):.1f} s", "5 s")
        with Server(env={"NUMBA_CACHE_DIR": cache}) as server:
            user = Visitor(browser, server.url)
            user.page.wait_for_timeout(10_000)
            report("diamond: stable delays under 3 known to ±5%", f"{settling(user):.1f} s", "5 s")
            for name in EXAMPLES:
                user.example(name)
                user.show_all_curves()
                rate, step = (float(user(SLIDER).evaluate(f"s => s.{key}")) for key in ("value", "step"))
                moves = [
                    user.page.evaluate(MOVE, [SLIDER, round(rate + step * (1 + k % 4), 6)]) for k in range(20)
                ]
                polytope, points, all_points = map(median, zip(*moves, strict=True))
                report(f"{name}: slider to polytope, median", f"{polytope:.0f} ms", "100 ms")
                report("  to first curve points", f"{points:.0f} ms", "500 ms")
                report(f"  to all {ALL_RUNS} points", f"{all_points:.0f} ms", "none")
                report(
                    "  catching up after a long drag",
                    f"{user.page.evaluate(LONG_DRAG, SLIDER):.0f} ms",
                    "no backlog",
                )
            user.close()


if __name__ == "__main__":
    main()
