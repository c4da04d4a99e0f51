"""A lesson as the TOML that `read_lesson` takes back whole."""

import json
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from dashboard.teaching.lessons import NUMBER_FIELDS, Lesson, Step
from engine.catalogue import EXAMPLES, example
from engine.formats import dumps
from engine.inputs.numbers import to_text
from engine.scenario import Scenario


class _HoldsNull(Exception):
    """TOML has no null, which a policy's options may hold."""


def write_lesson(lesson: Lesson) -> str:
    head = f"title = {_value(lesson.title)}\n" + "formatted = true\n" * lesson.formatted
    return "\n".join([head, *map(_step, lesson.steps)])


def _step(step: Step) -> str:
    question = {"ask": step.question} if step.question else {}
    words = {"heading": step.heading, **question, "try": step.task, "notice": step.notice}
    try:
        return _table(words | _scenario(step.scenario))
    except _HoldsNull:
        return _table(words | {"graph": dumps(step.scenario)})


def _scenario(scenario: Scenario) -> dict[str, Any]:
    saved = json.loads(dumps(scenario))
    extras = {name: saved[name] for name in ("policies", "seed", "budget", "view") if name in saved}
    name = _examples().get(_outline(scenario))
    if name is None:
        bare = Scenario(scenario.problem, scenario.positions, scenario.title, scenario.notes)
        return {"graph": dumps(bare)} | extras
    # Naming an example keeps the file readable, and its link short.
    fields: dict[str, Any] = {"example": name}
    for numbers in NUMBER_FIELDS:
        values = getattr(scenario.problem, numbers)
        if values != getattr(example(name).problem, numbers):
            fields[numbers] = list(map(_number, values)) or {"patience": "never", "penalties": 0}[numbers]
    return fields | extras


def _number(value: Fraction | None) -> int | str:
    if value is None:
        return "never"
    return int(value) if value.denominator == 1 and abs(value) < 2**53 else to_text(value)


def _outline(scenario: Scenario) -> object:
    """All that a step must share with an example, to be written as a change to it."""
    problem = scenario.problem
    clock = problem.spreads, problem.profiles, problem.period, problem.time_unit, problem.reward_unit
    return problem.names, problem.edges, clock, scenario.positions, scenario.title, scenario.notes


@cache
def _examples() -> dict[object, str]:
    return {_outline(example(entry.name)): entry.name for entry in EXAMPLES}


def _table(fields: Mapping[str, Any]) -> str:
    return "[[step]]\n" + "".join(f"{name} = {_value(value)}\n" for name, value in fields.items())


def _value(value: Any) -> str:
    if value is None:
        raise _HoldsNull
    if isinstance(value, dict):
        pairs = (f"{_key(key)} = {_value(item)}" for key, item in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, str) and "\n" in value and not re.search(r"''|'\Z|[\0-\t\v-\x1f\x7f]", value):
        return f"'''\n{value}'''"
    return _literal(value)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _literal(key)


def _literal(value: str | float) -> str:
    # JSON's literals are TOML's, but for this one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
