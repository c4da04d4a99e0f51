"""Adjacency and incidence matrices."""

from collections import Counter
from fractions import Fraction
from functools import lru_cache

from engine.errors import InputError, quoted
from engine.formats.attributes import REWARD_WORDS, word
from engine.formats.cell_numbers import CellNumbers
from engine.formats.draft import Draft, Imported, at
from engine.formats.grid import Grid, ambiguous
from engine.formats.rows import Table
from engine.limits import MAX_EDGE_SIZE
from engine.numbers import exact
from engine.problem import check_size

ADJACENCY = "adjacency matrix"
INCIDENCE = "incidence matrix"


def read_matrix(table: Table, grid: Grid, kind: str | None) -> Imported:
    """`kind` is what a comment in the file declares, if anything."""
    draft = Draft()
    number = CellNumbers(table, (cell for row in grid.entries for cell in row.values()))
    rewards = None if kind == ADJACENCY or len(grid.entries) < 2 else _take_rewards(grid)
    check_size(len(grid.entries), 0)
    guessed = kind or (INCIDENCE if rewards is not None else _guess_kind(grid))
    if guessed == ADJACENCY and not grid.is_square:
        shape = f"{len(grid.entries):,} rows and {grid.width:,} columns"
        raise InputError(f"Line {grid.lines[0]}: an adjacency matrix is square, but this has {shape}.")
    names = grid.row_labels or (guessed == ADJACENCY and grid.column_labels) or None
    names = names or [str(i + 1) for i in range(len(grid.entries))]
    for line, name in zip(grid.lines, names, strict=True):
        with at(f"Line {line}"):
            draft.add_class(name)
    if guessed == ADJACENCY:
        _add_adjacent(draft, grid, names, number)
    else:
        _add_incident(draft, grid, names, rewards, number)
    if kind is None and (guessed == INCIDENCE or not grid.column_labels):
        meaning = "a column for each edge" if guessed == INCIDENCE else "each entry a reward"
        draft.notes.append(f"Read as an {guessed}: a row for each class, and {meaning}.")
    draft.notes[:0] = table.notes
    return draft.finish(guessed)


def _take_rewards(grid: Grid) -> dict[int, str] | None:
    labels = grid.row_labels or []
    for i, label in enumerate(labels):
        if word(label) in REWARD_WORDS and label not in (grid.column_labels or ()):
            del labels[i], grid.lines[i]
            return grid.entries.pop(i)
    return None


def _guess_kind(grid: Grid) -> str:
    if grid.row_labels and grid.column_labels:
        shared = {name.casefold() for name in grid.row_labels} & {n.casefold() for n in grid.column_labels}
        counting = all(label.isdigit() for label in grid.column_labels)
        if len(shared) == len(grid.row_labels) == grid.width or (shared and not counting):
            return ADJACENCY
        return ADJACENCY if grid.is_symmetric and not grid.has_diagonal else INCIDENCE
    sizes = _edge_sizes(grid)
    if not grid.is_square:
        if sizes is None:
            raise InputError(
                f"Line {grid.lines[0]} is ambiguous: these {grid.width:,} columns of numbers need a header "
                "such as source, target, weight, or a first line “# incidence matrix”."
            )
        return INCIDENCE
    if sizes is None or grid.column_labels:
        return ADJACENCY
    if grid.is_symmetric and (sizes != {2} or not grid.has_diagonal):
        return ADJACENCY
    if not grid.is_symmetric and (sizes == {2}) == grid.has_diagonal:
        return INCIDENCE if grid.has_diagonal else ADJACENCY
    raise ambiguous(grid, f"an {ADJACENCY}", f"an {INCIDENCE}")


def _edge_sizes(grid: Grid) -> set[int] | None:
    """The column sums, if every column could well be an edge."""
    sizes: Counter[int] = Counter()
    for row in grid.entries:
        for j, cell in row.items():
            count = _count(cell[:200])
            if count not in (-1, 1, 2):
                return None
            sizes[j] += abs(int(count))
    return set(sizes.values()) if len(sizes) == grid.width else None


@lru_cache(maxsize=64)
def _count(cell: str) -> Fraction:
    """A cell's value, or 0 if it has none. An incidence matrix repeats a few values very often."""
    try:
        return exact(cell)
    except InputError:
        return Fraction(0)


def _add_adjacent(draft: Draft, grid: Grid, names: list[str], number: CellNumbers) -> None:
    partners = _partners(grid, names)
    symmetric = grid.is_symmetric and partners == names
    triangular = all(j >= i for i, row in enumerate(grid.entries) for j in row)
    draft.directed = not symmetric and not triangular and partners == names
    for i, (line, row) in enumerate(zip(grid.lines, grid.entries, strict=True)):
        with at(f"Line {line}"):
            for j, cell in row.items():
                if j >= i or not symmetric:
                    draft.add_edge([names[i], partners[j]], number(cell))


def _partners(grid: Grid, names: list[str]) -> list[str]:
    """The class of each column, which may come in another order than the rows."""
    spellings = {name.casefold(): name for name in names} | {name: name for name in names}
    labels = grid.column_labels or names
    found = [spellings.get(label, spellings.get(label.casefold())) for label in labels]
    if not any(found) or (all(label.isdigit() for label in labels) and None in found):
        return names
    if missing := [(line, name) for line, name in zip(grid.lines, names, strict=True) if name not in found]:
        raise InputError(f"Line {missing[0][0]}: the row {quoted(missing[0][1])} has no column of its name.")
    return [name for name in found if name]


def _add_incident(
    draft: Draft, grid: Grid, names: list[str], rewards: dict[int, str] | None, number: CellNumbers
) -> None:
    edges: list[list[str]] = [[] for _ in range(grid.width)]
    for line, name, row in zip(grid.lines, names, grid.entries, strict=True):
        for j, cell in row.items():
            count = _count(cell[:200])
            if count.denominator != 1 or not 1 <= abs(count) <= MAX_EDGE_SIZE:
                raise InputError(
                    f"Line {line}: an incidence matrix counts items, from 0 to {MAX_EDGE_SIZE}, so it can't "
                    f"hold {quoted(cell)}. A table of edges needs a header such as source, target, weight."
                )
            draft.directed |= count < 0
            edges[j] += [name] * abs(int(count))
    for j, edge in enumerate(edges):
        with at(f"Column {j + 1} of the matrix"):
            draft.add_edge(edge, None if rewards is None else number(rewards.get(j, "0")))
