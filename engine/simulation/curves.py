"""A sweep's points: which they are, and their results as JSON values, CSV or a data frame."""

import json
from collections.abc import Iterable
from math import isfinite
from typing import TYPE_CHECKING, Any

from engine.formats import csv_text
from engine.formats.arguments import ProblemLike, as_problem
from engine.inputs.checks import check_type, each, in_order
from engine.policies import DEFAULT_CHOICES, Policy, as_policy, expand
from engine.problem import Problem
from engine.scenario import PolicyChoice, Scenario
from engine.simulation.point import SweepPoint

if TYPE_CHECKING:
    import pandas as pd

_MEASURES = (
    *("delay", "delay_ci", "regret", "regret_ci", "off_target", "rates"),
    *("arrivals", "seconds", "status", "note"),
)
_HEADER = (
    *("policy", "param", "options", "delay", "delay_low", "delay_high"),
    *("regret", "regret_low", "regret_high", "off_target", "arrivals", "status", "note"),
)
_TEXTS = ("policy", "options", "status", "note")


def policies_of(scenario: Scenario, policies: object) -> list[Policy]:
    """The points to run. A name or a `PolicyChoice` is a whole curve, and None is the scenario's curves."""
    if policies is None:
        policies = DEFAULT_CHOICES if scenario.policies is None else scenario.policies
    elif isinstance(policies, str | Policy | PolicyChoice):
        policies = [policies]
    # A set of policies will do, but a dict's values would be dropped unseen.
    items = each if isinstance(policies, set | frozenset) else in_order
    points: list[Policy] = []
    for item in items(policies, "The policies", "a list of policies or their names"):
        points += (
            expand(item, scenario.problem) if isinstance(item, PolicyChoice | str) else [as_policy(item)]
        )
    return points


def point_record(point: SweepPoint) -> dict[str, Any]:
    """A `point` as strict JSON: what is not measured yet is null, as is an unbounded interval's end."""
    check_type(point, SweepPoint, "A point", "a SweepPoint")
    policy = point.policy
    measures = {name: strict_json(getattr(point.estimate, name, None)) for name in _MEASURES}
    if point.estimate and point.estimate.abandonment:
        measures["abandonment"] = strict_json(point.estimate.abandonment)
    return {
        "policy": policy.name,
        "param": policy.param,
        "options": policy.options,
        **measures,
        "error": point.error,
    }


def curves_csv(problem: ProblemLike, points: Iterable[SweepPoint]) -> str:
    """CSV text with a row for each of the `points`, ending with its rate on each edge of the `problem`.

    With impatience, each class's abandonment comes after them.
    """
    return csv_text(*curves_cells(as_problem(problem), in_order(points, "The points")))


def curves_cells(problem: Problem, points: Iterable[SweepPoint]) -> tuple[list[str], list[list[Any]]]:
    """The CSV's header and rows."""
    return _header(problem), [_row(point_record(point), problem) for point in points]


def curves_frame(problem: Problem, points: Iterable[SweepPoint]) -> "pd.DataFrame":
    """The CSV's table, except that an unbounded interval ends at inf and every point has a status."""
    import pandas as pd

    header, rows = _header(problem), []
    for point in points:
        intervals = {name: getattr(point.estimate, name, None) for name in ("delay_ci", "regret_ci")}
        record = point_record(point) | intervals | {"status": point.status}
        record["arrivals"] = record["arrivals"] or 0
        rows.append(_row(record, problem)[: len(header)])
    types = {name: int if name == "arrivals" else float for name in header if name not in _TEXTS}
    # Grouping by curve would drop the rows whose options are missing.
    return pd.DataFrame(rows, columns=header).astype(types).fillna({"options": "", "note": ""})


def _header(problem: Problem) -> list[str]:
    rates = [f"rate {problem.edge_label(e)}" for e in range(problem.m)]
    return [*_HEADER, *rates, *(f"abandonment {name}" for name in problem.names if problem.patience)]


def _row(record: dict[str, Any], problem: Problem) -> list[Any]:
    cells = record | {"options": json.dumps(record["options"]) if record["options"] else None}
    if record["error"]:
        cells |= {"status": "error", "note": record["error"]}
    for measure in ("delay", "regret"):
        cells[f"{measure}_low"], cells[f"{measure}_high"] = record[f"{measure}_ci"] or (None, None)
    abandonment = record.get("abandonment") or [None] * len(problem.patience)
    return [*(cells[name] for name in _HEADER), *(record["rates"] or [None] * problem.m), *abandonment]


def strict_json(value: Any) -> Any:
    return [number if isfinite(number) else None for number in value] if isinstance(value, tuple) else value
