"""The named examples, shipped as scenario files."""

import json
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from engine.errors import InputError, quoted
from engine.problem import Problem
from engine.resources import ASSETS
from engine.scenario import Scenario

# Menus show these shapes first, in this order; any other file in the folder follows them.
_FIRST = ("diamond-injective", "diamond", "codomino-injective", "codomino", "pyramid", "triangle", "paw")


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    notes: str


def example(name: str) -> Scenario:
    """The scenario of the example of this `name`, with its drawing.

    >>> example("paw").problem.m
    4
    """
    if not isinstance(name, str) or name not in _NAMES:
        raise InputError(f"There is no example {quoted(name)}. The examples are {', '.join(_NAMES)}.")
    data = _read(name)
    nodes, edges = data["nodes"], data["edges"]
    problem = Problem.build(
        {node["id"]: node["rate"] for node in nodes},
        [edge["nodes"] for edge in edges],
        [edge["reward"] for edge in edges],
    )
    positions = tuple((float(node["x"]), float(node["y"])) for node in nodes)
    return Scenario(problem, positions, data["title"], data["notes"])


@cache
def _read(name: str) -> Any:
    return json.loads((ASSETS / "examples" / f"{name}.json").read_bytes(), parse_float=Fraction)


def _menu_place(name: str) -> tuple[int, str]:
    return next((k for k, start in enumerate(_FIRST) if name.startswith(start)), len(_FIRST)), name


_NAMES = sorted((path.stem for path in (ASSETS / "examples").glob("*.json")), key=_menu_place)
EXAMPLES = tuple(Example(name, _read(name)["title"], _read(name)["notes"]) for name in _NAMES)
