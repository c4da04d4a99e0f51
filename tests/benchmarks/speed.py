"""The engine's speed beside `stochastic-matching`: python -m tests.benchmarks.speed --peer PYTHON

PYTHON is an interpreter that has the peer (default: this one). Both sides are warm, on one core, and timed in
CPU seconds. Ours is timed as the dashboard runs it: a whole sweep, with set-up, chunks and intervals.
"""

import argparse
import json
import subprocess
import sys
import time
import tracemalloc
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.analysis import analyze
from engine.formats import load
from engine.policies import DEFAULT_CHOICES, Policy, expand
from engine.problem import Problem
from engine.simulation import Pool, Run, Sweep, simulate, warm_up
from engine.simulation.runtime.arrivals import Arrivals
from engine.simulation.runtime.chance import Chance
from tests import known
from tests.benchmarks import machine

ROUNDS = 4  # The two sides take turns, and each keeps its best: a shared machine's speed swings twofold.
PARAMS = {"k-filter": 16, "epsilon-filter": 0.05, "egpd": 0.2, "egpd-plus": 0.2, "crpd": 0.5}
SMALL_TARGETS = dict.fromkeys(("longest", "filter", "k-filter", "priority"), 20)
SMALL_TARGETS |= dict.fromkeys(("epsilon-filter", "egpd", "egpd-plus", "crpd", "fcfm"), 8)
LARGE_TARGETS = {"k-filter": 35} | dict.fromkeys(("longest", "epsilon-filter", "egpd-plus", "crpd"), 15)
DEFAULT_POLICIES = [policy for choice in DEFAULT_CHOICES for policy in expand(choice)]
_FACTORS = count(2)


def random_graph(classes, degree=20):
    """Uniformly drawn edges, rates near the degrees, and rewards from 1 to 100."""
    rng = np.random.default_rng(classes)
    edges = set()
    while len(edges) < classes * degree // 2:
        edges.add(tuple(sorted(rng.choice(classes, 2, replace=False).tolist())))
    problem = Problem.build(
        dict.fromkeys(range(classes)), sorted(edges), rng.integers(1, 101, len(edges)).tolist()
    )
    return problem.with_rates([round(float(rate) * rng.uniform(0.8, 1.2), 3) for rate in problem.rates])


def model(name):
    return load(Path(__file__).parents[1] / "cases" / "models" / f"{name}.json").problem


class Row(NamedTuple):
    name: str
    problem: Problem
    policy: str
    target: int
    arrivals: int
    peer_policy: str | None = None  # Another, where the peer can't finish a run of this one.
    alone: bool = False  # One `simulate`, with the problem's analysis, in place of a sweep.


def rows():
    for name in ("diamond-injective", "codomino-injective"):
        for policy, target in SMALL_TARGETS.items():
            yield Row(name, known.problem(name), policy, target, 10**8 if target == 20 else 2 * 10**7)
    yield Row("diamond-bijective", known.problem("diamond-bijective"), "filter", 20, 10**8)
    yield Row("ns19-a", known.problem("ns19-a"), "k-filter", 8, 2 * 10**7)
    for name in ("kidney-discards", "market-discards"):
        yield Row(name, model(name), "egpd-plus", 12, 2 * 10**7)
        for policy in ("k-filter", "epsilon-filter"):
            yield Row(name, model(name), policy, 10, 2 * 10**7, peer_policy="egpd-plus")
    for policy, target in LARGE_TARGETS.items():
        yield Row("100 classes, 1,000 edges", random_graph(100), policy, target, 5 * 10**6)
    yield Row("100 classes, one `simulate`", random_graph(100), "k-filter", 35, 2 * 10**7, alone=True)


def usual(name):
    return Policy(name, PARAMS.get(name))


def simulate_speed(problem, policy, arrivals):
    # Other rewards in the same ratios make the same run, but nothing about them is cached.
    factor = next(_FACTORS)
    problem = problem.with_rewards([factor * reward for reward in problem.rewards])
    started = time.process_time()
    estimate = simulate(problem, policy, arrivals, 1)
    return arrivals / (time.process_time() - started), estimate


def sweep_speed(problem, policies, arrivals, threads=1, clock=time.process_time):
    analyze(problem).optimum  # noqa: B018 (the peer's linear program is not timed either)
    started = clock()
    sweep = Sweep(problem, policies, 1, arrivals, Pool(threads)).start()
    sweep.wait()
    seconds = clock() - started
    snapshot = sweep.snapshot()
    assert not any(point.error for point in snapshot.points), snapshot.points
    return snapshot.arrivals / seconds, snapshot.points[0].estimate


def best_speeds(*sweeps):
    rounds = [[sweep_speed(*sweep)[0] for sweep in sweeps] for _ in range(ROUNDS)]
    return np.max(rounds, axis=0)


def peer_speed(peer, problem, policy, arrivals):
    support = analyze(problem).optimum.support
    job = {
        "incidence": problem.incidence().tolist(),
        "rates": [float(rate) for rate in problem.rates],
        "rewards": [float(reward) for reward in problem.rewards],
        "forbidden": sorted(set(range(problem.m)) - set(support)),
        "simple": problem.is_simple,
        "policy": policy.name,
        "param": policy.param,
        "arrivals": arrivals,
        "max_queue": 10_000 if policy.name == "filter" else 2_000,
    }
    print(json.dumps(job), file=peer.stdin, flush=True)
    answer = peer.stdout.readline()
    if not answer:
        sys.exit("The peer did not answer: install the `peer` extra, or name its Python with --peer.")
    answer = json.loads(answer)
    if answer["steps"] != arrivals:
        sys.exit(f"The peer stopped after {answer['steps']:,} of {arrivals:,} steps of {policy.label}.")
    return answer


