"""Time to a picture that can be believed, in Chromium: `python -m tests.benchmarks.settling [--only ROW]`.

Each row has a server of its own, so that it finds no result of another's.
"""

import argparse
from dataclasses import replace
from typing import NamedTuple

from dashboard.editing.opening import with_first_curves
from dashboard.teaching.lessons import built_in_lessons
from engine.formats import to_link
from engine.formats.arguments import as_scenario
from engine.simulation.kernels import warm_up
from tests.benchmarks import machine
from tests.browser.harness import ROOT, Server, Visitor, chromium


class Row(NamedTuple):
    """The `limit` on the delay lies among the points."""

    model: str
    target: int
    limit: float | None = None
    all_curves: bool = False


ROWS = {
    "diamond": Row("diamond-injective", 3),
    "diamond-all": Row("diamond-injective", 3, all_curves=True),
    "codomino": Row("codomino-injective", 3),
    "codomino-all": Row("codomino-injective", 3, all_curves=True),
    "ride-hailing": Row("ride-hailing", 10, 0.45),
    "rush-hours": Row("13-assumptions", 5),
    "kidney-exchange": Row("kidney-exchange", 10, 0.85),
    "kidney-small": Row("kidney-small", 10, 1),
    "assemble-to-order": Row("assemble-to-order", 10, 2),
    "matchmaking": Row("matchmaking", 10, 0.15),
    "kidney-discards": Row(str(ROOT / "tests/cases/models/kidney-discards.json"), 10, 0.15),
    "market-discards": Row(str(ROOT / "tests/cases/models/market-discards.json"), 10, 0.15),
}
# A point can lose its status again, so a moment counts once it has lasted.
HOLD_SECONDS = 3
MOST_SECONDS = 25
KERNELS_LOAD_MS = 2000

# Seconds from opening the link to the frame from which each thing stayed true, or null.
WATCH = """async ([link, asksAdvice, hold, most]) => {
  const { store } = await importShim("matchscope/core/store")
  const { act } = await importShim("matchscope/core/connection")
  const start = performance.now()
  await act("open_link", { link })
  let [settled, advised] = [null, null]
  for (;;) {
    await new Promise(requestAnimationFrame)
    const now = (performance.now() - start) / 1000
    const shown = store.curves.series.map((curve, k) => ({ ...curve, grid: store.policies.choices[k].grid }))
      .filter(({ name, error }) => !error && !store.settings.muted.includes(name))
    const points = shown.flatMap((curve) => curve.points).filter(({ status }) => status !== "unstable")
    const unsettled = points.filter(({ status }) => status !== "settled" && status !== "exact")
    const whole = shown.every(({ points, grid }) => points.length === grid.split(" ").length)
    settled = whole && !unsettled.length && !store.policies.growing ? (settled ?? now) : null
    advised = store.answer?.ranking.length && !store.answer.provisional ? (advised ?? now) : null
    const since = asksAdvice ? [settled, advised] : [settled]
    if (now > most || since.every((moment) => moment !== null && now > moment + hold)) {
      const [delays, left] = [points.map(({ delay }) => delay), unsettled.map(({ label }) => label)]
      return { settled, advised, delays, left, best: store.answer?.ranking[0]?.point.label }
    }
    await new Promise((resolve) => setTimeout(resolve, 30))
  }
}"""


def link_of(row):
    if lesson := built_in_lessons().get(row.model):
        rush = lesson.steps[2].scenario
        return to_link(replace(rush, problem=replace(rush.problem, spreads=0)))
    scenario = with_first_curves(as_scenario(row.model))
    view = {**scenario.view, **({"muted": []} if row.all_curves else {})}
    return to_link(replace(scenario, view=view | ({"limit": row.limit} if row.limit else {})))


def measure(browser, name, row):
    with Server() as server:
        user = Visitor(browser, f"{server.url}#{to_link(replace(as_scenario('triangle'), budget=1000))}")
        user.page.wait_for_function("document.querySelector('.run-status')?.textContent === 'Done'")
        user.page.wait_for_timeout(KERNELS_LOAD_MS)
        seen = user.page.evaluate(WATCH, [link_of(row), bool(row.limit), HOLD_SECONDS, MOST_SECONDS])
        user.close()
    delays = seen["delays"]
    extent = f"{len(delays)} points, delays {min(delays):.3g} to {max(delays):.3g}"
    print(f"{name:<20}settled {seconds(seen['settled'])}   target {row.target} s   {extent}", *seen["left"])
    if row.limit:
        advice = f"{seen.get('best')}, for a delay up to {row.limit}"
        print(f"{'':<20}advised {seconds(seen['advised'])}   target {row.target} s   {advice}", flush=True)


def seconds(moment):
    return f"over {MOST_SECONDS} s" if moment is None else f"{moment:5.1f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=ROWS, action="append", help="measure this row alone")
    warm_up()  # The first launch has a benchmark of its own.
    with machine.described(), chromium() as browser:
        for name in parser.parse_args().only or ROWS:
            measure(browser, name, ROWS[name])


if __name__ == "__main__":
    main()
