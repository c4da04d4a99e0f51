"""`matchscope analyze`: the theory of one problem."""

import argparse
import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from dashboard.commands.source import add_file_argument, load
from engine.analysis import Analysis, Optimum, analyze
from engine.analysis.wording import classes, exact_text, number

_MOST_ROWS = 30
_MOST_VERTICES = 12


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, with exact numbers")


def run(arguments: argparse.Namespace) -> int:
    scenario = load(arguments)
    analysis = analyze(scenario.problem)
    if arguments.json:
        print(json.dumps(_document(analysis), allow_nan=False))
        return 0
    if scenario.title:
        print("".join(c if c.isprintable() else " " for c in scenario.title))
    # Line by line, since on a large problem the verdict is ready long before the gap.
    for line in _report(analysis):
        print(line, flush=True)
    return 0


def _document(analysis: Analysis) -> dict[str, Any]:
    problem, gap, verdict, vertices = (
        analysis.problem,
        analysis.gap,
        analysis.stability,
        analysis.all_vertices,
    )
    document: dict[str, Any] = {
        "classes": problem.n,
        "edges": problem.m,
        "dimension": analysis.dimension,
        "graph_type": analysis.graph_type,
        "stabilizable": verdict.stabilizable,
        "reason": verdict.reason,
        "certificate": _texts(verdict.certificate),
        "crp_gap": gap and (exact_text(gap.value) if isinstance(gap.value, Fraction) else "inf"),
        "bottleneck": gap and [problem.names[i] for i in gap.bottleneck],
        "vertices": vertices and [{"rates": _texts(v.rates), "bijective": v.bijective} for v in vertices],
    }
    if optimum := analysis.optimum:
        document["optimum"] = {
            "reward": exact_text(optimum.reward),
            "unique": optimum.unique,
            "rates": _texts(optimum.rates),
            "bijective": optimum.bijective,
            "flat": optimum.flat,
            "prices": _texts(optimum.prices),
            "reduced_rewards": _texts(optimum.reduced_rewards),
        }
        for key in ("tight", "irredundant", "essential", "simple"):
            document[key] = getattr(analysis.inequalities, key, None)
    return document


def _texts(values: Sequence[Fraction] | None) -> list[str] | None:
    return None if values is None else [exact_text(value) for value in values]


def _report(analysis: Analysis) -> Iterator[str]:
    problem, verdict = analysis.problem, analysis.stability
    yield f"Classes: {problem.n:,}. Edges: {problem.m:,}."
    yield f"Type: {analysis.graph_type}. Kernel dimension: {analysis.dimension:,}."
    yield f"{'Stabilizable' if verdict.stabilizable else 'Not stabilizable'}. {verdict.reason}"
    if analysis.optimum:
        yield _optimum(analysis.optimum)
    if (gap := analysis.gap) and isinstance(gap.value, Fraction):
        yield f"CRP gap: {number(gap.value)}, at {classes(problem, gap.bottleneck)}."
    elif gap and problem.n:
        yield "CRP gap: infinite, since every class can be discarded."
    if not analysis.feasible:
        yield "The polytope is empty."
        return
    vertices = analysis.all_vertices
    if vertices is None:
        yield "Vertices: too many to list."
    else:
        bijective = sum(vertex.bijective for vertex in vertices)
        yield f"Vertices: {len(vertices):,}, of which {bijective:,} bijective."
    if facts := analysis.inequalities:
        essential, simple = ("" if holds else "not " for holds in (facts.essential, facts.simple))
        yield f"Facets: {len(facts.facets):,}. The polytope is {simple}simple, and {essential}essential."
    yield from _edge_table(analysis)


def _optimum(optimum: Optimum) -> str:
    if optimum.unique:
        where = (
            "a bijective vertex"
            if optimum.bijective
            else "an injective-only vertex, which no stable policy reaches"
        )
    else:
        where = (
            "every point of the polytope: the rewards are flat" if optimum.flat else "every point of a face"
        )
    return f"Optimal reward: {number(optimum.reward)}, at {where}."


def _edge_table(analysis: Analysis) -> Iterator[str]:
    problem, optimum, vertices = analysis.problem, analysis.optimum, analysis.all_vertices or ()
    numbers = {"reward": problem.rewards}
    if optimum:
        numbers |= {"reduced": optimum.reduced_rewards, "optimum": optimum.rates}
    for k, vertex in enumerate(vertices[:_MOST_VERTICES], 1):
        numbers[f"v{k}{'' if vertex.bijective else '*'}"] = vertex.rates
    shown = range(min(problem.m, _MOST_ROWS))
    columns = [["edge", *map(problem.edge_name, shown)]]
    columns += [[title, *(number(values[e]) for e in shown)] for title, values in numbers.items()]
    widths = [max(map(len, column)) for column in columns]
    yield ""
    for label, *cells in zip(*columns, strict=True):
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
    if any(title.endswith("*") for title in numbers):
        yield "* injective-only vertex"
    if problem.m > _MOST_ROWS or len(vertices) > _MOST_VERTICES:
        yield f"The table stops at {_MOST_ROWS} edges and {_MOST_VERTICES} vertices; --json has them all."
