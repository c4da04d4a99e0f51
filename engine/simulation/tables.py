"""The memory of transition tables."""

import threading
from weakref import WeakKeyDictionary

import numpy as np

from engine.simulation.blocks import Machine, Table

MAX_SLOTS = 24  # Past this, states hardly ever repeat.
MAX_CELLS = 2**19  # In one run's table; a larger one misses the processor's caches and gains nothing.
SHARED_CELLS = 2**23  # In the tables of all runs together, at about 30 bytes each.
FIRST_STATES = 256

_cells: WeakKeyDictionary[Table, int] = WeakKeyDictionary()
_counting = threading.Lock()


def enlarge(table: Table, machine: Machine) -> bool:
    """Give a run's table more room. False if it, or all tables together, would be too large."""
    capacity = min(4 * table.capacity, MAX_CELLS // machine.slots)
    with _counting:
        added = (capacity - table.capacity) * machine.slots
        if added <= 0 or sum(_cells.values()) + added > SHARED_CELLS:
            return False
        _cells[table] = capacity * machine.slots
    resize(table, machine, capacity)
    return True


def resize(table: Table, machine: Machine, capacity: int) -> None:
    """Make room for `capacity` states, keeping those there. The next kernel call indexes them again."""
    arrays: dict[str, np.ndarray] = {
        "states": np.empty((capacity, machine.state_size), dtype=np.int32),
        "totals": np.empty((capacity, 1), dtype=np.int32),
        "successors": np.empty((capacity, machine.slots), dtype=np.int32),
        "edges": np.empty((capacity, machine.slots), dtype=np.int32),
        "visits": np.empty((capacity, machine.slots), dtype=np.int64),
    }
    if table.count:
        for name, array in arrays.items():
            array[: table.count] = getattr(table, name)[: table.count]
    bits = (2 * capacity - 1).bit_length()
    # Probing never wraps round: the buckets past the last hash value can hold every state.
    buckets = np.zeros(2**bits + capacity + 1, dtype=np.int32)
    table.update(**arrays, active=1, capacity=capacity, indexed=0, buckets=buckets, bucket_shift=64 - bits)
