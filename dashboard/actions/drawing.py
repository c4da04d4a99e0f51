"""Undoable changes to the problem."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dashboard import edits
from dashboard.visit import Visit
from engine.analysis import analyze, inside, repairs, target_rewards
from engine.errors import InputError
from engine.problem import Vector
from engine.scenario import Scenario


def _undoable(edit: Callable[..., Scenario]) -> Callable[..., None]:
    def action(visit: Visit, gesture: int | None = None, **fields: Any) -> None:
        visit.state.edit(edit(visit.state.scenario, **fields), gesture)

    return action


EDITS = {
    edit.__name__: _undoable(edit)
    for edit in (
        edits.add_class,
        edits.move_class,
        edits.rename_class,
        edits.remove_class,
        edits.set_rate,
        edits.set_rates,
        edits.degree_rates,
        edits.uniform_rates,
        edits.add_edge,
        edits.change_edge,
        edits.remove_edge,
        edits.set_reward,
        edits.flat_rewards,
        edits.tidy,
    )
}


def undo(visit: Visit) -> None:
    visit.state.undo()


def redo(visit: Visit) -> None:
    visit.state.redo()


def describe(visit: Visit, title: str | None = None, notes: str | None = None) -> None:
    scenario = visit.state.scenario
    title, notes = scenario.title if title is None else title, scenario.notes if notes is None else notes
    visit.state.edit(replace(scenario, title=title, notes=notes))


def aim(visit: Visit, point: dict[str, list[Any]], style: str) -> None:
    """Set the rewards that make a vertex the only optimum."""
    problem = visit.state.problem
    given = dict(zip(point["edges"], map(Fraction, point["exact"]), strict=True))
    rates = tuple(given.get(e, Fraction(0)) for e in range(problem.m))
    if not inside(problem, rates):
        raise InputError("That vertex moved before the click arrived. Click it again.")
    _reward(visit, rates, style)


def aim_anywhere(visit: Visit) -> None:
    if optimum := analyze(visit.state.problem).optimum:
        _reward(visit, optimum.rates, "aligned")


def repair(visit: Visit, kind: str) -> None:
    scenario = visit.state.scenario
    for option in repairs(scenario.problem):
        if option.kind == kind:
            visit.state.edit(replace(scenario, problem=option.problem))
            return


def _reward(visit: Visit, vertex: Vector, style: Any) -> None:
    scenario = visit.state.scenario
    rewards = target_rewards(scenario.problem, vertex, style)
    visit.state.edit(replace(scenario, problem=scenario.problem.with_rewards(rewards)))


ACTIONS = (undo, redo, describe, aim, aim_anywhere, repair)
