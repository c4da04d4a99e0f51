"""Who has waited longest in a sprint, found with no branch.

Each step adds an entry to one lane's list. The entries lie in `log`, a ring in order of time. An entry is the
wait for the next one of its list, then its lane. A list's key is the step of its first entry, counted from
an origin before the oldest, then its lane.
"""

from engine.simulation.blocks import NEVER, Sprint
from engine.simulation.kernels.lanes import Lanes, Rows, numbers_in, width_of
from engine.simulation.kernels.native import helper, inlined, keep_loops_plain
from engine.simulation.lane_layout import LANE_BITS, LANE_MASK, LOG_SLACK, ROUND, SCRATCH

_EMPTY = 2**29  # The wait after a list's last entry, so that the key of an empty list is past all others.


@helper
def make_room(sprint: Sprint, step: int) -> bool:
    """If a round would not fit, close up the waiting entries: only their order matters. False if crowded."""
    keep_loops_plain()
    log, mask, oldest = sprint.log, sprint.log_size - 1, step
    for lane in range(sprint.width):
        oldest = min(oldest, sprint.firsts[lane])
        sprint.moved[lane] = NEVER
    if step + ROUND - oldest <= mask:
        return True
    place = step
    for old in range(step - 1, oldest - 1, -1):
        lane = log[old & mask] & LANE_MASK
        if old >= sprint.firsts[lane]:
            place -= 1
            log[place & mask] = min(sprint.moved[lane] - place, _EMPTY >> LANE_BITS) << LANE_BITS | lane
            if sprint.moved[lane] == NEVER:
                sprint.lasts[lane] = place
            sprint.moved[lane] = place
    for lane in range(sprint.width):
        sprint.firsts[lane] = sprint.moved[lane]
    return (step - place) * LOG_SLACK <= sprint.log_size


@inlined
def origin_at(sprint: Sprint, step: int) -> int:
    return (step & -sprint.log_size) - sprint.log_size


@inlined
def load_keys(sprint: Sprint, rows: Rows, step: int) -> Lanes:
    width = width_of(rows)
    # One more list, which is never read, takes the steps that book nothing.
    for lane in range(width + 1):
        if sprint.firsts[lane] == NEVER:
            # Its last entry's place may be another's by now, so it moves to one that the round leaves free.
            sprint.lasts[lane] = step + ROUND
    for lane in range(width):
        first = min(sprint.firsts[lane] - origin_at(sprint, step), _EMPTY >> LANE_BITS)
        numbers_in(rows)[SCRATCH * width + lane] = first << LANE_BITS | lane
    return rows[SCRATCH]


@inlined
def save_keys(sprint: Sprint, rows: Rows, keys: Lanes, origin: int) -> None:
    rows[SCRATCH], width = keys, width_of(rows)
    for lane in range(width):
        key = numbers_in(rows)[SCRATCH * width + lane]
        sprint.firsts[lane] = origin + (key >> LANE_BITS) if key < _EMPTY else NEVER


@inlined
def append(sprint: Sprint, lane: int, step: int) -> None:
    last, sprint.lasts[lane] = sprint.lasts[lane], step
    sprint.log[last & (sprint.log_size - 1)] = (step - last) << LANE_BITS | lane
    sprint.log[step & (sprint.log_size - 1)] = _EMPTY | lane


@inlined
def lane_of(key: int, none: int) -> int:
    """`none` for the key of an empty list, or any higher one."""
    return min(key, _EMPTY - 2**LANE_BITS + none) & LANE_MASK


@inlined
def first_entry(sprint: Sprint, key: int) -> int:
    return sprint.log[key >> LANE_BITS & (sprint.log_size - 1)]
