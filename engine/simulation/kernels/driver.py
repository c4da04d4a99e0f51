"""The loop that every policy shares: draw arrivals, let the rule decide, and keep the statistics."""

from engine.simulation.blocks import (
    BUFFER,
    MAX_AREA,
    TICKS,
    TICKS_PER_BATCH,
    Ledger,
    Machine,
    Sprint,
    Table,
)
from engine.simulation.kernels.chance import arriving_class, slot_of
from engine.simulation.kernels.native import call_rule, call_sprint, helper, keep_loops_plain
from engine.simulation.kernels.table import count_visits, prepare, walk
from engine.simulation.kernels.tally import tally
from engine.simulation.lane_layout import ROUND


@helper
def draw(machine: Machine, ledger: Ledger, count: int) -> None:
    key, shift, cutoffs, choices = ledger.key, ledger.column_shift, ledger.cutoffs, ledger.choices
    inputs, mark_key, mark_below, start = machine.inputs, machine.key, machine.mark_below, ledger.time
    for step in range(start, start + count):
        arrived = arriving_class(key, step, shift, cutoffs, choices)
        inputs[step - start] = slot_of(arrived, mark_key, step, mark_below)


@helper
def read_queues(machine: Machine, ledger: Ledger, table: Table) -> None:
    keep_loops_plain()
    start, marked = table.row // machine.slots * machine.state_size, int(machine.mark_below >= 0)
    for i in range(ledger.classes):
        slot = start + (i << marked)
        ledger.queues[i] = table.states[slot] + marked * table.states[slot + marked]


@helper
def record_tick(ledger: Ledger) -> None:
    """Note the queues, and at the end of a batch the totals. A full record keeps every other entry."""
    keep_loops_plain()
    classes, ticks = ledger.classes, ledger.ticks + 1
    for i in range(classes):
        ledger.history[ticks * classes + i] = ledger.queues[i]
    if ticks % TICKS_PER_BATCH == 0:
        cost = 0.0
        for edge in range(ledger.edge_count):
            cost += ledger.costs[edge] * ledger.matches[edge]
        ledger.batch_areas[ticks // TICKS_PER_BATCH] = ledger.area
        ledger.batch_costs[ticks // TICKS_PER_BATCH] = cost
    if ticks == TICKS:
        ticks //= 2
        ledger.tick *= 2
        for entry in range(ticks + 1):
            for i in range(classes):
                ledger.history[entry * classes + i] = ledger.history[2 * entry * classes + i]
        for batch in range(ticks // TICKS_PER_BATCH + 1):
            ledger.batch_areas[batch] = ledger.batch_areas[2 * batch]
            ledger.batch_costs[batch] = ledger.batch_costs[2 * batch]
    ledger.ticks = ticks


def advance(machine: Machine, ledger: Ledger, table: Table, sprint: Sprint, stop: int) -> int:
    """Advance to step `stop`. It ends early if something is full, a sprint is outgrown, or the rule fails."""
    if table.active:
        prepare(machine, table)
    while ledger.time < stop and ledger.batch_areas[ledger.ticks // TICKS_PER_BATCH] <= MAX_AREA:
        next_tick = (ledger.ticks + 1) * ledger.tick
        end = min(stop, next_tick)
        if table.active:
            walk(machine, ledger, table, end)
            read_queues(machine, ledger, table)
            if ledger.time == stop or ledger.time < end or (ledger.ticks + 1) % TICKS_PER_BATCH == 0:
                count_visits(machine, ledger, table)
        elif sprint.kernel:
            count = min(end - ledger.time, ROUND)
            if call_sprint(sprint.kernel, machine, ledger, sprint, sprint.rows, count) == 0:
                break
            end = ledger.time
        else:
            end = min(end, ledger.time + BUFFER)
            draw(machine, ledger, end - ledger.time)
            machine.clock = ledger.time
            tally(machine, ledger, call_rule(machine.rule, machine, end - ledger.time))
        if ledger.time < end:
            break
        if end == next_tick:
            record_tick(ledger)
    return 0


def draw_only(machine: Machine, ledger: Ledger, table: Table, count: int) -> int:
    """Draw `count` arrivals and decide none. The last ones stay in the machine's inputs."""
    stop = ledger.time + count
    while ledger.time < stop:
        drawn = min(BUFFER, stop - ledger.time)
        draw(machine, ledger, drawn)
        ledger.time += drawn
    return 0
