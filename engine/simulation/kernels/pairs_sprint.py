"""The runs of `pairs` on a small graph, with a 16-bit lane for each queue."""

from numba import boolean

from engine.simulation import lane_layout as at
from engine.simulation.blocks import NEVER, Ledger, Machine, Sprint
from engine.simulation.kernels import rounds
from engine.simulation.kernels.chance import arriving_slot
from engine.simulation.kernels.lanes import Rows, above, lowest_unsigned, twins, width_of
from engine.simulation.kernels.native import helper, inlined, keep_branch, keep_loops_plain, rarely


@helper
def close_gaps(machine: Machine, sprint: Sprint, count: int) -> int:
    """Fill `levels` with small stand-ins for the queues and the threshold. Returns how many steps they last.

    One queue changes by one at each step, so in `count` steps every wider gap acts like one of `count` + 1.
    """
    keep_loops_plain()
    levels, size = sprint.levels, machine.slots + 1
    for slot in range(machine.slots):
        levels[slot] = machine.state[slot]
    levels[machine.slots], placed = machine.threshold, 0
    while True:
        nearest = NEVER
        for j in range(size):
            nearest = min(nearest, levels[j] if levels[j] > placed else NEVER)
        if nearest < NEVER:
            excess = max(nearest - placed - (count + 1), 0)
            for j in range(size):
                levels[j] -= excess * (levels[j] > placed)
            placed = nearest - excess
        elif (placed + count) * sprint.width < 2**15:
            return count
        else:
            count, placed = count // 2, 0


@inlined
def run_pairs(
    machine: Machine, ledger: Ledger, sprint: Sprint, rows: Rows, count: int, marked: bool, watched: bool
) -> None:
    """The lowest key is chosen: the queue, cut to its cap and inverted, then the rank."""
    width, start = width_of(rows), ledger.time
    queues = initial = rounds.load_queues(machine, rows, sprint.levels, NEVER)
    origins = rounds.origins_of(rows, queues + twins(queues) if marked else queues)
    limit = (sprint.levels[machine.slots] - 1) * width
    # Drawing a step ahead shortens the wait after a mispredicted threshold.
    coming = arriving_slot(machine, ledger, start, marked)
    for s in range(count):
        event, coming = at.EVENT * coming, arriving_slot(machine, ledger, start + s + 1, marked)
        if watched and rarely(above(queues + rows[at.ARRIVAL + event], limit)):
            keep_branch()
            event += at.EVENT * machine.slots
        keys = min(queues, rows[at.CAPS + event]) ^ rows[at.RANKS + event]
        chosen = keys == lowest_unsigned(keys)
        cells = (queues + twins(queues) if marked else queues) + origins
        queues += chosen & rows[at.QUEUES + event]
        rounds.note_choice(sprint, rows, event, cells, chosen, s)
    rounds.add_lanes(machine.state, machine.slots, rows, queues - initial, width)


def pairs_sprint(machine: Machine, ledger: Ledger, sprint: Sprint, rows: Rows, count: int) -> int:
    count = close_gaps(machine, sprint, count)
    # A constant lets the compiler drop the branches that depend on it.
    if machine.mark_below >= 0:
        run_pairs(machine, ledger, sprint, rows, count, boolean(True), boolean(False))
    elif machine.threshold:
        run_pairs(machine, ledger, sprint, rows, count, boolean(False), boolean(True))
    else:
        run_pairs(machine, ledger, sprint, rows, count, boolean(False), boolean(False))
    rounds.count_choices(machine, ledger, sprint, rows, count)
    return rounds.close_round(machine, ledger, sprint, count)
