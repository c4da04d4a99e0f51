"""Asking which policy to use, and taking the answer further."""

from dataclasses import replace

from dashboard.actions.exports import BYTE_ORDER_MARK, file_stem
from dashboard.actions.policies import choice_at, choose
from dashboard.editing.settings import LARGEST_NUMBER
from dashboard.editing.typed import read_number
from dashboard.grids.declared import declare
from dashboard.grids.followed import point_key
from dashboard.views.policy_words import parameter_of, title_of
from dashboard.visit import Visit
from engine.advice import rule_table
from engine.errors import InputError
from engine.policies import Policy, expand


def set_limit(visit: Visit, text: str) -> None:
    current = visit.state.settings.limit
    if not text.strip():
        visit.state.adjust(limit=-1)
        return
    limit = read_number(text, "The limit", current if current >= 0 else None)
    if not 0 <= limit <= LARGEST_NUMBER:
        raise InputError(f"The limit must be from 0 to {LARGEST_NUMBER:,}.")
    visit.state.adjust(limit=float(limit))


def open_answer(visit: Visit, choice: int, param: float | None, tab: str) -> None:
    """Follow a curve's policy at `param`. Only points of a curve can be followed, so it may gain one."""
    state, chosen = visit.state, choice_at(visit, choice)
    policy, (points, ladder, _) = _policy(visit, choice, param), declare(chosen, state.problem)
    if not ladder and policy not in points:
        grid = sorted(point.param for point in (*points, policy) if point.param is not None)
        choose(visit, choice, replace(chosen, grid=tuple(grid)))
        state.tell(f"{parameter_of(policy)} joins the grid of {title_of(policy.name)}.")
    state.adjust(run=-1, followed=point_key(choice, policy.param), tab=tab)


def export_rule(visit: Visit, choice: int, param: float | None) -> dict[str, str]:
    table = rule_table(visit.state.problem, _policy(visit, choice, param))
    stem = file_stem(visit.state.scenario.title) or "scenario"
    return {"name": f"{stem}-rule.csv", "text": BYTE_ORDER_MARK + table.to_csv()}


def _policy(visit: Visit, choice: int, param: float | None) -> Policy:
    chosen = choice_at(visit, choice)
    return expand(replace(chosen, grid=None if param is None else (param,)))[0]


ACTIONS = (set_limit, open_answer, export_rule)
