"""What the rules do to queues, gauges and lists of time stamps."""

from engine.simulation.blocks import NEVER, Machine
from engine.simulation.kernels.native import inlined, pick

REALLY = -1


@inlined
def add_items(machine: Machine, slot: int, items: int) -> None:
    state, threshold = machine.state, machine.threshold
    state[slot] += items
    if threshold:
        level = state[machine.gauges[slot]]
        moved = level + items * machine.signs[slot]
        state[machine.gauges[slot]] = moved
        state[machine.state_size - 1] += (abs(moved) >= threshold) - (abs(level) >= threshold)


@inlined
def is_open(machine: Machine) -> bool:
    return machine.state[machine.state_size - 1] > 0


@inlined
def is_ready(machine: Machine, variant: int) -> bool:
    state, members, takes, start = machine.state, machine.members, machine.takes, variant * machine.width
    ready = (state[members[start]] >= takes[start]) & (state[members[start + 1]] >= takes[start + 1])
    for j in range(start + 2, start + machine.width):
        ready &= state[members[j]] >= takes[j]
    return ready


@inlined
def consume(machine: Machine, variant: int) -> None:
    for j in range(variant * machine.width, (variant + 1) * machine.width):
        add_items(machine, machine.members[j], -machine.takes[j])


@inlined
def oldest(machine: Machine, which: int) -> int:
    return machine.stamps[machine.heads[which]]


@inlined
def push(machine: Machine, which: int, stamp: int, really: int) -> None:
    """Each list ends with a spare node stamped NEVER, so an empty one is no special case.

    `free` must be a node. Unless the mask `really` is set, nothing changes. That beats a branch at random.
    """
    last, spare = machine.tails[which], machine.free
    machine.free = pick(really, machine.links[spare], spare)
    machine.stamps[last], machine.stamps[spare] = pick(really, stamp, NEVER), NEVER
    machine.links[last], machine.tails[which] = spare, pick(really, spare, last)


@inlined
def pop(machine: Machine, which: int, really: int) -> None:
    """Unless the mask `really` is set, the list must be empty, and stays so."""
    node, free = machine.heads[which], machine.free
    machine.heads[which] = pick(really, machine.links[node], node)
    machine.links[node], machine.free = free, pick(really, node, free)
