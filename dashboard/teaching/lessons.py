"""Lessons: TOML files of short steps, each with a scenario, something to try and something to notice."""

import json
import re
import tomllib
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from engine.catalogue import EXAMPLES, example
from engine.errors import InputError, quoted
from engine.formats import dumps, read
from engine.formats.decoding import decode
from engine.formats.impatience import is_for_ever
from engine.inputs.limits import MAX_BYTES, MAX_TEXT_LENGTH
from engine.inputs.resources import ASSETS
from engine.scenario import Scenario

MAX_STEPS = 100
_STEP_HEADER = re.compile(r"^\s*\[\[\s*step\s*\]\]", re.MULTILINE)
_SCENARIO_FIELDS = ("policies", "seed", "budget", "view")
NUMBER_FIELDS = ("rates", "rewards", "patience", "penalties")
CLOCK_FIELDS = ("spreads", "profiles", "period")
_STEP_FIELDS = (
    "heading",
    "ask",
    "try",
    "notice",
    "example",
    "graph",
    *NUMBER_FIELDS,
    *CLOCK_FIELDS,
    *_SCENARIO_FIELDS,
)


@dataclass(frozen=True)
class Step:
    heading: str
    task: str
    notice: str
    scenario: Scenario
    question: str = ""  # With one, the notice is its answer, and is hidden until revealed.


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]
    formatted: bool = False  # Whether **bold** and $formulas$ are drawn. Otherwise every sign is plain.

    @property
    def name(self) -> str:
        return self.title.strip() or "Untitled lesson"


def is_lesson(data: bytes) -> bool:
    try:
        return bool(_STEP_HEADER.search(decode(data)[0]))
    except InputError:  # It is no text, but may be a workbook.
        return False


def read_lesson(data: bytes, least: int = 1) -> Lesson:
    """`least` is 0 for a lesson still being written, which may have no step yet."""
    try:
        document = tomllib.loads(decode(data)[0], parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        advice = " Put a text with backslashes in single quotes." * ("Unescaped" in str(error))
        raise InputError(f"This lesson is not valid TOML: {str(error)[:120]}.{advice}") from None
    tables = document.get("step", [])
    if not isinstance(tables, list) or not least <= len(tables) <= MAX_STEPS:
        raise InputError(f"A lesson has 1 to {MAX_STEPS} [[step]] tables.")
    steps = []
    for number, table in enumerate(tables, 1):
        try:
            steps.append(_read_step(table))
        except InputError as error:
            raise InputError(f"Step {number}: {error}") from None
    formatted = document.get("formatted", False)
    if not isinstance(formatted, bool):
        raise InputError("formatted must be true or false.")
    return Lesson(_text(document, "title"), tuple(steps), formatted)


def read_folder(folder: Path) -> dict[str, Lesson]:
    """The folder's lessons by file name, in order."""
    lessons = {}
    for path in sorted(folder.glob("*.toml")):
        try:
            with path.open("rb") as file:
                lessons[path.stem] = read_lesson(file.read(MAX_BYTES + 1))
        except (InputError, OSError) as error:
            raise InputError(f"{path.name}: {error}") from None
    return lessons


@cache
def built_in_lessons() -> dict[str, Lesson]:
    """The tour, then the course."""
    lessons = read_folder(ASSETS / "lessons")
    order = sorted(lessons, key=lambda key: 0 if key == "tour" else int(key.partition("-")[0]))
    return {key: lessons[key] for key in order}


def _read_step(table: Any) -> Step:
    if not isinstance(table, dict):
        raise InputError("it must be a [[step]] table.")
    for name in table:
        if name not in _STEP_FIELDS:
            raise InputError(f"there is no field {quoted(name)}; a step has {', '.join(_STEP_FIELDS)}.")
    # Through the scenario format, so that a lesson obeys the same rules and limits as any file.
    document = json.loads(dumps(_with_patience(_base(table), table)), parse_float=str)
    for name, owners, key in (("rates", "nodes", "rate"), ("rewards", "edges", "reward")):
        values = table.get(name, [owner[key] for owner in document[owners]])
        if not isinstance(values, list) or len(values) != len(document[owners]):
            raise InputError(f"{name} must list {len(document[owners])} numbers.")
        for owner, value in zip(document[owners], values, strict=True):
            owner[key] = str(value)
    document.update({name: table[name] for name in _SCENARIO_FIELDS if name in table})
    scenario = read(json.dumps(document, default=_plain)).scenario
    question = _text(table, "ask") if "ask" in table else ""
    return Step(_text(table, "heading"), _text(table, "try"), _text(table, "notice"), scenario, question)


def _base(table: dict[str, Any]) -> Scenario:
    if "graph" in table:
        # A lesson's rates are its author's choice, even those left to the degrees.
        return replace(read(_text(table, "graph", MAX_BYTES)).scenario, placeholders={})
    names = [entry.name for entry in EXAMPLES]
    if table.get("example") not in names:
        raise InputError(f"give a graph, or an example from: {', '.join(names)}.")
    # A step that names no policies or settings has the defaults, whatever its example opens with.
    chosen = example(table["example"])
    return Scenario(chosen.problem, chosen.positions, chosen.title, chosen.notes)


def _with_patience(scenario: Scenario, table: dict[str, Any]) -> Scenario:
    problem = scenario.problem
    patience, penalties = (table.get(name, getattr(problem, name)) for name in ("patience", "penalties"))
    clock = {name: table[name] for name in CLOCK_FIELDS if name in table}
    return replace(
        scenario, problem=replace(problem.with_patience(_without_for_ever(patience), penalties), **clock)
    )


def _without_for_ever(given: Any) -> Any:
    """TOML has no null, so "never" or inf stands for no patience."""
    if isinstance(given, dict):
        return {name: None if is_for_ever(value) else value for name, value in given.items()}
    if isinstance(given, list):
        return [None if is_for_ever(value) else value for value in given]
    return None if is_for_ever(given) else given


def _text(table: dict[str, Any], name: str, most: int = MAX_TEXT_LENGTH) -> str:
    text = table.get(name)
    if not isinstance(text, str) or len(text) > most:
        raise InputError(f"{name} must be text of at most {most:,} characters.")
    return text.strip()


def _plain(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else str(value)
