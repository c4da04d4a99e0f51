"""The scores of virtual queues as 32-bit lanes, for one round. The sprint's `levels` hold the backlogs.

A variant's bid is its score in 32nds, rounded up, less one; then five bits that fall with its number. So a
bid is positive just when the score is, and the highest is that of the lowest variant among the best.
"""

from math import ceil

from engine.simulation import lane_layout as at
from engine.simulation.blocks import Indices, Machine, Sprint
from engine.simulation.kernels.lanes import Lanes, highest
from engine.simulation.kernels.native import helper, inlined, keep_loops_plain

MAX_SCORE = 2**20  # A bid has room for twice this. No round makes up for a score this far below 0.
TOO_HIGH = -1


@helper
def load(machine: Machine, sprint: Sprint, numbers: Indices, step: int) -> int:
    """Fill both rows of bids. Returns a bit for each variant whose weight falls with time, or TOO_HIGH."""
    keep_loops_plain()
    scale, falling = (step + 1.0) ** machine.exponent if machine.exponent else 1.0, 0
    for lane in range(2 * sprint.width):
        numbers[at.BIDS * sprint.width + lane] = -MAX_SCORE * at.SCORE_UNIT
    for row in range(2):
        for variant in range(machine.variants):
            weight, backlog = (
                machine.weights[row * machine.variants + variant] * scale,
                sprint.levels[variant],
            )
            falling |= (machine.exponent > 0 and weight < 0) << variant
            if weight + backlog > MAX_SCORE:
                return TOO_HIGH
            if weight + backlog > -MAX_SCORE:
                score = (
                    ceil(weight * (at.SCORE_UNIT >> at.LANE_BITS)) << at.LANE_BITS
                ) + backlog * at.SCORE_UNIT
                numbers[(at.BIDS + row) * sprint.width + variant] = score - 1 - variant
    return falling


@inlined
def winner(bids: Lanes, none: int) -> int:
    return ~max(highest(bids), at.LANE_MASK - none) & at.LANE_MASK


@helper
def exact_winner(machine: Machine, sprint: Sprint, numbers: Indices, step: int) -> int:
    """The scratch row holds what the backlogs have gained in this round."""
    keep_loops_plain()
    chosen, best, scale = machine.variants, 0.0, (step + 1.0) ** machine.exponent
    for variant in range(machine.variants):
        backlog = sprint.levels[variant] + numbers[at.SCRATCH * sprint.width + variant] // at.SCORE_UNIT
        score = machine.weights[variant] * scale + backlog
        if score > best:
            chosen, best = variant, score
    return chosen
