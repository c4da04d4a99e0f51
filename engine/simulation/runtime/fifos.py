"""First-in, first-out lists of time stamps, linked through one pool of nodes."""

from collections.abc import Sequence

import numpy as np

from engine.jit import Counts, Indices, Mutable, Struct, compiled, inlined, pick
from engine.simulation.runtime.arrivals import word

NEVER = 2**62  # The stamp of the spare node that ends each list, so that an empty one is no special case.
MAX_LISTED = 2**20  # Entries in all, at 16 bytes each.
_FIRST_SPARES = 64


class Fifos(Struct):
    """`holding` names the entries, for the user. A rule must not `push` while `is_full`."""

    heads: Indices
    tails: Indices
    links: Indices
    stamps: Counts
    owners: Indices  # The list that each node was last in.
    size: int
    free: Mutable

    def __init__(self, lists: int, holding: str) -> None:
        self.holding = holding
        self._lay_out(np.full(lists, NEVER, dtype=np.int64))

    def fill(self, lists: Sequence[Counts]) -> None:
        self._lay_out(np.concatenate([np.append(stamps, NEVER) for stamps in lists]))

    def entries(self) -> list[int]:
        """The list of each entry, oldest first."""
        found = []
        for which in np.flatnonzero(self.heads != self.tails).tolist():
            node = self.heads[which]
            while node != self.tails[which]:
                found.append((self.stamps[node], which))
                node = self.links[node]
        return [which for _, which in sorted(found)]

    def grow(self) -> str | None:
        """At the memory cap, the lists are freed for good instead, and the answer says so."""
        listed = len(self.links) - len(self.heads)
        if 0 < listed < MAX_LISTED:
            self._add_spares(min(4 * listed, MAX_LISTED) - listed)
            return None
        self.links = self.owners = np.empty(0, np.int32)
        self.stamps, self.free = np.empty(0, np.int64), -1
        return f"Stopped at the memory cap of {MAX_LISTED:,} {self.holding}: the queues keep growing."

    def _lay_out(self, stamps: Counts) -> None:
        self.stamps, self.links = stamps, np.arange(1, len(stamps) + 1, dtype=np.int32)
        self.tails = np.flatnonzero(stamps == NEVER).astype(np.int32)
        self.heads = np.append(np.int32(0), self.tails + 1)[:-1]
        self.owners = np.searchsorted(self.tails, np.arange(len(stamps))).astype(np.int32)
        self._add_spares(_FIRST_SPARES)

    def _add_spares(self, count: int) -> None:
        used = self.free = len(self.links)
        self.links = np.concatenate([self.links, np.arange(used + 1, used + count), [-1]], dtype=np.int32)
        self.stamps = np.append(self.stamps, np.full(count, NEVER))
        self.owners, self.size = np.pad(self.owners, (0, count)), used + count

    @inlined
    def is_full(self) -> bool:
        return self.free < 0

    @inlined
    def oldest(self, which: int) -> int:
        return self.stamps[self.heads[which]]

    @inlined
    def push(self, which: int, stamp: int) -> None:
        last, spare = self.tails[which], self.free
        self.free = self.links[spare]
        self.stamps[last], self.stamps[spare], self.owners[last] = stamp, NEVER, which
        self.links[last] = self.tails[which] = spare

    @inlined
    def pop(self, which: int, really: int) -> None:
        """Unless the mask `really` is set, nothing changes. That beats a branch at random."""
        node, free = self.heads[which], self.free
        following = self.links[node]
        self.heads[which] = pick(really, following, node)
        self.links[node], self.free = pick(really, free, following), pick(really, node, free)

    @compiled
    def remove_any(self, which: int, length: int, luck: int) -> None:
        """Remove one of a list's `length` entries, uniformly, in about √size steps at worst."""
        node, tries = self.heads[which], 0
        if length * length <= self.size:
            for _ in range(luck % length):
                node = self.links[node]
        else:
            # A node that was popped keeps its stamp, which is older than any in the list.
            while not (
                tries and self.owners[node] == which and self.oldest(which) <= self.stamps[node] < NEVER
            ):
                tries += 1
                node = np.int64(word(luck, tries) >> np.uint64(1)) % self.size
        # It takes its follower's place, since nothing leads back to the node before.
        follower = self.links[node]
        self.stamps[node], self.links[node] = self.stamps[follower], self.links[follower]
        if self.tails[which] == follower:
            self.tails[which] = node
        self.stamps[follower], self.links[follower], self.free = NEVER, self.free, follower
