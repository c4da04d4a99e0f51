"""First-in, first-out lists of time stamps, linked through one pool of nodes."""

from collections.abc import Sequence

import numpy as np

from engine.jit import Counts, Indices, Mutable, Struct, compiled, inlined, pick
from engine.simulation.runtime.chance import word

NEVER = 2**62  # The stamp of the spare node that ends each list, so that an empty one is no special case.
MAX_LISTED = 2**20  # Entries in all, at 20 bytes each.
_FIRST_SPARES = 64


class Fifos(Struct):
    """`holding` names the entries, for the user. A rule must not `push` while `is_full`.

    List `idle`, after the last, stays empty whatever is done to it. Using it beats a branch at random.
    """

    idle: int
    heads: Indices
    tails: Indices
    links: Indices
    stamps: Counts
    owners: Indices  # The list that each node was last in.
    size: int  # Of the pool, less the idle list's two nodes, which come last.
    spares: Indices  # A stack.
    spare_count: Mutable

    def __init__(self, lists: int, holding: str) -> None:
        self.idle, self.holding = lists, holding
        self._lay_out(np.full(lists, NEVER, dtype=np.int64))

    def fill(self, lists: Sequence[Counts]) -> None:
        self._lay_out(np.concatenate([np.append(stamps, NEVER) for stamps in lists]))

    def entries(self) -> list[int]:
        """The list of each entry, oldest first."""
        found = []
        for which in np.flatnonzero(self.heads != self.tails)[:-1].tolist():
            node = self.heads[which]
            while node != self.tails[which]:
                found.append((self.stamps[node], which))
                node = self.links[node]
        return [which for _, which in sorted(found)]

    def grow(self) -> str | None:
        """At the memory cap, the lists are freed for good instead, and the answer says so."""
        listed = self.size - self.idle
        if 0 < listed < MAX_LISTED:
            self._add_spares(min(4 * listed, MAX_LISTED) - listed)
            return None
        self.links = self.owners = self.spares = np.empty(0, np.int32)
        self.stamps, self.size, self.spare_count = np.empty(0, np.int64), 0, 0
        return f"Stopped at the memory cap of {MAX_LISTED:,} {self.holding}."

    def _lay_out(self, stamps: Counts) -> None:
        self.stamps, self.size = stamps, len(stamps)
        self.links = np.arange(1, self.size + 1, dtype=np.int32)
        self.tails = np.append(np.flatnonzero(stamps == NEVER), 0).astype(np.int32)
        self.heads = np.append(np.int32(0), self.tails + 1)[:-1]
        self.owners = np.searchsorted(self.tails[:-1], np.arange(self.size)).astype(np.int32)
        self._add_spares(_FIRST_SPARES)

    def _add_spares(self, count: int) -> None:
        """When there is none left."""
        used, size = self.size, self.size + count
        self.links = np.append(self.links[:used], np.full(count + 2, size, dtype=np.int32))
        self.stamps = np.append(self.stamps[:used], np.full(count + 2, NEVER))
        self.owners = np.append(self.owners[:used], np.zeros(count + 2, dtype=np.int32))
        self.spares = np.pad(np.arange(size - 1, used - 1, -1, dtype=np.int32), (0, used + 1))
        self.size, self.spare_count = size, count
        self.heads[-1], self.tails[-1] = size, size + 1

    @inlined
    def is_full(self) -> bool:
        return self.spare_count == 0

    @inlined
    def oldest(self, which: int) -> int:
        return self.stamps[self.heads[which]]

    @inlined
    def push(self, which: int, stamp: int) -> None:
        last, spare = self.tails[which], self.spares[self.spare_count - 1]
        self.spare_count -= which < self.idle
        self.stamps[last], self.stamps[spare], self.owners[last] = stamp, NEVER, which
        self.links[last], self.tails[which] = spare, pick(which < self.idle, spare, last)

    @inlined
    def pop(self, which: int) -> None:
        node, count = self.heads[which], self.spare_count
        self.heads[which], self.spares[count] = self.links[node], node
        self.spare_count = count + (which < self.idle)

    @compiled
    def remove_any(self, which: int, length: int, random_bits: int) -> None:
        """Remove one of a list's `length` entries, uniformly, in about √size steps at worst."""
        node, tries = self.heads[which], 0
        if length * length <= self.size:
            for _ in range(random_bits % length):
                node = self.links[node]
        else:
            # A node that was popped keeps its stamp, which is older than any in the list.
            while not (
                tries and self.owners[node] == which and self.oldest(which) <= self.stamps[node] < NEVER
            ):
                tries += 1
                node = np.int64(word(random_bits, tries) >> np.uint64(1)) % self.size
        # It takes its follower's place, since nothing leads back to the node before.
        follower = self.links[node]
        self.stamps[node], self.links[node] = self.stamps[follower], self.links[follower]
        if self.tails[which] == follower:
            self.tails[which] = node
        self.stamps[follower], self.spares[self.spare_count] = NEVER, follower
        self.spare_count += 1
