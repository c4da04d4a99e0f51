"""Times the exact analysis: `python -m tests.benchmarks.theory [--limits]`. Exits 1 if a target is missed."""

import argparse
import random
import statistics
import sys
import time
from fractions import Fraction

from engine.analysis import analyze, coordinates, rate_map, shape
from engine.catalogue import EXAMPLES, example, family
from engine.drawing.layout import layout
from engine.problem import Problem


def milliseconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return 1000 * (time.process_time() - start)


def slider_move(problem):
    """All that the page asks for when a rate changes."""
    analysis = analyze(problem)
    for part in ("stability", "gap", "optimum", "vertices", "inequalities", "edge_ranges"):
        getattr(analysis, part)
    if frame := coordinates(problem):
        shape(frame, range(analysis.dimension if analysis.dimension <= 3 else 2))
    for i in range(problem.n):
        analysis.rate_range(i)


def drag(problem):
    """The times of a drag of the first rate from a half to one and a half times its value."""
    slider_move(problem)
    factors = (Fraction(k, 40) for k in range(21, 60, 2))
    moved = (problem.with_rates((problem.rates[0] * factor, *problem.rates[1:])) for factor in factors)
    return [milliseconds(slider_move, each) for each in moved]


def random_problem(n, m, size=2, seed=0):
    """Rates that some positive matching rates use up, and rewards of three digits."""
    chance = random.Random(seed)
    edges = {tuple(sorted((i + k) % n for k in range(size))) for i in range(n)}
    while len(edges) < m:
        edges.add(tuple(sorted(chance.sample(range(n), size))))
    rates = dict.fromkeys(range(n), 0)
    for edge in sorted(edges):
        rate = Fraction(chance.randint(1, 100), 100)
        for i in edge:
            rates[i] += rate
    return Problem.build(rates, sorted(edges), [Fraction(chance.randrange(1000), 100) for _ in edges])


def verdict_and_optimum(problem):
    assert analyze(problem).optimum is not None


def all_vertices(problem, count):
    assert len(analyze(problem).vertices.items) == count


def targets():
    drags = {each.name: drag(example(each.name).problem) for each in EXAMPLES}
    slowest = max(drags, key=lambda name: statistics.median(drags[name]))
    yield "slider move, diamond-injective, median", statistics.median(drags["diamond-injective"]), 20
    yield f"slider move, slowest example ({slowest}), median", statistics.median(drags[slowest]), 20
    yield "K7: 717 vertices", milliseconds(all_vertices, family("complete", classes=7).problem, 717), 1000
    yield (
        "100 classes, 1,000 edges: verdict and optimum",
        milliseconds(verdict_and_optimum, random_problem(100, 1000)),
        500,
    )
    yield "K12: slider move", milliseconds(slider_move, family("complete", classes=12).problem), None
    steps = [Fraction(k, 5) for k in range(1, 41)]
    yield (
        "40 × 40 map, codomino",
        milliseconds(list, rate_map(example("codomino-injective").problem, 0, 1, steps, steps)),
        None,
    )


def limits():
    for label, problem in (
        ("graph", random_problem(2000, 20_000)),
        ("3-class edges", random_problem(2000, 20_000, 3)),
    ):
        for part in ("stability", "optimum", "gap"):
            if part != "gap" or problem.is_simple:
                yield (
                    f"2,000 classes, 20,000 edges, {label}: {part}",
                    milliseconds(getattr, analyze(problem), part),
                    None,
                )
        yield f"2,000 classes, 20,000 edges, {label}: layout", milliseconds(layout, problem), None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limits", action="store_true", help="time the largest problems allowed instead")
    missed = False
    for work, took, target in limits() if parser.parse_args().limits else targets():
        verdict = "" if target is None else f"target {target:,} ms: {'met' if took < target else 'MISSED'}"
        print(f"{work:<62}{took:>10,.1f} ms  {verdict}", flush=True)
        missed |= target is not None and took >= target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
