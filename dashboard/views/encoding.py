"""Engine values as the JSON that several views send."""

import math
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from dashboard.parts.runs import Interval, Measures
from dashboard.parts.theory import ExactPoint
from dashboard.policy_words import run_title
from dashboard.results.runs import TODAY, Curve, Result, curve_names
from engine.analysis.linear.vectors import dot
from engine.exact import Solution
from engine.inputs.numbers import to_text
from engine.policies import POLICIES, claim
from engine.problem import Problem, Vector

RATES_PER_PAGE = 24
ROWS_PER_PAGE = 50
# Past this many edges the graph has no room for labels, so per-edge values stay on the server.
MOST_LABELLED_EDGES = 70

_LONGEST_PLAIN_NUMBER = 7


def exact_text(number: Fraction | float) -> str:
    """A decimal if a short one is exact, and otherwise the shortest exact form.

    >>> [exact_text(Fraction(text)) for text in ("3/2", "1/3", "1/1024", "2e-9", "1e12", "1000")]
    ['1.5', '1/3', '1/1024', '2e-9', '1e12', '1000']
    """
    if isinstance(number, float):
        return "inf"
    decimal = to_text(number)
    if len(decimal) <= _LONGEST_PLAIN_NUMBER or "/" in decimal:
        return decimal
    power = f"{Decimal(decimal).normalize(Context(prec=len(decimal))):e}".replace("+", "")
    return min(decimal, power, str(number), key=len)


def texts(numbers: Iterable[Fraction]) -> list[str]:
    return [exact_text(number) for number in numbers]


def point(rates: Vector) -> ExactPoint:
    """Edge rates, listing only the edges in use."""
    edges = [e for e, rate in enumerate(rates) if rate]
    return {
        "edges": edges,
        "values": [float(rates[e]) for e in edges],
        "exact": texts(rates[e] for e in edges),
    }


def reward_at(problem: Problem, rates: Vector) -> Fraction:
    return dot(problem.with_exits.rewards, rates)


def graph_key(problem: Problem) -> str:
    return str(hash((problem.n, problem.with_exits.edges)))


def page_of(total: int, page: int, size: int = ROWS_PER_PAGE) -> range:
    first = max(min(page, (total - 1) // size), 0) * size
    return range(first, min(first + size, total))


def series_looks(curves: Sequence[Curve]) -> list[tuple[str, int]]:
    """Each curve's distinct name and its style. A policy keeps its style whatever else is chosen."""
    names = curve_names(curves)
    # Today's rule and the recommended one may both be checklists.
    kinds = (
        "priority" if c.role == TODAY else c.choice.name if c.role else name
        for name, c in zip(names, curves, strict=True)
    )
    return [(name, style_of(kind, k)) for k, (name, kind) in enumerate(zip(names, kinds, strict=True))]


def style_of(name: str, place: int = 0) -> int:
    kinds = sorted(POLICIES.values(), key=lambda kind: math.inf if kind.style is None else kind.style)
    return next((k for k, kind in enumerate(kinds) if kind.name == name), len(kinds) + place)


def measures(problem: Problem, result: Result) -> Measures | None:
    """One run's numbers: the exact ones where there are any, and otherwise the estimates so far."""
    solution, estimate = result.solution, result.estimate
    answer = solution or estimate
    if answer is None:
        return None
    values: Measures = {
        "label": run_title(result.policy, problem.time_unit),
        "delay": float(answer.delay),
        "regret": None if answer.regret is None else float(answer.regret),
        "status": "exact" if isinstance(answer, Solution) else answer.status,
        "note": exact_note(answer) if isinstance(answer, Solution) else answer.note,
    }
    if values["regret"] == 0:
        proved = solution or (not problem.patience and claim(problem, result.policy).zero_regret)
        values["zero"] = "proved" if proved else "unseen"
    if estimate and not solution:
        values["arrivals"] = estimate.arrivals
        values["delay_ci"] = finite_ends(estimate.delay_ci)
        values["regret_ci"] = finite_ends(estimate.regret_ci)
    return values


def exact_note(solution: Solution) -> str:
    within = f", to a relative error of about {solution.error:.0e}" if solution.error else ""
    return f"Exact, by the {solution.method}{within}."


def rates_of(problem: Problem, result: Result) -> list[float]:
    """A run's point in the polytope: a rate for each edge, then for each impatient class's exit."""
    answer = result.solution or result.estimate
    if answer is None:
        return []
    return [float(rate) for rate in (*answer.rates, *(answer.abandonment[i] for i in problem.impatient))]


def finite_ends(ends: Sequence[float] | None) -> Interval | None:
    return None if ends is None else [end if math.isfinite(end) else None for end in ends]
