"""The memory that Python shares with the kernels: C structs of numbers and array addresses.

Python assigns NumPy arrays to a block's fields; a kernel reads the same fields as bare pointers, with no
bounds check. One address is the whole argument list, so a call costs about a microsecond.
"""

import ctypes
import inspect
from typing import Annotated, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
Indices = NDArray[np.int32]
Reals = NDArray[np.float64]
Words = NDArray[np.uint64]
Bytes = NDArray[np.uint8]
Moving = Annotated[int, "written by kernels"]  # Every other field is constant during a call.

ELEMENTS: dict[Any, Any] = {
    Counts: np.int64,
    Indices: np.int32,
    Reals: np.float64,
    Words: np.uint64,
    Bytes: np.uint8,
}
NEVER = 2**62  # The time stamp that ends a list.
BUFFER = 1024  # Arrivals drawn, decided and tallied at a time: they stay in the first-level cache.
TICKS = 256  # A full history; it then drops every other entry.
TICKS_PER_BATCH = 4
MAX_AREA = 2**60  # Of queue length summed over time, so that 64-bit counters never wrap.
TOP_LEVEL = 2**16 + 1  # Queues from here on are past every level of the tails.

# A machine's `mode` under the greedy rule, its `mode` under steering, and why a rule `failed`.
LONGEST, FIRST, OLDEST, RANDOM_EDGE, RANDOM_ITEM = range(5)
ON_ARRIVAL, THROUGH_VIRTUAL_QUEUES = range(2)
RAISED, NOT_READY = 1, 2


class Block:
    Struct: ClassVar[type[ctypes.Structure]]
    elements: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        fields = inspect.get_annotations(cls)
        scalars = {int: ctypes.c_int64, Moving: ctypes.c_int64, float: ctypes.c_double}
        layout = [(name, scalars.get(kind, ctypes.c_void_p)) for name, kind in fields.items()]
        cls.Struct = type(cls.__name__, (ctypes.Structure,), {"_fields_": layout, "__slots__": ()})
        cls.elements = {name: np.dtype(ELEMENTS[kind]) for name, kind in fields.items() if kind in ELEMENTS}

    def __init__(self, **fields: Any) -> None:
        struct = self.Struct()
        self.__dict__.update(_struct=struct, address=ctypes.addressof(struct))
        self.update(**fields)

    def update(self, **fields: Any) -> None:
        for name, value in fields.items():
            if name in self.elements:
                assert value.dtype == self.elements[name] and value.flags.c_contiguous, name
                self.__dict__[name] = value
                value = value.ctypes.data
            setattr(self._struct, name, value)

    def __setattr__(self, name: str, value: Any) -> None:
        self.update(**{name: value})

    def __getattr__(self, name: str) -> Any:
        return getattr(self._struct, name)


class Machine(Block):
    """A rule with its wiring and state. A rule turns `inputs` into `matched`, where m means no match.

    An input is a slot: the class, or twice the class plus its mark. A variant is an edge on slots.
    """

    rule: int  # The compiled rule's address.
    clock: Moving  # The step of inputs[0].
    key: int  # Of the stream of marks or other chances.
    mark_below: int  # An arrival is marked if 63 random bits are at most this; negative without marks.
    inputs: Indices
    matched: Indices
    edge_count: int
    slots: int
    # Variant v takes takes[v * width + j] items from slot members[v * width + j], for each j.
    variants: int
    width: int
    members: Indices
    takes: Indices
    origins: Indices
    most_taken: int
    simple: int  # Whether every variant joins two different slots.
    # Row `slot`, or `slots + slot` past the threshold, spans first[row]:first[row + 1] of these.
    first: Counts
    around: Indices
    partners: Indices
    mode: int
    # `state` is the queues, then the gauges, then the count of gauges at the threshold.
    state: Counts
    state_size: int
    threshold: int  # 0 without one.
    gauges: Indices  # Each slot's place in `state`.
    signs: Indices
    # Lists of time stamps in one pool of nodes: of waiting items by class, or of pending matches by variant.
    heads: Indices
    tails: Indices
    links: Indices
    stamps: Counts
    free: Moving
    # Virtual queues. `weights` has a row for below the threshold and one for past it.
    virtual: Counts
    weights: Reals
    exponent: float
    bars: Counts  # For each place of `around`, a backlog known to be too low. No weight ever rises.
    booked: Moving
    shortlist: Indices
    shortlisted: Indices
    hopefuls: Moving
    leftovers: Moving
    # Steering, mixtures and custom rules.
    param: float
    shares: Reals
    pulls: Reals
    memory: Reals
    counters: Counts
    part: Moving
    failed: Moving


class Ledger(Block):
    """A run's arrivals and measurements. Edge m stands for no match, and classes past n pad the edges."""

    time: Moving
    key: int
    column_shift: int
    cutoffs: Words
    choices: Indices
    classes: int
    edge_count: int
    width: int
    members: Indices
    sizes: Indices
    costs: Reals
    queues: Counts
    waiting: Moving
    area: Moving
    matches: Counts
    level_rows: Indices
    crossings: Counts
    columns: int
    cells: Indices
    pairs_on_arrival: int
    tick: Moving
    ticks: Moving
    history: Indices
    batch_areas: Counts
    batch_costs: Reals


class Table(Block):
    """The states met so far. A cell is `state * slots + input`, and a row is a state's first cell."""

    active: int
    row: Moving
    last_row: int  # Where a call to `explore` pauses.
    count: Moving
    capacity: int
    indexed: Moving
    states: Indices
    totals: Indices
    successors: Indices  # The next row, or -1 while unknown.
    edges: Indices
    visits: Counts
    buckets: Indices
    bucket_shift: int
    # The ledger's totals when the walk began, the area less that of the first state.
    earlier_matches: Counts
    earlier_area: int


class Sprint(Block):
    """A kernel that draws, decides and counts a round of steps, with its lanes. Off while `kernel` is 0."""

    kernel: int
    width: int  # Lanes in a row.
    rows: Bytes
    trail: Indices  # A row for each step.
    levels: Counts  # A number for each lane, and one more.
    moves: Indices  # What the round's steps did.
    crossings: Indices
    # Lists in order of age, with the step of each one's first entry, or NEVER, and of its last.
    log: Indices
    log_size: int
    firsts: Counts
    lasts: Counts
    moved: Counts  # Scratch: the same as `firsts`, while the log is closed up.
