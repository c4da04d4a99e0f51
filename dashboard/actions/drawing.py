"""Undoable changes to the problem."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal

from dashboard.editing import clock_edits, edits
from dashboard.editing.notices import MY_REWARDS, TOLD, changes, new_units
from dashboard.editing.own_rewards import bring_back, own_rewards, stand_in
from dashboard.editing.pasting import paste
from dashboard.visit import Visit
from engine.analysis import analyze, inside, repairs, target_rewards
from engine.errors import InputError
from engine.inputs.numbers import Number
from engine.problem import Vector
from engine.scenario import Scenario


def _undoable(edit: Callable[..., Scenario]) -> Callable[..., None]:
    def action(visit: Visit, gesture: int | None = None, **fields: Any) -> None:
        state = visit.state
        edited = edit(state.scenario, **fields)
        tell = TOLD.get(edit.__name__)
        if tell and edited.problem != state.problem and (note := tell(state.problem, edited.problem)):
            state.tell(note)
        if note := new_units(state.problem, edited.problem):
            state.tell(note)
        state.edit(edited, gesture)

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
        edits.keep_rates,
        edits.degree_rates,
        edits.uniform_rates,
        edits.set_patience,
        edits.set_penalty,
        edits.add_edge,
        edits.change_edge,
        edits.remove_edge,
        edits.set_reward,
        edits.tidy,
        clock_edits.set_units,
        clock_edits.set_spread,
        clock_edits.set_profile,
        clock_edits.set_period,
    )
}


def paste_numbers(
    visit: Visit, text: str, column: Literal["rate", "reward", "patience", "penalty"], names: list[str]
) -> None:
    state = visit.state
    edited, note = paste(state.scenario, text, column, names)
    state.tell(*filter(None, (note, new_units(state.problem, edited.problem))))
    state.edit(edited)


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
    rates = tuple(given.get(e, Fraction(0)) for e in range(problem.with_exits.m))
    if not inside(problem, rates):
        raise InputError("That vertex moved before the click arrived. Click it again.")
    _reward(visit, rates, style)


def aim_anywhere(visit: Visit) -> None:
    if optimum := analyze(visit.state.problem).optimum:
        _reward(visit, optimum.rates, "aligned")


def flat_rewards(visit: Visit) -> None:
    sizes = map(len, visit.state.problem.edges)
    lost = " An item that gives up earns none of it, so regret remains." * bool(visit.state.problem.patience)
    _stand_in(visit, sizes, f"Every edge now pays 1 for each item that it takes, discards too.{lost}")


def restore_rewards(visit: Visit) -> None:
    visit.state.edit(bring_back(visit.state.scenario))
    visit.state.tell("Your rewards are back.")


def repair(visit: Visit, kind: str, shown: list[str] | None = None) -> None:
    """`shown` lists the changes that the user agreed to."""
    state = visit.state
    mended = next(
        (option.problem for option in repairs(state.problem, giving_up=True) if option.kind == kind), None
    )
    if mended is None or shown not in (None, changes(state.problem, mended)):
        raise InputError("The problem changed before the repair arrived. Look at it again.")
    state.edit(replace(state.scenario, problem=mended))


def _reward(visit: Visit, vertex: Vector, style: Any) -> None:
    rewards = target_rewards(visit.state.problem, vertex, style)
    kept = " The penalties stay as they are." * bool(visit.state.problem.penalties)
    _stand_in(visit, rewards, f"The rewards are replaced, to make that vertex the best.{kept}")


def _stand_in(visit: Visit, rewards: Iterable[Number], why: str) -> None:
    state = visit.state
    scenario = stand_in(state.scenario, rewards)
    if scenario.problem != state.problem:
        state.tell(f"{why} {MY_REWARDS}" if own_rewards(scenario) else why)
        state.edit(scenario)


ACTIONS = (paste_numbers, undo, redo, describe, aim, aim_anywhere, flat_rewards, restore_rewards, repair)
