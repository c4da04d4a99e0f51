"""A graph at a glance: what to draw of it, and its shape in words. Both are quick at any size."""

from collections.abc import Sequence

from dashboard.parts.preview import Sketch
from engine.analysis.wording import listed
from engine.drawing.arrangements import two_sides
from engine.drawing.layout import layout
from engine.formats.draft import counted
from engine.problem import Problem
from engine.scenario import Point, Scenario

MOST_CLASSES = 120
MOST_EDGES = 600


def sketch(scenario: Scenario, marked: Sequence[int] = ()) -> Sketch:
    problem = scenario.problem
    shown, edges = _start(problem)
    place = {i: k for k, i in enumerate(shown)}
    names = [problem.names[i] for i in shown]
    sides = None if scenario.positions else market_sides(problem)
    if scenario.positions:
        points: Sequence[Point] = [scenario.positions[i] for i in shown]
    elif sides:
        points = _facing([[i for i in side if i in place] for side in sides], shown)
    else:
        part = Problem.build(dict.fromkeys(names, 1), [[problem.names[i] for i in edge] for edge in edges])
        points = layout(part, sides=False)
    return {
        "names": names,
        "edges": [[place[i] for i in edge] for edge in edges],
        "points": points,
        "two_sided": sides is not None,
        "marked": [place[i] for i in marked if i in place],
    }


def market_sides(problem: Problem) -> tuple[list[int], list[int]] | None:
    """The two sides in the file's order, if every match takes one item from each. Lone classes have none."""
    matches = [edge for edge in problem.edges if len(edge) > 1]
    if len(matches) < 2 or any(len(edge) > 2 for edge in matches):
        return None
    neighbours: list[set[int]] = [set() for _ in problem.names]
    for i, j in matches:
        neighbours[i].add(j)
        neighbours[j].add(i)
    if not (sides := two_sides(neighbours)):
        return None
    left, right = (sorted(i for i in side if neighbours[i]) for side in sides)
    return left, right


def shape(problem: Problem) -> str:
    """What tells one reading of a file from another, beyond its counts."""
    said = []
    if sides := market_sides(problem):
        said.append(f"Two sides: {listed([counted(len(side), 'class') for side in sides])}.")
    if large := sum(len(edge) > 2 for edge in problem.edges):
        said.append(f"{counted(large, 'edge')} of three items or more.")
    if discards := sum(len(edge) == 1 for edge in problem.edges):
        said.append(f"{counted(discards, 'discard')}, where an item leaves unmatched.")
    linked = {i for edge in problem.edges for i in edge}
    if lone := [name for i, name in enumerate(problem.names) if i not in linked]:
        said.append(f"No edge for {listed(lone)}.")
    return " ".join(said)


def _start(problem: Problem) -> tuple[list[int], list[tuple[int, ...]]]:
    """The first edges that fit the picture, and their classes."""
    shown = set(range(problem.n)) if problem.n <= MOST_CLASSES else set()
    edges = []
    for edge in problem.edges:
        if len(shown) + len(set(edge) - shown) <= MOST_CLASSES:
            shown.update(edge)
            edges.append(edge)
            if len(edges) == MOST_EDGES:
                break
    return sorted(shown) or list(range(min(problem.n, MOST_CLASSES))), edges


def _facing(sides: list[list[int]], shown: list[int]) -> list[Point]:
    """Two columns in a unit square. A class on neither side goes below the shorter one."""
    sided = {i for side in sides for i in side}
    for i in shown:
        if i not in sided:
            min(sides, key=len).append(i)
    points = {i: (x, (k + 0.5) / len(side)) for x, side in enumerate(sides) for k, i in enumerate(side)}
    return [points[i] for i in shown]
