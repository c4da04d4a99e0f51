"""The graph that a reader assembles. Merging, defaults and their notes are decided here for all formats."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any
from unicodedata import normalize

from engine.errors import InputError, quoted
from engine.formats.choices import Column, Reading
from engine.formats.gauge import Gauge
from engine.formats.impatience import is_for_ever, mean_patience, near_misses, penalty
from engine.formats.positions import complete, coordinate
from engine.inputs.clock import read_profiles, read_spreads
from engine.inputs.limits import MAX_EDGE_SIZE, MAX_EDGES, MAX_LISTED_EDGES, MAX_NAME_LENGTH
from engine.problem import Edge, Problem, check_size
from engine.scenario import Point, Scenario
from engine.text.display import Shown
from engine.work.cancel import checkpoint

NO_RATE = "No rate for"
_TWO_WAY = ContextVar("two_way", default=False)


@dataclass(frozen=True, repr=False)
class Imported(Shown):
    """What a file held, the name of its format, and sentences on what was merged or assumed."""

    scenario: Scenario
    format: str
    notes: tuple[str, ...] = ()
    reading: Reading | None = field(default=None, compare=False)  # For a table.
    one_way: int = field(default=0, compare=False)  # The file's arcs with no reverse, kept or not.
    beside: tuple[Reading, ...] = field(default=(), compare=False)  # Any further tables, which hold rates.

    @property
    def readings(self) -> tuple[Reading, ...]:
        return (self.reading, *self.beside) if self.reading else self.beside

    @property
    def columns(self) -> tuple[Column, ...]:
        """Each column of each table that was read: its `heading`, `role`, `unit` and `side`."""
        return tuple(column for reading in self.readings for column in reading.columns)

    @property
    def doubts(self) -> tuple[str, ...]:
        """The notes on guesses that may well be wrong."""
        return tuple(dict.fromkeys(doubt for reading in self.readings for doubt in reading.doubts))

    def _facts(self) -> dict[str, Any]:
        return {"scenario": self.scenario, "format": self.format, "notes": self.notes}


@contextmanager
def keeping_two_way(only: bool) -> Iterator[None]:
    """Within this, every format's draft drops its one-way arcs if `only` is true."""
    token = _TWO_WAY.set(only)
    try:
        yield
    finally:
        _TWO_WAY.reset(token)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put `place`, such as "Line 3", in front of any refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def check_listed(classes: int, edges: int) -> None:
    """Refuse a file while it is being parsed, before repeated edges have merged."""
    check_size(classes, 0)
    if edges > MAX_LISTED_EDGES:
        raise InputError(f"Too many edges: the limit is {MAX_EDGES:,}, or {MAX_LISTED_EDGES:,} with repeats.")


def counted(count: int, noun: str) -> str:
    ending = "" if count == 1 else "es" if noun.endswith("s") else "s"
    return f"{count:,} {noun}{ending}"


def identifier(value: object) -> str:
    """The text by which a file refers to a class."""
    if isinstance(value, list | tuple):
        return f"({', '.join(map(identifier, value))})"
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal) or not str(value).strip():
        raise InputError("A class needs a name." if value in (None, "") else f"{quoted(value)} is no name.")
    return str(value)


def loose(name: str) -> str:
    """A name without the differences that typing brings: case, width, spacing and a final stop."""
    return " ".join(normalize("NFKC", name[:MAX_NAME_LENGTH]).casefold().split()).removesuffix(".")


