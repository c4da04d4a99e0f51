"""What the sprints share: queues into lanes and back, and the statistics of a round.

Adding `origins` to a queue's lane gives a cell of the sprint's own `crossings`, where levels count from the
round's start and steps from 1. The few levels that were crossed are carried to the ledger at the end.
"""

from engine.simulation import lane_layout as at
from engine.simulation.blocks import Counts, Ledger, Machine, Sprint
from engine.simulation.kernels.lanes import Lanes, Rows, lowest_unsigned, numbers_in, width_of
from engine.simulation.kernels.native import helper, inlined, keep_loops_plain
from engine.simulation.kernels.tally import cell_of

_LAG = 32  # More steps than a processor has in flight.


@inlined
def load_queues(machine: Machine, rows: Rows, queues: Counts, most: int) -> Lanes:
    width = width_of(rows)
    for slot in range(width):
        queue = min(queues[slot], most) if slot < machine.slots else 0
        numbers_in(rows)[at.SCRATCH * width + slot] = queue * width
    return rows[at.SCRATCH]


@inlined
def add_lanes(totals: Counts, size: int, rows: Rows, changes: Lanes, unit: int) -> None:
    rows[at.SCRATCH] = changes
    for lane in range(size):
        totals[lane] += numbers_in(rows)[at.SCRATCH * width_of(rows) + lane] // unit


@inlined
def origins_of(rows: Rows, queues: Lanes) -> Lanes:
    return rows[at.CLASSES] + at.ROUND * width_of(rows) - queues


@inlined
def note_choice(sprint: Sprint, rows: Rows, event: int, cells: Lanes, chosen: Lanes, s: int) -> None:
    """For matching on arrival, where the lane with all ones in `chosen` is the only queue to change.

    The cell is written `_LAG` steps later: waiting for its address here would hold up the steps behind.
    """
    rows[at.CHOSEN + event] -= chosen
    sprint.moves[s] = lowest_unsigned((cells + rows[at.CELL_SHIFTS + event]) | (chosen == 0))
    if s >= _LAG:
        count_crossing(sprint, s - _LAG)


@inlined
def count_crossing(sprint: Sprint, s: int) -> None:
    sprint.crossings[sprint.moves[s]] += s + 1


@inlined
def count_choices(machine: Machine, ledger: Ledger, sprint: Sprint, rows: Rows, count: int) -> None:
    numbers, width = numbers_in(rows), width_of(rows)
    for s in range(max(count - _LAG, 0), count):
        count_crossing(sprint, s)
    for row in range(machine.slots * (2 if machine.threshold else 1)):
        for place in range(machine.first[row], machine.first[row + 1]):
            lane = (at.CHOSEN + at.EVENT * row) * width + machine.partners[place]
            ledger.matches[machine.origins[machine.around[place]]] += numbers[lane]
            numbers[lane] = 0


@helper
def close_round(machine: Machine, ledger: Ledger, sprint: Sprint, count: int) -> int:
    """Bring the ledger up to the machine's queues, `count` steps on, and leave `crossings` all zero."""
    keep_loops_plain()
    marked, area, waiting = int(machine.mark_below >= 0), 0, 0
    crossings, rises = sprint.crossings, at.RISES * sprint.width
    for i in range(ledger.classes):
        before = ledger.queues[i]
        after = ledger.queues[i] = machine.state[i << marked] + marked * machine.state[(i << marked) + marked]
        waiting += after
        for way in range(-1, 2, 2):
            # A level that was crossed has a sum other than 0, and so have all those nearer the start.
            level = before + (way > 0)
            while True:
                cell = (at.ROUND + level - before) * sprint.width + i
                steps = crossings[cell] - crossings[rises + cell]
                crossings[cell] = crossings[rises + cell] = 0
                if steps == 0:
                    break
                area += steps
                falls = (before >= level) - (after >= level)
                ledger.crossings[cell_of(ledger, i, level)] += steps + falls * (ledger.time - 1)
                level += way
    ledger.area += area + waiting * (count + 1) - ledger.waiting
    ledger.time, ledger.waiting = ledger.time + count, waiting
    return count
