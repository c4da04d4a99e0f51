"""Matching on arrival on a simple graph, free of random branches. `greedy` makes the same decisions."""

from engine.simulation.blocks import FIRST, NEVER, Machine
from engine.simulation.kernels.native import inlined, keep_branch, keep_loops_plain, mask_of, pick
from engine.simulation.kernels.queues import oldest, pop, push

_PLACE_BITS = 24


@inlined
def best_key(machine: Machine, row: int) -> int:
    """The best partner's merit in the high bits, less its place, so ties go to the first. 0 if none waits."""
    best = 0
    if machine.mode == FIRST:
        for place in range(machine.first[row], machine.first[row + 1]):
            best = max(best, (mask_of(machine.state[machine.partners[place]] > 0) & 1 << _PLACE_BITS) - place)
    else:
        # Rows have an even length: two at a time halves the chain of comparisons.
        state, partners, place, end = (
            machine.state,
            machine.partners,
            machine.first[row],
            machine.first[row + 1],
        )
        while place < end:
            one, other = (
                state[partners[place]] << _PLACE_BITS,
                (state[partners[place + 1]] << _PLACE_BITS) - 1,
            )
            best = max(best, max(one, other) - place)
            place += 2
    return best


def pairs(machine: Machine, count: int) -> int:
    """The longest queue, or the first edge in order of priority, with or without a threshold."""
    keep_loops_plain()
    state, gauges, signs, threshold = machine.state, machine.gauges, machine.signs, machine.threshold
    alarms = state[machine.state_size - 1]
    for s in range(count):
        arrived = row = machine.inputs[s]
        if threshold:
            level = state[gauges[arrived]]
            if alarms + (abs(level + signs[arrived]) >= threshold) > (abs(level) >= threshold):
                keep_branch()
                row += machine.slots
        best = best_key(machine, row)
        found, place = mask_of(best > 0), -best & ((1 << _PLACE_BITS) - 1)
        # Either the arrival waits or its partner leaves: one queue changes.
        changed, change = pick(found, machine.partners[place], arrived), found | 1
        state[changed] += change
        machine.matched[s] = pick(found, machine.origins[machine.around[place]], machine.edge_count)
        if threshold:
            level = state[gauges[changed]]
            moved = state[gauges[changed]] = level + change * signs[changed]
            alarms += (abs(moved) >= threshold) - (abs(level) >= threshold)
    state[machine.state_size - 1] = alarms
    return count


def oldest_pairs(machine: Machine, count: int) -> int:
    """First come, first matched. The list after those of the classes is always empty."""
    keep_loops_plain()
    for s in range(count):
        if machine.free < 0:
            return s
        arrived, earliest, best = machine.inputs[s], NEVER, 0
        for place in range(machine.first[arrived], machine.first[arrived + 1]):
            stamp = oldest(machine, machine.partners[place])
            best, earliest = place if stamp < earliest else best, min(stamp, earliest)
        found, partner = mask_of(earliest < NEVER), machine.partners[best]
        push(machine, pick(found, machine.slots, arrived), machine.clock + s, ~found)
        pop(machine, pick(found, partner, machine.slots), found)
        machine.state[pick(found, partner, arrived)] += found | 1
        machine.matched[s] = pick(found, machine.around[best], machine.edge_count)
    return count
