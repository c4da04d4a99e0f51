"""The scenario file: Matchscope's own JSON format, which loses nothing."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from engine.errors import InputError, quoted
from engine.formats.draft import Draft, Imported, at, identifier
from engine.formats.impatience import impatience
from engine.formats.json_values import expect, plain
from engine.inputs.limits import MAX_POLICIES
from engine.inputs.numbers import exact, to_text, whole
from engine.inputs.units import read_reward_unit, read_time_unit
from engine.problem import Problem, check_size
from engine.scenario import DEFAULT_BUDGET, PolicyChoice, Scenario

VERSION = 3
_NODE_FIELDS = ("id", "rate", "x", "y")
_SINCE_VERSION = {"patience": 2, "penalty": 2, "patience_spread": 3, "profile": 3}
_MEASURES = ("time_unit", "reward_unit", "period")
_FIELDS = ("version", "title", "notes", "nodes", "edges", "policies", "seed", "budget", "view")


def read_scenario(document: Mapping[str, Any]) -> Imported:
    draft = Draft(native=True)
    unknown: dict[str, str] = {}
    stated = _fields(document, ("version",), {}).get("version")
    version = VERSION if stated is None else check_version(stated, "file")
    node_fields = _NODE_FIELDS + tuple(name for name, since in _SINCE_VERSION.items() if since <= version)
    too_new = tuple(name for name in _SINCE_VERSION if name not in node_fields)
    fields = _fields(document, (*_FIELDS, *_MEASURES, "placeholders"), unknown)
    draft.units.time = read_time_unit(fields.get("time_unit"))
    draft.units.reward = read_reward_unit(fields.get("reward_unit"))
    nodes = expect(fields.get("nodes"), list, "“nodes”")
    check_size(len(nodes), 0)
    for count, item in enumerate(nodes, 1):
        with at(f"Node {count}"):
            entry = item if isinstance(item, dict) else {"id": item}
            # Earlier versions ignored these, and an old file must keep its meaning.
            for name in too_new and _fields(entry, too_new, {}):
                unknown[name] = f'The field “{name}” was ignored: it needs "version": {_SINCE_VERSION[name]}.'
            node = _fields(entry, node_fields, unknown)
            key = identifier(node.get("id"))
            draft.add_class(key, node.get("rate"), node.get("x"), node.get("y"))
            draft.add_impatience(key, node.get("patience"), node.get("penalty"))
            draft.add_clock(key, node.get("patience_spread"), node.get("profile"))
    for count, item in enumerate(expect(fields.get("edges", []), list, "“edges”"), 1):
        with at(f"Edge {count}"):
            entry = item if isinstance(item, dict) else {"nodes": item}
            edge = _fields(entry, ("nodes", "reward"), unknown)
            members = expect(edge.get("nodes"), list, "“nodes”")
            draft.add_edge([_listed(identifier(member), draft) for member in members], edge.get("reward"))
    draft.set_period(fields.get("period"))
    settings = read_settings(fields, unknown)
    draft.notes += unknown.values()
    imported = draft.finish("scenario", **settings)
    if stated is None and (needed := version_of(imported.scenario.problem)) > 1:
        held = "patience and penalties" if needed == 2 else "spreads and profiles"
        note = f"The file states no version. It was read as version {needed}, with its {held}."
        return replace(imported, notes=(*imported.notes, note))
    return imported


def version_of(problem: Problem) -> int:
    """The oldest version that holds the `problem`, so that older releases open all that they can."""
    return 3 if problem.has_clock else 2 if problem.patience or problem.penalties else 1


def check_version(version: object, carrier: str) -> int:
    number = whole(version, "The format version", 1, 10**9)
    if number > VERSION:
        raise InputError(
            f"This {carrier} is in format version {number}, from a newer Matchscope; "
            f"this one reads up to version {VERSION}. Please upgrade."
        )
    return number


def dumps(scenario: Scenario) -> str:
    """The text of the `scenario`'s file, one class or edge to a line."""
    problem = scenario.problem
    points = [f', "x": {_json(float(x))}, "y": {_json(float(y))}' for x, y in scenario.positions or ()]
    nodes = (_node_json(problem, i, point) for i, point in enumerate(points or [""] * problem.n))
    edges = (
        f'{{"nodes": {_json([problem.names[i] for i in edge])}, "reward": {_number(reward)}}}'
        for edge, reward in zip(problem.edges, problem.rewards, strict=True)
    )
    made_up = ", ".join(f"{_json(name)}: {_number(rate)}" for name, rate in scenario.placeholders.items())
    fields = {
        "version": version_of(problem),
        "title": scenario.title and _json(scenario.title),
        "notes": scenario.notes and _json(scenario.notes),
        "time_unit": problem.time_unit and _json(problem.time_unit),
        "reward_unit": problem.reward_unit and _json(problem.reward_unit),
        "period": problem.period and _number(problem.period),
        "nodes": _column(nodes),
        "edges": _column(edges),
        "placeholders": made_up and f"{{{made_up}}}",
        "policies": scenario.policies is not None and _column(map(_choice_json, scenario.policies)),
        "seed": scenario.seed,
        "budget": scenario.budget != DEFAULT_BUDGET and scenario.budget,
        "view": scenario.view and _json(scenario.view),
    }
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items() if value) + "\n}\n"


