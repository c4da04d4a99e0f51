"""Steering to a target μ₀: an edge's score is its queues plus the gain times its lag.

The lag is z = P(μ₀t/Λ − M), where M counts matches, G = (AAᵀ)⁻¹, and P = I − AᵀGA projects on the kernel.
Keeping y = G(AM − λt/Λ) in `memory` gives z = μ₀t/Λ − M + Aᵀy at n operations a step, with no m × m matrix.
"""

from engine.simulation.blocks import ON_ARRIVAL, Machine
from engine.simulation.kernels.native import inlined, keep_loops_plain
from engine.simulation.kernels.queues import add_items, consume, is_ready
from engine.simulation.kernels.virtual import book, carry_out

# Round targets give exact ties. If rounding errors piled up, they would break them one way for ages, then
# the other, and the delay would wander. So y is rebuilt this often, and near scores count as ties.
_REBUILD_EVERY = 2**16


@inlined
def score_of(machine: Machine, edge: int, step: int) -> float:
    queues = machine.state if machine.mode == ON_ARRIVAL else machine.virtual
    total, lag = 0, machine.shares[edge] * (step + 1) - machine.counters[edge]
    for j in range(edge * machine.width, (edge + 1) * machine.width):
        total += machine.takes[j] * queues[machine.members[j]]
        lag += machine.takes[j] * machine.memory[machine.members[j]]
    return total + machine.param * lag


@inlined
def pull(machine: Machine, row: int, times: int) -> None:
    """`pulls` holds the rows of G, then −Gλ/Λ."""
    memory, pulls, n = machine.memory, machine.pulls, machine.slots
    for i in range(n):
        memory[i] += times * pulls[row * n + i]


@inlined
def pull_items(machine: Machine, edge: int, matches: int) -> None:
    for j in range(edge * machine.width, (edge + 1) * machine.width):
        pull(machine, machine.members[j], machine.takes[j] * matches)


@inlined
def rebuild(machine: Machine, step: int) -> None:
    for i in range(machine.slots):
        machine.memory[i] = step * machine.pulls[machine.slots * machine.slots + i]
    for edge in range(machine.edge_count):
        pull_items(machine, edge, machine.counters[edge])


def steer(machine: Machine, count: int) -> int:
    on_arrival = machine.mode == ON_ARRIVAL
    keep_loops_plain()
    for s in range(count):
        if machine.free < 0:
            return s
        arrived, step = machine.inputs[s], machine.clock + s
        add_items(machine, arrived, 1)
        if step % _REBUILD_EVERY == 0:
            rebuild(machine, step)
        pull(machine, machine.slots, 1)
        if on_arrival:
            start, end = machine.first[arrived], machine.first[arrived + 1]
        else:
            start, end = 0, machine.variants
            machine.virtual[arrived] += 1
        chosen, best, tie = -1, 0.0, machine.param * (1e-6 + 1e-14 * step)
        for place in range(start, end):
            edge = machine.around[place] if on_arrival else place
            if not on_arrival or is_ready(machine, edge):
                score = score_of(machine, edge, step)
                if score > best + tie:
                    chosen, best = edge, score
        machine.booked, machine.matched[s] = chosen, machine.edge_count
        if chosen >= 0:
            machine.counters[chosen] += 1
            pull_items(machine, chosen, 1)
            if on_arrival:
                consume(machine, chosen)
                machine.matched[s] = chosen
            else:
                book(machine, chosen, step)
        if not on_arrival:
            machine.matched[s] = carry_out(machine, arrived, chosen)
    return count
