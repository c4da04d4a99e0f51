"""A wiring laid out in lanes, as `lane_layout` describes."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.policies.plan import Rule
from engine.simulation import lane_layout as at
from engine.simulation.blocks import Counts
from engine.simulation.compiler import SprintName
from engine.simulation.wiring import Wiring


@lru_cache(maxsize=32)
def lane_tables(name: SprintName, wired: Wiring, rule: Rule, marked: bool) -> NDArray[Any]:
    rows = _virtual(wired, name.width) if rule == "virtual" else _on_arrival(wired, name.width, rule)
    rows[at.CLASSES] = np.arange(name.width) >> marked
    return rows.astype(f"int{name.bits}")


def _on_arrival(wired: Wiring, width: int, rule: Rule) -> Counts:
    slots, first = wired.fields["slots"], wired.fields["first"]
    own = np.tile(np.eye(slots, width, dtype=bool), (2, 1))
    # The arrival's own lane has rank 0, so that it is chosen unless a partner is waiting.
    ranks = np.where(own, 0, width - 1)
    is_partner = np.zeros_like(own)
    for row in range(2 * slots):
        partners = list(dict.fromkeys(wired.fields["partners"][first[row] : first[row + 1]].tolist()))
        ranks[row, partners], is_partner[row, partners] = range(1, len(partners) + 1), True
    return _table(
        {
            at.QUEUES: np.where(own, width, -width),
            at.JOINING: _joining(own),
            at.LEAVING: _leaving(is_partner),
            at.CELL_SHIFTS: own * (at.RISES + 1) * width,
            at.ARRIVAL: own * width,
            at.CAPS: is_partner * (2**15 - 1 if rule == "longest" else width),
            at.RANKS: ranks - width,
        }
    )


def _virtual(wired: Wiring, width: int) -> Counts:
    slots, variants = wired.fields["slots"], wired.fields["variants"]
    members, takes = wired.fields["members"][:variants], wired.fields["takes"][:variants]
    items = np.zeros((variants + 1 + slots, width), dtype=np.int64)
    np.add.at(items, (np.arange(variants)[:, None], members), takes)
    items[variants + 1 :] = np.eye(slots, width)
    own = np.eye(len(items), width, dtype=bool) & (np.arange(width) < variants)
    effects = {
        at.QUEUES: items * width,
        at.JOINING: _joining(own),
        at.LEAVING: _leaving(own),
        at.BACKLOGS: items @ items[:variants].T * at.SCORE_UNIT,
    }
    for j in range(at.MAX_MEMBERS):
        # A smaller variant names its last member again.
        effects[at.FIRST + j] = items[:, members[range(variants), np.minimum(j, takes.sum(axis=1) - 1)]]
    return _table(effects)


def _table(effects: dict[int, Counts]) -> Counts:
    """Each array has a row for each event."""
    events, width = effects[at.QUEUES].shape
    rows = np.zeros((at.TABLE + events * at.EVENT, width), dtype=np.int64)
    for first, effect in effects.items():
        rows[first :: at.EVENT, : effect.shape[1]] = effect
    return rows


def _joining(lists: NDArray[np.bool_]) -> Counts:
    return np.where(lists, np.arange(lists.shape[1]), at.LAST_KEY)


def _leaving(lists: NDArray[np.bool_]) -> Counts:
    return np.where(lists, ~at.LANE_MASK, 0)
