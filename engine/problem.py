"""The immutable, validated matching problem."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted
from engine.limits import MAX_CLASSES, MAX_EDGE_SIZE, MAX_EDGES, MAX_NAME_LENGTH
from engine.numbers import Number, exact, to_text

Edge = tuple[int, ...]
Vector = tuple[Fraction, ...]


@dataclass(frozen=True)
class Problem:
    """Classes with arrival rates, and edges with rewards. `Problem.build` makes one from plain values.

    An edge is the sorted indices of the items that one match consumes, so `(0, 0)` pairs two items of
    the first class and `(0,)` discards one. The order of `edges` is that of every per-edge vector.
    """

    names: tuple[str, ...] = ()
    rates: Vector = ()
    edges: tuple[Edge, ...] = ()
    rewards: Vector = ()

    @classmethod
    def build(
        cls,
        rates: Mapping[Any, Number | None],
        edges: Iterable[Iterable[Any]],
        rewards: Iterable[Number | None] | None = None,
    ) -> "Problem":
        """A problem from rates by class name, and edges as lists of names.

        A rate of None is the degree (at least 1); a reward of None is the edge's item count.

        >>> Problem.build({"a": 1, "b": "1/3"}, [("a", "b"), ("a",)]).rewards
        (Fraction(2, 1), Fraction(1, 1))
        """
        names = tuple(str(name) for name in rates)
        index = {name: i for i, name in enumerate(names)}
        try:
            members = tuple(tuple(sorted(index[str(name)] for name in edge)) for edge in edges)
        except KeyError as error:
            raise InputError(
                f"An edge names the class {quoted(error.args[0])}, which is not listed."
            ) from None
        degree = Counter(i for edge in members for i in edge)
        given = [None] * len(members) if rewards is None else list(rewards)
        _check_count("rewards", given, "edges", members)
        arrivals = [max(degree[i], 1) if rate is None else rate for i, rate in enumerate(rates.values())]
        pay = [len(edge) if reward is None else reward for edge, reward in zip(members, given, strict=True)]
        return cls(names, tuple(arrivals), members, tuple(pay))  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        check_size(len(self.names), len(self.edges))
        _check_count("rates", self.rates, "classes", self.names)
        _check_count("rewards", self.rewards, "edges", self.edges)
        object.__setattr__(self, "names", tuple(self.names))
        object.__setattr__(self, "edges", tuple(tuple(sorted(edge)) for edge in self.edges))
        self._check_names()
        self._check_edges()
        object.__setattr__(self, "rates", tuple(map(_rate, self.names, self.rates)))
        object.__setattr__(self, "rewards", tuple(map(self._reward, range(self.m), self.rewards)))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        # Problems key caches, and hashing thousands of fractions is slow.
        return hash((self.rates, self.edges, self.rewards))

    @property
    def n(self) -> int:
        """The number of classes."""
        return len(self.names)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @cached_property
    def total_rate(self) -> Fraction:
        return sum(self.rates, Fraction(0))

    @cached_property
    def is_simple(self) -> bool:
        """Whether every edge joins two different classes."""
        return all(len(edge) == 2 and edge[0] != edge[1] for edge in self.edges)

    @cached_property
    def degrees(self) -> tuple[int, ...]:
        """The row sums of the incidence matrix."""
        counts = Counter(i for edge in self.edges for i in edge)
        return tuple(counts[i] for i in range(self.n))

    def incidence(self) -> NDArray[np.int64]:
        """The `n × m` matrix that counts each class's items in each edge."""
        matrix = np.zeros((self.n, self.m), dtype=np.int64)
        for e, edge in enumerate(self.edges):
            for i in edge:
                matrix[i, e] += 1
        return matrix

    def edge_label(self, e: int) -> str:
        """An edge's name for people: `1–2`, `2–3–4`, or `4–∅` for a discard."""
        names = [self.names[i] for i in self.edges[e]]
        return "–".join(names if len(names) > 1 else [*names, "∅"])

    def with_rates(self, rates: Iterable[Number]) -> "Problem":
        return replace(self, rates=tuple(rates))  # type: ignore[arg-type]

    def with_rewards(self, rewards: Iterable[Number]) -> "Problem":
        return replace(self, rewards=tuple(rewards))  # type: ignore[arg-type]

    def _reward(self, e: int, value: object) -> Fraction:
        try:
            return exact(value)
        except InputError:
            # Again with the edge's label, which is too slow to build for every edge.
            return exact(value, f"The reward of edge {quoted(self.edge_label(e))}")

    def _check_names(self) -> None:
        seen = set()
        for name in self.names:
            if not isinstance(name, str) or not name.strip():
                raise InputError("A class needs a name.")
            if len(name) > MAX_NAME_LENGTH:
                raise InputError(f"The name {quoted(name)} is longer than {MAX_NAME_LENGTH} characters.")
            if not name.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs") for c in name):
                raise InputError(f"The name {quoted(name)} holds a line break or a control character.")
            if name in seen:
                raise InputError(f"Two classes are named {quoted(name)}.")
            seen.add(name)

    def _check_edges(self) -> None:
        seen = set()
        for e, edge in enumerate(self.edges):
            if not 1 <= len(edge) <= MAX_EDGE_SIZE:
                raise InputError(f"Edge {e + 1} has {len(edge)} items; an edge takes 1 to {MAX_EDGE_SIZE}.")
            if edge[0] < 0 or edge[-1] >= self.n:
                raise InputError(f"Edge {e + 1} refers to a class that does not exist.")
            if edge in seen:
                raise InputError(f"There is already an edge {quoted(self.edge_label(e))}.")
            seen.add(edge)


def check_size(classes: int, edges: int) -> None:
    """Refuse a graph past the limits. Readers call this early, before they build anything large."""
    if classes > MAX_CLASSES:
        raise InputError(f"Too many classes: the limit is {MAX_CLASSES:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"Too many edges: the limit is {MAX_EDGES:,}.")


def _rate(name: str, value: object) -> Fraction:
    what = f"The rate of class {quoted(name)}"
    rate = exact(value, what)
    if rate <= 0:
        raise InputError(f"{what} must be above 0, not {to_text(rate)}.")
    return rate


def _check_count(what: str, values: Sequence[object], per: str, owners: Sequence[object]) -> None:
    if len(values) != len(owners):
        raise InputError(f"There are {len(values)} {what} for {len(owners)} {per}.")