def verdict(met):
    return "" if met else " MISSED"


def compare(peer, only):
    print(
        "| problem | policy | ours, M/s | peer, M/s | ratio | target | delay, ours / peer |\n"
        + "|---" * 7
        + "|"
    )
    for row in rows():
        if only in f"{row.name} {row.policy}":
            print(f"| {' | '.join(cells_of(row, peer))} |", flush=True)


def cells_of(row, peer):
    policy, our_runs, their_runs = usual(row.policy), [], []
    # The peer's `priority` has a large fixed cost, whose noise a longer run drowns.
    steps = 10**7 if row.policy == "priority" else 2 * 10**6 if row.problem.n < 100 else 2 * 10**5
    for _ in range(ROUNDS):
        if row.alone:
            our_runs.append(simulate_speed(row.problem, policy, row.arrivals))
        else:
            our_runs.append(sweep_speed(row.problem, [policy], row.arrivals))
        if peer:
            their_runs.append(peer_speed(peer, row.problem, usual(row.peer_policy or row.policy), steps))
    ours, estimate = max(our_runs, key=lambda run: run[0])
    cells = [row.name, policy.label + ", unstable" * (estimate.status == "unstable"), f"{ours / 1e6:.1f}"]
    if not peer:
        return cells
    theirs = max(their_runs, key=lambda run: run["speed"])
    ratio = ours / theirs["speed"]
    return [
        *cells,
        f"{theirs['speed'] / 1e6:.2f}" + (f", `{row.peer_policy}`" if row.peer_policy else ""),
        f"{ratio:.1f}×",
        f"{row.target}×{verdict(ratio >= row.target)}",
        f"{estimate.delay:.3g}" + ("" if row.peer_policy else f" / {theirs['delay']:.3g}"),
    ]


def ceiling(problem, arrivals=3 * 10**8):
    batch = np.empty(2**16, dtype=np.int32)
    stream = Arrivals(problem, 1, Chance(1, "chance", None), batch).linked()
    started = time.process_time()
    for stream.clock in range(0, arrivals, len(batch)):
        stream.run(len(batch))
    return arrivals / (time.process_time() - started)


def first_estimates(problem):
    """From an edit to an estimate on every default point, the analysis included."""
    started = time.perf_counter()
    sweep = Sweep(problem, DEFAULT_POLICIES).start()
    while not all(point.estimate for point in sweep.snapshot().points):
        time.sleep(0.002)
    sweep.cancel()
    return time.perf_counter() - started


def memory(problem, policy, arrivals):
    Run(problem, policy).advance(10**7)  # Fills the caches that all runs on a graph share.
    tracemalloc.start()
    run = Run(problem, policy).advance(arrivals)
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert run.arrivals == arrivals
    return size


def report(measure, result, target="", met=True):
    print(f"| {measure} | {result} | {target}{verdict(met)} |", flush=True)


def scaling():
    diamond = known.problem("diamond-injective")
    print("\n| measure | result | target |\n|---|---|---|")
    report("drawing arrivals alone, the ceiling", f"{ceiling(diamond) / 1e6:.0f} M/s")
    one, two = best_speeds(*((diamond, DEFAULT_POLICIES, 3 * 10**6, k, time.perf_counter) for k in (1, 2)))
    report("two threads against one, default sweep", f"{two / one:.2f}×", "1.8×", two >= 1.8 * one)
    problems = random_graph(100), random_graph(1000)
    for name in LARGE_TARGETS:
        policy = usual(name)
        few, many = best_speeds(*((problem, [policy], 5 * 10**6) for problem in problems))
        what = f"time per arrival, 1,000 classes against 100: {policy.label}"
        report(what, f"{few / many:.2f}×", "2×", few <= 2 * many)
    for name in ("longest", "k-filter", "epsilon-filter", "egpd-plus", "fcfm"):
        policy = usual(name)
        short, long = (memory(diamond, policy, arrivals) for arrivals in (10**7, 10**9))
        result = f"{long / 1024:.0f} KiB against {short / 1024:.0f} KiB"
        report(f"memory, 10⁹ arrivals against 10⁷: {policy.label}", result, "the same", long <= 1.02 * short)
    edits = [first_estimates(diamond.with_rates([2, 3 + k / 100, 3 + k / 100, 2])) for k in range(1, 10)]
    report(
        f"edit to a first estimate on all {len(DEFAULT_POLICIES)} points", f"{np.median(edits) * 1e3:.0f} ms"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer", default=sys.executable, metavar="PYTHON", help="or 'none' to time ours alone"
    )
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only the rows that hold this text, or 'scaling'"
    )
    arguments = parser.parse_args()
    warm_up()
    with machine.described(), ExitStack() as stack:
        peer = None
        if arguments.peer != "none":
            command = [arguments.peer, "-I", Path(__file__).with_name("speed_peer.py")]
            peer = stack.enter_context(
                subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
            )
        compare(peer, arguments.only)
        if arguments.only in ("", "scaling"):
            scaling()


if __name__ == "__main__":
    main()
