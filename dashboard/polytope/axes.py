"""What the polytope is drawn against: kernel coordinates, edges' rates, a total, or a class's share lost."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from engine.analysis import Coordinates, KernelBasis
from engine.analysis.impatience import exits_of
from engine.analysis.linear.vectors import dot
from engine.problem import Problem, Vector
from engine.work.cancel import checkpoint


@dataclass(frozen=True, eq=False)
class Axis:
    """A weighted sum of edge rates, less `zero`. The `key` is its name in the setting `plane`."""

    key: str
    weights: Mapping[int, Fraction]
    zero: Fraction = Fraction(0)
    kernel: int | None = None  # Which kernel coordinate it is.

    def at(self, solution: Vector) -> float:
        return float(dot(self.weights.values(), map(solution.__getitem__, self.weights)) - self.zero)

    def measured(self, rates: Sequence[float]) -> float:
        return sum(float(weight) * rates[e] for e, weight in self.weights.items()) - float(self.zero)


def read_axes(frame: Coordinates, keys: Iterable[str]) -> tuple[Axis, ...]:
    """The first three that exist here, and no more than there are dimensions."""
    found = {axis.key: axis for key in keys if (axis := _kernel_axis(frame, key) or _sum(frame.problem, key))}
    return tuple(found.values())[: min(3, len(frame.basis.vectors))]


def index_in(key: str, kind: str) -> int | None:
    """The number in a key of this kind.

    >>> index_in("edge:4", "edge"), index_in("alpha:4", "edge"), index_in("edge:-1", "edge")
    (4, None, None)
    """
    name, _, number = key.partition(":")
    return int(number) if name == kind and number.isdecimal() else None


def opening_plane(frame: Coordinates, opened: Problem) -> list[str]:
    """The total reward upward, against the rate of giving up, or else that of the edge that can carry most.

    Edges are ranked on the problem as it was `opened`, so that no slider changes the plane. Flat rewards
    would show nothing, so a second edge stands in.
    """
    basis, reward, first_reward = frame.basis, _total_reward(frame.problem), _total_reward(opened)

    def first_apart_from(*others: Axis) -> Axis:
        ranks = [rank(basis, [other]) for other in others]
        for axis in _candidates(opened, basis):
            checkpoint()
            if all(rank(basis, [other, axis]) > r for other, r in zip(others, ranks, strict=True)):
                return axis
        raise AssertionError("Past three dimensions, some edge moves on its own.")

    across = first_apart_from(reward, first_reward)
    return [across.key, (reward if rank(basis, [reward]) else first_apart_from(across)).key]


def rank(basis: KernelBasis, axes: Sequence[Axis]) -> int:
    """In how many independent ways the polytope's points can differ on these axes."""
    rows = [row / np.abs(row).max() for row in slopes(basis, axes) if row.any()]
    return int(np.linalg.matrix_rank(np.array(rows))) if rows else 0


def slopes(basis: KernelBasis, axes: Sequence[Axis]) -> NDArray[np.float64]:
    """A row for each axis: what it gains by a unit step along each kernel vector. Zeros are exact."""

    def slope(axis: Axis, steps: Mapping[int, int]) -> float:
        return float(dot((axis.weights.get(e, 0) for e in steps), steps.values()))

    return np.array([[slope(axis, vector.coefficients) for vector in basis.vectors] for axis in axes])


def _candidates(problem: Problem, basis: KernelBasis) -> Iterator[Axis]:
    """All giving up, then the edges whose rates can move, the largest first, and discards last."""

    def capacity(e: int) -> tuple[bool, Fraction]:
        edge = problem.edges[e]
        return len(edge) > 1, min(problem.rates[i] / edge.count(i) for i in edge)

    fixed = set(basis.fixed_edges)
    moving = (e for e in range(problem.m) if e not in fixed)
    if lost := _sum(problem, "lost"):
        yield lost
    yield from map(_edge_rate, sorted(moving, key=capacity, reverse=True))


def _kernel_axis(frame: Coordinates, key: str) -> Axis | None:
    index = index_in(key, "alpha")
    if index is None or index >= len(frame.basis.vectors):
        return None
    vector = frame.basis.vectors[index]
    e = vector.own_edge
    weight = Fraction(1, vector.coefficients[e])
    return Axis(f"alpha:{index}", {e: weight}, weight * frame.origin[e], index)


def _sum(problem: Problem, key: str) -> Axis | None:
    if key == "reward":
        return _total_reward(problem)
    if key in ("discards", "lost"):
        exits = exits_of(problem)
        edges = exits if key == "lost" else [e for e in range(exits.start) if len(problem.edges[e]) == 1]
        return Axis(key, dict.fromkeys(edges, Fraction(1))) if edges else None
    if (i := index_in(key, "share")) is not None:
        losses = [e for e, edge in enumerate(problem.edges) if edge == (i,)]
        return Axis(key, dict.fromkeys(losses, 100 / problem.rates[i])) if losses else None
    e = index_in(key, "edge")
    return _edge_rate(e) if e is not None and e < problem.m else None


def _total_reward(problem: Problem) -> Axis:
    return Axis("reward", {e: reward for e, reward in enumerate(problem.rewards) if reward})


def _edge_rate(e: int) -> Axis:
    return Axis(f"edge:{e}", {e: Fraction(1)})
