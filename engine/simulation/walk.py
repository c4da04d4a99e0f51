"""A run's walk on its transition table: when the table grows, starts afresh, or is left."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from engine.simulation.blocks import Counts, Ledger, Table
from engine.simulation.decider import Decider
from engine.simulation.ledger import occupancy
from engine.simulation.tables import resize


class Worth(NamedTuple):
    """When a table beats the path that would take over from it."""

    max_cells: int  # A larger one misses the processor's caches.
    steps_per_cell: int  # Fewer do not repay the filling.


AGAINST_RULE, AGAINST_SPRINT = Worth(2**19, 16), Worth(2**14, 256)
MAX_SLOTS = 24  # Past this, states hardly ever repeat.
SHARED_CELLS = 2**23  # In the tables of all runs together, at about 30 bytes each.
FIRST_STATES = 256
LAST_GROWTH = 2**23  # States that first come after this many arrivals are too rare to be worth more memory.

_cells: WeakKeyDictionary[Table, int] = WeakKeyDictionary()
_counting = threading.Lock()


class Walk:
    """`table` is not active before `start`, or once the walk has ended."""

    def __init__(self, decider: Decider, ledger: Ledger, has_sprint: bool) -> None:
        self.table = Table()
        self._decider, self._machine, self._ledger = decider, decider.machine, ledger
        self._worth = AGAINST_SPRINT if has_sprint else AGAINST_RULE
        self._began = self._filled = 0

    def start(self) -> bool:
        """False if no table suits the rule."""
        if not self._decider.is_memoryless or self._machine.slots > MAX_SLOTS:
            return False
        self._begin(FIRST_STATES)
        return True

    def make_room(self) -> bool:
        """Called when the table is full. False if the walk has ended, with the machine in the run's state."""
        table, machine, ledger = self.table, self._machine, self._ledger
        if ledger.time < LAST_GROWTH and self._enlarge():
            return True
        ledger.crossings[:, : ledger.classes] += self.crossings()
        machine.state[:] = table.states[table.row // machine.slots]
        self._filled += table.capacity * machine.slots
        if ledger.time < self._worth.steps_per_cell * self._filled:
            self.table = Table()
            return False
        self._begin(table.capacity)
        return True

    def crossings(self) -> Counts | int:
        """What the direct tally would have added to the ledger's crossings since the table was empty."""
        table, ledger = self.table, self._ledger
        if table.count == 0:
            return 0
        queues = self._decider.per_class(table.states[: table.count].astype(np.int64))
        # Visits count the states that steps left: that is the first one too, and not the present one.
        first_and_present = np.vstack([queues[0], ledger.queues[: ledger.classes]])
        ends = occupancy(first_and_present, np.array([self._began - 1, 1 - ledger.time]))
        return occupancy(queues, table.visits[: table.count].sum(axis=1)) + ends

    def _begin(self, capacity: int) -> None:
        ledger, self._began = self._ledger, self._ledger.time
        self.table.update(
            count=0, earlier_matches=ledger.matches.copy(), earlier_area=ledger.area - ledger.waiting
        )
        resize(self.table, self._machine, capacity)

    def _enlarge(self) -> bool:
        """False if this table, or all of them together, would be too large."""
        table, slots = self.table, self._machine.slots
        capacity = min(4 * table.capacity, self._worth.max_cells // slots)
        with _counting:
            added = (capacity - table.capacity) * slots
            if added <= 0 or sum(_cells.values()) + added > SHARED_CELLS:
                return False
            _cells[table] = capacity * slots
        resize(table, self._machine, capacity)
        return True
