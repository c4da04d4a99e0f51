"""Matching through virtual queues: book the best edge, then carry out the oldest booking that is ready."""

from engine.simulation.blocks import NEVER, Machine
from engine.simulation.kernels.native import inlined, pick
from engine.simulation.kernels.queues import add_items, consume, is_open, is_ready, oldest, pop, push


@inlined
def backlog(machine: Machine, variant: int) -> int:
    """The virtual queues of a variant's items, summed."""
    virtual, members, takes, start = machine.virtual, machine.members, machine.takes, variant * machine.width
    total = virtual[members[start]] * takes[start] + virtual[members[start + 1]] * takes[start + 1]
    for j in range(start + 2, start + machine.width):
        total += virtual[members[j]] * takes[j]
    return total


@inlined
def book(machine: Machine, variant: int, step: int) -> None:
    push(machine, variant, step)
    for j in range(variant * machine.width, (variant + 1) * machine.width):
        machine.virtual[machine.members[j]] -= machine.takes[j]


@inlined
def carry_out(machine: Machine) -> int:
    """Make the oldest pending match that is ready, and return its edge."""
    chosen, earliest = -1, NEVER
    for variant in range(machine.variants):
        stamp = pick(is_ready(machine, variant), oldest(machine, variant), NEVER)
        chosen, earliest = pick(stamp < earliest, variant, chosen), min(stamp, earliest)
    if chosen < 0:
        return machine.edge_count
    pop(machine, chosen)
    consume(machine, chosen)
    return machine.origins[chosen]


def virtual(machine: Machine, count: int) -> int:
    for s in range(count):
        if machine.free < 0:
            return s
        arrived, step = machine.inputs[s], machine.clock + s
        add_items(machine, arrived, 1)
        machine.virtual[arrived] += 1
        scale = (step + 1.0) ** machine.exponent if machine.exponent else 1.0
        row = machine.variants * is_open(machine)
        chosen, best = -1, 0.0
        for variant in range(machine.variants):
            score = machine.weights[row + variant] * scale + backlog(machine, variant)
            chosen, best = pick(score > best, variant, chosen), max(score, best)
        machine.booked = chosen
        if chosen >= 0:
            book(machine, chosen, step)
        machine.matched[s] = carry_out(machine)
    return count
