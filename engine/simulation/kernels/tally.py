"""The statistics of a buffer of decisions, at a cost that does not depend on the number of classes.

The time that a queue has spent at a level or above is the sum of the steps at which it fell from that level,
less the sum of those at which it rose to it. The cells of `crossings` are found in one pass and written in
another: a store to an address that is known late holds up the loads behind it, which triples the time.
"""

from numba import int64, uint64

from engine.simulation.blocks import TOP_LEVEL, Ledger, Machine
from engine.simulation.kernels.native import helper, inlined, keep_loops_plain, mask_of, pick


@inlined
def cell_of(ledger: Ledger, which: int, level: int) -> int:
    # Unsigned, because the classes that pad an edge only ever go down.
    return ledger.level_rows[min(uint64(level), uint64(TOP_LEVEL))] * ledger.columns + which


@inlined
def tally_pairs(machine: Machine, ledger: Ledger, count: int) -> None:
    """For matching on arrival on a simple graph, where the arrival waits or its partner leaves."""
    keep_loops_plain()
    marked, start, waiting, area = int(machine.mark_below >= 0), ledger.time, ledger.waiting, ledger.area
    for s in range(count):
        arrived, edge = machine.inputs[s] >> marked, machine.matched[s]
        waits = mask_of(edge == ledger.edge_count)
        changed = pick(waits, arrived, ledger.members[2 * edge] + ledger.members[2 * edge + 1] - arrived)
        level = ledger.queues[changed] - waits
        ledger.queues[changed] = level - waits - 1
        ledger.cells[s] = cell_of(ledger, changed, level)
    for s in range(count):
        change = 2 * (machine.matched[s] == ledger.edge_count) - 1
        ledger.crossings[ledger.cells[s]] -= change * (start + s)
        ledger.matches[machine.matched[s]] += 1
        waiting += change
        area += waiting
    ledger.time, ledger.waiting, ledger.area = start + count, waiting, area


@inlined
def tally_edges(machine: Machine, ledger: Ledger, count: int, width: int) -> None:
    keep_loops_plain()
    marked, start, waiting, area = int(machine.mark_below >= 0), ledger.time, ledger.waiting, ledger.area
    cells, queues = ledger.cells, ledger.queues
    for s in range(count):
        arrived, edge, place = machine.inputs[s] >> marked, machine.matched[s], s * (width + 1)
        queues[arrived] += 1
        cells[place] = cell_of(ledger, arrived, queues[arrived])
        for j in range(width):
            leaving = ledger.members[edge * width + j]
            level = queues[leaving]
            queues[leaving] = level - 1
            cells[place + 1 + j] = cell_of(ledger, leaving, level)
    for s in range(count):
        edge, place = machine.matched[s], s * (width + 1)
        ledger.crossings[cells[place]] -= start + s
        for j in range(width):
            ledger.crossings[cells[place + 1 + j]] += start + s
        ledger.matches[edge] += 1
        waiting += 1 - ledger.sizes[edge]
        area += waiting
    ledger.time, ledger.waiting, ledger.area = start + count, waiting, area


@helper
def tally(machine: Machine, ledger: Ledger, count: int) -> None:
    keep_loops_plain()
    if ledger.pairs_on_arrival:
        tally_pairs(machine, ledger, count)
    elif ledger.width == 2:
        # A constant width lets the compiler drop the inner loops.
        tally_edges(machine, ledger, count, int64(2))
    elif ledger.width == 3:
        tally_edges(machine, ledger, count, int64(3))
    else:
        tally_edges(machine, ledger, count, ledger.width)
