"""Files to take away: the scenario, the curves, the vertices and a script."""

import re
from base64 import b64encode
from dataclasses import replace

from dashboard.polytope.geometry import probe_rates, vertex_name
from dashboard.results.live_sweep import nameless
from dashboard.results.runs import Result, choices_of
from dashboard.views.encoding import exact_note, reward_at
from dashboard.visit import Visit
from engine.analysis import analyze, coordinates
from engine.errors import InputError
from engine.formats import csv_text, dumps, script
from engine.formats.workbooks.template import template_bytes
from engine.scenario import PolicyChoice
from engine.simulation import SweepPoint, curves_csv

# Without it, Excel reads the labels' dashes in a Windows code page.
BYTE_ORDER_MARK = "\ufeff"


def export(visit: Visit, kind: str) -> dict[str, str | None]:
    suffix, write = _EXPORTS[kind]
    stem = file_stem(visit.state.scenario.title) or "scenario"
    text, note = write(visit)
    return {"name": stem + suffix, "text": text, "note": note}


def export_template(visit: Visit) -> dict[str, str]:
    stem = file_stem(visit.state.scenario.title) or "scenario"
    return {"name": f"{stem}.xlsx", "data": b64encode(template_bytes(visit.whole())).decode()}


def file_stem(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower()))[:60]


def write_csv(visit: Visit, header: list[str], rows: list[list[str | float | None]]) -> str:
    """A table that the page shows, written like every other file for a spreadsheet."""
    return BYTE_ORDER_MARK + csv_text(header, rows)


def _scenario(visit: Visit) -> tuple[str, None]:
    return dumps(visit.whole()), None


def _script(visit: Visit) -> tuple[str, None]:
    scenario, settings = visit.state.scenario, visit.state.settings
    choices = [visit.runs.as_shown(choice) for choice in choices_of(scenario)]
    if probe_rates(scenario.problem, settings.probe):
        choices.append(PolicyChoice("steer", (settings.gain,), {"target": list(settings.probe)}))
    return script(replace(scenario, policies=tuple(choices))), None


def _curves(visit: Visit) -> tuple[str, str | None]:
    runs = visit.runs
    if not runs.results or nameless(runs.problem) != nameless(visit.state.problem):
        raise InputError("There are no curves to export yet.")
    note = (
        "The runs are still going: each row's status says whether it had settled."
        if runs.snapshot and runs.snapshot.state in ("compiling", "running")
        else None
    )
    return BYTE_ORDER_MARK + curves_csv(visit.state.problem, map(_as_point, runs.results)), note


def _as_point(result: Result) -> SweepPoint:
    """An exact answer takes the place of its estimate, as it does on the page."""
    solution, estimate = result.solution, result.estimate
    if solution and estimate:
        delay, regret = float(solution.delay), float(solution.regret)
        exact = {
            "delay": delay,
            "regret": regret,
            "rates": tuple(map(float, solution.rates)),
            "status": "exact",
        }
        blank = dict.fromkeys(("delay_ci", "regret_ci", "off_target", "arrivals"))
        estimate = replace(estimate, note=exact_note(solution), **exact, **blank)  # type: ignore[arg-type]
    return SweepPoint(result.policy, estimate, result.error)


def _vertices(visit: Visit) -> tuple[str, str | None]:
    problem, settings = visit.state.problem.with_exits, visit.state.settings
    vertices = analyze(problem).vertices
    frame = coordinates(problem, abs(settings.tree), settings.origin)  # type: ignore[arg-type]
    if not vertices.items or frame is None:
        raise InputError("There is no vertex to export.")
    axes = range(len(frame.basis.vectors))
    header = ["vertex", "kind", "list", "reward", *(f"alpha {axis + 1}" for axis in axes)]
    header += [*(f"rate {problem.edge_label(e)}" for e in range(problem.m)), "exact rates"]
    rows = (
        [
            vertex_name(k),
            "bijective" if vertex.bijective else "injective-only",
            "complete" if vertices.complete else "partial",
            reward_at(problem, vertex.rates),
            *(frame.along(axis, vertex.rates) for axis in axes),
            *vertex.rates,
            f"({' '.join(map(str, vertex.rates))})",
        ]
        for k, vertex in enumerate(vertices.items)
    )
    note = None if vertices.complete else "The list is partial: there are too many vertices to list them all."
    return BYTE_ORDER_MARK + csv_text(header, rows), note


_EXPORTS = {
    "scenario": (".json", _scenario),
    "script": (".py", _script),
    "curves": ("-curves.csv", _curves),
    "vertices": ("-vertices.csv", _vertices),
}

ACTIONS = (export, export_template, write_csv)