def _fields(entry: Mapping[str, Any], known: tuple[str, ...], unknown: dict[str, str]) -> dict[str, Any]:
    """The known fields that have a value. Others are noted, since a mistyped one would go unseen."""
    fields = {}
    for key, value in entry.items():
        if (name := key.strip().lower()) in known:
            fields[name] = value
        elif name not in unknown and len(unknown) < 5:
            hints = [f" (did you mean “{hint}”?)" for hint in get_close_matches(name[:40], known, 1)]
            unknown[name] = f"The field {quoted(key)} was ignored{''.join(hints)}."
    return {name: value for name, value in fields.items() if value is not None}


def _listed(name: str, draft: Draft) -> str:
    if name not in draft.index:
        raise InputError(f"The class {quoted(name)} is not among the nodes.")
    return name


def read_settings(fields: Mapping[str, Any], unknown: dict[str, str]) -> dict[str, Any]:
    """A scenario's arguments after its positions. `unknown` gains a note for each field that is ignored."""
    settings = {key: fields[key] for key in ("seed", "budget") if key in fields}
    if "placeholders" in fields:
        settings["placeholders"] = expect(fields["placeholders"], dict, "“placeholders”")
    for key, kind in (("title", str), ("notes", str), ("view", dict)):
        if key in fields:
            settings[key] = plain(expect(fields[key], kind, f"“{key}”"), f"“{key}”")
    if "policies" in fields:
        choices = expect(fields["policies"], list, "“policies”")
        settings["policies"] = tuple(_choice(item, unknown) for item in choices[: MAX_POLICIES + 1])
    return settings


def _choice(item: object, unknown: dict[str, str]) -> PolicyChoice:
    entry = _fields(item if isinstance(item, dict) else {"name": item}, ("name", "grid", "options"), unknown)
    name = plain(expect(entry.get("name"), str, "A policy's name"), "A policy's name")
    with at(f"Policy {quoted(name)}"):
        options = plain(expect(entry.get("options", {}), dict, "“options”"), "“options”")
        if "grid" not in entry:
            return PolicyChoice(name, None, options)
        # The length is checked before any value is read.
        values = PolicyChoice(name, tuple(expect(entry["grid"], list, "“grid”"))).grid or ()
        grid = (value if type(value) is int else float(exact(value, "A grid value")) for value in values)
        return PolicyChoice(name, tuple(plain(list(grid), "“grid”")), options)


def _node_json(problem: Problem, i: int, point: str) -> str:
    numbers = {"rate": problem.rates[i]} | impatience(problem, i)
    fields = "".join(f', "{key}": {_number(value)}' for key, value in numbers.items())
    if problem.profiles and problem.profiles[i]:
        fields += f', "profile": [{", ".join(map(_number, problem.profiles[i]))}]'
    return f'{{"id": {_json(problem.names[i])}{fields}{point}}}'


def _choice_json(choice: PolicyChoice) -> str:
    fields = {"name": choice.name, "grid": choice.grid, "options": choice.options}
    return _json({key: value for key, value in fields.items() if value or key == "name"})


def _column(items: Iterable[str]) -> str:
    body = ",\n    ".join(items)
    return f"[\n    {body}\n  ]" if body else "[]"


def _number(value: Fraction) -> str:
    text = to_text(value)
    return f'"{text}"' if "/" in text else text


def _json(value: object) -> str:
    try:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False, default=_json_value)
    except (TypeError, ValueError):
        raise InputError(f"{quoted(value)} can't be saved: it is not plain, finite JSON.") from None
    return text.encode(errors="replace").decode()


def _json_value(value: Any) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else to_text(exact(value))