class Draft:
    """Classes by their identifier in the file, and edges in order of first appearance.

    `native` is for our own formats, where a left-out value or a repeated class is meant and needs no note.
    """

    def __init__(self, native: bool = False) -> None:
        self.notes: list[str] = []
        self.directed = False
        self.index: dict[str, int] = {}
        self.attributes: dict[str, None] = {}  # The names of the nodes' attributes, in order.
        self.period: Any = None
        self.units = Gauge(adopts=True)
        self._native = native
        self._declared: set[int] = set()
        self._labels: dict[int, str] = {}
        self._rates: dict[int, Fraction] = {}
        self._patience: dict[int, Fraction] = {}
        self._penalties: dict[int, Fraction] = {}
        self._spreads: dict[int, Fraction] = {}
        self._profiles: dict[int, tuple[Fraction, ...]] = {}
        self._points: dict[int, Point] = {}
        self._rewards: dict[Edge, Fraction | None] = {}
        self._arcs: set[Edge] = set()
        self._listed = 0
        self._repeats: list[Edge] = []
        self._conflicts = 0
        self._one_way = 0

    def add_class(
        self, key: str, rate: object = None, x: object = None, y: object = None, label: str = ""
    ) -> None:
        i = self._number(key)
        if i in self._declared:
            raise InputError(f"Two classes are named {quoted(key)}.")
        self._declared.add(i)
        if label := " ".join(label.split()):
            self._labels[i] = label
        if rate is not None:
            self._rates[i] = self.units.read(rate, "rate", f"The rate of class {quoted(key)}")
            if self._rates[i] <= 0:
                raise InputError(f"The rate of class {quoted(key)} must be above 0, not {quoted(rate)}.")
        if x is not None and y is not None:
            what = f"The position of class {quoted(key)}"
            self._points[i] = (coordinate(x, what), coordinate(y, what))

    def add_impatience(self, key: str, patience: object = None, cost: object = None) -> None:
        """For a class that is there already. None leaves a value as it is."""
        i = self.index[key]
        if patience is not None and not is_for_ever(patience):
            patience = self.units.read(patience, "time", f"The patience of class {quoted(key)}")
        if cost is not None:
            cost = self.units.read(cost, "reward", f"The penalty of class {quoted(key)}")
        if mean := mean_patience(key, patience):
            self._patience[i] = mean
        if value := penalty(key, cost):
            self._penalties[i] = value

    def add_clock(self, key: str, spread: object = None, profile: object = None) -> None:
        """For a class that has its patience already. None leaves a value as it is."""
        i = self.index[key]
        if spreads := read_spreads([key], [Fraction(1)], [spread]):
            self._spreads[i] = spreads[0]
            if i not in self._patience and len(self._spreads.keys() - self._patience.keys()) == 1:
                self.notes.append(f"A spread was ignored where there is no patience, as in {quoted(key)}.")
        if profiles := read_profiles([key], {key: profile}):
            self._profiles[i] = profiles[0]

    def add_edge(self, keys: Sequence[str], reward: object = None, *, both_ways: bool = False) -> None:
        """Two keys are an arc from the first to the second, unless the edge is known to go `both_ways`."""
        checkpoint()
        if not 1 <= len(keys) <= MAX_EDGE_SIZE:
            raise InputError(f"An edge takes 1 to {MAX_EDGE_SIZE} items, not {len(keys):,}.")
        self._listed += 1
        check_listed(0, self._listed)
        ends = tuple(map(self._number, keys))
        edge = tuple(sorted(ends))
        if len(ends) == 2 and ends[0] != ends[1]:
            self._arcs.update((ends, ends[::-1]) if both_ways else (ends,))
        value = None if reward is None else self.units.read(reward, "reward", "The reward")
        if edge in self._rewards:
            self._repeats.append(edge)
            # Of two ways to make the same match, any policy would take the one that pays more.
            offers = {value, self._rewards[edge]}
            self._conflicts += len(offers - {None}) > 1
            value = max((offer for offer in offers if offer is not None), default=None)
        self._rewards[edge] = value
        check_size(0, len(self._rewards))

    def finish(self, format_name: str, **settings: Any) -> Imported:
        if not self.index and not self._native:
            raise InputError(f"This {format_name} holds no class.")
        self._settle_arcs()
        rates = {name: self._rates.get(i) for i, name in enumerate(self._names())}
        names = list(rates)
        edges = [[names[i] for i in edge] for edge in self._rewards]
        patience, penalties, spreads, profiles = (
            {names[i]: value for i, value in given.items()} or None
            for given in (self._patience, self._penalties, self._spreads, self._profiles)
        )
        problem = Problem.build(
            rates,
            edges,
            self._rewards.values(),
            patience=patience,
            penalties=penalties,
            spreads=spreads,
            profiles=profiles,
            period=self.period,
            time_unit=self.units.time,
            reward_unit=self.units.reward,
        )
        positions = complete(problem, self._points) if self._points else None
        self.notes += (*self.units.notes, *self._merge_notes(problem))
        if not self._native:
            self.notes += (*self.units.conversions, *self.units.doubts, *self._default_notes(problem))
        made_up = {name: problem.rates[i] for i, name in enumerate(names) if i not in self._rates}
        settings["placeholders"] = settings.get("placeholders", {}) | made_up
        scenario = Scenario(problem, positions, **settings)
        return Imported(scenario, format_name, tuple(self.notes), one_way=self._one_way)

    def set_period(self, period: object) -> None:
        self.period = None if period is None else self.units.read(period, "time", "The period")

    def _settle_arcs(self) -> None:
        """Count the arcs with no reverse, and drop them if the user chose so."""
        lone = {tuple(sorted(arc)) for arc in self._arcs if arc[::-1] not in self._arcs}
        if self._native or not (self.directed or len(lone) < len(self._arcs)):
            if _TWO_WAY.get():
                self.notes.append("The file has no directions, so every edge was kept as two-way.")
            return
        self._one_way = len(lone)
        if _TWO_WAY.get():
            self._rewards = {edge: reward for edge, reward in self._rewards.items() if edge not in lone}
            self._repeats = [edge for edge in self._repeats if edge not in lone]

    def _number(self, key: str) -> int:
        if key not in self.index:
            check_size(len(self.index) + 1, 0)
            Problem.build({key: 1}, ())  # Refuses a bad name now, while the reader still knows its line.
            self.index[key] = len(self.index)
        return self.index[key]

    def _names(self) -> list[str]:
        names = [self._labels.get(i, key) for key, i in self.index.items()]
        if len(set(names)) == len(names):
            return names
        self.notes.append("Some labels repeat, so the classes are named by their ids.")
        return list(self.index)

    def _merge_notes(self, problem: Problem) -> Iterator[str]:
        if self.directed and not _TWO_WAY.get():
            yield "The graph is directed; directions were dropped."
        if self._repeats:
            first = quoted(problem.edge_name(problem.edges.index(self._repeats[0])))
            yield f"Merged {counted(len(self._repeats), 'reciprocal or duplicate edge')}, such as {first}."
        if self._conflicts:
            yield f"The rewards differed in {counted(self._conflicts, 'merge')}; the larger was kept."
        if self._one_way and _TWO_WAY.get():
            yield f"Kept only the two-way pairs, and dropped {counted(self._one_way, 'one-way arc')}."
        elif self._one_way:
            yield (
                f"Read {counted(self._one_way, 'one-way arc')} as going both ways. If a match needs both "
                "directions, keep only two-way pairs (--two-way, or two_way=True)."
            )
        if 0 < len(self._points) < problem.n:
            yield f"Placed {counted(problem.n - len(self._points), 'class')} with no position in the file."
        unlisted = [key for key, i in self.index.items() if i not in self._declared]
        if self._declared and unlisted:
            added = counted(len(unlisted), "class")
            yield f"Added {added} that only edges name, such as {quoted(unlisted[0])}."

    def _default_notes(self, problem: Problem) -> Iterator[str]:
        if loops := sum(len(edge) == 2 and edge[0] == edge[1] for edge in problem.edges):
            yield f"Read {counted(loops, 'self-loop')} as pairing two items of one class."
        spellings = {loose(name): name for name in problem.names}
        if twin := next((name for name in problem.names if spellings[loose(name)] != name), None):
            yield f"{quoted(twin)} and {quoted(spellings[loose(twin)])} were kept as different classes."
        if self._patience:
            yield f"Read a mean patience for {counted(len(self._patience), 'class')}, whose items give up."
        if idle := len(self._penalties.keys() - self._patience.keys()):
            yield f"The penalty has no effect in {counted(idle, 'class')} with no patience."
        yield from near_misses(islice(self.attributes, 50))
        if missing := problem.n - len(self._rates):
            yield f"{NO_RATE} {counted(missing, 'class')}: the degree stands in."
        if missing := sum(reward is None for reward in self._rewards.values()):
            yield f"No reward for {counted(missing, 'edge')}: the number of items matched stands in."
