"""Changes to a drawing. Each returns a new scenario, or raises `InputError`.

Classes are named, not numbered, so a gesture still means the same after an earlier one removed a class.
`State.edit` makes the policies and the settings follow.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from statistics import median_low
from typing import Any

from dashboard.editing.typed import is_change, read_quantity
from engine.analysis.mending import with_edges
from engine.drawing.layout import layout
from engine.errors import InputError, quoted
from engine.inputs.numbers import Number, to_text
from engine.inputs.quantities import Units
from engine.problem import Edge, Problem
from engine.scenario import Point, Scenario, confirm_rates
from engine.text.edge_names import edge_name

_BY_CLASS = ("names", "rates", "patience", "penalties", "spreads", "profiles")
_FOR_EVER = ("", "for ever", "forever", "∞")


def add_class(scenario: Scenario, x: float | None = None, y: float | None = None) -> Scenario:
    problem, points = scenario.problem, _points(scenario)
    name = next(str(k) for k in count(1) if str(k) not in problem.names)
    rate = median_low(problem.rates) if problem.rates else 1
    if x is None or y is None:
        x, y = max((p[0] + 1 for p in points), default=0), points[-1][1] if points else 0
    grown = replace(
        problem,
        names=(*problem.names, name),
        rates=(*problem.rates, Fraction(rate)),
        patience=_with_median(problem.patience),
        penalties=_with_median(problem.penalties),
        spreads=_with_shared(problem.spreads, Fraction(1)),
        profiles=_with_shared(problem.profiles, ()),
    )
    # A median of made-up rates is made up too.
    made_up = {**scenario.placeholders, name: Fraction(rate)} if scenario.placeholders else {}
    return replace(scenario, problem=grown, positions=(*points, _point(x, y)), placeholders=made_up)


def _with_shared(values: tuple[Any, ...], default: object) -> tuple[Any, ...]:
    """The `values` and one for a new class: that of all the others if they agree."""
    return values and (*values, values[0] if len(set(values)) == 1 else default)


def move_class(scenario: Scenario, name: str, x: float, y: float) -> Scenario:
    moved = _with(_points(scenario), class_index(scenario.problem, name), _point(x, y))
    return replace(scenario, positions=moved)


def rename_class(scenario: Scenario, name: str, to: str) -> Scenario:
    problem = scenario.problem
    names = _with(problem.names, class_index(problem, name), to.strip())
    return replace(scenario, problem=replace(problem, names=names))


def remove_class(scenario: Scenario, name: str) -> Scenario:
    problem = scenario.problem
    gone = class_index(problem, name)
    kept = [e for e, edge in enumerate(problem.edges) if gone not in edge]
    by_class: dict[str, Any] = {field: _without(getattr(problem, field), gone) for field in _BY_CLASS}
    smaller = replace(
        problem,
        **by_class,
        edges=tuple(tuple(i - (i > gone) for i in problem.edges[e]) for e in kept),
        rewards=tuple(problem.rewards[e] for e in kept),
    )
    return replace(scenario, problem=smaller, positions=_without(_points(scenario), gone))


def set_rate(scenario: Scenario, name: str, rate: Number) -> Scenario:
    current = scenario.problem.rates[class_index(scenario.problem, name)]
    units = units_of(scenario.problem)
    value = read_quantity(rate, "rate", units, f"The rate of class {quoted(name)}", current)
    return set_rates(with_problem(scenario, scenario.problem, units), {name: value})


def set_rates(scenario: Scenario, rates: dict[str, Number]) -> Scenario:
    problem = scenario.problem
    changed = {class_index(problem, name): rate for name, rate in rates.items()}
    problem = problem.with_rates(changed.get(i, r) for i, r in enumerate(problem.rates))
    return confirm_rates(replace(scenario, problem=problem), rates)


def keep_rates(scenario: Scenario) -> Scenario:
    return replace(scenario, placeholders={})


def degree_rates(scenario: Scenario) -> Scenario:
    problem = scenario.problem.with_rates(max(d, 1) for d in scenario.problem.degrees)
    return replace(scenario, problem=problem, placeholders={})


def uniform_rates(scenario: Scenario) -> Scenario:
    return replace(scenario, problem=scenario.problem.with_rates([1] * scenario.problem.n), placeholders={})


def set_patience(scenario: Scenario, patience: Number | None, name: str | None = None) -> Scenario:
    """Of one class, or with no `name` of them all. Nothing typed means for ever."""
    problem, units = scenario.problem, units_of(scenario.problem)
    for_ever = patience is None or str(patience).strip().lower() in _FOR_EVER
    means = list(problem.patience or [None] * problem.n)
    for i, whose in addressed(problem, name):
        # A change such as `*2` to all classes leaves alone those that wait for ever.
        if name is None and problem.patience and means[i] is None and is_change(patience or ""):
            continue
        what = f"The patience of {whose}"
        means[i] = mean = None if for_ever else read_quantity(patience or 0, "time", units, what, means[i])
        if mean is not None and mean <= 0:
            raise InputError(f"{what} must be above 0, not {to_text(mean)}. Leave it empty to wait for ever.")
    return with_problem(scenario, problem.with_patience(means), units)


def set_penalty(scenario: Scenario, penalty: Number, name: str | None = None) -> Scenario:
    """Of one class, or with no `name` of them all. Nothing typed means 0."""
    problem, units = scenario.problem, units_of(scenario.problem)
    costs = list(problem.penalties or [Fraction(0)] * problem.n)
    for i, whose in addressed(problem, name):
        costs[i] = read_quantity(
            penalty if str(penalty).strip() else 0, "reward", units, f"The penalty of {whose}", costs[i]
        )
    return with_problem(scenario, problem.with_patience(problem.patience, costs), units)


def add_edge(scenario: Scenario, names: Sequence[str]) -> Scenario:
    problem = scenario.problem
    return replace(scenario, problem=with_edges(problem, [_edge(problem, names)]))


def change_edge(scenario: Scenario, names: Sequence[str], to: Sequence[str]) -> Scenario:
    problem = scenario.problem
    edges = _with(problem.edges, edge_index(problem, names), _edge(problem, to))
    return replace(scenario, problem=replace(problem, edges=edges))


def remove_edge(scenario: Scenario, names: Sequence[str]) -> Scenario:
    problem = scenario.problem
    e = edge_index(problem, names)
    smaller = replace(problem, edges=_without(problem.edges, e), rewards=_without(problem.rewards, e))
    return replace(scenario, problem=smaller)


def set_reward(scenario: Scenario, names: Sequence[str], reward: Number) -> Scenario:
    problem = scenario.problem
    e = edge_index(problem, names)
    units = units_of(problem)
    what = f"The reward of edge {quoted(problem.edge_name(e))}"
    rewards = _with(problem.rewards, e, read_quantity(reward, "reward", units, what, problem.rewards[e]))
    return with_problem(scenario, problem.with_rewards(rewards), units)


def tidy(scenario: Scenario) -> Scenario:
    return replace(scenario, positions=layout(scenario.problem))


def units_of(problem: Problem) -> Units:
    """For reading what is typed into it. A unit that the `problem` lacks is adopted."""
    return Units(problem.time_unit, problem.reward_unit, adopts=True)


def with_problem(scenario: Scenario, problem: Problem, units: Units) -> Scenario:
    is_same = units == units_of(problem)
    return replace(scenario, problem=problem if is_same else problem.with_units(units.time, units.reward))


def class_index(problem: Problem, name: str) -> int:
    if name not in problem.names:
        raise InputError(f"There is no class {quoted(name)}.")
    return problem.names.index(name)


def edge_index(problem: Problem, names: Sequence[str]) -> int:
    edge = _edge(problem, names)
    if edge not in problem.edges:
        raise InputError(f"There is no edge {quoted(edge_name(names))}.")
    return problem.edges.index(edge)


def addressed(problem: Problem, name: str | None) -> list[tuple[int, str]]:
    """The classes that an edit is about, each with what a message calls it."""
    if name is None:
        return [(i, "every class") for i in range(problem.n)]
    return [(class_index(problem, name), f"class {quoted(name)}")]


def _with_median(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return values and (*values, median_low(value for value in values if value is not None))


def _edge(problem: Problem, names: Sequence[str]) -> Edge:
    return tuple(sorted(class_index(problem, name) for name in names))


def _points(scenario: Scenario) -> tuple[Point, ...]:
    return scenario.positions or ()


def _point(x: float, y: float) -> Point:
    if not math.isfinite(x + y):
        raise InputError("That position is off the canvas.")
    return float(f"{x:.6g}"), float(f"{y:.6g}")


def _with(values: tuple[Any, ...], index: int, value: Any) -> tuple[Any, ...]:
    return (*values[:index], value, *values[index + 1 :])


def _without(values: tuple[Any, ...], index: int) -> tuple[Any, ...]:
    return values[:index] + values[index + 1 :]
