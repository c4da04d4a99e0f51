"""The memory of a transition table."""

import numpy as np

from engine.simulation.blocks import Machine, Table

_PER_STATE = {"totals": np.int32, "times": np.int64}
_PER_CELL = {"successors": np.int32, "edges": np.int32, "visits": np.int64}


def resize(table: Table, machine: Machine, capacity: int) -> None:
    """Make room for `capacity` states, keeping those there. The next kernel call indexes them again."""
    shapes = {"states": (machine.state_size, np.int32)}
    shapes |= {name: (1, kind) for name, kind in _PER_STATE.items()}
    shapes |= {name: (machine.slots, kind) for name, kind in _PER_CELL.items()}
    arrays = {name: np.empty((capacity, width), dtype=kind) for name, (width, kind) in shapes.items()}
    if table.count:
        for name, array in arrays.items():
            array[: table.count] = getattr(table, name)[: table.count]
    bits = capacity.bit_length()
    # Probing never wraps round: the buckets past the last hash value can hold every state.
    buckets = np.zeros(2**bits + capacity + 1, dtype=np.int32)
    table.update(**arrays, active=1, capacity=capacity, indexed=0, buckets=buckets, bucket_shift=64 - bits)
