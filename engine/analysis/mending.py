"""Small changes that make a problem stabilizable. Each one is checked before it is offered."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice, product
from typing import Literal

from engine.analysis.stability import Stability
from engine.analysis.theory import Analysis, analyze
from engine.analysis.wording import classes, joined, number, short
from engine.errors import InputError
from engine.formats.arguments import ProblemLike, as_problem
from engine.problem import Edge, Problem
from engine.text.display import Shown
from engine.text.edge_names import edge_name

# Each kind of repair may test about this many candidates, divided by the number of edges.
_VERDICT_BUDGET = 3_000
_MOST_NEW_EDGES = 4
# An item waits for about this many arrivals of an average class: most are matched, and queues stay short.
_ARRIVALS_WAITED = 10


@dataclass(frozen=True, repr=False)
class Repair(Shown):
    kind: Literal["patience", "rates", "edge", "discard"]
    label: str
    problem: Problem


def repairs(problem: ProblemLike, *, giving_up: bool = False) -> tuple[Repair, ...]:
    """At most one repair of each kind; none if the `problem` is stabilizable or empty.

    With `giving_up`, letting items give up is one of them, and the only one where the verdict is not known.

    >>> overloaded = Problem.build({"a": 1, "b": 1, "c": 3}, ["ab", "ac", "bc"])
    >>> [repair.label for repair in repairs(overloaded, giving_up=True)[:2]]
    ['Let items give up', 'Lower the rate of class c to 1']
    """
    problem = as_problem(problem)
    if not problem.n or analyze(problem).stabilizable:
        return ()
    found: list[Repair] = []
    tries = min(max(_VERDICT_BUDGET // (problem.m + 1), 2), 60)
    verdict, others = analyze(problem).stability, (_new_rates, _new_edges, _discards)
    # A class with no edge is more likely unfinished than impatient.
    kinds = (*others, _patience) if verdict.cause == "isolated" else (_patience, *others)
    for offers in (_patience,) if verdict.stabilizable is None else kinds:
        if offers is _patience and not giving_up:
            continue
        try:
            found += islice((r for r in offers(problem, tries) if Analysis(r.problem).stabilizable), 1)
        except InputError:
            # The repair would pass a limit on the number of edges or the size of a rate.
            continue
    return tuple(found)


def _patience(problem: Problem, tries: int) -> Iterator[Repair]:
    """For every class that has none yet."""
    mean = _leading(_ARRIVALS_WAITED * problem.n / problem.total_rate, 1)
    means = [own or mean for own in problem.patience or [None] * problem.n]
    yield Repair("patience", "Let items give up", problem.with_patience(means))


def _new_rates(problem: Problem, tries: int) -> Iterator[Repair]:
    analysis = analyze(problem)
    if analysis.rank < problem.n:
        return
    for i in (*analysis.stability.overloaded, *analysis.stability.partners)[: tries // 4]:
        if (interval := analysis.rate_range(i)) is not None:
            old = problem.rates[i]
            new = _round_near(old, *interval)
            label = (
                f"{'Lower' if new < old else 'Raise'} the rate of {classes(problem, [i])} to {number(new)}"
            )
            yield Repair(
                "rates", label, problem.with_rates((*problem.rates[:i], new, *problem.rates[i + 1 :]))
            )
    degrees = problem.with_exits.degrees
    unit = _leading(problem.total_rate / sum(degrees), 1)
    for percent in (10, 25, 50, 75) if tries > 4 else (50,):
        share = Fraction(percent, 100)
        mixed = (rate + share * (unit * d - rate) for rate, d in zip(problem.rates, degrees, strict=True))
        label = f"Move the rates {percent}% of the way to degree-proportional"
        yield Repair("rates", label, problem.with_rates(_leading(rate, 2) for rate in mixed))
    yield Repair(
        "rates",
        "Make the rates proportional to degree",
        problem.with_rates(unit * d for d in degrees),
    )


def _round_near(old: Fraction, low: Fraction, high: Fraction | None) -> Fraction:
    """A round number inside the interval, toward the end where `old` is but with a margin."""
    width = low if high is None else min(high - low, high if old >= high else low)
    step = Fraction(10) ** math.floor(math.log10(width / 2))
    if high is not None and old >= high:
        return (high - width / 5) // step * step
    return -(-(low + width / 5) // step) * step


def _leading(value: Fraction, digits: int) -> Fraction:
    return Fraction(f"{float(value):.{digits - 1}e}")


def _new_edges(problem: Problem, tries: int) -> Iterator[Repair]:
    """One edge if any that is tried will do, or else a few, each against the bottleneck left by the last."""
    mended, verdict = problem, analyze(problem).stability
    for _ in range(_MOST_NEW_EDGES):
        options = [with_edges(mended, [edge]) for edge in islice(_helpful_edges(mended, verdict), tries // 2)]
        if not options:
            return
        for option in options:
            labels = [edge_name([short(option.names[i]) for i in edge]) for edge in option.edges[problem.m :]]
            yield Repair("edge", f"Add the edge{'s' * (len(labels) > 1)} {joined(labels)}", option)
        mended = options[0]
        verdict = Analysis(mended).stability
        if verdict.certificate is None:
            return


def _helpful_edges(problem: Problem, verdict: Stability) -> Iterator[Edge]:
    """Pairs that break the certificate: the busiest classes first."""
    weights, present = verdict.certificate or (), set(problem.edges)
    busiest = sorted(range(problem.n), key=lambda i: -problem.rates[i])
    heavy = [i for i in busiest if weights[i] < 0]
    pairs = [combinations(heavy, 2), product(heavy, [i for i in busiest if weights[i] >= 0])]
    for i, j in (pair for group in pairs for pair in group):
        if weights[i] + weights[j] < 0 and (edge := (min(i, j), max(i, j))) not in present:
            yield edge


def _discards(problem: Problem, tries: int) -> Iterator[Repair]:
    """Add discards to the classes that the verdict blames until it is positive, or else to every class."""
    chosen: set[int] = set()
    verdict = analyze(problem).stability
    for attempt in range(tries):
        busiest = max(verdict.overloaded, key=problem.rates.__getitem__)
        chosen.update([busiest] if attempt < tries // 4 else verdict.overloaded)
        verdict = Analysis(_with_discards(problem, sorted(chosen)).problem).stability
        if verdict.stabilizable:
            yield _with_discards(problem, sorted(chosen))
            return
        if verdict.stabilizable is None:
            break
    present = set(problem.with_exits.edges)
    yield _with_discards(problem, [i for i in range(problem.n) if (i,) not in present])


def _with_discards(problem: Problem, indices: list[int]) -> Repair:
    label = f"Let {classes(problem, indices)} be discarded"
    return Repair("discard", label, with_edges(problem, [(i,) for i in indices]))


def with_edges(problem: Problem, edges: list[Edge]) -> Problem:
    """A discard pays nothing, and a match pays its item count."""
    rewards = (Fraction(len(edge) if len(edge) > 1 else 0) for edge in edges)
    return replace(problem, edges=(*problem.edges, *edges), rewards=(*problem.rewards, *rewards))
