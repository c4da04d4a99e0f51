"""Chooses the weights, from the largest down, and says why the frontier stops."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise

from engine.analysis import analyze
from engine.decisions.results import Decisions, Frontier, FrontierPoint
from engine.decisions.solver import AIM, Solver
from engine.decisions.weights import chord_slope, corners, next_weight, weight_between
from engine.errors import InputError, wrong
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.numbers import Number, exact
from engine.inputs.quantities import Units
from engine.problem import Problem
from engine.work.budget import Budget, OverBudget, Unsolvable
from engine.work.kept import kept

BUDGET = Budget(states=500_000, seconds=10)
MOST_CLASSES = 16
_ROUGH = 0.02  # The error that will do on the way to another weight.
_WORST = 0.01  # No point with a larger error is given.
_MOST_CHORDS = 6
_LEAST_DELAYS, _ITEMS_A_CLASS = 20, 10  # By default, the search goes as far as both.


def frontier(
    problem: ProblemLike,
    weight: Number | None = None,
    *,
    max_delay: Number | None = None,
    budget: Budget | None = None,
) -> Frontier:
    """The best trade-offs between delay and regret with at most one match at each arrival, found numerically.

    Args:
        problem: A problem, a scenario, a networkx graph, an example's name or a file's path.
        weight: Find only the point with the least `regret + weight * delay`.
        max_delay: Stop at the first point past this delay; by default, 20 times the least delay, or that
            of 10 waiting items a class if it is more.
        budget: When to stop with the part that is known; by default, 10 s or 500,000 states.

    Returns:
        A `Frontier`, with `points`, `note`, `excess(delay, regret)` and `to_frame()`.

    Raises:
        Unsolvable: There is no frontier, or no point of it is within the budget. The message says why.

    >>> round(frontier("diamond-injective", weight=1).points[0].cost, 3)
    0.256
    """
    problem = as_problem(problem)
    if not isinstance(budget, Budget | None):
        raise wrong("The budget", "a Budget, such as Budget(seconds=10)", budget)
    if weight is None:
        return deque(trace(problem, max_delay, budget), maxlen=1)[0]
    if max_delay is not None:
        raise InputError("Give a weight or a largest delay, not both.")
    point = best_decisions(problem, _positive(weight, "The weight"), budget).point
    return Frontier((point,), "Only one weight was asked for.")


def obstacle(problem: Problem) -> str | None:
    """Why there is no frontier to look for, if that is known without any search."""
    if problem.has_clock:
        return "The frontier assumes steady arrivals and random patience, so this market has none."
    if problem.n > MOST_CLASSES:
        return f"The frontier is out of reach with {problem.n:,} classes: the limit is {MOST_CLASSES}."
    optimum = analyze(problem).optimum
    if optimum is None:
        return "No policy is stable on this problem, so there is no frontier."
    if optimum.flat:
        return "Every stable policy earns the same reward here, so there is no regret to trade for delay."
    return None


@kept
def best_decisions(problem: Problem, weight: float, budget: Budget | None = None) -> Decisions:
    """The best policy at this weight. It depends on no earlier call, so a seed keeps its numbers."""
    solver = _solver(problem, budget)
    best, passing = None, solver.first_weight
    try:
        while passing > 1.5 * weight:
            deque(solver.refine(passing, _ROUGH), maxlen=0)
            passing /= 3
        for point in solver.refine(weight):
            best = solver.decisions(point) if point.error <= _WORST else best
    except Unsolvable as refusal:
        if best is None:
            raise Unsolvable(f"The best policy at weight {weight:g} {_failure(refusal)}.") from None
    assert best is not None
    return best


def trace(
    problem: Problem, max_delay: Number | None = None, budget: Budget | None = None
) -> Iterator[Frontier]:
    """Ever longer frontiers. Only the last has a note."""
    what = "The largest delay"
    reach = (
        None if max_delay is None else _positive(Units(problem.time_unit).read(max_delay, "time", what), what)
    )
    solver = _solver(problem, budget)
    points: list[FrontierPoint] = []
    try:
        first = last = _solve(solver, solver.first_weight, points)
        crowded = float(_ITEMS_A_CLASS * problem.n / problem.total_rate)
        reach = reach or max(_LEAST_DELAYS * first.delay, crowded)
        while True:
            complete = last.regret <= AIM * min(first.regret, last.cost)
            level = not complete and _levels_off(problem, last, crowded)
            if complete or level or last.delay >= reach:
                break
            yield Frontier(corners(points))
            last = _solve(solver, next_weight(last, reach), points)
            while weight := weight_between(points):
                _solve(solver, weight, points)
    except Unsolvable as refusal:
        if not points:
            raise Unsolvable(f"Even the frontier's first point {_failure(refusal)}.") from None
        known = corners(points)
        yield Frontier(known, f"Past delay {known[-1].delay:.3g}, the frontier {_failure(refusal)}.")
    else:
        known = corners(points)
        note = f"It goes on past delay {reach:.3g}, where the search was to stop."
        if complete:
            note = "Next to no regret is left, so longer delays gain nothing."
        elif level:
            note = (
                f"Items give up, so longer delays gain nothing: the least regret is {known[-1].regret:.3g}."
            )
        yield Frontier(known, note, complete or level, level)


def frontier_near(problem: Problem, is_past: Callable[[FrontierPoint], bool], budget: Budget) -> Frontier:
    """The two corners on each side of a limit, or the one nearest to it. Points `is_past` it, or not."""
    solver, crowded = _solver(problem, budget), float(_ITEMS_A_CLASS * problem.n / problem.total_rate)
    points: list[FrontierPoint] = []
    complete = level = False
    try:
        first = last = _solve(solver, solver.first_weight, points)
        while not (is_past(last) or complete or level):
            solver.afford_double()
            last = _solve(solver, last.weight / 2.5, points)
            complete = last.regret <= AIM * min(first.regret, last.cost)
            level = not complete and _levels_off(problem, last, crowded)
    except Unsolvable as refusal:
        if not points:
            raise Unsolvable(f"Even the frontier's first point {_failure(refusal)}.") from None
    with suppress(Unsolvable):
        # At a chord's own slope, either a new corner shows below it or the chord is the frontier.
        for _ in range(_MOST_CHORDS):
            chord = next(((a, b) for a, b in pairwise(corners(points)) if is_past(b) > is_past(a)), None)
            if chord is None:
                break
            weight, found = chord_slope(*chord), list[FrontierPoint]()
            if _solve(solver, weight, found).cost >= (chord[0].regret + weight * chord[0].delay) * (1 - AIM):
                break
            points += found
    return Frontier(corners(points), "It was traced only as far as the limit.", complete or level, level)


def _levels_off(problem: Problem, last: FrontierPoint, crowded: float) -> bool:
    """With one match at an arrival, none costs less than `last`, so waiting d longer saves at most
    weight × d of regret.

    If every class is impatient, none waits longer than one that never matches. Otherwise there is no longest
    delay, and a very long one stands for it.
    """
    if not problem.patience:
        return False
    alone = sum(rate * mean for rate, mean in zip(problem.rates, problem.patience, strict=True) if mean)
    longest = float(alone / problem.total_rate)
    if not all(problem.patience):
        longest += max(_LEAST_DELAYS * last.delay, crowded)
    return last.weight * (longest - last.delay) <= AIM * last.regret


def _solver(problem: Problem, budget: Budget | None) -> Solver:
    if reason := obstacle(problem):
        raise Unsolvable(reason)
    return Solver(problem, budget or BUDGET)


def _solve(solver: Solver, weight: float, points: list[FrontierPoint]) -> FrontierPoint:
    """Adds this weight's best point, even if the budget ends before it is as good as was aimed for."""
    point = None
    try:
        for point in solver.refine(weight):  # noqa: B007
            pass
    finally:
        if point and point.error <= _WORST:
            points.append(point)
    return points[-1]


def _failure(refusal: Unsolvable) -> str:
    if isinstance(refusal, OverBudget):
        return f"needs more than the budget of {refusal.allowance}"
    return "does not settle as longer queues are allowed"


def _positive(value: Number, what: str) -> float:
    if (number := exact(value, what)) <= 0:
        raise InputError(f"{what} must be above 0.")
    return float(number)
