"""Who has waited longest, found with no branch.

Each step adds an entry to one lane's list. The entries lie in a ring, in order of time. An entry is the wait
for the next one of its list, then its lane. A list's key is the step of its first entry, counted from an
origin before the oldest, then its lane.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.jit import Counts, Indices, Struct, compiled, inlined, keep_loops_plain
from engine.jit.lanes import Lanes
from engine.simulation.accelerators.simd.path import JOINING, LEAVING, ROUND, SCRATCH, SimdPath
from engine.simulation.runtime import fifos
from engine.simulation.runtime.fifos import NEVER

LANE_BITS = 5  # A key or a score ends with the number of its lane.
LANE_MASK = 2**LANE_BITS - 1
LAST_KEY = 2**31 - 1
_EMPTY = 2**29  # The wait after a list's last entry, so that the key of an empty list is past all others.
_SLACK = 4  # The ring has this many places for each waiting entry, or closing it up would cost too much.
_FIRST_SIZE = 1024


class Log(Struct):
    width: int
    ring: Indices
    size: int
    # The step of each list's first entry, or NEVER, and of its last. One more list takes the idle steps.
    firsts: Counts
    lasts: Counts
    moved: Counts  # The new `firsts`, while the ring is closed up.

    def __init__(self, width: int) -> None:
        self.width, self.size, self.ring = width, _FIRST_SIZE, np.zeros(_FIRST_SIZE, dtype=np.int32)
        self.firsts, self.lasts, self.moved = np.full((3, width + 1), NEVER, dtype=np.int64)

    def grow_or_hand_over(self, rule: Any, step: int) -> bool:
        """It grows if it is what stopped the round, up to half of what the rule's own lists may hold."""
        oldest = min(int(self.firsts.min()), step)
        if (step - oldest) * _SLACK > self.size and 4 * self.size <= fifos.MAX_LISTED:
            self.ring, self.size = np.tile(self.ring, 2), 2 * self.size
            return True
        steps = np.arange(oldest, step, dtype=np.int64)
        lanes = self.ring[steps % self.size] & LANE_MASK
        rule.queues.reset(rule.queues.lengths)
        rule.resume([steps[(lanes == lane) & (steps >= first)] for lane, first in enumerate(self.firsts)])
        return False

    @compiled
    def fits_round(self, step: int) -> bool:
        """If a round would not fit, close up the waiting entries: only their order matters."""
        keep_loops_plain()
        ring, mask, oldest = self.ring, self.size - 1, step
        for lane in range(self.width):
            oldest = min(oldest, self.firsts[lane])
            self.moved[lane] = NEVER
        if step + ROUND - oldest <= mask:
            return True
        place = step
        for old in range(step - 1, oldest - 1, -1):
            lane = ring[old & mask] & LANE_MASK
            if old >= self.firsts[lane]:
                place -= 1
                ring[place & mask] = min(self.moved[lane] - place, _EMPTY >> LANE_BITS) << LANE_BITS | lane
                if self.moved[lane] == NEVER:
                    self.lasts[lane] = place
                self.moved[lane] = place
        for lane in range(self.width):
            self.firsts[lane] = self.moved[lane]
        return (step - place) * _SLACK <= self.size

    @inlined
    def load_keys(self, path: SimdPath, step: int) -> tuple[Lanes, int]:
        """The keys, and their origin."""
        origin = (step & -self.size) - self.size
        for lane in range(path.WIDTH + 1):
            if self.firsts[lane] == NEVER:
                # Its last entry's place may be another's by now, so it moves past the round.
                self.lasts[lane] = step + ROUND
        for lane in range(path.WIDTH):
            first = min(self.firsts[lane] - origin, _EMPTY >> LANE_BITS)
            path.numbers[SCRATCH * path.WIDTH + lane] = first << LANE_BITS | lane
        return path.rows[SCRATCH], origin

    @inlined
    def save_keys(self, path: SimdPath, keys: Lanes, origin: int) -> None:
        path.rows[SCRATCH] = keys
        for lane in range(path.WIDTH):
            key = path.numbers[SCRATCH * path.WIDTH + lane]
            self.firsts[lane] = origin + (key >> LANE_BITS) if key < _EMPTY else NEVER

    @inlined
    def append(self, lane: int, step: int) -> None:
        last, self.lasts[lane] = self.lasts[lane], step
        self.ring[last & (self.size - 1)] = (step - last) << LANE_BITS | lane
        self.ring[step & (self.size - 1)] = _EMPTY | lane

    @inlined
    def first_entry(self, key: int) -> int:
        return self.ring[key >> LANE_BITS & (self.size - 1)]


@inlined
def lane_of(key: int, none: int) -> int:
    """`none` for the key of an empty list, or any higher one."""
    return min(key, _EMPTY - 2**LANE_BITS + none) & LANE_MASK


def log_effects(joined: NDArray[np.bool_], left: NDArray[np.bool_]) -> dict[int, Counts]:
    """Or-ed with a step, JOINING gives its key in the list that it joins, and LAST_KEY elsewhere.

    And-ed with an entry, LEAVING gives its wait in the lists that it may leave, and 0 elsewhere.
    """
    return {JOINING: np.where(joined, np.arange(joined.shape[1]), LAST_KEY), LEAVING: left * ~LANE_MASK}
