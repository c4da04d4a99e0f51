"""A rule's transitions, remembered as they are met, so that a step is one look-up and one count."""

from typing import Any

from numba import int64, uint64

from engine.simulation.blocks import Ledger, Machine, Table
from engine.simulation.kernels.chance import arriving_class, slot_of
from engine.simulation.kernels.native import call_rule, helper, keep_loops_plain


@helper
def load(machine: Machine, table: Table, state: int) -> None:
    keep_loops_plain()
    size = machine.state_size
    for j in range(size):
        machine.state[j] = table.states[state * size + j]


@helper
def bucket_of(machine: Machine, table: Table) -> Any:
    """The bucket that holds the machine's state, or the empty one where it belongs."""
    keep_loops_plain()
    size, digest = machine.state_size, uint64(0)
    for j in range(size):
        digest = ((digest >> uint64(29)) ^ digest ^ uint64(machine.state[j])) * uint64(0x9E3779B97F4A7C15)
    bucket = int64(digest >> uint64(table.bucket_shift))
    while table.buckets[bucket] > 0:
        start, differences = (table.buckets[bucket] - 1) * size, 0
        for j in range(size):
            differences |= table.states[start + j] ^ machine.state[j]
        if differences == 0:
            break
        bucket += 1
    return bucket


@helper
def state_number(machine: Machine, table: Table) -> int:
    """The number of the machine's state, which is added if new. The table must have room for one."""
    keep_loops_plain()
    bucket = bucket_of(machine, table)
    if table.buckets[bucket] == 0:
        state, size, slots, total = table.count, machine.state_size, machine.slots, 0
        for j in range(size):
            table.states[state * size + j] = machine.state[j]
        for slot in range(slots):
            total += machine.state[slot]
            table.successors[state * slots + slot] = -1
            table.edges[state * slots + slot] = table.visits[state * slots + slot] = 0
        table.totals[state] = total
        table.buckets[bucket] = table.count = table.indexed = state + 1
    return table.buckets[bucket] - 1


@helper
def prepare(machine: Machine, table: Table) -> None:
    """Start an empty table at the machine's state, or index one that has just been enlarged."""
    if table.count == 0:
        table.row = state_number(machine, table)
    for state in range(table.indexed, table.count):
        load(machine, table, state)
        table.buckets[bucket_of(machine, table)] = state + 1
    table.indexed = table.count


@helper
def try_input(machine: Machine, table: Table, state: int, slot: int) -> None:
    """Ask the rule itself what this input does. The machine is left in the next state."""
    load(machine, table, state)
    machine.inputs[0] = slot
    call_rule(machine.rule, machine, 1)
    table.edges[state * machine.slots + slot] = machine.matched[0]


@helper
def walk(machine: Machine, ledger: Ledger, table: Table, stop: int) -> None:
    """Advance to step `stop`, or until the table is full."""
    key, shift, cutoffs, choices = ledger.key, ledger.column_shift, ledger.cutoffs, ledger.choices
    mark_key, mark_below, slots = machine.key, machine.mark_below, machine.slots
    successors, visits = table.successors, table.visits
    step, row, slot = ledger.time, table.row, 0
    while True:
        while step < stop:
            slot = slot_of(arriving_class(key, step, shift, cutoffs, choices), mark_key, step, mark_below)
            following = successors[row + slot]
            if following < 0:
                break
            visits[row + slot] += 1
            row = following
            step += 1
        if step == stop or table.count == table.capacity:
            break
        try_input(machine, table, row // slots, slot)
        successors[row + slot] = state_number(machine, table) * slots
    ledger.time, table.row = step, row


@helper
def count_visits(machine: Machine, ledger: Ledger, table: Table) -> None:
    """Work the ledger's totals out from the visits."""
    keep_loops_plain()
    slots, area = machine.slots, table.earlier_area
    for edge in range(machine.edge_count + 1):
        ledger.matches[edge] = table.earlier_matches[edge]
    for state in range(table.count):
        time = 0
        for cell in range(state * slots, (state + 1) * slots):
            time += table.visits[cell]
            ledger.matches[table.edges[cell]] += table.visits[cell]
        area += time * table.totals[state]
    # Visits count the state that a step leaves, and the area counts the one that it reaches.
    ledger.waiting = table.totals[table.row // slots]
    ledger.area = area + ledger.waiting


def explore(machine: Machine, ledger: Ledger, table: Table, cap: int) -> int:
    """Fill the rows from `table.row` on, until none is left, `last_row` or a full table.

    An input that would take a queue past `cap`, or whose share is zero, stays unknown.
    """
    row, slots = table.row, machine.slots
    prepare(machine, table)
    while row < min(table.count * slots, table.last_row) and table.count + slots <= table.capacity:
        for slot in range(slots):
            try_input(machine, table, row // slots, slot)
            if machine.state[slot] <= cap and machine.shares[slot] > 0:
                table.successors[row + slot] = state_number(machine, table) * slots
        row += slots
    table.row = row
    return 0
