"""The policies' lists of one number per edge or per class, at any depth."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dashboard.following.change import Change
from engine.inputs.numbers import to_text
from engine.policies import POLICIES, Option
from engine.scenario import PolicyChoice

_LISTED_EDGES = 3


def follow_policies(
    choices: tuple[PolicyChoice, ...], change: Change, notes: list[str]
) -> tuple[PolicyChoice, ...]:
    return tuple(
        replace(choice, options=follow_options(choice.name, choice.options, change, notes))
        for choice in choices
    )


def follow_options(
    name: Any, options: Mapping[str, Any], change: Change, notes: list[str], within: str = ""
) -> dict[str, Any]:
    """The options of policy `name` on the new problem. `notes` gets a line for each value made up.

    A file can hold anything here. What is malformed stays as it is, and its curve says what is wrong.
    """
    followed = dict(options)
    for option in POLICIES[name].all_options if isinstance(name, str) and name in POLICIES else ():
        value = options.get(option.name)
        if option.kind.endswith("-values") and isinstance(value, list | tuple):
            where = f"“{option.label}” of {name}{within}"
            if option.kind == "class-values":
                followed[option.name] = _follow_rates(value, change, notes, where)
            else:
                followed[option.name] = _follow_values(option, value, change, notes, where)
        elif option.kind == "class-edges" and value is not None:
            with suppress(TypeError, LookupError):
                followed[option.name] = follow_lists(value, change)
        elif (
            option.kind == "policy"
            and isinstance(value, Mapping)
            and isinstance(value.get("options"), Mapping)
        ):
            part = f" ({option.label.lower()} of {name})"
            inner = follow_options(value.get("name"), value["options"], change, notes, part)
            followed[option.name] = {**value, "options": inner}
    return followed


def follow_lists(lists: Sequence[Sequence[int]], change: Change) -> list[list[int]]:
    """Each class's edges. A new edge is left out, so it comes last."""
    followed: list[list[int]] = [[] for _ in change.after.names]
    for old, new in change.classes.items():
        moved = (change.edges[e] for e in lists[old] if e in change.edges)
        followed[new] = [e for e in moved if new in change.after.edges[e]]
    return followed


def _follow_rates(values: Any, change: Change, notes: list[str], where: str) -> Any:
    before, after = change.before, change.after
    sources = {new: old for old, new in change.classes.items()}
    if [sources.get(i) for i in range(after.n)] == list(range(before.n)):
        return values
    if len(values) != before.n:
        notes.append(
            f"{where} had {len(values)} values for {before.n} classes, so they could not follow them."
        )
        return values
    if len(sources) < after.n:
        notes.append(f"In {where}, a new class takes the rate that it has now.")
    return [values[sources[i]] if i in sources else to_text(rate) for i, rate in enumerate(after.rates)]


def _follow_values(option: Option, values: Any, change: Change, notes: list[str], where: str) -> Any:
    before, after = change.before, change.after
    if change.sources == list(range(before.m)):
        return values
    if len(values) != before.m:
        notes.append(f"{where} had {len(values)} values for {before.m} edges, so they could not follow them.")
        return values
    fresh = {e: option.for_new_edge(after.rewards[e]) for e, old in enumerate(change.sources) if old is None}
    if fresh:
        listed = [f"{after.edge_name(e)} gets {fresh[e]}" for e in list(fresh)[:_LISTED_EDGES]]
        more = f", and so on for {len(fresh)} edges" if len(fresh) > _LISTED_EDGES else ""
        neutral = "is unused" if option.name == "target" else "is open"
        rule = "takes its reward" if option.neutral is None else neutral
        notes.append(f"In {where}, a new edge {rule}: {', '.join(listed)}{more}.")
    return [fresh[e] if old is None else values[old] for e, old in enumerate(change.sources)]
