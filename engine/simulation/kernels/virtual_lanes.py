"""The decisions of `virtual` on a small graph, with all scores and queues in vector registers."""

from math import ceil

from engine.simulation.blocks import KEY_UNIT, LANES, MAX_LANE_QUEUE, MAX_LANE_WEIGHT, OUTGREW_LANES, Machine
from engine.simulation.kernels.lanes import above, first_bit, highest_sum, load, minus, plus, store
from engine.simulation.kernels.native import helper, inlined, keep_branch, keep_loops_plain, mask_of, pick
from engine.simulation.kernels.queues import oldest, pop, push

# The groups of `lanes`. The first three are also those of a row of `effects`, which has four.
_BACKLOGS, _QUEUES, _PENDING, _WEIGHTS, _OPEN_WEIGHTS = range(5)
_HOPELESS = -1.5 * MAX_LANE_WEIGHT  # No backlog that fits in the lanes makes up for this weight.


@helper
def load_weights(machine: Machine) -> int:
    """Weights as keys, rounded up. Returns a bit for each variant whose weight falls with time."""
    keep_loops_plain()
    scale, falling = (machine.clock + 1.0) ** machine.exponent, 0
    for lane in range(2 * LANES):
        row, variant, weight = lane // LANES, lane % LANES, _HOPELESS
        if variant < machine.variants:
            weight = max(machine.weights[row * machine.variants + variant] * scale, _HOPELESS)
            falling |= (machine.exponent > 0 and weight < 0) << variant
        machine.lanes[_WEIGHTS * LANES + lane] = (
            ceil(weight * (KEY_UNIT // LANES)) * LANES + LANES - 1 - variant
        )
    return falling


@helper
def best_exactly(machine: Machine, step: int) -> int:
    keep_loops_plain()
    chosen, best, scale = machine.variants, 0.0, (step + 1.0) ** machine.exponent
    for variant in range(machine.variants):
        score = machine.weights[variant] * scale + machine.lanes[_BACKLOGS * LANES + variant] // KEY_UNIT
        if score > best:
            chosen, best = variant, score
    return chosen


@inlined
def oldest_of(machine: Machine, ready: int) -> int:
    chosen, others = first_bit(ready, machine.variants), ready & (ready - 1)
    while others:
        other = first_bit(others, machine.variants)
        others &= others - 1
        chosen = pick(mask_of(oldest(machine, other) < oldest(machine, chosen)), other, chosen)
    return chosen


@helper
def publish_queues(machine: Machine) -> None:
    keep_loops_plain()
    for slot in range(machine.slots):
        machine.state[slot] = machine.virtual[slot] = machine.lanes[_QUEUES * LANES + slot]
    for j in range(machine.variants * machine.width):
        pending = machine.lanes[_PENDING * LANES + j // machine.width]
        machine.virtual[machine.members[j]] -= machine.takes[j] * pending


def virtual_lanes(machine: Machine, count: int) -> int:
    """`effects` has a row for each variant, one of zeros for none, then a row for each arriving slot."""
    keep_loops_plain()
    lanes, effects, none = machine.lanes, machine.effects, machine.variants
    backlogs, queues, pending = load(lanes, _BACKLOGS), load(lanes, _QUEUES), load(lanes, _PENDING)
    if above(queues, MAX_LANE_QUEUE):
        machine.failed = OUTGREW_LANES
        return 0
    below = min(machine.threshold - 1, 2 * MAX_LANE_QUEUE) if machine.threshold else 2 * MAX_LANE_QUEUE
    falling, s, booked = load_weights(machine), 0, none
    while s < count and machine.free >= 0:
        arrival, step = 4 * (none + 1 + machine.inputs[s]), machine.clock + s
        backlogs = plus(backlogs, load(effects, arrival + _BACKLOGS))
        queues = plus(queues, load(effects, arrival + _QUEUES))
        weights = load(lanes, _WEIGHTS)
        if above(queues, below):
            keep_branch()
            weights = load(lanes, _OPEN_WEIGHTS)
        key = highest_sum(weights, backlogs)
        booked = pick(mask_of(key >= LANES), ~key & (LANES - 1), none)
        # A falling weight's key is too high, which misleads only when it wins.
        if (falling >> booked) & 1:
            store(lanes, _BACKLOGS, backlogs)
            booked = best_exactly(machine, step)
        backlogs = minus(backlogs, load(effects, 4 * booked + _BACKLOGS))
        pending = plus(pending, load(effects, 4 * booked + _PENDING))
        push(machine, booked, step, mask_of(booked < none))
        made = oldest_of(machine, machine.ready_with[above(queues, 0)] & above(pending, 0))
        queues = minus(queues, load(effects, 4 * made + _QUEUES))
        pending = minus(pending, load(effects, 4 * made + _PENDING))
        pop(machine, made, mask_of(made < none))
        machine.matched[s] = made
        s += 1
    store(lanes, _BACKLOGS, backlogs)
    store(lanes, _QUEUES, queues)
    store(lanes, _PENDING, pending)
    publish_queues(machine)
    machine.booked = booked
    return s
