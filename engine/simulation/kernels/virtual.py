"""Matching through virtual queues: book the best edge, then carry out the oldest booking that is ready.

Only an arrival raises a score or readies an edge, so a step looks at the arrival's edges and at two short
lists: the hopefuls, which scored above 0 at the last step, and the leftovers, which were booked and ready.
`shortlist` and `shortlisted` have a row for each.
"""

from math import floor

from engine.simulation.blocks import NEVER, Machine
from engine.simulation.kernels.native import inlined, keep_loops_plain, rarely
from engine.simulation.kernels.queues import REALLY, add_items, consume, is_open, is_ready, oldest, pop, push


@inlined
def backlog(machine: Machine, variant: int) -> int:
    """The virtual queues of a variant's items, summed."""
    virtual, members, takes, start = machine.virtual, machine.members, machine.takes, variant * machine.width
    total = virtual[members[start]] * takes[start] + virtual[members[start + 1]] * takes[start + 1]
    for j in range(start + 2, start + machine.width):
        total += virtual[members[j]] * takes[j]
    return total


@inlined
def widest_row(machine: Machine, slot: int) -> int:
    """The row of all the variants that the slot may ever use."""
    return slot + machine.slots * (machine.threshold > 0)


@inlined
def best_variant(machine: Machine, arrived: int, scale: float) -> int:
    listed, hopefuls, count = machine.shortlisted, machine.shortlist, machine.hopefuls
    own = machine.virtual[arrived]
    row, widest = widest_row(machine, arrived), machine.variants * (machine.threshold > 0)
    for place in range(machine.first[row], machine.first[row + 1]):
        if machine.simple:
            total = own + machine.virtual[machine.partners[place]]
        else:
            total = backlog(machine, machine.around[place])
        if rarely(total > machine.bars[place]):
            variant = machine.around[place]
            bar = -machine.weights[widest + variant] * scale
            if total <= bar:
                machine.bars[place] = floor(min(bar, NEVER))
            elif not listed[variant]:
                hopefuls[count] = variant
                count += 1
    chosen, best, kept, current = -1, 0.0, 0, machine.variants * is_open(machine)
    for place in range(count):
        variant = hopefuls[kept] = hopefuls[place]
        total = backlog(machine, variant)
        listed[variant] = machine.weights[widest + variant] * scale + total > 0
        kept += listed[variant]
        score = machine.weights[current + variant] * scale + total
        if score > best or (score == best and variant < chosen):
            chosen, best = variant, score
    machine.hopefuls = kept
    return chosen


@inlined
def book(machine: Machine, variant: int, step: int) -> None:
    push(machine, variant, step, REALLY)
    for j in range(variant * machine.width, (variant + 1) * machine.width):
        machine.virtual[machine.members[j]] -= machine.takes[j]


@inlined
def add_leftover(machine: Machine, variant: int) -> None:
    if not machine.shortlisted[machine.variants + variant]:
        machine.shortlisted[machine.variants + variant] = 1
        machine.shortlist[machine.variants + machine.leftovers] = variant
        machine.leftovers += 1


@inlined
def carry_out(machine: Machine, arrived: int, booked: int) -> int:
    """Make the oldest pending match that is ready, and return its edge."""
    row, start = widest_row(machine, arrived), machine.variants
    # An item that joins a long enough queue readies nothing new.
    if machine.state[arrived] <= machine.most_taken:
        for place in range(machine.first[row], machine.first[row + 1]):
            variant = machine.around[place]
            if machine.heads[variant] != machine.tails[variant]:
                add_leftover(machine, variant)
    if booked >= 0:
        add_leftover(machine, booked)
    chosen, earliest, kept = machine.variants, NEVER, 0
    for place in range(machine.leftovers):
        variant = machine.shortlist[start + kept] = machine.shortlist[start + place]
        stamp = oldest(machine, variant)
        ready = machine.shortlisted[start + variant] = (stamp < NEVER) & is_ready(machine, variant)
        kept += ready
        if ready and stamp < earliest:
            chosen, earliest = variant, stamp
    machine.leftovers = kept
    if kept:
        pop(machine, chosen, REALLY)
        consume(machine, chosen)
    return machine.origins[chosen]


def virtual(machine: Machine, count: int) -> int:
    keep_loops_plain()
    for s in range(count):
        if machine.free < 0:
            return s
        arrived, step = machine.inputs[s], machine.clock + s
        add_items(machine, arrived, 1)
        machine.virtual[arrived] += 1
        scale = (step + 1.0) ** machine.exponent if machine.exponent else 1.0
        booked = machine.booked = best_variant(machine, arrived, scale)
        if booked >= 0:
            book(machine, booked, step)
        machine.matched[s] = carry_out(machine, arrived, booked)
    return count
