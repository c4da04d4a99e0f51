"""The verdict, and a reason for it that can be seen on the graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from engine.analysis.gap import Gap
from engine.analysis.linear.vectors import ZERO, Exact, dense, dot, integers, primitive
from engine.analysis.wording import classes, number
from engine.problem import Problem, Vector
from engine.text.display import Shown, call_text

Cause = Literal["empty", "isolated", "bipartite", "bottleneck", "rank", "certificate"]


@dataclass(frozen=True, repr=False)
class Stability(Shown):
    """Whether some policy is stable, and why. `stabilizable` is None where impatience leaves it not known.

    If none is, `certificate` holds weights `y ≠ 0` on the classes with `Aᵀy ≥ 0` and `y·λ ≤ 0`: no match
    raises the weighted sum of the queues and arrivals do not raise it on average, so it drifts or wanders
    away from 0. They are negative on the `overloaded` classes and positive on their `partners`.
    """

    stabilizable: bool | None
    cause: Cause | None
    reason: str
    overloaded: tuple[int, ...] = ()
    partners: tuple[int, ...] = ()
    certificate: Vector | None = None

    def __repr__(self) -> str:
        return call_text("Stability", stabilizable=self.stabilizable, reason=self.reason)


EMPTY = Stability(False, "empty", "There are no classes yet.")


def stable(problem: Problem, has_gap: bool) -> Stability:
    if not has_gap:
        reason = (
            "Positive rates on all edges can use up every arrival, and absorb a small change in any class."
        )
    elif problem.is_simple:
        reason = (
            "Every group of classes that cannot match each other arrives more slowly than its neighbours."
        )
    else:
        reason = "Every group of classes that cannot match each other can discard, or has faster neighbours."
    return Stability(True, None, reason)


def isolated(problem: Problem, alone: Sequence[int]) -> Stability:
    verb = "has no edge, so its" if len(alone) == 1 else "have no edge, so their"
    return _unstable(
        problem, "isolated", f"{classes(problem, alone)} {verb} items can never leave.", alone, ()
    )


def bipartite(problem: Problem, sides: Sequence[Sequence[int]]) -> Stability:
    heavy, light = sorted(sides, key=lambda side: (-_rate(problem, side), side))
    more, less = _rate(problem, heavy), _rate(problem, light)
    outcome = (
        f"even at equal rates ({number(more)} a side) the difference between the sides is a random walk"
        if more == less
        else f"the first side, arriving at rate {number(more)} against {number(less)}, piles up"
    )
    where = (
        "with no odd cycle" if len(heavy) + len(light) == problem.n else "in a component with no odd cycle"
    )
    reason = f"{where}, {classes(problem, heavy)} can only match {classes(problem, light)}, so"
    return _unstable(problem, "bipartite", f"{reason} {outcome}.", heavy, light)


def bottleneck(problem: Problem, gap: Gap) -> Stability:
    demand, supply = _rate(problem, gap.bottleneck), _rate(problem, gap.neighbours)
    arrives = "arrives" if len(gap.bottleneck) == 1 else "arrive"
    pace = f"at only {number(supply)}" if gap.value else "at the same rate, with nothing to spare"
    if gap.value and number(supply) == number(demand):
        pace = f"at {number(demand - supply)} less"
    reason = (
        f"{classes(problem, gap.bottleneck)} {arrives} at rate {number(demand)} but can only match "
        f"{classes(problem, gap.neighbours)}, arriving {pace}."
    )
    return _unstable(problem, "bottleneck", reason, gap.bottleneck, gap.neighbours)


def weighted(problem: Problem, cause: Literal["rank", "certificate"], weights: Sequence[Exact]) -> Stability:
    """The verdict on a hypergraph, from the weights of a certificate."""
    sign = -1 if dot(weights, problem.rates) > 0 else 1
    certificate = tuple(Fraction(sign * weight) for weight in primitive(integers(weights)[0]))
    heavy = tuple(i for i, weight in enumerate(certificate) if weight < 0)
    light = tuple(i for i, weight in enumerate(certificate) if weight > 0)
    unit = max(map(abs, certificate)) if max(map(abs, certificate)) > 10**6 else 1
    demand, supply = (
        abs(sum((certificate[i] * problem.rates[i] for i in s), ZERO)) / unit for s in (heavy, light)
    )
    counted = "Counted with weights, every" if max(map(abs, certificate)) > 1 else "Every"
    amount = "exactly as much" if cause == "rank" else "at least as much"
    outcome = (
        f"both arrive at rate {number(demand)}, with nothing to spare"
        if demand == supply
        else f"they arrive at rate {number(supply)} against {number(demand)}"
    )
    reason = (
        f"{counted} match takes {amount} from {classes(problem, light)} as from {classes(problem, heavy)}"
    )
    return Stability(False, cause, f"{reason}, and {outcome}.", heavy, light, certificate)


def _unstable(
    problem: Problem, cause: Cause, reason: str, heavy: Sequence[int], light: Sequence[int]
) -> Stability:
    certificate = dense(dict.fromkeys(heavy, -1) | dict.fromkeys(light, 1), problem.n)
    return Stability(False, cause, reason[0].upper() + reason[1:], tuple(heavy), tuple(light), certificate)


def _rate(problem: Problem, indices: Sequence[int]) -> Fraction:
    return sum((problem.rates[i] for i in indices), ZERO)
