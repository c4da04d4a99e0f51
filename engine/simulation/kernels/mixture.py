"""Two rules in turn: whenever the system is empty, one is drawn to run until it is empty again."""

from engine.simulation.blocks import Machine
from engine.simulation.kernels.chance import slot_of, uniform
from engine.simulation.kernels.native import call_rule, machine_at

# `counters` holds one of each for the first part, then the second.
_ADDRESS, _STEPS, _CYCLES = 0, 2, 4


def mixture(machine: Machine, count: int) -> int:
    """`part` is the one in charge and `state[0]` the items waiting. Cycle lengths are the means so far."""
    counters, share = machine.counters, machine.param
    for s in range(count):
        step = machine.clock + s
        if machine.state[0] == 0:
            first_length = (counters[_STEPS] + 1) / (counters[_CYCLES] + 1)
            second_length = (counters[_STEPS + 1] + 1) / (counters[_CYCLES + 1] + 1)
            odds = share * second_length / ((1 - share) * first_length + share * second_length)
            machine.part = uniform(machine.key, step) >= odds
        part = machine_at(counters[_ADDRESS + machine.part])
        part.clock = step
        part.inputs[0] = slot_of(machine.inputs[s], part.key, step, part.mark_below)
        if call_rule(part.rule, part, 1) == 0:
            return s
        edge = machine.matched[s] = part.matched[0]
        machine.state[0] += 1
        for j in range(edge * machine.width, (edge + 1) * machine.width):
            machine.state[0] -= machine.takes[j]
        counters[_STEPS + machine.part] += 1
        counters[_CYCLES + machine.part] += machine.state[0] == 0
    return count
