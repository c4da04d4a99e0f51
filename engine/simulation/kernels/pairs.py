"""Longest queue or fixed priority on a simple graph, with or without a threshold, free of random branches."""

from engine.simulation.blocks import Machine
from engine.simulation.kernels.native import pick

_PLACE_BITS = 24
_LAST_PLACE = 2**_PLACE_BITS - 1


def pairs(machine: Machine, count: int) -> int:
    """`mode` clips the queues: at 1, all non-empty ones tie, and the order of the edges is the priority."""
    state, first, partners, around = machine.state, machine.first, machine.partners, machine.around
    inputs, matched, origins, no_edge = machine.inputs, machine.matched, machine.origins, machine.edge_count
    gauges, signs, threshold, clip = machine.gauges, machine.signs, machine.threshold, machine.mode
    slots, alarms = machine.slots, state[machine.state_size - 1]
    for s in range(count):
        arrived = row = inputs[s]
        if threshold:
            level = state[gauges[arrived]]
            raised = alarms + (abs(level + signs[arrived]) >= threshold) - (abs(level) >= threshold)
            row += slots * (raised > 0)
        best = _LAST_PLACE
        for place in range(first[row], first[row + 1]):
            best = max(best, (min(state[partners[place]], clip) << _PLACE_BITS) + _LAST_PLACE - place)
        found, place = best > _LAST_PLACE, _LAST_PLACE - (best & _LAST_PLACE)
        # Either the arrival waits or its partner leaves: one queue changes.
        changed, change = pick(found, partners[place], arrived), 1 - 2 * found
        state[changed] += change
        matched[s] = pick(found, origins[around[place]], no_edge)
        if threshold:
            level = state[gauges[changed]]
            moved = level + change * signs[changed]
            state[gauges[changed]] = moved
            alarms += (abs(moved) >= threshold) - (abs(level) >= threshold)
    state[machine.state_size - 1] = alarms
    return count
