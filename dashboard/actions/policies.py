"""Choosing the policies, and controlling their runs."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from dashboard.runs import choices_of
from dashboard.typed import read_numbers
from dashboard.visit import Visit
from engine.errors import InputError
from engine.numbers import exact, to_text
from engine.policies import POLICIES, Policy, expand
from engine.scenario import PolicyChoice


def add_policy(visit: Visit, name: str) -> None:
    _choose(visit, len(choices_of(visit.state.scenario)), PolicyChoice(name))
    visit.state.adjust(muted=[other for other in visit.state.settings.muted if other != name])


def remove_policy(visit: Visit, index: int) -> None:
    _choose(visit, index, None)


def default_policies(visit: Visit) -> None:
    visit.state.edit(replace(visit.state.scenario, policies=None))


def set_grid(visit: Visit, index: int, text: str) -> None:
    grid = tuple(float(Fraction(value)) for value in read_numbers(text, "Each value of a grid"))
    _choose(visit, index, replace(_choice(visit, index), grid=grid or None))


def set_option(visit: Visit, index: int, name: str, text: str) -> None:
    choice = _choice(visit, index)
    kind = POLICIES[choice.name]
    options = {key: value for key, value in choice.options.items() if key != name}
    if text.strip():
        option = next(option for option in kind.options if option.name == name)
        options[name] = _read_option(option.kind, option.label, text, visit.state.problem.m)
    unused_grid = kind.parameter and kind.parameter.needs not in (None, *options)
    _choose(visit, index, replace(choice, options=options, grid=None if unused_grid else choice.grid))


def set_seed(visit: Visit, seed: Any) -> None:
    visit.state.edit(replace(visit.state.scenario, seed=seed))


def set_budget(visit: Visit, budget: Any) -> None:
    visit.state.edit(replace(visit.state.scenario, budget=budget))


def pause(visit: Visit, paused: bool) -> None:
    if sweep := visit.runs.live.sweep:
        (sweep.pause if paused else sweep.resume)()


def restart(visit: Visit) -> None:
    visit.runs.clear()


def _read_option(kind: str, label: str, text: str, edges: int) -> Any:
    if kind == "edge-values":
        values = read_numbers(text, f"Each value of “{label}”")
        if len(values) != edges:
            raise InputError(f"“{label}” takes one number for each of the {edges} edges, not {len(values)}.")
        return values
    if kind == "policy":
        name, _, rest = text.strip().partition(" ")
        if name == "priority" and len(weights := read_numbers(rest, "Each weight")) > 1:
            return {
                "name": name,
                "options": {"weights": _read_option("edge-values", "Weights", " ".join(weights), edges)},
            }
        return {"name": name, "param": Policy(name, rest or None).param}
    return to_text(exact(text, f"“{label}”")) if kind == "number" else text


def _choice(visit: Visit, index: int) -> PolicyChoice:
    choices = choices_of(visit.state.scenario)
    if not 0 <= index < len(choices):
        raise InputError("That policy has been removed.")
    return choices[index]


def _choose(visit: Visit, index: int, choice: PolicyChoice | None) -> None:
    choices = list(choices_of(visit.state.scenario))
    if choice:
        expand(choice)
    choices[index : index + 1] = [choice] if choice else []
    visit.state.edit(replace(visit.state.scenario, policies=tuple(choices)))


ACTIONS = (
    add_policy,
    remove_policy,
    default_policies,
    set_grid,
    set_option,
    set_seed,
    set_budget,
    pause,
    restart,
)
