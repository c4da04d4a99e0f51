"""A graph laid out in flat arrays for the rules. It depends on no rate, so a slider drag reuses it."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.problem import Edge

Order = tuple[int, ...] | None

_MOST_PADDING = 2


@dataclass(frozen=True, eq=False)
class Wiring:
    """`allowed` tells which variants may be used below the threshold, and past it."""

    fields: dict[str, Any]
    allowed: NDArray[np.bool_]


@lru_cache(maxsize=32)
def wiring(
    n: int, edges: tuple[Edge, ...], closed: Order, opened: Order, marked: bool, padded: bool
) -> Wiring:
    """Without marks, the variants are the edges, and `closed` and `opened` list those on offer, in order."""
    everything = range(len(edges))
    variants = list(_marked_variants(edges, set(closed or ())) if marked else enumerate(edges))
    orders = [range(len(variants))] * 2 if marked else [closed or everything, opened or everything]
    slots = 2 * n if marked else n
    width = max([2, *(len(set(items)) for _, items in variants)])
    # A last, empty variant stands for no match.
    members, takes = np.zeros((2, len(variants) + 1, width), dtype=np.int32)
    distinct = [Counter(items) for _, items in variants]
    filled = np.arange(width) < np.array([*map(len, distinct), 0])[:, None]
    members[filled] = [slot for items in distinct for slot in items]
    takes[filled] = [count for items in distinct for count in items.values()]
    allowed = np.zeros((2, len(variants)), dtype=bool)
    rows, around, partners = [], [], []
    for half, order in enumerate(np.array(order, dtype=np.intp) for order in orders):
        allowed[half, order] = True
        places, columns = np.nonzero(filled[order])
        rows.append(members[order[places], columns] + half * slots)
        around.append(order[places])
        partners.append(members[order[places], np.minimum(columns, 1) ^ 1])
    row_of = np.concatenate(rows)
    by_row = np.argsort(row_of, kind="stable")
    first = np.searchsorted(row_of[by_row], np.arange(2 * slots + 1))
    if padded:
        first, kept = _pad_rows(first)
        by_row = by_row[kept]
    fields = {
        "edge_count": len(edges),
        "slots": slots,
        "variants": len(variants),
        "width": width,
        "most_taken": int(takes.max()),
        "simple": all(len(items) == len(set(items)) == 2 for _, items in variants),
        "members": members,
        "takes": takes,
        "origins": np.array([*(edge for edge, _ in variants), len(edges)], dtype=np.int32),
        "first": first.astype(np.int64),
        # One more entry, since a rule reads the first even when there is none.
        "around": np.append(np.concatenate(around)[by_row], 0).astype(np.int32),
        "partners": np.append(np.concatenate(partners)[by_row], 0).astype(np.int32),
    }
    return Wiring(fields, allowed)


@lru_cache(maxsize=32)
def gauges(n: int, edges: tuple[Edge, ...], support: Order, trigger: str) -> tuple[NDArray[np.int32], ...]:
    """A threshold watches signed sums of queues. For each class, the sum that it counts in, and its sign."""
    numbers, signs = np.arange(n, dtype=np.int32), np.ones(n, dtype=np.int32)
    if trigger == "total":
        numbers[:] = 0
    elif trigger == "imbalance":
        numbers[:], signs[:] = _tree_sides(n, [edges[e] for e in support or ()])
    return n + numbers, signs


def _pad_rows(first: NDArray[np.intp]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Repeat each row's last entry up to an even length: a common one, if that saves mispredicted loops."""
    degrees = np.diff(first).reshape(2, -1)
    longest = degrees.max(axis=1, keepdims=True)
    worthwhile = longest <= degrees.mean(axis=1, keepdims=True) + _MOST_PADDING
    lengths = np.where(worthwhile & (degrees > 0), longest, degrees).ravel()
    lengths += lengths % 2
    padded, rows = np.append(0, np.cumsum(lengths)), np.repeat(np.arange(len(lengths)), lengths)
    return padded, np.minimum(first[rows] + np.arange(len(rows)) - padded[rows], first[rows + 1] - 1)


def _marked_variants(edges: tuple[Edge, ...], free: set[int]) -> Any:
    for e, edge in enumerate(edges):
        # Unmarked before marked; equal items differ only in how many of them are marked.
        ways = [
            [(2 * i,) * (count - marks) + (2 * i + 1,) * marks for marks in range(count + 1)]
            for i, count in Counter(edge).items()
        ]
        for number, parts in enumerate(product(*ways)):
            if number or e in free:
                yield e, sum(parts, ())


def _tree_sides(n: int, edges: list[Edge]) -> tuple[list[int], list[int]]:
    """Each class's component, and its side, ±1. The side is 0 in a component with an odd cycle or discard."""
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for edge in edges:
        neighbours[edge[0]].append(edge[-1])
        neighbours[edge[-1]].append(edge[0])
    roots, sides = [-1] * n, [1] * n
    for root in range(n):
        if roots[root] >= 0:
            continue
        roots[root], component = root, [root]
        for i in component:
            for j in neighbours[i]:
                if roots[j] < 0:
                    roots[j], sides[j] = root, -sides[i]
                    component.append(j)
        if any(sides[i] == sides[j] for i in component for j in neighbours[i]):
            for i in component:
                sides[i] = 0
    return roots, sides
