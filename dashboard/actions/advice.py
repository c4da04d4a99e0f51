"""Asking which policy to use, and taking the answer further."""

import json
from dataclasses import replace

from dashboard.actions.exports import BYTE_ORDER_MARK, file_stem
from dashboard.actions.policies import choose
from dashboard.editing.edits import class_index
from dashboard.editing.question import flattened, todays_order
from dashboard.editing.settings import LARGEST_NUMBER
from dashboard.editing.typed import read_quantity
from dashboard.grids.declared import declare
from dashboard.grids.followed import point_key
from dashboard.parts.advice import ShownRule
from dashboard.policy_words import parameter_of, title_of
from dashboard.report.document import rule_to_show
from dashboard.results.runs import choice_of, choices_of
from dashboard.visit import Visit
from engine.advice import rule_table
from engine.advice.levers import with_edge
from engine.errors import InputError
from engine.goals import Goal, check_count, read_goal
from engine.inputs.limits import MAX_NAME_LENGTH
from engine.inputs.numbers import to_text
from engine.inputs.quantities import Units
from engine.policies import Policy
from engine.problem import Problem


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


def add_goal(visit: Visit, text: str) -> None:
    """It replaces one on the same classes and measure."""
    problem, text = visit.state.problem, text.strip()
    if len(text) > MAX_NAME_LENGTH:
        raise InputError(f"A goal takes at most {MAX_NAME_LENGTH} characters. A * can shorten a name.")
    new = read_goal(problem, text)
    goals = [old for old in visit.state.settings.goals if not _is_about(problem, old, new)] + [text]
    check_count(len(goals))
    visit.state.adjust(goals=goals)


def _is_about(problem: Problem, text: str, goal: Goal) -> bool:
    try:
        return read_goal(problem, text)._replace(cap=goal.cap) == goal
    except InputError:
        return False


def move_partner(visit: Visit, name: str, edge: int, place: int) -> None:
    """In today's rule, put one of a class's edges at that place of its list."""
    state = visit.state
    order, i = [*map(list, todays_order(state.problem, state.settings))], class_index(state.problem, name)
    if edge not in order[i]:
        raise InputError("That edge has been removed.")
    order[i].remove(edge)
    order[i].insert(place, edge)
    state.adjust(today="priority", order=flattened(order))


def propose_edge(visit: Visit, names: list[str], reward: str) -> None:
    problem = with_edge(visit.state.problem, (names, reward.strip() or "0"))
    visit.state.adjust(proposal=[to_text(problem.rewards[-1]), *names])


def show_rule(visit: Visit, policy: str) -> ShownRule:
    return rule_to_show(visit.state.problem, _read(policy))


def want_report(visit: Visit, wanted: bool) -> None:
    stem = file_stem(visit.state.scenario.title) or "scenario"
    visit.wanted_report = f"{stem}-report.html" if wanted else ""


def open_answer(visit: Visit, policy: str, tab: str) -> None:
    """Follow a ranked policy. Only points of a curve can be followed, so there may be a new one of either."""
    state, chosen, choices = visit.state, _read(policy), choices_of(visit.state.scenario)
    place = visit.runs.curve_of(chosen)
    if (answer := visit.answer) and answer.best and answer.policy == chosen:
        state.adjust(run=-1, followed="", tab=tab)
        return
    if place is None:
        choose(visit, place := len(choices), choice_of(chosen))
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


ACTIONS = (set_limit, add_goal, move_partner, propose_edge, show_rule, want_report, open_answer, export_rule)
