"""Changes to a drawing's units, spreads and profiles. Each returns a new scenario, as in `edits`."""

from dataclasses import replace
from fractions import Fraction

from dashboard.editing.edits import addressed, units_of, with_problem
from dashboard.editing.typed import read_number, read_numbers, read_quantity
from engine.inputs.clock import SPREAD_WORDS
from engine.inputs.numbers import Number
from engine.scenario import Scenario


def set_units(scenario: Scenario, time: str | None = None, reward: str | None = None) -> Scenario:
    return replace(scenario, problem=scenario.problem.with_units(time, reward))


def set_spread(scenario: Scenario, spread: Number, name: str | None = None) -> Scenario:
    """Of one class, or with no `name` of them all: a number, "fixed" or "random"."""
    problem = scenario.problem
    spreads = list(problem.spreads or [Fraction(1)] * problem.n)
    typed = SPREAD_WORDS.get(str(spread).strip().lower() or "random", spread)
    for i, whose in addressed(problem, name):
        spreads[i] = read_number(typed, f"The spread of the patience of {whose}", spreads[i])
    return replace(scenario, problem=problem.with_patience(problem.patience, spreads=spreads))


def set_profile(
    scenario: Scenario, values: str, name: str | None = None, period: str | None = None
) -> Scenario:
    """Of one class, or with no `name` of them all. No `values` means steady."""
    problem, units = scenario.problem, units_of(scenario.problem)
    profile = tuple(map(Fraction, read_numbers(values, "Each value of a profile")))
    profiles = list(problem.profiles or [()] * problem.n)
    for i, _ in addressed(problem, name):
        profiles[i] = profile
    length = problem.period
    if period is not None:
        length = read_quantity(period, "time", units, "The period", length)
    return with_problem(
        scenario, replace(problem, profiles=tuple(profiles), period=length if any(profiles) else None), units
    )


def set_period(scenario: Scenario, period: Number) -> Scenario:
    problem, units = scenario.problem, units_of(scenario.problem)
    length = read_quantity(period, "time", units, "The period", problem.period)
    return with_problem(scenario, replace(problem, period=length), units)
