"""Asking which policy to use, and taking the answer further."""

import json
from dataclasses import replace

from dashboard.actions.exports import BYTE_ORDER_MARK, file_stem
from dashboard.actions.policies import choose
from dashboard.editing.settings import LARGEST_NUMBER
from dashboard.editing.typed import read_quantity
from dashboard.grids.declared import declare
from dashboard.grids.followed import point_key
from dashboard.results.runs import choices_of
from dashboard.views.policy_words import parameter_of, title_of
from dashboard.visit import Visit
from engine.advice import rule_table
from engine.errors import InputError
from engine.inputs.quantities import Units
from engine.policies import Policy
from engine.scenario import PolicyChoice


def set_limit(visit: Visit, text: str) -> None:
    current = visit.state.settings.limit
    if not text.strip():
        visit.state.adjust(limit=-1)
        return
    units = Units(visit.state.problem.time_unit, visit.state.problem.reward_unit)
    is_delay = visit.state.settings.limit_on == "delay"
    limit = read_quantity(
        text, "time" if is_delay else "reward rate", units, "The limit", current if current >= 0 else None
    )
    if not 0 <= limit <= LARGEST_NUMBER:
        raise InputError(f"The limit must be from 0 to {LARGEST_NUMBER:,}.")
    visit.state.adjust(limit=float(limit))


def open_answer(visit: Visit, policy: str, tab: str) -> None:
    """Follow a ranked policy. Only points of a curve can be followed, so there may be a new one of either."""
    state, chosen, choices = visit.state, _read(policy), choices_of(visit.state.scenario)
    place = visit.runs.curve_of(chosen)
    if place is None:
        place, grid = len(choices), None if chosen.param is None else (chosen.param,)
        choose(visit, place, PolicyChoice(chosen.name, grid, chosen.options))
        state.tell(f"{title_of(chosen.name)} joins the curves.")
    else:
        points, progression, _ = declare(choices[place], state.problem)
        if not progression and chosen not in points:
            values = sorted(point.param for point in (*points, chosen) if point.param is not None)
            choose(visit, place, replace(choices[place], grid=tuple(values)))
            state.tell(f"{parameter_of(chosen)} joins the grid of {title_of(chosen.name)}.")
    state.adjust(run=-1, followed=point_key(place, chosen.param), tab=tab)


def export_rule(visit: Visit, policy: str) -> dict[str, str]:
    table = rule_table(visit.state.problem, _read(policy))
    stem = file_stem(visit.state.scenario.title) or "scenario"
    return {"name": f"{stem}-rule.csv", "text": BYTE_ORDER_MARK + table.to_csv()}


def _read(policy: str) -> Policy:
    name, param, options = json.loads(policy)
    return Policy(name, param, **options)


ACTIONS = (set_limit, open_answer, export_rule)
