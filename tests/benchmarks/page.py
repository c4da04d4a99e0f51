"""How soon the page follows a slider, in Chromium: `python -m tests.benchmarks.page [--only NAME]`."""

import argparse
from pathlib import Path
from statistics import median

from playwright.sync_api import expect

from engine.formats import load, to_link
from tests.benchmarks import machine
from tests.browser.harness import ROOT, Server, Visitor, chromium

EXAMPLES = ("diamond-injective", "diamond-bijective", "codomino-injective", "pyramid", "ns19-a")
MODELS = (*EXAMPLES, "ride-hailing", "market-discards")
TIMERS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
DRAG_STEPS = 300


def open_model(browser, server, name):
    path = ROOT / "tests/cases/models" / f"{name}.json"
    if path.exists():
        return Visitor(browser, f"{server.url}#{to_link(load(path))}")
    user = Visitor(browser, server.url)
    user.example(name)
    return user


def report(what, value, target):
    print(f"{what:<62}{value:>10}   target {target}", flush=True)


def report_median(what, times, target):
    report(f"  {what}", f"{median(times):.0f} ms", target)


def measure(browser, server, name, count):
    user = open_model(browser, server, name)
    if user("#curves footer .more").count():
        user.show_all_curves()
    expect(user(".curve-view .run").first).to_be_visible()
    timers = user.page.evaluate_handle(TIMERS)
    moves = [timers.evaluate("(timers) => timers.move()") for _ in range(count)]
    sweeps, frontiers = (sum(move[work] for move in moves) for work in ("sweep", "frontier"))
    print(f"{name}: of {count} moves, {sweeps} met a running sweep and {frontiers} a running frontier")
    report_median("slider to polytope", [move["polytope"] for move in moves], "50 ms")
    report_median("to new points", [move["points"] for move in moves], "100 ms")
    drag = timers.evaluate("(timers, steps) => timers.drag(steps)", DRAG_STEPS)
    report_median("in a drag, from one set of new points to the next", drag["gaps"], "100 ms")
    report_median("in a drag, from a move to its polytope and points", drag["lags"], "100 ms")
    report_median("catching up after the drag", [drag["backlog"]], "no backlog")
    user.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=MODELS, action="append", help="measure this model alone")
    parser.add_argument("--moves", type=int, default=20, help="single moves on each model")
    arguments = parser.parse_args()
    with machine.described(), chromium() as browser, Server() as server:
        for name in arguments.only or MODELS:
            measure(browser, server, name, arguments.moves)


if __name__ == "__main__":
    main()
