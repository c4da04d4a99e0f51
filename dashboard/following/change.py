"""Which classes and edges of one problem are those of another."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from engine.problem import Edge, Problem


@dataclass(frozen=True)
class Change:
    """Read from the two problems alone, so that a gesture, a text and an undo are all treated alike.

    >>> path = Problem.build(dict.fromkeys("abc"), ["ab", "bc"])
    >>> change = Change(path, Problem.build(dict.fromkeys("xbc"), ["bc", "xb"]))
    >>> change.classes, change.edges
    ({0: 0, 1: 1, 2: 2}, {0: 1, 1: 0})
    """

    before: Problem
    after: Problem

    @cached_property
    def classes(self) -> dict[int, int]:
        """The new index of each class that is left: by its name, or renamed in its place with its edges."""
        before, after = self.before, self.after
        old_names, index = set(before.names), {name: i for i, name in enumerate(after.names)}
        if old_names != index.keys() and (before.rates, before.edges) == (after.rates, after.edges):
            return {i: i for i in range(before.n)}
        named = {i: index[name] for i, name in enumerate(before.names) if name in index}
        renamed = {
            i: i for i in range(min(before.n, after.n)) if i not in named and after.names[i] not in old_names
        }
        if renamed:
            then, now = _edges_at(before), _edges_at(after)
            guess = named | renamed
            named |= {i: i for i in renamed if {_moved(edge, guess) for edge in then[i]} == now[i]}
        return dict(sorted(named.items()))

    @cached_property
    def edges(self) -> dict[int, int]:
        """The new index of each edge that is left: by its classes, or as the only row to get other ones."""
        before, after = self.before, self.after
        index = {edge: e for e, edge in enumerate(after.edges)}
        moved = (_moved(edge, self.classes) for edge in before.edges)
        kept = {e: index[edge] for e, edge in enumerate(moved) if edge in index}
        if before.m == after.m == len(kept) + 1 and all(old == new for old, new in kept.items()):
            (row,) = set(range(before.m)) - kept.keys()
            if before.rewards[row] == after.rewards[row]:
                kept[row] = row
        return kept

    @cached_property
    def sources(self) -> list[int | None]:
        """The old index of each edge, or None for a new edge."""
        old = {new: old for old, new in self.edges.items()}
        return [old.get(e) for e in range(self.after.m)]

    @cached_property
    def edges_and_exits(self) -> dict[int, int]:
        """Like `edges`, for the problems with their exits."""
        before, after = self.before, self.after
        index = {i: e for e, i in enumerate(after.impatient, after.m)}
        exits = enumerate((self.classes.get(i, -1) for i in before.impatient), before.m)
        return self.edges | {e: index[i] for e, i in exits if i in index}

    @cached_property
    def keeps_kernel(self) -> bool:
        return (self.before.edges, self.before.impatient) == (self.after.edges, self.after.impatient)

    @cached_property
    def keeps_polytope(self) -> bool:
        """Whether only names, orders, rewards, penalties and the length of a patience differ."""
        before, after, classes = self.before, self.after, self.classes
        return (
            before.n == after.n == len(classes)
            and all(before.rates[old] == after.rates[new] for old, new in classes.items())
            and {_moved(edge, classes) for edge in before.edges} == set(after.edges)
            and {classes[i] for i in before.impatient} == set(after.impatient)
        )

    def rename(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """The names of an earlier problem, brought up to date unless two would then be the same."""
        now = {self.before.names[old]: self.after.names[new] for old, new in self.classes.items()}
        renamed = tuple(now.get(name, name) for name in names)
        return renamed if len(set(renamed)) == len(names) else names


def _moved(edge: Edge, classes: Mapping[int, int]) -> Edge:
    return tuple(sorted(classes.get(i, -1) for i in edge))


def _edges_at(problem: Problem) -> dict[int, set[Edge]]:
    edges = defaultdict(set)
    for edge in problem.edges:
        for i in edge:
            edges[i].add(edge)
    return edges
