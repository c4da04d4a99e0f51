"""Placing the probe that the `steer` policy goes to."""

from fractions import Fraction

from dashboard.editing.typed import read_numbers
from dashboard.visit import Visit
from engine.analysis import analyze, fair_point, inside, interior_near
from engine.errors import InputError
from engine.problem import Problem, Vector

_LISTED_RATES = 12


def drop_probe(visit: Visit, rates: list[float]) -> None:
    """The pointer's place, rounded to short kernel coordinates and kept inside."""
    problem, geometry = _steered(visit), visit.geometry.value
    if (
        geometry is None
        or geometry.coordinates is None
        or geometry.problem != problem
        or len(rates) != problem.m
    ):
        raise InputError("The polytope changed before the probe landed. Drop it again.")
    frame = geometry.coordinates
    step = Fraction(f"1e{int(f'{max(rates):e}'.split('e')[1]) - 3}")
    rounded = frame.to_edges([round(Fraction(alpha) / step) * step for alpha in frame.locate(rates)])
    _place(visit, interior_near(problem, rounded))


def steer_to_typed(visit: Visit, text: str, nearest: bool) -> dict[str, str] | None:
    """Unless `nearest`, a target that is not inside is refused, and the nearest point is offered."""
    problem = _steered(visit)
    wished = tuple(map(Fraction, read_numbers(text, "Each rate", visit.state.settings.probe)))
    if len(wished) != problem.m:
        raise InputError(f"Type one rate for each of the {problem.m} edges, not {len(wished)}.")
    point = interior_near(problem, wished)
    if nearest or point == wished:
        _place(visit, point)
        return None
    listed = ", ".join(f"{float(rate):.4g}" for rate in point[:_LISTED_RATES]) + ", …" * (
        problem.m > _LISTED_RATES
    )
    where = "on the boundary of" if inside(problem, wished) else "outside"
    return {"message": f"Those rates are {where} the polytope. The nearest point inside is {listed}."}


def steer_to_goal(visit: Visit, goal: str) -> None:
    problem = _steered(visit)
    _place(visit, fair_point(problem) if goal == "fair" else analyze(problem).maximin)


def _steered(visit: Visit) -> Problem:
    if visit.state.problem.patience:
        raise InputError("Steering needs items that wait for ever: no policy chooses who gives up.")
    return visit.state.problem


def _place(visit: Visit, rates: Vector | None) -> None:
    if rates is None or not analyze(visit.state.problem).stabilizable:
        raise InputError("Steering needs a stabilizable problem.")
    visit.state.adjust(probe=[str(rate) for rate in rates], tab="steer", rows=0)


ACTIONS = (drop_probe, steer_to_typed, steer_to_goal)
