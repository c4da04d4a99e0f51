"""The immutable, validated matching problem."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice, repeat
from operator import index as as_index
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from engine.errors import InputError, quoted, wrong
from engine.inputs.checks import as_tuple, check_choice, check_index, each
from engine.inputs.clock import read_period, read_profiles, read_spreads
from engine.inputs.limits import MAX_CLASSES, MAX_EDGE_SIZE, MAX_EDGES, MAX_NAME_LENGTH
from engine.inputs.numbers import Number, exact, to_text
from engine.inputs.patience import read_patience, read_penalties
from engine.inputs.quantities import Reader, Units
from engine.inputs.units import read_reward_unit, read_time_unit
from engine.text.display import Card, Shown, Table
from engine.text.edge_names import edge_name
from engine.text.units import unit_of

if TYPE_CHECKING:
    import pandas as pd

Edge = tuple[int, ...]
Vector = tuple[Fraction, ...]
PerClass = Number | Mapping[Any, Number | None] | Iterable[Number | None] | None


@dataclass(frozen=True, repr=False)
class Problem(Shown):
    """Classes with arrival rates, and edges with rewards. `Problem.build` makes one from plain values.

    Args:
        names: Each class's name.
        rates: Each class's arrival rate, kept as an exact fraction.
        edges: For each edge, the sorted indices of the items that one match consumes, so `(0, 0)` pairs
            two items of the first class and `(0,)` discards one. Every per-edge vector is in this order.
        rewards: Each edge's reward.
        patience: The mean time after which a waiting item of each class gives up, or None for one that
            never does. It is empty if no class does.
        penalties: What each class's lost items cost. It is empty if they are all 0.
        spreads: The standard deviation of each class's patience over its mean: 0 if it is fixed, and 1 if
            it is exponential. It is empty if they are all 1.
        profiles: For each class, numbers that multiply its rate in equal parts of the `period`, once they are
            scaled to a mean of 1. A steady class has none, and it is empty if all are steady.
        period: The time after which the profiles repeat.
        time_unit: What every rate and time is in, from `"second"` to `"year"`, or `""` if it is not said.
        reward_unit: What rewards and penalties are in, such as `"$"` or `"transplants"`.
    """

    names: tuple[str, ...] = ()
    rates: Vector = ()
    edges: tuple[Edge, ...] = ()
    rewards: Vector = ()
    patience: tuple[Fraction | None, ...] = ()
    penalties: Vector = ()
    spreads: Vector = ()
    profiles: tuple[Vector, ...] = ()
    period: Fraction | None = None
    time_unit: str = ""
    reward_unit: str = ""

    @classmethod
    def build(
        cls,
        rates: Mapping[Any, Number | None],
        edges: Iterable[Iterable[Any]],
        rewards: Iterable[Number | None] | None = None,
        *,
        patience: PerClass = None,
        penalties: PerClass = None,
        spreads: PerClass = None,
        profiles: Any = None,
        period: Number | None = None,
        time_unit: str = "",
        reward_unit: str = "",
    ) -> "Problem":
        """A problem from plain values. A number may be text, such as `"1/3"` or `"12/h"`.

        Quantities are converted to the problem's units. Where it has none, it takes the first that is given.

        Args:
            rates: The arrival rates by class name. None is the class's degree, and at least 1.
            edges: Each edge as a list of class names.
            rewards: A reward for each edge. None is the edge's item count.
            patience, penalties, spreads: As in `with_patience`.
            profiles, period: As in `with_profiles`.
            time_unit, reward_unit: As in `with_units`.

        Returns:
            The validated `Problem`.

        >>> Problem.build({"a": 1, "b": "1/3"}, [("a", "b"), ("a",)]).rewards
        (Fraction(2, 1), Fraction(1, 1))
        """
        if not callable(getattr(rates, "values", None)):
            raise wrong("The rates", 'a dict by class name, such as {"a": 2, "b": 3}', rates)
        names = tuple(str(name) for name in rates)
        listed = islice(each(edges, "The edges"), MAX_EDGES + 1)
        index = {name: i for i, name in enumerate(names)}
        try:
            members = tuple(
                tuple(sorted(index[str(name)] for name in each(edge, "An edge", "a list of class names")))
                for edge in listed
            )
        except KeyError as error:
            raise InputError(
                f"An edge names the class {quoted(error.args[0])}, which is not listed."
            ) from None
        check_size(len(names), len(members))
        degree = Counter(i for edge in members for i in edge)
        given = [None] * len(members) if rewards is None else as_tuple(rewards, "The rewards")
        _check_count("rewards", given, "edges", members)
        arrivals = [max(degree[i], 1) if rate is None else rate for i, rate in enumerate(rates.values())]
        pay = [len(edge) if reward is None else reward for edge, reward in zip(members, given, strict=True)]
        rest = patience, penalties, spreads, profiles, period, time_unit, reward_unit
        return cls(names, tuple(arrivals), members, tuple(pay), *rest)  # type: ignore[arg-type]

    def __post_init__(self) -> None:
        object.__setattr__(self, "names", tuple(islice(each(self.names, "The names"), MAX_CLASSES + 1)))
        for field in ("rates", "edges", "rewards"):
            object.__setattr__(self, field, as_tuple(getattr(self, field), f"The {field}"))
        check_size(len(self.names), len(self.edges))
        _check_count("rates", self.rates, "classes", self.names)
        _check_count("rewards", self.rewards, "edges", self.edges)
        try:
            object.__setattr__(self, "edges", tuple(map(tuple, map(sorted, self.edges))))
            sum(map(as_index, chain.from_iterable(self.edges)))  # Only for its TypeError.
        except TypeError:
            raise InputError("Each edge must list indices of classes. Problem.build takes names.") from None
        self._check_names()
        units = Units(read_time_unit(self.time_unit), read_reward_unit(self.reward_unit), adopts=True)
        time, rate, reward = units.reader("time"), units.reader("rate"), units.reader("reward")
        self._check_edges()
        object.__setattr__(self, "rates", tuple(map(_rate, self.names, self.rates, repeat(rate))))
        object.__setattr__(
            self, "rewards", tuple(map(self._reward, range(self.m), self.rewards, repeat(reward)))
        )
        object.__setattr__(self, "patience", read_patience(self.names, self.patience, time))
        object.__setattr__(self, "penalties", read_penalties(self.names, self.penalties, reward))
        object.__setattr__(self, "spreads", read_spreads(self.names, self.patience, self.spreads))
        object.__setattr__(self, "profiles", read_profiles(self.names, self.profiles))
        if self.profiles or self.period is not None:
            object.__setattr__(
                self, "period", read_period(self.period, bool(self.profiles), self.total_rate, time)
            )
        object.__setattr__(self, "time_unit", units.time)
        object.__setattr__(self, "reward_unit", units.reward)

    def __hash__(self) -> int:
        return self._hash

    def __getstate__(self) -> dict[str, Any]:
        # Without the caches: a hash holds only in the process that made it.
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    @cached_property
    def _hash(self) -> int:
        # Problems key caches, and hashing thousands of fractions is slow.
        return hash((self.rates, self.edges, self.rewards, self.patience, self.spreads, self.profiles))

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
    def impatient(self) -> tuple[int, ...]:
        """The classes whose items give up waiting."""
        return tuple(i for i, mean in enumerate(self.patience) if mean)

    @property
    def has_clock(self) -> bool:
        """Whether the time matters: some patience is not exponential, or some rate has a profile."""
        return bool(self.spreads or self.profiles)

    @cached_property
    def steady(self) -> "Problem":
        """The problem with the same mean rates and patience, but no clock."""
        return replace(self, spreads=(), profiles=(), period=None) if self.has_clock else self

    @property
    def with_exits(self) -> "Problem":
        """The problem that the theory is about: after the edges comes an exit for each impatient class."""
        return self._with_exits if self.patience else self

    @cached_property
    def _with_exits(self) -> "Problem":
        exits = tuple((i,) for i in self.impatient)
        costs = tuple(-self.penalties[i] if self.penalties else Fraction(0) for i in self.impatient)
        graph = self.names, self.rates, self.edges + exits, self.rewards + costs
        units: dict[str, Any] = {"time_unit": self.time_unit, "reward_unit": self.reward_unit}
        return WithExits(*graph, **units, first_exit=self.m, is_timed=self.has_clock)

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
        """The name of edge `e` in column headings and keys: `1–2`, `2–3–4`, or `4–∅` for a discard."""
        check_index(e, len(self.edges), "edge", from_end=True)
        names = [self.names[i] for i in self.edges[e]]
        return "–".join(names if len(names) > 1 else [*names, "∅"])

    def edge_name(self, e: int) -> str:
        """The name of edge `e` for people: its label, or `O-A + A-O` where classes hold dashes or spaces."""
        check_index(e, len(self.edges), "edge", from_end=True)
        return edge_name([self.names[i] for i in self.edges[e]])

    def unit_of(self, kind: str) -> str:
        """What follows a heading of a "time", "rate", "reward" or "reward rate": `, in days`, or nothing."""
        return unit_of(kind, self.time_unit, self.reward_unit)

    def with_rates(self, rates: Iterable[Number]) -> "Problem":
        """The same problem with these `rates`, one for each class in order."""
        return replace(self, rates=rates)  # type: ignore[arg-type]

    def with_rewards(self, rewards: Iterable[Number]) -> "Problem":
        """The same problem with these `rewards`, one for each edge in order."""
        return replace(self, rewards=rewards)  # type: ignore[arg-type]

    def with_patience(
        self, patience: PerClass, penalties: PerClass = None, spreads: PerClass = None
    ) -> "Problem":
        """The same problem, in which a waiting item gives up after a time of its own.

        Args:
            patience: The mean of that time: one for all classes, a dict by name, or a list. None is for ever.
            penalties: What a lost item costs, in the same forms. By default they stay as they are.
            spreads: That time's standard deviation over its mean, likewise: 0 is fixed, and 1 exponential.

        >>> Problem.build({"a": 1, "b": 1}, ["ab"]).with_patience({"b": 5}).impatient
        (1,)
        """
        penalties = self.penalties if penalties is None else penalties
        spreads = self.spreads if spreads is None else spreads
        return replace(self, patience=patience, penalties=penalties, spreads=spreads)  # type: ignore[arg-type]

    def with_profiles(self, profiles: Any, period: Number | None = None) -> "Problem":
        """The same problem, with rates that rise and fall about their means.

        Args:
            profiles: One list of multipliers for all classes, or a dict of lists by name. None is steady.
            period: The time after which they repeat. By default it stays as it is.

        >>> Problem.build({"a": 1, "b": 1}, ["ab"]).with_profiles({"a": [1, 3]}, 24).has_clock
        True
        """
        return replace(self, profiles=profiles, period=self.period if period is None else period)  # type: ignore[arg-type]

    def with_units(self, time: str | None = None, reward: str | None = None) -> "Problem":
        """The same numbers, said to be in these units. None keeps a unit, and `""` removes it.

        Args:
            time: `"second"`, `"minute"`, `"hour"`, `"day"`, `"week"`, `"month"` or `"year"`.
            reward: A sign or a word, such as `"$"` or `"transplants"`.
        """
        time = self.time_unit if time is None else time
        return replace(self, time_unit=time, reward_unit=self.reward_unit if reward is None else reward)

    def to_frame(self, rows: Literal["edges", "classes"] = "edges") -> "pd.DataFrame":
        """A data frame whose `rows` are the edges with their rewards, or the classes with their rates."""
        check_choice(rows, ("edges", "classes"), "The rows")
        return self._tables()[rows].frame()

    def _tables(self) -> dict[str, Table]:
        columns = {
            "class": self.names,
            "rate": self.rates,
            "patience": self.patience,
            "penalty": self.penalties,
            "spread": self.spreads,
            "profile": [" ".join(map(to_text, profile)) for profile in self.profiles],
        }
        shown: dict[str, Any] = {
            name: values for name, values in columns.items() if values or name in ("class", "rate")
        }
        return {
            "classes": Table(tuple(shown), self.n, lambda i: [values[i] for values in shown.values()]),
            "edges": Table(("edge", "reward"), self.m, lambda e: (self.edge_name(e), self.rewards[e])),
        }

    def _facts(self) -> dict[str, Any]:
        return {"classes": self.n, "edges": self.m, "rates": self.rates, "rewards": self.rewards}

    def _card(self) -> Card:
        return Card("Problem", {"classes": self.n, "edges": self.m}, list(self._tables().values()))

    def _reward(self, e: int, value: object, read: Reader = exact) -> Fraction:
        try:
            return read(value, "The reward")
        except InputError:
            # Again with the edge's label, which is too slow to build for every edge.
            return read(value, f"The reward of edge {quoted(self.edge_name(e))}")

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
                raise InputError(f"There is already an edge {quoted(self.edge_name(e))}.")
            seen.add(edge)


@dataclass(frozen=True, repr=False)
class WithExits(Problem):
    """Its edges from `first_exit` on stand for giving up. No policy chooses one; it may twin a discard."""

    first_exit: int = 0
    is_timed: bool = False  # All that theory needs to know of the clock.

    __hash__ = Problem.__hash__

    @property
    def has_clock(self) -> bool:
        return self.is_timed

    def __post_init__(self) -> None:
        # It comes from a valid problem, so only a variation of it has anything to read.
        rates, rewards = as_tuple(self.rates, "The rates"), as_tuple(self.rewards, "The rewards")
        _check_count("rates", rates, "classes", self.names)
        _check_count("rewards", rewards, "edges", self.edges)
        object.__setattr__(self, "rates", tuple(map(_rate, self.names, rates)))
        object.__setattr__(self, "rewards", tuple(map(self._reward, range(self.m), rewards)))

    def edge_label(self, e: int) -> str:
        label = super().edge_label(e)
        return label if e % self.m < self.first_exit else f"{self.names[self.edges[e][0]]} gives up"

    def edge_name(self, e: int) -> str:
        name = super().edge_name(e)
        return name if e % self.m < self.first_exit else self.edge_label(e)


def check_size(classes: int, edges: int) -> None:
    """Refuse a graph past the limits. Readers call this early, before they build anything large."""
    if classes > MAX_CLASSES:
        raise InputError(f"Too many classes: the limit is {MAX_CLASSES:,}.")
    if edges > MAX_EDGES:
        raise InputError(f"Too many edges: the limit is {MAX_EDGES:,}.")


def _rate(name: str, value: object, read: Reader = exact) -> Fraction:
    what = f"The rate of class {quoted(name)}"
    rate = read(value, what)
    if rate <= 0:
        raise InputError(f"{what} must be above 0, not {to_text(rate)}.")
    return rate


def _check_count(what: str, values: Sequence[object], per: str, owners: Sequence[object]) -> None:
    if len(values) != len(owners):
        raise InputError(f"There are {len(values)} {what} for {len(owners)} {per}.")
