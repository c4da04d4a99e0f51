"""`matchscope analyze`: the theory of one problem."""

import argparse
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from dashboard.commands.output import json_text
from dashboard.commands.source import add_file_argument, load
from dashboard.commands.terminal import printed
from engine.advice.bounds import verdict_on
from engine.analysis import Analysis, Optimum, analyze
from engine.analysis.impatience import exits_of
from engine.analysis.linear.vectors import dense
from engine.analysis.wording import classes, exact_text, number
from engine.problem import Problem, Vector

_MOST_ROWS = 30
_MOST_VERTICES = 12
_VERDICTS = {True: "Stabilizable", False: "Not stabilizable", None: "Not known"}


def configure(parser: argparse.ArgumentParser) -> None:
    add_file_argument(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, with exact numbers")


def run(arguments: argparse.Namespace) -> int:
    scenario = load(arguments)
    analysis = analyze(scenario.problem)
    if arguments.json:
        print(json_text(_document(analysis), scenario))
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
        verdict_on(analysis.problem),
        analysis.all_vertices,
    )
    m = exits_of(problem).start
    document: dict[str, Any] = {
        "classes": problem.n,
        "edges": m,
        "dimension": analysis.dimension,
        "graph_type": analysis.graph_type,
        "stabilizable": verdict.stabilizable,
        "reason": verdict.reason,
        "certificate": _texts(verdict.certificate),
        "crp_gap": gap and (exact_text(gap.value) if isinstance(gap.value, Fraction) else "inf"),
        "bottleneck": gap and [problem.names[i] for i in gap.bottleneck],
        "vertices": vertices
        and [
            {**_split(problem, v.rates, "rates", "abandonment"), "bijective": v.bijective} for v in vertices
        ],
    }
    if optimum := analysis.optimum:
        document["optimum"] = {
            "reward": exact_text(optimum.reward),
            "unique": optimum.unique,
            **_split(problem, optimum.rates, "rates", "abandonment"),
            "bijective": optimum.bijective,
            "flat": optimum.flat,
            "prices": _texts(optimum.prices),
            **_split(problem, optimum.reduced_rewards, "reduced_rewards", "abandonment_reduced_rewards"),
        }
        for key in ("tight", "irredundant", "essential", "simple"):
            value = getattr(analysis.inequalities, key, None)
            document[key] = value[:m] if isinstance(value, tuple) else value
    return document


def _split(problem: Problem, values: Vector, per_edge: str, per_class: str) -> dict[str, Any]:
    """A value for each edge and, where items give up, for each class: 0 for one that waits for ever."""
    exits = exits_of(problem)
    parts = {per_edge: _texts(values[: exits.start])}
    if exits:
        by_class = {problem.edges[e][0]: values[e] for e in exits}
        parts[per_class] = _texts(dense(by_class, problem.n))
    return parts


def _texts(values: Sequence[Fraction] | None) -> list[str] | None:
    return None if values is None else [exact_text(value) for value in values]


def _report(analysis: Analysis) -> Iterator[str]:
    problem, verdict = analysis.problem, verdict_on(analysis.problem)
    exits = exits_of(problem)
    yield f"Classes: {problem.n:,}. Edges: {exits.start:,}."
    if exits:
        yield f"Classes that give up: {len(exits):,}. Below, giving up counts as an edge of one item."
    yield f"Type: {analysis.graph_type}. Kernel dimension: {analysis.dimension:,}."
    yield f"{_VERDICTS[verdict.stabilizable]}. {verdict.reason}"
    if analysis.optimum and exits:
        reward = number(analysis.optimum.reward)
        yield f"Optimal reward: {reward}, an upper bound that impatience usually puts out of reach."
    elif analysis.optimum:
        yield _optimum(analysis.optimum)
    if (gap := analysis.gap) and isinstance(gap.value, Fraction):
        yield f"CRP gap: {number(gap.value)}, at {classes(problem, gap.bottleneck)}."
    elif gap and problem.n:
        yield f"CRP gap: infinite, since every class {'gives up or ' * bool(exits)}can be discarded."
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
    columns = [list(map(printed, column)) for column in columns]
    widths = [max(map(len, column)) for column in columns]
    yield ""
    for label, *cells in zip(*columns, strict=True):
        yield "  ".join([label.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
    if any(title.endswith("*") for title in numbers):
        yield "* injective-only vertex"
    if problem.m > _MOST_ROWS or len(vertices) > _MOST_VERTICES:
        yield f"The table stops at {_MOST_ROWS} edges and {_MOST_VERTICES} vertices; --json has them all."
