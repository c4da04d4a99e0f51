"""Matching on arrival on any hypergraph: each ready edge that holds the arrival bids, and the best wins."""

from engine.simulation.blocks import FIRST, LONGEST, NEVER, OLDEST, RANDOM_EDGE, RANDOM_ITEM, Machine
from engine.simulation.kernels.chance import uniform
from engine.simulation.kernels.native import inlined, keep_loops_plain
from engine.simulation.kernels.queues import REALLY, add_items, consume, is_open, is_ready, oldest, pop, push


@inlined
def bid(machine: Machine, variant: int, arrived: int) -> int:
    """A score, or for the random rules a number of lottery tickets."""
    if machine.mode in (FIRST, RANDOM_EDGE):
        return 1
    total = 0
    for j in range(variant * machine.width, (variant + 1) * machine.width):
        slot = machine.members[j]
        if machine.takes[j] == 0:
            break
        if machine.mode == OLDEST:
            total = max(total, NEVER - oldest(machine, slot))
        elif machine.mode == LONGEST:
            total += machine.state[slot] * (slot != arrived)
        else:
            total += machine.state[slot] - (slot == arrived)
    return total


def greedy(machine: Machine, count: int) -> int:
    keep_loops_plain()
    for s in range(count):
        arrived, step = machine.inputs[s], machine.clock + s
        if machine.mode == OLDEST:
            if machine.free < 0:
                return s
            push(machine, arrived, step, REALLY)
        add_items(machine, arrived, 1)
        row = arrived + machine.slots * is_open(machine)
        start, end = machine.first[row], machine.first[row + 1]
        chosen, best, tickets = machine.variants, -1, 0
        for place in range(start, end):
            variant = machine.around[place]
            score = bid(machine, variant, arrived) if is_ready(machine, variant) else -1
            if score > best:
                chosen, best = variant, score
            if machine.mode in (RANDOM_EDGE, RANDOM_ITEM):
                tickets += max(score, 0)
                machine.counters[place - start] = tickets
        if tickets:
            winner, place = min(int(uniform(machine.key, step) * tickets), tickets - 1), 0
            while machine.counters[place] <= winner:
                place += 1
            chosen = machine.around[start + place]
        consume(machine, chosen)
        if machine.mode == OLDEST:
            for j in range(chosen * machine.width, (chosen + 1) * machine.width):
                for _ in range(machine.takes[j]):
                    pop(machine, machine.members[j], REALLY)
        machine.matched[s] = machine.origins[chosen]
    return count
