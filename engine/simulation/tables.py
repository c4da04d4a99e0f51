"""The memory of transition tables."""

import numpy as np

from engine.simulation.blocks import Machine, Table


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
