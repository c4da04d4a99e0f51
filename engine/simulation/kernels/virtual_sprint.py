"""The runs of `virtual` on a small graph, with a 32-bit lane for each queue and each variant."""

from engine.simulation import lane_layout as at
from engine.simulation.blocks import NEVER, Ledger, Machine, Sprint
from engine.simulation.kernels import ages, bids, rounds
from engine.simulation.kernels.chance import arriving_slot
from engine.simulation.kernels.lanes import (
    Lanes,
    Rows,
    above,
    lowest_unsigned,
    numbers_in,
    rows_like,
    width_of,
)
from engine.simulation.kernels.native import inlined, keep_branch, rarely


@inlined
def load_limits(machine: Machine, rows: Rows) -> Lanes:
    """The most that each lane of the queues can hold below the threshold."""
    width = width_of(rows)
    for slot in range(width):
        queue = machine.state[slot] if slot < machine.slots else 0
        room = min(max((machine.threshold or NEVER) - 1 - queue, -at.LONG), at.LONG)
        numbers_in(rows)[at.SCRATCH * width + slot] = (min(queue, at.LONG) + room) * width
    return rows[at.SCRATCH]


@inlined
def load_members(machine: Machine, rows: Rows, member: int) -> Lanes:
    queues = rows[member] & 0
    for slot in range(machine.slots):
        queues += rows[member + at.EVENT * (machine.variants + 1 + slot)] * min(machine.state[slot], at.LONG)
    return queues


@inlined
def count_steps(
    machine: Machine, ledger: Ledger, sprint: Sprint, width: int, count: int, matches: int
) -> None:
    """The trail has the cells between each arrival and its match. A move is a step and its variant."""
    trail, moves, crossings = sprint.trail, sprint.moves, sprint.crossings
    for s in range(count):
        crossings[at.RISES * width + trail[s * width + machine.inputs[s]]] += s + 1
    for k in range(matches):
        ledger.matches[moves[k] & at.LANE_MASK] += 1
    for member in range(machine.width):
        for k in range(matches):
            s, j = moves[k] >> at.LANE_BITS, (moves[k] & at.LANE_MASK) * machine.width + member
            crossings[trail[s * width + machine.members[j]]] += machine.takes[j] * (s + 1)


def virtual_sprint(machine: Machine, ledger: Ledger, sprint: Sprint, rows: Rows, count: int) -> int:
    none, start, trail = machine.variants, ledger.time, rows_like(rows, sprint.trail)
    falling = bids.load(machine, sprint, numbers_in(rows), start)
    if falling == bids.TOO_HIGH or not ages.make_room(sprint, start):
        return 0
    keys, origin = ages.load_keys(sprint, rows, start), ages.origin_at(sprint, start)
    queues = initial = rounds.load_queues(machine, rows, machine.state, at.LONG)
    origins, limits, gains = rounds.origins_of(rows, queues), load_limits(machine, rows), queues & 0
    first, second = load_members(machine, rows, at.FIRST), load_members(machine, rows, at.SECOND)
    third, matches = load_members(machine, rows, at.THIRD), 0
    coming = arriving_slot(machine, ledger, start, False)
    for s in range(count):
        machine.inputs[s], event = coming, at.EVENT * (none + 1 + coming)
        coming = arriving_slot(machine, ledger, start + s + 1, False)
        gains += rows[at.BACKLOGS + event]
        queues += rows[at.QUEUES + event]
        first += rows[at.FIRST + event]
        second += rows[at.SECOND + event]
        third += rows[at.THIRD + event]
        trail[s] = queues + origins

        offered = rows[at.BIDS]
        if rarely(above(queues, limits)):
            keep_branch()
            offered = rows[at.OPEN_BIDS]
        booked = bids.winner(offered + gains, none)
        # A falling weight's bid is too high, which misleads only when it wins.
        if rarely((falling >> booked) & 1):
            rows[at.SCRATCH] = gains
            booked = bids.exact_winner(machine, sprint, numbers_in(rows), start + s)
        gains -= rows[at.BACKLOGS + at.EVENT * booked]
        ages.append(sprint, booked, start + s)
        keys = min(keys, rows[at.JOINING + at.EVENT * booked] | (start + s - origin) << at.LANE_BITS)

        oldest_ready = lowest_unsigned(keys | (min(min(first, second), third) == 0))
        made = ages.lane_of(oldest_ready, none)
        event = at.EVENT * made
        keys += rows[at.LEAVING + event] & ages.first_entry(sprint, oldest_ready)
        queues -= rows[at.QUEUES + event]
        first -= rows[at.FIRST + event]
        second -= rows[at.SECOND + event]
        third -= rows[at.THIRD + event]
        sprint.moves[matches] = s << at.LANE_BITS | made
        matches += made < none
    ages.save_keys(sprint, rows, keys, origin)
    rounds.add_lanes(machine.state, machine.slots, rows, queues - initial, width_of(rows))
    rounds.add_lanes(sprint.levels, none, rows, gains, at.SCORE_UNIT)
    count_steps(machine, ledger, sprint, width_of(rows), count, matches)
    return rounds.close_round(machine, ledger, sprint, count)
