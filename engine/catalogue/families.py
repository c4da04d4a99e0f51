"""Families of problems with parameters. Rates are proportional to degree, and rewards are flat."""

from collections.abc import Callable
from dataclasses import dataclass, field

from engine.catalogue import graphs
from engine.drawing.layout import layout
from engine.errors import InputError, quoted
from engine.inputs.numbers import Number, exact, to_text, whole
from engine.problem import Edge, Problem
from engine.scenario import Point, Scenario


@dataclass(frozen=True)
class FamilyParameter:
    name: str
    label: str
    default: float
    least: float
    most: float
    integer: bool = True

    def read(self, value: Number) -> float:
        if self.integer:
            return whole(value, self.label, int(self.least), int(self.most))
        number = exact(value, self.label)
        if not exact(self.least, self.label) <= number <= self.most:
            raise InputError(
                f"{self.label} must be from {self.least:g} to {self.most:g}, not {to_text(number)}."
            )
        return float(number)


@dataclass(frozen=True)
class Family:
    name: str
    title: str
    parameters: tuple[FamilyParameter, ...]
    edges: Callable[..., list[Edge]] = field(repr=False)


def _classes(default: int, least: int, most: int) -> FamilyParameter:
    return FamilyParameter("classes", "Classes", default, least, most)


_CLIQUE = FamilyParameter("clique", "Clique size", 4, 3, 100)
_TAIL = FamilyParameter("tail", "Tail length", 2, 1, 500)
_BRIDGE = FamilyParameter("bridge", "Bridge length", 1, 0, 500)
_FIRST = FamilyParameter("first", "First cycle's length", 3, 3, 500)
_SECOND = FamilyParameter("second", "Second cycle's length", 3, 3, 500)
_LENGTH = FamilyParameter("length", "Cycle length", 3, 3, 20)
_CYCLE = FamilyParameter("cycle", "Cycle length", 5, 3, 500)
_LEAVES = FamilyParameter("leaves", "Leaves", 4, 1, 1999)
_LINKS = FamilyParameter("cycles", "Cycles", 4, 1, 100)
_PETALS = FamilyParameter("cycles", "Cycles", 3, 3, 16)
_HYPEREDGES = FamilyParameter("hyperedges", "Hyperedges", 1, 1, 250)
_PROBABILITY = FamilyParameter("probability", "Edge probability", 0.4, 0, 1, integer=False)
_SEED = FamilyParameter("seed", "Seed", 0, 0, 10**9)
_SIDE = FamilyParameter("side", "Classes on each side", 4, 1, 40)
_REACH = FamilyParameter("reach", "Reach, in rows up and down", 1, 0, 39)
_PATIENCE = FamilyParameter("patience", "Mean patience", 2, 0.01, 1000, integer=False)

FAMILIES = {
    kind.name: kind
    for kind in (
        Family("path", "Path", (_classes(4, 2, 2000),), graphs.path),
        Family("star", "Star", (_LEAVES,), graphs.star),
        Family("cycle", "Cycle", (_classes(5, 3, 2000),), graphs.cycle),
        Family("complete", "Complete graph", (_classes(5, 2, 200),), graphs.complete),
        Family("tadpole", "Tadpole", (_CYCLE, _TAIL), graphs.tadpole),
        Family("lollipop", "Lollipop", (_CLIQUE, _TAIL), graphs.lollipop),
        Family("barbell", "Barbell", (_CLIQUE, _BRIDGE), graphs.barbell),
        Family("kayak-paddle", "Kayak paddle", (_FIRST, _SECOND, _BRIDGE), graphs.kayak_paddle),
        Family("cycle-chain", "Chain of cycles", (_LENGTH, _LINKS), graphs.cycle_chain),
        Family(
            "erdos-renyi", "Erdős–Rényi", (_classes(10, 2, 2000), _PROBABILITY, _SEED), graphs.erdos_renyi
        ),
        Family(
            "hyper-paddle",
            "Two cycles joined by hyperedges",
            (_FIRST, _SECOND, _HYPEREDGES),
            graphs.hyper_paddle,
        ),
        Family("hyper-flower", "Cycles around one hyperedge", (_LENGTH, _PETALS), graphs.hyper_flower),
        Family("two-sided", "Two-sided market", (_SIDE, _REACH, _PATIENCE), graphs.two_sided),
    )
}


def family(name: str, **parameters: Number) -> Scenario:
    """A member of a family of graphs, with rates proportional to degree and flat rewards.

    Args:
        name: Such as "cycle", "complete" or "erdos-renyi". A wrong name's error lists them all.
        **parameters: The family's own, such as `classes=7`. Those left out take their defaults.

    Returns:
        A `Scenario`, laid out.

    >>> family("complete", classes=7).problem.m
    21
    """
    if not isinstance(name, str) or name not in FAMILIES:
        raise InputError(f"There is no family {quoted(name)}. The families are {', '.join(FAMILIES)}.")
    kind = FAMILIES[name]
    values = {p.name: p.read(parameters.get(p.name, p.default)) for p in kind.parameters}
    for unknown in sorted(parameters.keys() - values.keys()):
        raise InputError(f"The family {name} takes {', '.join(values)}, not {quoted(unknown)}.")
    edges = kind.edges(**{key: value for key, value in values.items() if key != _PATIENCE.name})
    count = int(values["classes"]) if "classes" in values else max(map(max, edges)) + 1
    problem = Problem.build(dict.fromkeys(range(1, count + 1)), ([i + 1 for i in edge] for edge in edges))
    settings = ", ".join(f"{key} {value}" for key, value in values.items())
    title = f"{kind.title} ({settings})"
    if _SIDE in kind.parameters:
        patience = parameters.get(_PATIENCE.name, _PATIENCE.default)
        return Scenario(problem.with_patience(patience), _two_columns(count // 2), title)
    # A path or a cycle is known by its shape, even when it is two-sided.
    return Scenario(problem, layout(problem, sides=False), title)


def _two_columns(rows: int) -> tuple[Point, ...]:
    return tuple((x, row) for x in (0, max(1.5, rows / 2)) for row in range(rows))
