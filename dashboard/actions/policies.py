"""Choosing the policies, and controlling their runs."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from dashboard.editing.notices import UNDO
from dashboard.editing.opening import PAGE_CHOICES
from dashboard.editing.typed import read_number, read_numbers
from dashboard.grids.allowance import Allowance
from dashboard.results.runs import choices_of
from dashboard.visit import Visit
from engine.errors import InputError
from engine.inputs.numbers import to_text
from engine.inputs.quantities import Units
from engine.policies import POLICIES, Policy, expand
from engine.policies.kinds import PLANNED_RATES, kind_named
from engine.problem import Problem
from engine.scenario import PolicyChoice

_OPENS = next(option.label for option in kind_named("widening").options if option.name == "opens")


def add_policy(visit: Visit, name: str) -> None:
    choose(visit, len(choices_of(visit.state.scenario)), PolicyChoice(name))
    visit.state.adjust(muted=[other for other in visit.state.settings.muted if other != name])


def add_curve_as_pinned(visit: Visit) -> None:
    """The chosen policy's curve once more, planned for the pinned rates."""
    runs, problem = visit.runs, visit.state.problem
    if visit.pin is None or not runs.policies:
        raise InputError("Pin a result and choose a policy first.")
    choice = next(curve.choice for curve in runs.curves if runs.chosen in curve.indices)
    rates = [to_text(rate) for rate in visit.pin.rates_for(problem)]
    choice = replace(choice, options={**choice.options, PLANNED_RATES.name: rates})
    choices, settings = choices_of(visit.state.scenario), visit.state.settings
    if choice not in choices:
        choose(visit, len(choices), choice)
        visit.state.adjust(run=settings.run, followed=settings.followed)


def remove_policy(visit: Visit, index: int) -> None:
    choose(visit, index, None)


def default_policies(visit: Visit) -> None:
    if visit.state.scenario.policies not in (None, (), PAGE_CHOICES):
        visit.state.tell(f"The default policies replace the list, with its grids and options. {UNDO}")
    visit.state.edit(replace(visit.state.scenario, policies=PAGE_CHOICES))


def set_grid(visit: Visit, index: int, text: str) -> None:
    choice = choice_at(visit, index)
    shown = expand(visit.runs.as_shown(choice), visit.state.problem) if choice.grid is None else ()
    current = choice.grid or [policy.param for policy in shown if policy.param is not None]
    parameter = kind_named(choice.name).parameter
    times = Units(visit.state.problem.time_unit) if parameter and parameter.is_time else None
    grid = tuple(float(Fraction(v)) for v in read_numbers(text, "Each value of a grid", current, times))
    choose(visit, index, replace(choice, grid=grid or None))


def set_option(visit: Visit, index: int, name: str, text: str) -> None:
    choice = choice_at(visit, index)
    kind = POLICIES[choice.name]
    options = {key: value for key, value in choice.options.items() if key != name}
    if text.strip():
        option = next(option for option in kind.all_options if option.name == name)
        current = choice.options.get(name, option.default)
        options[name] = _read_option(option.kind, option.label, text, visit.state.problem, current)
    unused_grid = kind.parameter and kind.parameter.needs not in (None, *options)
    if unused_grid and name != "trigger":
        options.pop("trigger", None)  # It goes with the threshold.
    choose(visit, index, replace(choice, options=options, grid=None if unused_grid else choice.grid))
    if unused_grid and choice.grid:
        visit.state.tell(f"The grid of {choice.name} is dropped, since it no longer applies. {UNDO}")


def set_seed(visit: Visit, seed: Any) -> None:
    seed = to_text(read_number(seed, "The seed", visit.state.scenario.seed))
    visit.state.edit(replace(visit.state.scenario, seed=seed))


def set_budget(visit: Visit, budget: Any) -> None:
    budget = to_text(read_number(budget, "The budget of arrivals", visit.state.scenario.budget))
    visit.state.edit(replace(visit.state.scenario, budget=budget))


def go_further(visit: Visit) -> None:
    """Extend the chosen grids towards longer waits."""
    state = visit.state
    wider = Allowance.of(state.problem, state.scenario.budget, state.settings.reach).further()
    if wider is None:
        raise InputError("The curves can go no further. Type a grid to run other values.")
    if wider.budget > state.scenario.budget:
        state.edit(replace(state.scenario, budget=wider.budget))
        state.tell(f"The budget rises to {wider.budget:,} arrivals a run, to let the new points settle.")
    state.adjust(reach=wider.reach)


def pause(visit: Visit, paused: bool) -> None:
    visit.runs.live.pause(bool(paused))


def restart(visit: Visit) -> None:
    visit.runs.live.restart()


def _read_option(kind: str, label: str, text: str, problem: Problem, current: Any = None) -> Any:
    if kind.endswith("-values"):
        count, things = (problem.m, "edges") if kind == "edge-values" else (problem.n, "classes")
        times = Units(problem.time_unit) if label == _OPENS else None
        values = read_numbers(
            text, f"Each value of “{label}”", current if isinstance(current, list | tuple) else (), times
        )
        if len(values) != count:
            raise InputError(
                f"“{label}” takes one number for each of the {count} {things}, not {len(values)}."
            )
        return values
    if kind == "class-edges":
        return [[int(Fraction(e)) for e in read_numbers(edges, "Each edge")] for edges in text.split(";")]
    if kind == "policy":
        name, _, rest = text.strip().partition(" ")
        takes_weights = any(option.name == "weights" for option in kind_named(name).options)
        if takes_weights and len(weights := read_numbers(rest, "Each weight")) > 1:
            return {
                "name": name,
                "options": {"weights": _read_option("edge-values", "Weights", " ".join(weights), problem)},
            }
        return {"name": name, "param": Policy(name, rest or None).param}
    return to_text(read_number(text, f"“{label}”", current)) if kind == "number" else text


def choice_at(visit: Visit, index: int) -> PolicyChoice:
    choices = choices_of(visit.state.scenario)
    if not 0 <= index < len(choices):
        raise InputError("That policy has been removed.")
    return choices[index]


def choose(visit: Visit, index: int, choice: PolicyChoice | None) -> None:
    choices = list(choices_of(visit.state.scenario))
    if choice:
        expand(choice)
    choices[index : index + 1] = [choice] if choice else []
    visit.state.edit(replace(visit.state.scenario, policies=tuple(choices)))


ACTIONS = (
    add_policy,
    add_curve_as_pinned,
    remove_policy,
    default_policies,
    set_grid,
    set_option,
    set_seed,
    set_budget,
    go_further,
    pause,
    restart,
)
