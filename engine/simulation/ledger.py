"""A run's measurements: set-up, and the time that each queue has spent at each level."""

from functools import lru_cache
from typing import Any

import numpy as np

from engine.policies.planners import float_reduced_rewards
from engine.problem import Edge, Problem
from engine.simulation.arrivals import alias_table, stream_key
from engine.simulation.blocks import BUFFER, TICKS, TICKS_PER_BATCH, TOP_LEVEL, Counts, Ledger

# The levels of the tails: every one up to 32, then eight for each doubling.
LEVELS = np.array([*range(1, 33), *(step << shift for shift in range(2, 13) for step in range(9, 17))])
# Row 0 takes the crossings of all other levels, so a column still sums to the class's area.
_LEVEL_ROWS = np.zeros(TOP_LEVEL + 1, dtype=np.int32)
_LEVEL_ROWS[LEVELS] = np.arange(1, len(LEVELS) + 1)


def new_ledger(problem: Problem, seed: int) -> Ledger:
    n, batches, edges = problem.n, TICKS // TICKS_PER_BATCH, _edge_lists(problem.n, problem.edges)
    return Ledger(
        **alias_table(problem),
        **edges,
        key=stream_key(seed, "arrivals"),
        costs=-float_reduced_rewards(problem),
        queues=np.zeros(edges["columns"], dtype=np.int64),
        matches=np.zeros(problem.m + 1, dtype=np.int64),
        level_rows=_LEVEL_ROWS,
        crossings=np.zeros((len(LEVELS) + 1, edges["columns"]), dtype=np.int64),
        cells=np.empty(BUFFER * (edges["width"] + 1), dtype=np.int32),
        tick=1,
        history=np.zeros((TICKS + 1, n), dtype=np.int32),
        batch_areas=np.zeros(batches + 1, dtype=np.int64),
        batch_costs=np.zeros(batches + 1),
    )


def occupancy(queues: Counts, times: Counts) -> Counts:
    """Time at each level or above, laid out as `crossings`, for `times[k]` steps at `queues[k]`."""
    n = queues.shape[1]
    time_in = np.zeros((len(LEVELS) + 1, n), dtype=np.int64)
    np.add.at(time_in, (np.searchsorted(LEVELS, queues, side="right"), np.arange(n)), times[:, None])
    above = np.cumsum(time_in[::-1], axis=0)[::-1]
    above[0] = times @ queues - above[1:].sum(axis=0)
    return above


@lru_cache(maxsize=32)
def _edge_lists(n: int, edges: tuple[Edge, ...]) -> dict[str, Any]:
    width = max([2, *map(len, edges)])
    return {
        "classes": n,
        "columns": n + width,
        "edge_count": len(edges),
        "width": width,
        "members": np.array(
            [(*edge, *range(n + len(edge), n + width)) for edge in (*edges, ())], dtype=np.int32
        ),
        "sizes": np.array([*map(len, edges), 0], dtype=np.int32),
    }
