"""A sweep's points as JSON values and as CSV."""

import json
from collections.abc import Iterable
from math import isfinite
from typing import Any

from engine.formats import csv_text
from engine.problem import Problem
from engine.simulation.point import SweepPoint

_MEASURES = (
    "delay",
    "delay_ci",
    "regret",
    "regret_ci",
    "off_target",
    "rates",
    "arrivals",
    "seconds",
    "status",
    "note",
)
_HEADER = (
    *(
        "policy",
        "param",
        "options",
        "delay",
        "delay_low",
        "delay_high",
        "regret",
        "regret_low",
        "regret_high",
    ),
    *("off_target", "arrivals", "status", "note"),
)


def point_record(point: SweepPoint) -> dict[str, Any]:
    """Strict JSON: what is not measured yet is null, and so is the end of an unbounded interval."""
    policy = point.policy
    measures = {name: _strict(getattr(point.estimate, name, None)) for name in _MEASURES}
    return {
        "policy": policy.name,
        "param": policy.param,
        "options": policy.options,
        **measures,
        "error": point.error,
    }


def curves_csv(problem: Problem, points: Iterable[SweepPoint]) -> str:
    """One row for each point, ending with its rate on each edge."""
    header = [*_HEADER, *(f"rate {problem.edge_label(e)}" for e in range(problem.m))]
    return csv_text(header, [_row(point_record(point), problem.m) for point in points])


def _row(record: dict[str, Any], edges: int) -> list[Any]:
    cells = record | {"options": json.dumps(record["options"]) if record["options"] else None}
    if record["error"]:
        cells |= {"status": "error", "note": record["error"]}
    for measure in ("delay", "regret"):
        cells[f"{measure}_low"], cells[f"{measure}_high"] = record[f"{measure}_ci"] or (None, None)
    return [*(cells[name] for name in _HEADER), *(record["rates"] or [None] * edges)]


def _strict(value: Any) -> Any:
    return [number if isfinite(number) else None for number in value] if isinstance(value, tuple) else value
