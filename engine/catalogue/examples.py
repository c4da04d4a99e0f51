"""The named examples, shipped as scenario files."""

import json
from dataclasses import dataclass, replace
from functools import cache

from engine.errors import InputError, quoted
from engine.formats import read
from engine.inputs.resources import ASSETS
from engine.scenario import Scenario

# Menus show these shapes first, in this order; any other file in the folder follows them.
_FIRST = ("diamond-injective", "diamond", "codomino-injective", "codomino", "pyramid", "triangle", "paw")
_FIRST_APPLIED = ("ride-hailing", "kidney-small", "kidney", "matchmaking", "blood-bank")


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    notes: str


def example(name: str) -> Scenario:
    """The scenario of the example of this `name`, with its drawing, and any policies chosen for it.

    >>> example("paw").problem.m
    4
    """
    if not isinstance(name, str) or name not in _NAMES:
        raise InputError(f"There is no example {quoted(name)}. The examples are {', '.join(_NAMES)}.")
    scenario = _scenario(name)
    return replace(scenario, view=dict(scenario.view))


@cache
def _scenario(name: str) -> Scenario:
    return read(_contents(name)).scenario


def _entry(name: str) -> Example:
    data = json.loads(_contents(name))
    return Example(name, data["title"], data["notes"])


def _contents(name: str) -> bytes:
    return (ASSETS / "examples" / f"{name}.json").read_bytes()


def _menu_place(name: str) -> tuple[int, str]:
    starts = (*_FIRST, *_FIRST_APPLIED)
    return next((k for k, start in enumerate(starts) if name.startswith(start)), len(starts)), name


_NAMES = sorted((path.stem for path in (ASSETS / "examples").glob("*.json")), key=_menu_place)
EXAMPLES = tuple(map(_entry, _NAMES))
